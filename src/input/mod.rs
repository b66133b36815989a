//! From bytes to documents, in a way that lets a document be changed and every other byte kept.

mod charset;
mod decoder;
#[warn(missing_docs)]
mod documents;
pub(crate) mod docx;
mod headings;
mod jsonl;
mod part;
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
    /// Text, unless the bytes are those of a Word document.
    #[default]
    Auto,
    Text,
    Markdown,
    Mdx,
    Html,
    Docx,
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
            "docx" => Self::Docx,
            "csv" | "tsv" => Self::Csv,
            "jsonl" | "ndjson" => Self::Jsonl,
            _ => return None,
        })
    }

    /// Whether a file holds many documents.
    pub fn is_batch(self) -> bool {
        matches!(self, Self::Csv | Self::Jsonl)
    }

    pub fn markup(self) -> Markup {
        match self {
            Self::Markdown => Markup::Markdown,
            Self::Mdx => Markup::Mdx,
            Self::Html => Markup::Html,
            Self::Docx => Markup::Paragraphs,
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
    let is_zip = signature::is_zip(bytes.fill_buf().map_err(|cause| Error::io(name, cause))?);
    let format = reading.format;
    if format == InputFormat::Docx && !is_zip {
        Decoder::new(name, bytes, None)?;
        return Err(Error::data(name, "this is text and not a Word document; give its --input-format, or rename it"));
    }
    if is_zip {
        let package = decoder::read_whole(name, &mut bytes)?;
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
