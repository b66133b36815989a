//! How far comments, strings and regular expressions reach.

/// In bytes.
const LONGEST_PATTERN: usize = 1000;

/// The length of the comment that opens a text, unless it is never closed.
pub(super) fn block_length(text: &str, nests: bool) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"*/" => (at, depth) = (at + 2, depth - 1),
            b"/*" if nests => (at, depth) = (at + 2, depth + 1),
            _ => at += 1,
        }
    }
    Some(at)
}

/// The length through a closer, or to the end.
pub(super) fn raw(text: &str, closer: &str) -> usize {
    text.find(closer).map_or(text.len(), |at| at + closer.len())
}

/// The same, for the first of some closers that has no backslash before it.
pub(super) fn escaped(text: &str, closers: &[&str]) -> usize {
    let mut at = 0;
    while let Some(rest @ [first, ..]) = text.as_bytes().get(at..) {
        if let Some(closer) = closers.iter().find(|closer| rest.starts_with(closer.as_bytes())) {
            return at + closer.len();
        }
        at += if rest.starts_with(b"\\\r\n") { 3 } else { 1 + usize::from(*first == b'\\') };
    }
    text.len()
}

/// The length of the regular expression that opens a text, if it ends in its line.
pub(super) fn pattern_length(text: &str) -> Option<usize> {
    let (mut bytes, mut is_in_class) = (text.bytes().enumerate().take(LONGEST_PATTERN).skip(1), false);
    loop {
        match bytes.next()? {
            (_, b'\n' | b'\r') => return None,
            (_, b'\\') => drop(bytes.next()),
            (_, bracket @ (b'[' | b']')) => is_in_class = bracket == b'[',
            (at, b'/') if !is_in_class => return Some(at + 1),
            _ => {}
        }
    }
}
