//! Lines with their places, for the markups that are laid out by lines.

use std::ops::Range;

use super::cursor::{first_line, run};

const TAB_WIDTH: usize = 8;

/// A line without the white space around it.
#[derive(Clone, Copy)]
pub(super) struct Line<'t> {
    pub text: &'t str,
    pub start: usize,
    /// In columns.
    pub indent: usize,
}

impl<'t> Line<'t> {
    /// The line that is written in a range of the original.
    pub fn at(source: &'t str, range: Range<usize>) -> Self {
        Self { text: source[range.clone()].trim_end(), start: range.start, indent: 0 }.after(0)
    }

    /// What is left after some bytes and the spaces that follow them.
    pub fn after(self, length: usize) -> Self {
        let length = length + run(&self.text[length..], |it| matches!(it, ' ' | '\t' | '\u{feff}'));
        let indent = self.text[..length].chars().fold(self.indent, |column, it| match it {
            '\t' => (column + 1).next_multiple_of(TAB_WIDTH),
            '\u{feff}' => column,
            _ => column + 1,
        });
        Self { text: &self.text[length..], start: self.start + length, indent }
    }

    pub fn end(self) -> usize {
        self.start + self.text.len()
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end()
    }

    pub fn is_blank(self) -> bool {
        self.text.is_empty()
    }

    /// The mark, if the line is nothing but one mark over and over.
    pub fn repeated_mark(self) -> Option<char> {
        let mark = self.text.chars().next().filter(char::is_ascii_punctuation)?;
        self.text.chars().all(|it| it == mark).then_some(mark)
    }
}

/// The lines of a stretch of the original, however they end.
#[derive(Clone)]
pub(super) struct Lines<'t> {
    source: &'t str,
    rest: Range<usize>,
}

impl<'t> Lines<'t> {
    pub fn new(source: &'t str, rest: Range<usize>) -> Self {
        Self { source, rest }
    }

    pub fn peek(&self) -> Option<Line<'t>> {
        self.clone().next()
    }

    pub fn next_if(&mut self, is_wanted: impl FnOnce(Line<'t>) -> bool) -> Option<Line<'t>> {
        let mut ahead = self.clone();
        let line = ahead.next().filter(|&line| is_wanted(line))?;
        *self = ahead;
        Some(line)
    }

    /// Passes over lines, and gives the last of them.
    pub fn pass_while(&mut self, mut is_passed: impl FnMut(Line<'t>) -> bool) -> Option<Line<'t>> {
        std::iter::from_fn(|| self.next_if(&mut is_passed)).last()
    }
}

impl<'t> Iterator for Lines<'t> {
    type Item = Line<'t>;

    fn next(&mut self) -> Option<Line<'t>> {
        let rest = self.source.get(self.rest.clone()).filter(|rest| !rest.is_empty())?;
        let length = first_line(rest).len();
        let line = self.rest.start..self.rest.start + length;
        self.rest.start = line.end + if rest[length..].starts_with("\r\n") { 2 } else { 1 };
        Some(Line::at(self.source, line))
    }
}
