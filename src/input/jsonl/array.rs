//! Cuts JSON into parts with one record each: its lines, or the elements of an array however they are laid out.

use crate::base::Result;
use crate::base::position::Positions;
use crate::input::decoder::too_large;
use crate::input::{Decoder, LARGEST_DOCUMENT, Part};

/// Follows a JSON text in and out of its strings.
#[derive(Default)]
pub(super) struct Strings {
    is_inside: bool,
    is_escaped: bool,
}

impl Strings {
    /// Whether the next byte is part of a string or of its quotes.
    pub(super) fn takes(&mut self, byte: u8) -> bool {
        let was_inside = self.is_inside;
        self.is_inside ^= byte == b'"' && !self.is_escaped;
        self.is_escaped = self.is_inside && byte == b'\\' && !self.is_escaped;
        was_inside || self.is_inside
    }
}

/// What has been read of an array.
struct Unread {
    /// Its line and column are those of `start`.
    part: Part,
    /// The bytes before this were given out. Dropping them each time would be quadratic in an array on one line.
    start: usize,
}

impl Unread {
    fn take(&mut self, length: usize) -> Part {
        let Self { part, start } = self;
        let whole = std::mem::take(&mut part.content);
        let taken = Part {
            content: whole[*start..][..length].into(),
            name: part.name.clone(),
            document: None,
            package: None,
            ..*part
        };
        let end = Positions::new(&taken.content).advance_to(length);
        part.first_column = end.column + if end.line == 1 { part.first_column - 1 } else { 0 };
        (part.first_line, part.has_mark, part.content) = (part.first_line + end.line - 1, false, whole);
        *start += length;
        if 2 * *start > part.content.len() {
            part.content.drain(..std::mem::take(start));
        }
        taken
    }
}

/// Gives each part with the byte at which its record starts.
pub(super) struct Elements<'a> {
    lines: Decoder<'a>,
    has_begun: bool,
    array: Option<Unread>,
    is_open: bool,
}

impl<'a> Elements<'a> {
    pub(super) fn new(lines: Decoder<'a>) -> Self {
        Self { lines, has_begun: false, array: None, is_open: false }
    }

    /// The next element with the punctuation before it, or else what follows the last one.
    fn element(&mut self, mut unread: Unread) -> Result<(Part, usize)> {
        let (mut strings, mut depth, mut opening, mut length) = (Strings::default(), 0_usize, None, 0);
        while opening.is_none() || depth > 0 || strings.is_inside {
            let Some(&byte) = unread.part.content.as_bytes().get(unread.start + length) else {
                match self.lines.next().transpose()? {
                    _ if length > LARGEST_DOCUMENT => return Err(unread.part.invalid(too_large("record"))),
                    Some(line) => {
                        unread.part.content += &line.rewritten(None);
                        unread.part.charset = line.charset;
                        continue;
                    }
                    None if self.is_open => return Err(unread.part.invalid("the file ends inside the array")),
                    None => return Ok((unread.take(length), length)),
                }
            };
            let is_text = strings.takes(byte);
            match (opening, byte) {
                (None, b'"' | b'{') if self.is_open => (opening, depth) = (Some(length), usize::from(!is_text)),
                (None, b'[') if !self.is_open => self.is_open = true,
                (None, b']') if self.is_open => {
                    self.is_open = false;
                    // Lines of records may follow, and their writer may be waiting for an answer.
                    let rest = &unread.part.content[unread.start + length + 1..];
                    if rest.trim().is_empty() {
                        length += 1 + rest.len();
                        return Ok((unread.take(length), length));
                    }
                }
                (None, b',' | b' ' | b'\t' | b'\n' | b'\r') => {}
                (None, _) => {
                    unread.take(length);
                    return Err(unread.part.invalid(super::record::EXPECTED));
                }
                (_, b'{' | b'[') if !is_text => depth += 1,
                (_, b'}' | b']') if !is_text => depth = depth.saturating_sub(1),
                _ => {}
            }
            length += 1;
        }
        let part = unread.take(length);
        self.array = Some(unread);
        Ok((part, opening.unwrap_or(length)))
    }
}

impl Iterator for Elements<'_> {
    type Item = Result<(Part, usize)>;

    fn next(&mut self) -> Option<Self::Item> {
        let unread = match self.array.take() {
            Some(unread) => unread,
            None => match self.lines.next()? {
                Ok(line) if !self.has_begun && opens_array(&line.content) => Unread { part: line, start: 0 },
                line => {
                    self.has_begun |= !line.as_ref().is_ok_and(|line| line.content.trim().is_empty());
                    return Some(line.map(|line| (line, 0)));
                }
            },
        };
        let element = self.element(unread);
        if element.is_err() {
            // There is no telling where the next record starts.
            self.lines.stop();
        }
        Some(element)
    }
}

/// A line such as `[1, 2]` is only a bad record, and so is `[]` if more lines can follow.
fn opens_array(line: &str) -> bool {
    let inside = line.trim_start().strip_prefix('[').map(str::trim_start);
    inside.is_some_and(|inside| matches!(inside, "" | "]") || inside.starts_with(['{', '"']))
}
