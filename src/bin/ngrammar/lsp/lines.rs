//! Turns the protocol's lines and columns into byte offsets, and back.
//!
//! `line-index` does not fit: it ends no line at a lone carriage return, as the protocol does, and it takes a column
//! inside a character or past the end of its line at face value.

use anyhow::{Result, ensure};
use lsp_types::{Position, Range};
use serde::{Deserialize, Serialize};

/// What a column counts.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub enum Encoding {
    #[serde(rename = "utf-8")]
    Utf8,
    #[default]
    #[serde(rename = "utf-16")]
    Utf16,
    #[serde(rename = "utf-32")]
    Utf32,
}

impl Encoding {
    fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

pub struct Lines<'t> {
    text: &'t str,
    encoding: Encoding,
    starts: Vec<usize>,
    /// The last offset that was placed, with its column, so that a long line is counted once for all its findings.
    last: (usize, usize),
}

impl<'t> Lines<'t> {
    pub fn new(text: &'t str, encoding: Encoding) -> Self {
        let ends = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).filter(|&at| !text[at..].starts_with("\r\n"));
        Self { text, encoding, starts: std::iter::once(0).chain(ends.map(|end| end + 1)).collect(), last: (0, 0) }
    }

    pub fn range(&mut self, span: &std::ops::Range<usize>) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    fn position(&mut self, offset: usize) -> Position {
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let start = self.starts[line];
        let (from, before) = if (start..=offset).contains(&self.last.0) { self.last } else { (start, 0) };
        let column = before + self.text[from..offset].chars().map(|it| self.encoding.width(it)).sum::<usize>();
        self.last = (offset, column);
        Position::new(line as u32, column as u32)
    }

    pub fn span(&self, range: Range) -> Result<std::ops::Range<usize>> {
        let (start, end) = (self.offset(range.start)?, self.offset(range.end)?);
        ensure!(start <= end, "a range ends before it starts");
        Ok(start..end)
    }

    /// A column past the end of its line stands for that end, as does the line after the last for the text's.
    fn offset(&self, position: Position) -> Result<usize> {
        let (line, wanted) = (position.line as usize, position.character as usize);
        ensure!(line <= self.starts.len(), "line {line} is past the end of the text");
        let start = self.starts.get(line).copied().unwrap_or(self.text.len());
        let (mut offset, mut column) = (start, 0);
        for character in self.text[start..].chars() {
            if column >= wanted || matches!(character, '\n' | '\r') {
                break;
            }
            offset += character.len_utf8();
            column += self.encoding.width(character);
        }
        ensure!(column <= wanted, "column {wanted} of line {line} is inside a character");
        Ok(offset)
    }
}
