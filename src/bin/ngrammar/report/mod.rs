//! Writes results for people and for programs. Every format of `check` is made from one [`Record`].

mod annotation;
mod diff;
mod escape;
pub mod exercise;
mod github;
pub mod output;
mod sarif;
pub mod score;
mod stream;
mod table;
mod tally;
mod text;
mod xml;

use anyhow::Result;
use clap::ValueEnum;
use ngrammar::Record;
use ngrammar::internal::record::details;

pub use diff::unified_diff;
pub use escape::{json_line, printable};
pub use stream::Stream;
pub use table::table;
pub use tally::Tally;

/// How `check` writes its findings.
#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    /// Each finding underlined in its sentence
    Text,
    /// A line for each finding
    Short,
    /// A line of JSON for each document
    Json,
    /// One XML document
    Xml,
    /// One SARIF 2.1.0 log, for code scanning
    Sarif,
    /// Annotations for GitHub Actions
    Github,
}

impl Format {
    /// One document's result, for [`Stream::item`]. The text format is always coloured.
    pub fn render(self, record: &Record<'_>) -> Result<String> {
        match self {
            Self::Text => Ok(text::underlined(details(record))),
            Self::Short => Ok(text::short(details(record))),
            Self::Json => Ok(record.to_json() + "\n"),
            Self::Xml => xml::document(details(record)),
            Self::Sarif => sarif::results(details(record)),
            Self::Github => Ok(github::commands(details(record))),
        }
    }
}
