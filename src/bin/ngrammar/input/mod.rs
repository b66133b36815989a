//! From bytes to documents, in a way that lets a document be changed and every other byte kept.

mod charset;
mod decoder;
mod docx;
mod jsonl;
mod part;
mod quoting;
mod signature;
mod table;

use std::io::BufRead;
use std::iter;
use std::path::Path;

use anyhow::{Context, Result, bail};
use clap::ValueEnum;
use ngrammar::Markup;

pub use charset::Charset;
pub use decoder::Decoder;
pub use part::{Container, Document, Part};
pub use quoting::Quoting;
pub use table::Columns;

/// The most bytes of one document, or of one row of a batch.
pub const LARGEST_DOCUMENT: usize = 64 << 20;

pub type Parts<'a> = Box<dyn Iterator<Item = Result<Part>> + 'a>;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum InputFormat {
    /// By the ending of the file's name, and otherwise text
    #[default]
    Auto,
    /// Plain text
    Text,
    /// Markdown, without its code, link targets and front matter
    Markdown,
    /// The visible text of HTML
    Html,
    /// A Word document
    Docx,
    /// A document a row, in a table with commas, semicolons or tabs
    #[value(alias = "tsv")]
    Csv,
    /// A document a line, as {"id": "...", "text": "..."}
    Jsonl,
}

impl InputFormat {
    /// The format that a file's name stands for.
    pub fn of(path: &Path) -> Option<Self> {
        Some(match &*path.extension()?.to_str()?.to_ascii_lowercase() {
            "txt" | "text" => Self::Text,
            "md" | "markdown" | "mdown" | "mkd" => Self::Markdown,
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

/// An input cut into parts, each read only when it is asked for. Together they hold all of its text.
pub fn parts<'a>(name: &str, mut bytes: Box<dyn BufRead + 'a>, reading: &Reading) -> Result<Parts<'a>> {
    let is_zip = signature::is_zip(bytes.fill_buf().with_context(|| name.to_owned())?);
    let format = reading.format;
    if format == InputFormat::Docx && !is_zip {
        Decoder::new(name, bytes, None)?;
        bail!("{name}: this is text and not a Word document; give its --input-format, or rename it");
    }
    if is_zip {
        let text = docx::text(&decoder::read_whole(name, &mut bytes)?).with_context(|| name.to_owned())?;
        return Ok(Box::new(iter::once(Ok(Part::whole(name, text, Markup::Paragraphs, Container::Docx)))));
    }
    let decoder = Decoder::new(name, bytes, reading.charset)?;
    Ok(match format {
        InputFormat::Jsonl => Box::new(decoder.map(|line| line.and_then(jsonl::with_document))),
        InputFormat::Csv => Box::new(table::rows(decoder, &reading.columns)?),
        _ => Box::new(iter::once(decoder.whole(format.markup()))),
    })
}
