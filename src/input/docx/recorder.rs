//! Notes where each leaf stands, as the reader goes through the XML.

use std::ops::Range;

use anyhow::{Result, ensure};
use rustc_hash::FxHashMap;

use super::xml::Element;

/// Each takes a hundred bytes while the document is being changed.
const MOST_LEAVES: usize = 2_000_000;

#[derive(Default)]
pub struct Recorder {
    pub is_on: bool,
    /// Which of the parts with text is being read.
    pub part: usize,
    /// The start tag of each open element, and for a run also its properties.
    pub heads: Vec<Range<usize>>,
    /// How many leaves the body has before the mark of the note that is being read, and of each note.
    pub note_mark: usize,
    note_marks: FxHashMap<(bool, String), usize>,
    count: usize,
}

impl Recorder {
    pub fn count(&mut self) -> Result<()> {
        self.count += 1;
        ensure!(self.count <= MOST_LEAVES, "the DOCX file has more than {MOST_LEAVES} runs, too many to change");
        Ok(())
    }

    pub fn mark_note(&mut self, reference: &Element<'_>, leaves_before: usize) -> Result<()> {
        if self.is_on && self.part == 0 {
            self.count()?;
            self.note_marks.insert(note_key(reference), leaves_before);
        }
        Ok(())
    }

    pub fn enter_note(&mut self, note: &Element<'_>) {
        self.note_mark = self.note_marks.get(&note_key(note)).copied().unwrap_or(0);
    }
}

/// Footnotes and endnotes are numbered apart.
fn note_key(element: &Element<'_>) -> (bool, String) {
    (element.name().starts_with(b"foot"), element.attribute("id").unwrap_or_default())
}
