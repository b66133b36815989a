//! Characters that a reader does not see, or sees as others.

use std::iter::once;
use std::ops::Range;

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// No script piles more marks on a letter, and the limit bounds the work of sorting them.
const MOST_MARKS: usize = 30;

/// The parts of a text that should be read as something else, in order.
pub(super) fn repairs(text: &str) -> impl Iterator<Item = (Range<usize>, String)> {
    let mut at = if text.is_ascii() { text.len() } else { 0 };
    std::iter::from_fn(move || {
        loop {
            let plain = text.as_bytes()[at..].iter().position(|byte| !byte.is_ascii())?;
            let first = text[at + plain..].chars().next()?;
            // An accent belongs to the letter before it.
            let start = at + plain - usize::from(plain > 0 && combines(first));
            if let Some(meant) = plain_form(first) {
                at = start + first.len_utf8();
                return Some((start..at, meant));
            }
            at += plain + first.len_utf8();
            at += text[at..].chars().take(MOST_MARKS).take_while(|&c| combines(c)).map(char::len_utf8).sum::<usize>();
            let cluster = &text[start..at];
            // A few letters are taken apart by normalising, and their parts would have no places of their own.
            let composes = || !cluster.nfc().eq(cluster.chars()) && cluster.nfc().count() <= cluster.chars().count();
            if is_nfc_quick(cluster.chars()) != IsNormalized::Yes && composes() {
                return Some((start..at, cluster.nfc().collect()));
            }
        }
    })
}

pub(super) fn clean(text: &str) -> String {
    let (mut cleaned, mut at) = (String::new(), 0);
    for (range, meant) in repairs(text) {
        cleaned.extend([&text[at..range.start], &meant]);
        at = range.end;
    }
    cleaned + &text[at..]
}

fn combines(c: char) -> bool {
    c >= '\u{300}' && (canonical_combining_class(c) != 0 || is_nfc_quick(once(c)) == IsNormalized::Maybe)
}

fn plain_form(c: char) -> Option<String> {
    match c {
        '\u{a0}' | '\u{1680}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{205f}' | '\u{3000}' => Some(" ".into()),
        '\u{2010}' | '\u{2011}' => Some("-".into()),
        '\u{fb00}'..='\u{fb06}' => Some(once(c).nfkc().collect()),
        // The soft hyphen, and characters with no width.
        '\u{ad}' | '\u{34f}' | '\u{180e}' | '\u{200b}'..='\u{200d}' | '\u{2060}'..='\u{2064}' | '\u{feff}' => {
            Some(String::new())
        }
        // Marks of direction.
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => Some(String::new()),
        // The anchors that we put around nouns.
        '\u{fff9}'..='\u{fffb}' => Some(String::new()),
        _ => None,
    }
}
