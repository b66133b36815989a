//! The one place where bytes become text: all at once, or a line at a time.

use std::io::{self, BufRead, Read};
use std::sync::Arc;

use crate::base::position::Positions;
use crate::base::{Error, Markup, Result};

use super::{Charset, Container, LARGEST_DOCUMENT, Part, signature};

const BYTE_ORDER_MARK: char = '\u{feff}';

/// As an iterator it gives each line with its line end, as soon as it arrives. A line that cannot be decoded does not
/// stop the next one.
pub struct Decoder<'a> {
    pub(super) name: Arc<str>,
    bytes: Box<dyn BufRead + 'a>,
    /// Unknown for as long as all is ASCII.
    charset: Option<Charset>,
    lines_read: usize,
    /// The unit that was read to see whether a line feed follows a carriage return.
    held: Vec<u8>,
}

impl<'a> Decoder<'a> {
    /// Refuses what is not text. A byte-order mark counts for more than `charset`.
    pub fn new(name: &str, mut bytes: Box<dyn BufRead + 'a>, charset: Option<Charset>) -> Result<Self> {
        let head = bytes.fill_buf().map_err(|cause| Error::io(name, cause))?;
        if let Some(kind) = signature::known_kind(head) {
            return Err(Error::data(name, kind));
        }
        let charset = Charset::marked(head).or(charset).or_else(|| Charset::wide(head));
        let is_text = charset.is_some_and(Charset::is_wide) || !signature::is_binary(head);
        if !is_text {
            let cause = "this is a binary file; only text, markup, tables, DOCX, ODT and PDF can be checked";
            return Err(Error::data(name, cause));
        }
        Ok(Self { name: name.into(), bytes, charset, lines_read: 0, held: Vec::new() })
    }

    pub(super) fn whole(mut self, markup: Markup) -> Result<Part> {
        let bytes = read_whole(&self.name, &mut self.bytes)?;
        let Part { content, charset, has_mark, .. } = self.decode(bytes)?;
        Ok(Part { charset, has_mark, ..Part::whole(&self.name, content, markup, Container::File) })
    }

    fn decode(&mut self, bytes: Vec<u8>) -> Result<Part> {
        self.lines_read += 1;
        if self.charset.is_none() && !bytes.is_ascii() {
            self.charset = Some(Charset::guess(&bytes).map_err(|cause| Error::data(&self.name, cause))?);
        }
        let charset = self.charset.unwrap_or(Charset::UTF_8);
        let mut content = charset.decode(bytes).map_err(|valid| {
            let valid = valid.trim_start_matches(BYTE_ORDER_MARK);
            let place = Positions::new(valid).advance_to(valid.len());
            let line = self.lines_read + place.line - 1;
            let cause = format!("not valid {charset}; save it as UTF-8, or name its --encoding");
            Error::data(format!("{}:{line}:{}", self.name, place.column), cause)
        })?;
        // Files that were joined with `cat` have a mark in the middle too.
        let has_mark = content.starts_with(BYTE_ORDER_MARK);
        if has_mark {
            content.remove(0);
        }
        Ok(Part {
            name: self.name.clone(),
            content,
            first_line: self.lines_read,
            first_column: 1,
            charset,
            has_mark,
            document: None,
            package: None,
        })
    }

    /// The bytes up to and with the next LF, CRLF or CR.
    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        let [feed, carriage] = [b'\n', b'\r'].map(|end| self.charset.unwrap_or(Charset::UTF_8).unit(end));
        let (mut line, width) = (std::mem::take(&mut self.held), feed.len());
        let ends_with = |line: &[u8], unit: &[u8]| line.len().is_multiple_of(width) && line.ends_with(unit);
        while !ends_with(&line, &feed) && !ends_with(&line, &carriage) {
            let buffer = self.bytes.fill_buf()?;
            if buffer.is_empty() {
                return Ok(line);
            }
            let to_unit_end = |at: usize| (line.len() + at + 1).next_multiple_of(width) - line.len();
            // Half a unit may be the first byte of a line end.
            let stop = if line.len().is_multiple_of(width) { memchr::memchr2(b'\n', b'\r', buffer) } else { Some(0) };
            let length = stop.map_or(buffer.len(), to_unit_end).min(buffer.len());
            line.extend(&buffer[..length]);
            self.bytes.consume(length);
            if line.len() > LARGEST_DOCUMENT {
                return Err(io::Error::other(too_large("line")));
            }
        }
        if ends_with(&line, &carriage) {
            self.bytes.by_ref().take(width as u64).read_to_end(&mut self.held)?;
            if self.held == feed {
                line.append(&mut self.held);
            }
        }
        Ok(line)
    }

    /// Makes the input end here.
    pub(super) fn stop(&mut self) {
        self.bytes = Box::new(io::empty());
        self.held.clear();
    }
}

impl Iterator for Decoder<'_> {
    type Item = Result<Part>;

    fn next(&mut self) -> Option<Result<Part>> {
        match self.read_line() {
            Ok(line) if line.is_empty() => None,
            Ok(line) => Some(self.decode(line)),
            Err(cause) => {
                self.stop();
                Some(Err(Error::at_line(&self.name, self.lines_read + 1, cause)))
            }
        }
    }
}

pub(super) fn read_whole(name: &str, bytes: &mut dyn Read) -> Result<Vec<u8>> {
    let mut whole = Vec::new();
    bytes.take(LARGEST_DOCUMENT as u64 + 1).read_to_end(&mut whole).map_err(|cause| Error::io(name, cause))?;
    if whole.len() > LARGEST_DOCUMENT {
        return Err(Error::limit(format!("{name}: {}; split it", too_large("document"))));
    }
    Ok(whole)
}

pub(super) fn too_large(what: &str) -> String {
    format!("the {what} is larger than the limit of {} MB", LARGEST_DOCUMENT >> 20)
}

#[cfg(test)]
mod tests {
    use std::io::BufReader;

    use super::*;

    #[test]
    fn lines_are_the_same_in_every_encoding_wherever_a_buffer_ends() {
        // U+010A and U+0D0A hold the bytes of line ends.
        let lines = ["a\u{10a}\r\n", "\r", "\r\n", "\u{d0a}b\n", "\n", "c\r", "d"];
        for charset in ["utf-8", "utf-16le", "utf-16be"].map(|label| label.parse::<Charset>().unwrap()) {
            let bytes = charset.encode(&lines.concat()).unwrap().into_owned();
            for capacity in 1..8 {
                let reader = Box::new(BufReader::with_capacity(capacity, &bytes[..]));
                let read = Decoder::new("x", reader, Some(charset)).unwrap().map(|line| line.unwrap().content);
                assert_eq!(read.collect::<Vec<_>>(), lines, "{charset} in buffers of {capacity}");
            }
        }
    }
}
