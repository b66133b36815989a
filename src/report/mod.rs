//! Writes results for people and for programs. Every format of `check` is made from one [`Record`].

mod escape;
pub mod exercise;
mod position;
mod record;
mod table;
mod text;
mod xml;

use anyhow::Result;
use clap::ValueEnum;

pub use escape::{json_line, printable};
pub use position::Positions;
pub use record::Record;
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
}

impl Format {
    /// What comes before the first document.
    pub fn opening(self) -> String {
        if matches!(self, Self::Xml) { xml::opening() } else { String::new() }
    }

    /// One document's result, in whole lines. The text format is always coloured.
    pub fn render(self, record: &Record<'_>) -> Result<String> {
        match self {
            Self::Text => Ok(text::underlined(record)),
            Self::Short => Ok(text::short(record)),
            Self::Json => json_line(record),
            Self::Xml => xml::document(record),
        }
    }

    /// What comes after the last document.
    pub fn closing(self) -> &'static str {
        if matches!(self, Self::Xml) { xml::CLOSING } else { "" }
    }
}

/// Drops digits that mean nothing.
pub fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (value * scale).round() / scale
}
