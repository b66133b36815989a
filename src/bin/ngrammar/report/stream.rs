//! Joins the documents' results into the output of one run.

use ngrammar::Rule;

use super::{Format, sarif, xml};

/// The output of `check`, piece by piece: the opening, an item for each document, and the closing.
pub struct Stream {
    format: Format,
    sarif: sarif::Log,
}

impl Stream {
    pub fn new(format: Format) -> Self {
        Self { format, sarif: sarif::Log::default() }
    }

    pub fn opening(&self) -> String {
        match self.format {
            Format::Xml => xml::opening(),
            Format::Sarif => sarif::OPENING.to_owned(),
            _ => String::new(),
        }
    }

    /// What to write for the next result of [`Format::render`].
    pub fn item(&mut self, rendered: String) -> String {
        if matches!(self.format, Format::Sarif) { self.sarif.append(&rendered) } else { rendered }
    }

    /// `rules` describe those that the results cite. A run has `succeeded` if no input failed.
    pub fn closing(&self, rules: &[Rule], succeeded: bool) -> String {
        match self.format {
            Format::Xml => xml::CLOSING.to_owned(),
            Format::Sarif => self.sarif.closing(rules, succeeded),
            _ => String::new(),
        }
    }
}
