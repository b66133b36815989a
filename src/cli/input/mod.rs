//! Turns files, standard input and `--text` into a stream of documents.

mod bytes;
mod jsonl;
mod original;

use std::io::{self, IsTerminal};
use std::iter;
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};

pub use bytes::Origin;
pub use original::Original;

/// One text to work on.
pub struct Document {
    /// A file's path, or a record's id.
    pub id: String,
    pub text: String,
}

type Stream<'a, T> = Box<dyn Iterator<Item = Result<T>> + 'a>;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum InputFormat {
    /// JSONL for names that end in .jsonl or .ndjson, and otherwise text
    Auto,
    /// One plain-text document
    Text,
    /// A document a line, as {"id": "...", "text": "..."}
    Jsonl,
}

/// Where the documents come from.
#[derive(Args)]
pub struct InputArgs {
    /// UTF-8 files; - or no path at all reads standard input
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Take this text instead of files
    #[arg(long, conflicts_with = "paths", allow_hyphen_values = true)]
    text: Option<String>,
    /// How to read the input
    #[arg(long, value_enum, default_value = "auto", value_name = "FORMAT")]
    input_format: InputFormat,
}

impl InputArgs {
    /// Every document in order, each read only when it is asked for.
    pub fn documents(&self) -> Result<Stream<'_, Document>> {
        self.stream(|origin| self.read(origin))
    }

    /// Every document as it was written: a whole text, or a line of JSONL.
    pub fn originals(&self) -> Result<Stream<'_, Original<'_>>> {
        self.stream(|origin| {
            if self.is_jsonl(origin) {
                return Ok(Box::new(Original::lines(origin)?));
            }
            Ok(Box::new(iter::once(Original::whole(origin, false))))
        })
    }

    /// Every input as it was written, in one piece even if it is JSONL.
    pub fn whole_originals(&self) -> Result<Stream<'_, Original<'_>>> {
        self.stream(|origin| Ok(Box::new(iter::once(Original::whole(origin, self.is_jsonl(origin))))))
    }

    fn stream<'a, T: 'a>(&'a self, read: impl Fn(Origin<'a>) -> Result<Stream<'a, T>> + 'a) -> Result<Stream<'a, T>> {
        if self.text.is_none() && self.paths.is_empty() && io::stdin().is_terminal() {
            bail!("no input; name a file, pipe one in, or use --text \"A sentence.\"");
        }
        let read = move |origin| read(origin).unwrap_or_else(|error| Box::new(iter::once(Err(error))));
        Ok(Box::new(self.origins().into_iter().flat_map(read)))
    }

    pub fn is_only_files(&self) -> bool {
        self.origins().iter().all(|origin| matches!(origin, Origin::File(_)))
    }

    pub fn is_single_document(&self) -> bool {
        matches!(self.origins()[..], [only] if !self.is_jsonl(only))
    }

    fn origins(&self) -> Vec<Origin<'_>> {
        match (&self.text, &self.paths[..]) {
            (Some(text), _) => vec![Origin::Argument(text)],
            (None, []) => vec![Origin::Stdin],
            (None, paths) => paths.iter().map(|path| Origin::of(path)).collect(),
        }
    }

    fn is_jsonl(&self, origin: Origin<'_>) -> bool {
        match (self.input_format, origin) {
            (InputFormat::Auto, Origin::File(path)) => path
                .extension()
                .is_some_and(|ending| ending.eq_ignore_ascii_case("jsonl") || ending.eq_ignore_ascii_case("ndjson")),
            (format, _) => format == InputFormat::Jsonl,
        }
    }

    fn read<'a>(&self, origin: Origin<'a>) -> Result<Stream<'a, Document>> {
        if self.is_jsonl(origin) {
            return Ok(Box::new(jsonl::documents(origin)?));
        }
        Ok(Box::new(iter::once(Ok(Document { id: origin.to_string(), text: origin.read_text()? }))))
    }
}
