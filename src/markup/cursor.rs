//! Goes through a stretch of the original for a scanner. What the scanner does not take is prose.

use std::ops::Range;

use super::Builder;

pub(super) struct Cursor<'b, 't> {
    out: &'b mut Builder<'t>,
    range: Range<usize>,
    pub at: usize,
    /// Where the prose starts that the builder does not have yet.
    pending: usize,
    /// Closers that the rest does not have. Never looking twice keeps the scan linear.
    missing: Vec<&'static str>,
}

impl<'b, 't> Cursor<'b, 't> {
    pub fn new(out: &'b mut Builder<'t>, range: Range<usize>) -> Self {
        Self { out, at: range.start, pending: range.start, range, missing: Vec::new() }
    }

    pub fn rest(&self) -> &'t str {
        &self.out.source[self.at..self.range.end]
    }

    pub fn passed(&self) -> &'t str {
        &self.out.source[self.range.start..self.at]
    }

    /// The builder, once it has all the prose up to here.
    pub fn out(&mut self) -> &mut Builder<'t> {
        if self.pending < self.at {
            self.out.copy(self.pending..self.at);
        }
        self.pending = self.at;
        self.out
    }

    pub fn prose(&mut self, length: usize) {
        self.at += length;
    }

    /// Prose that something else refers to by its words, so that it must not change.
    pub fn label(&mut self, length: usize) {
        self.out.label(self.at..self.at + length);
        self.prose(length);
    }

    /// Passes over markup, and gives its place.
    pub fn skip(&mut self, length: usize) -> Range<usize> {
        self.out();
        (self.at, self.pending) = (self.at + length, self.at + length);
        self.at - length..self.at
    }

    pub fn omit(&mut self, length: usize) {
        self.skip(length);
        self.out.omit();
    }

    pub fn noun(&mut self, length: usize) {
        let range = self.skip(length);
        self.out.noun(self.out.source[range.clone()].trim_matches('`'), range);
    }

    pub fn decoded(&mut self, meant: &str, length: usize) {
        let range = self.skip(length);
        self.out.decoded(meant, range);
    }

    /// A comment that runs to the end of the line, after a mark of this length. It may hold a switch.
    pub fn comment(&mut self, mark: usize) {
        let line = first_line(self.rest());
        self.omit(line.len());
        self.out.switches.read(&line[mark..], self.out.source, self.at);
    }

    /// How far ahead, past `from`, the first `closer` is that `fits` between the texts before and after it.
    pub fn find(&mut self, from: usize, closer: &'static str, fits: fn(&str, &str) -> bool) -> Option<usize> {
        let rest = Some(self.rest()).filter(|_| !self.missing.contains(&closer))?;
        let mut places = rest.get(from..)?.match_indices(closer).map(|(at, _)| from + at);
        let found = places.find(|&at| fits(&rest[..at], &rest[at + closer.len()..]));
        self.missing.extend(found.is_none().then_some(closer));
        found
    }
}

/// Without its line end.
pub(super) fn first_line(text: &str) -> &str {
    &text[..memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())]
}

/// The length of the run of such characters that opens a text.
pub(super) fn run(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(belongs).len()
}
