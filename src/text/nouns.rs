//! Code and maths, which the clean text holds between two anchors, and which stand in a sentence as a noun.

use std::ops::Range;

use super::conventions::straighten;
use super::{Conventions, Token, TokenKind};

/// The anchor before it.
pub const NOUN_START: char = '\u{fff9}';
/// The anchor after it.
pub const NOUN_END: char = '\u{fffb}';
/// In bytes, with its anchors.
pub(crate) const LONGEST_NOUN: usize = 256;

/// Whether a noun starts a text, perhaps after a mark that joins it to the word before.
pub(super) fn is_next(text: &str) -> bool {
    text.strip_prefix(['-', '/']).unwrap_or(text).starts_with(NOUN_START)
}

/// Appends one token from `start` through the noun that opens `rest` and all that is joined to it, and one for a
/// clitic after that. Moves `rest` past them.
pub(super) fn read<'t>(
    text: &'t str,
    start: usize,
    rest: &mut Range<usize>,
    rules: &Conventions,
    out: &mut Vec<Token<'t>>,
) {
    let mut ahead = &text[rest.clone()];
    loop {
        let part = ahead.strip_prefix(['-', '/']).unwrap_or(ahead);
        let after = match part.strip_prefix(NOUN_START) {
            Some(inside) => {
                let end = inside[..inside.floor_char_boundary(LONGEST_NOUN)].find(NOUN_END);
                &inside[end.map_or(0, |end| end + NOUN_END.len_utf8())..]
            }
            None => part.trim_start_matches(char::is_alphanumeric),
        };
        if after.len() == part.len() {
            break;
        }
        ahead = after;
    }
    rest.start = rest.end - ahead.len();
    let range = start..rest.start;
    out.push(Token { text: text[range.clone()].into(), range, kind: TokenKind::Code, contracted: false });

    let Some(letters) = ahead.strip_prefix(['\'', '’']) else { return };
    let range = rest.start..rest.end - letters.trim_start_matches(char::is_alphabetic).len();
    let ending = straighten(&text[range.clone()]);
    if let Some((_, meant)) = rules.clitic_of(&ending).filter(|(written, _)| written.len() == ending.len()) {
        rest.start = range.end;
        out.push(Token { text: meant.clone().into(), range, kind: TokenKind::Word, contracted: true });
    }
}
