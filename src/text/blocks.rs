//! Tells the line ends that separate paragraphs, titles and list items from those of hard wrapping.

use std::ops::Range;

use super::{Conventions, is_capitalized};

/// No one wraps text wider than this, so a longer line is a paragraph.
const WIDEST_WRAP: usize = 132;
/// Nor narrower than this, so a shorter line was ended on purpose.
const NARROWEST_WRAP: usize = 28;
/// Ends a line of a word processor's text that may be a fragment, such as a table's cell or a list's item.
pub(crate) const ITEM_END: char = '\t';

/// A stretch of text that no sentence crosses.
#[derive(Clone)]
pub(crate) struct Block {
    pub range: Range<usize>,
    pub is_list_item: bool,
}

pub(super) fn blocks<'a>(text: &'a str, rules: &'a Conventions) -> impl Iterator<Item = Block> + 'a {
    let mut lines = lines(text).peekable();
    std::iter::from_fn(move || {
        let mut last = lines.find(|line| !text[line.clone()].trim().is_empty())?;
        let marker = list_marker_length(&text[last.clone()]);
        let start = last.start + marker;
        while let Some(next) = lines.next_if(|next| continues(&text[last.clone()], &text[next.clone()], rules)) {
            last = next;
        }
        Some(Block { range: start..last.end, is_list_item: marker > 0 })
    })
}

/// Each line as a block.
pub(crate) fn line_blocks(text: &str) -> impl Iterator<Item = Block> + '_ {
    lines(text).map(|line| {
        let marker = list_marker_length(&text[line.clone()]);
        Block { range: line.start + marker..line.end, is_list_item: marker > 0 || text[line].ends_with(ITEM_END) }
    })
}

fn lines(text: &str) -> impl Iterator<Item = Range<usize>> + '_ {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = text.get(start..).filter(|rest| !rest.is_empty())?;
        let length = rest.bytes().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len());
        let line = start..start + length;
        start = line.end + if rest[length..].starts_with("\r\n") { 2 } else { 1 };
        Some(line)
    })
}

/// The length of a leading bullet, heading mark or item number, or 0.
fn list_marker_length(line: &str) -> usize {
    let body = line.trim_start();
    let Some((marker, rest)) = body.split_once([' ', '\t']) else { return 0 };
    let is_bullet = marker.chars().count() == 1 && "-*+•◦▪‣".contains(marker) || marker.bytes().all(|b| b == b'#');
    let label = marker.trim_start_matches('(').strip_suffix(['.', ')']).unwrap_or_default();
    let is_number = (1..=2).contains(&label.len()) && label.bytes().all(|byte| byte.is_ascii_digit());
    let is_letter = label.len() == 1 && label.starts_with(char::is_lowercase);
    if is_bullet || is_number || is_letter { line.len() - rest.len() } else { 0 }
}

fn continues(line: &str, next: &str, rules: &Conventions) -> bool {
    let (line, next) = (line.trim_end(), next.trim());
    if next.is_empty() || list_marker_length(next) > 0 {
        return false;
    }
    let last_word = line.rsplit(char::is_whitespace).next().unwrap_or_default();
    if next.starts_with(char::is_lowercase) || rules.is_stop_word(last_word) && !is_capitalized(last_word) {
        return true;
    }
    let width = line.chars().count();
    let next_word = next.split_whitespace().next().unwrap_or_default();
    let was_full = 4 * (width + 1 + next_word.chars().count()) >= 3 * next.chars().count().max(NARROWEST_WRAP);
    width <= WIDEST_WRAP && was_full && !is_title_case(line.split_whitespace(), rules)
}

/// Whether there are several words and all but the stop words have capitals.
pub(super) fn is_title_case<'a>(words: impl Iterator<Item = &'a str>, rules: &Conventions) -> bool {
    let mut capitals = 0;
    for word in words.filter(|word| !rules.is_stop_word(word)) {
        if word.starts_with(char::is_lowercase) {
            return false;
        }
        capitals += usize::from(is_capitalized(word));
    }
    capitals > 1
}
