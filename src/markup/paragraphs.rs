//! What a word processor's text has beyond plain text, and the way from other markup to such text.

#[cfg(feature = "input")]
use std::ops::Range;

use super::Prose;
use crate::base::Finding;

/// An invisible mark before text that is shown in capitals, however it was typed.
pub(crate) const CAPITALS_START: char = '\u{2062}';
/// The mark after it.
pub(crate) const CAPITALS_END: char = '\u{2063}';
/// In bytes. It bounds the search for the mark.
const LONGEST_CAPITALS: usize = 4000;

impl Prose<'_> {
    /// Whether a finding, with its span in the original, only asks for capitals where the reader sees them anyway.
    pub(super) fn is_unseen(&self, finding: &Finding) -> bool {
        let (before, written) = (&self.source[..finding.span.start], &self.source[finding.span.clone()]);
        let near = &before[before.ceil_char_boundary(before.len().saturating_sub(LONGEST_CAPITALS))..];
        finding.replacements.first().is_some_and(|best| best.to_lowercase() == written.to_lowercase())
            && near.chars().rfind(|&it| matches!(it, CAPITALS_START | CAPITALS_END | '\n')) == Some(CAPITALS_START)
    }
}

#[cfg(feature = "input")]
impl Prose<'_> {
    /// The blocks that markup gives, in the clean text.
    pub(crate) fn paragraphs(&self) -> impl Iterator<Item = Range<usize>> {
        self.blocks.iter().map(|block| block.range.clone())
    }

    /// The clean text that comes from a range of the original.
    pub(crate) fn clean_range(&self, range: Range<usize>) -> Range<usize> {
        let first_from = |source| {
            let (mut low, mut high) = (0, self.text.len());
            while low < high {
                let middle = low.midpoint(high);
                if self.map.start(middle) < source { low = middle + 1 } else { high = middle }
            }
            low
        };
        first_from(range.start)..first_from(range.end)
    }
}
