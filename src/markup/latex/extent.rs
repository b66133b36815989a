//! How far arguments and mathematics reach.

use crate::markup::cursor::{first_line, run};

/// In bytes. A bracket with no closer this near opens no optional argument.
const LONGEST_OPTION: usize = 500;

#[derive(Default)]
pub(super) struct Extents {
    /// A brace was never closed. From then on an argument ends with its paragraph, which keeps the scan linear.
    is_unbalanced: bool,
}

impl Extents {
    /// The length of the argument in braces that opens a text, or 0.
    pub fn group(&mut self, text: &str) -> usize {
        let Some(inside) = text.strip_prefix('{') else { return 0 };
        if !self.is_unbalanced
            && let Ok(length) = through(inside, "}", false)
        {
            return 1 + length;
        }
        self.is_unbalanced = true;
        1 + through(inside, "}", true).unwrap_or_else(|end| end)
    }

    /// The length of all the arguments, of both kinds, that open a text.
    pub fn arguments(&mut self, text: &str) -> usize {
        let mut length = options(text);
        while let group @ 1.. = self.group(&text[length..]) {
            length += group + options(&text[length + group..]);
        }
        length
    }
}

/// The length of the star and the optional arguments that open a text.
pub(super) fn options(text: &str) -> usize {
    let mut length = usize::from(text.starts_with('*'));
    while let Some(inside) = text[length..].strip_prefix('[')
        && let Ok(more) = through(&inside[..inside.floor_char_boundary(LONGEST_OPTION)], "]", true)
    {
        length += 1 + more;
    }
    length
}

/// The length of a text through a closer that is outside all braces, or else up to where the search ended.
pub(super) fn through(text: &str, closer: &str, ends_with_paragraph: bool) -> Result<usize, usize> {
    let (bytes, mut at, mut depth) = (text.as_bytes(), 0, 0_usize);
    while let Some(byte) = bytes.get(at) {
        match byte {
            _ if depth == 0 && bytes[at..].starts_with(closer.as_bytes()) => return Ok(at + closer.len()),
            b'\\' => at += 1,
            b'{' => depth += 1,
            b'}' => depth = depth.saturating_sub(1),
            // In an address it is no comment.
            b'%' if !bytes.get(at + 1).is_some_and(u8::is_ascii_hexdigit) => at += first_line(&text[at..]).len() - 1,
            b'\n' | b'\r' if ends_with_paragraph && ends_paragraph(&text[at..]) => return Err(at),
            _ => {}
        }
        at += 1;
    }
    Err(text.len())
}

/// The length of the line end that opens a text, with the next line's indent.
pub(super) fn line_end(text: &str) -> usize {
    let end = if text.starts_with("\r\n") { 2 } else { usize::from(text.starts_with(['\n', '\r'])) };
    end + run(&text[end..], |it| it == ' ' || it == '\t')
}

/// Whether a blank line follows the line end that opens a text.
pub(super) fn ends_paragraph(text: &str) -> bool {
    text[line_end(text)..].starts_with(['\n', '\r'])
}
