//! From bytes to documents, in a way that lets a document be changed and every other byte kept.

mod charset;
mod decoder;
#[warn(missing_docs)]
mod documents;
pub(crate) mod docx;
mod headings;
mod jsonl;
mod odt;
mod part;
#[cfg(feature = "pdf")]
mod pdf;
mod quoting;
mod signature;
mod table;

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::iter;
use std::path::Path;

use crate::base::{Error, Markup, Result};

pub use charset::Charset;
pub use decoder::Decoder;
pub use documents::{Document, DocumentReader};
pub use part::{Container, Part, RawDocument};
pub use quoting::Quoting;
pub use table::Columns;

/// The most bytes of one document, or of one row of a batch.
pub const LARGEST_DOCUMENT: usize = 64 << 20;

pub type Parts<'a> = Box<dyn Iterator<Item = Result<Part>> + 'a>;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum InputFormat {
    /// Text, unless the bytes are those of a Word document, an OpenDocument text or a PDF.
    #[default]
    Auto,
    Text,
    Markdown,
    Mdx,
    Html,
    Latex,
    Rst,
    AsciiDoc,
    /// The comments of a program.
    Program(Markup),
    Docx,
    Odt,
    Pdf,
    Csv,
    Jsonl,
}

impl InputFormat {
    /// The format that a file's name stands for.
    pub fn of(path: &Path) -> Option<Self> {
        Some(match &*path.extension()?.to_str()?.to_ascii_lowercase() {
            "txt" | "text" => Self::Text,
            "md" | "markdown" | "mdown" | "mkd" | "qmd" | "rmd" => Self::Markdown,
            "mdx" => Self::Mdx,
            "html" | "htm" | "xhtml" => Self::Html,
            "tex" | "latex" | "ltx" => Self::Latex,
            "rst" | "rest" => Self::Rst,
            "adoc" | "asciidoc" => Self::AsciiDoc,
            "rs" => Self::Program(Markup::Rust),
            "py" | "pyi" | "pyw" => Self::Program(Markup::Python),
            "js" | "jsx" | "mjs" | "cjs" | "ts" | "tsx" | "mts" | "cts" => Self::Program(Markup::JavaScript),
            "go" => Self::Program(Markup::Go),
            "java" => Self::Program(Markup::Java),
            "c" | "h" | "cc" | "cpp" | "cxx" | "hh" | "hpp" | "hxx" => Self::Program(Markup::C),
            "docx" => Self::Docx,
            "odt" => Self::Odt,
            "pdf" => Self::Pdf,
            "csv" | "tsv" => Self::Csv,
            "jsonl" | "ndjson" => Self::Jsonl,
            _ => return None,
        })
    }

    /// Whether a file holds many documents.
    pub fn is_batch(self) -> bool {
        matches!(self, Self::Csv | Self::Jsonl)
    }

    /// What a message calls a format that is not text.
    pub fn binary_kind(self) -> Option<&'static str> {
        match self {
            Self::Docx => Some("a Word document"),
            Self::Odt => Some("an OpenDocument text"),
            Self::Pdf => Some("a PDF"),
            _ => None,
        }
    }

    pub fn markup(self) -> Markup {
        match self {
            Self::Markdown => Markup::Markdown,
            Self::Mdx => Markup::Mdx,
            Self::Html => Markup::Html,
            Self::Latex => Markup::Latex,
            Self::Rst => Markup::Rst,
            Self::AsciiDoc => Markup::AsciiDoc,
            Self::Program(markup) => markup,
            Self::Docx | Self::Odt | Self::Pdf => Markup::Paragraphs,
            _ => Markup::Plain,
        }
    }
}

/// How to read one input.
#[derive(Clone, Default)]
pub struct Reading {
    pub format: InputFormat,
    /// Worked out from the bytes where it is not known.
    pub charset: Option<Charset>,
    pub columns: Columns,
}

