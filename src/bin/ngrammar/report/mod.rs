//! Writes results for people and for programs. Every format of `check` is made from one [`Record`].

mod annotation;
mod escape;
pub mod exercise;
mod github;
mod position;
mod record;
mod sarif;
pub mod score;
mod stream;
mod table;
mod text;
mod xml;

use anyhow::Result;
use clap::ValueEnum;

pub use escape::{json_line, printable};
pub use position::Positions;
pub use record::{Record, foreign_notice};
pub use stream::Stream;
pub use table::table;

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
            Self::Text => Ok(text::underlined(record)),
            Self::Short => Ok(text::short(record)),
            Self::Json => json_line(record),
            Self::Xml => xml::document(record),
            Self::Sarif => sarif::results(record),
            Self::Github => Ok(github::commands(record)),
        }
    }
}

/// Drops digits that mean nothing.
pub fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (value * scale).round() / scale
}