impl Reading {
    /// Where the format is left open, the file's name decides, and else naming a column makes it a table.
    pub fn new(path: Option<&Path>, format: InputFormat, charset: Option<Charset>, columns: Columns) -> Self {
        // Few files of JSON in a folder hold essays, so this ending only counts for a file that is named.
        let is_json = path.and_then(Path::extension).is_some_and(|ending| ending.eq_ignore_ascii_case("json"));
        let format = match format {
            InputFormat::Auto if is_json => Some(InputFormat::Jsonl),
            InputFormat::Auto => path.and_then(InputFormat::of).or(columns.text.as_ref().map(|_| InputFormat::Csv)),
            chosen => Some(chosen),
        };
        Self { format: format.unwrap_or_default(), charset, columns }
    }
}

/// Opens a file, with an error that names it.
pub fn open(path: &Path) -> Result<Box<dyn BufRead>> {
    if path.is_dir() {
        return Err(Error::data(path.display(), "this is a folder; name a file in it"));
    }
    Ok(Box::new(BufReader::new(File::open(path).map_err(|cause| Error::io(path.display(), cause))?)))
}

/// As [`parts`], for a file.
pub fn file_parts(path: &Path, reading: &Reading) -> Result<Parts<'static>> {
    let mut reading = reading.clone();
    if reading.charset.is_none() && reading.format.is_batch() && path.is_file() {
        reading.charset = Charset::of_file(open(path)?).map_err(|cause| Error::io(path.display(), cause))?;
    }
    parts(&path.display().to_string(), open(path)?, &reading)
}

/// An input cut into parts, each read only when it is asked for. Together they hold all of its text.
pub fn parts<'a>(name: &str, mut bytes: Box<dyn BufRead + 'a>, reading: &Reading) -> Result<Parts<'a>> {
    let head = bytes.fill_buf().map_err(|cause| Error::io(name, cause))?;
    let (is_zip, format) = (signature::is_zip(head), reading.format);
    if signature::is_pdf(head, format == InputFormat::Pdf) {
        let part = pdf_part(name, decoder::read_whole(name, &mut bytes)?);
        return Ok(Box::new(iter::once(Ok(part.map_err(|cause| Error::data(name, format!("{cause:#}")))?))));
    }
    if let Some(kind) = format.binary_kind().filter(|_| !is_zip) {
        Decoder::new(name, bytes, None)?;
        return Err(Error::data(name, format!("this is text and not {kind}; give its --input-format, or rename it")));
    }
    if is_zip {
        let package = decoder::read_whole(name, &mut bytes)?;
        // The name tells what an archive was that is too damaged to say.
        if odt::is_odt(&package) || format == InputFormat::Odt && docx::text(&package).is_err() {
            let text = odt::text(&package).map_err(|cause| Error::data(name, cause))?;
            return Ok(Box::new(iter::once(Ok(Part::whole(name, text, Markup::Paragraphs, Container::Odt)))));
        }
        let text = docx::text(&package).map_err(|cause| Error::data(name, format!("{cause:#}")))?;
        let part = Part { package: Some(package), ..Part::whole(name, text, Markup::Paragraphs, Container::Docx) };
        return Ok(Box::new(iter::once(Ok(part))));
    }
    let decoder = Decoder::new(name, bytes, reading.charset)?;
    Ok(match format {
        InputFormat::Jsonl => jsonl::records(decoder, &reading.columns),
        InputFormat::Csv => Box::new(table::rows(decoder, &reading.columns)?),
        _ => Box::new(iter::once(decoder.whole(format.markup()))),
    })
}

#[cfg(feature = "pdf")]
fn pdf_part(name: &str, bytes: Vec<u8>) -> anyhow::Result<Part> {
    let (text, pages) = pdf::text(bytes)?;
    let mut part = Part::whole(name, text, Markup::Paragraphs, Container::Pdf);
    part.document = part.document.map(|document| RawDocument { pages, ..document });
    Ok(part)
}

#[cfg(not(feature = "pdf"))]
fn pdf_part(_: &str, _: Vec<u8>) -> anyhow::Result<Part> {
    anyhow::bail!("this is a PDF, and ngrammar was built without its `pdf` feature")
}
