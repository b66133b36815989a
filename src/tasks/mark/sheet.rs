//! An essay as plain paragraphs, with its notes moved to their places in them.

use std::ops::Range;

use crate::base::{Markup, Report, Result};
use crate::input::Document;
use crate::input::docx::{Note, is_unwritten};
use crate::markup::Prose;
use crate::text::{NOUN_END, NOUN_START};

const LINE_ENDS: [char; 2] = ['\n', '\r'];

pub struct Sheet {
    /// A paragraph on each line. None is empty or ends in white space.
    pub text: String,
    /// One for each that was given, in order, and each within a line.
    pub notes: Vec<Note>,
}

impl Sheet {
    pub fn new(document: &Document, report: &Report, mut notes: Vec<Note>, language: &str) -> Result<Self> {
        let (source, markup) = (&document.text, document.markup);
        if matches!(markup, Markup::Plain | Markup::Paragraphs) {
            return Ok(Self::lay_out(source, unwrapped(source, &report.sentences), notes));
        }
        // A replacement holds the markup inside its span, so its prose is taken from the corrected document.
        let (mut corrected, mut places, mut copied) = (String::new(), Vec::new(), 0);
        for Note { span, replacement, .. } in &notes {
            corrected += &source[copied..span.start];
            let start = corrected.len();
            corrected += replacement.as_deref().unwrap_or(&source[span.clone()]);
            places.push(start..corrected.len());
            copied = span.end;
        }
        corrected += &source[copied..];
        let (before, after) = (Prose::read(source, markup, language)?, Prose::read(&corrected, markup, language)?);
        for (note, place) in notes.iter_mut().zip(places) {
            note.span = before.clean_range(note.span.clone());
            note.replacement = note.replacement.as_ref().map(|_| after.text()[after.clean_range(place)].into());
        }
        Ok(Self::lay_out(before.text(), before.paragraphs().collect(), notes))
    }

    fn lay_out(source: &str, paragraphs: Vec<Range<usize>>, notes: Vec<Note>) -> Self {
        let (mut sheet, mut notes) = (Self { text: String::new(), notes: Vec::new() }, notes.into_iter().peekable());
        for Range { mut start, end } in paragraphs {
            let line_start = sheet.text.len();
            while let Some(Note { span, replacement, comment }) = notes.next_if(|note| note.span.start < end) {
                let inside = span.start.max(start)..span.end.clamp(start, end);
                sheet.text += &shown(&source[start..inside.start]);
                let (at, replacement) = (sheet.text.len(), replacement.filter(|_| inside == span));
                sheet.text += &shown(&source[inside.clone()]);
                let replacement = replacement.as_deref().map(shown);
                sheet.notes.push(Note { span: at..sheet.text.len(), replacement, comment });
                start = inside.end;
            }
            sheet.text += &shown(&source[start..end]);
            let length = line_start + sheet.text[line_start..].trim_end().len();
            sheet.text.truncate(length);
            for Note { span, .. } in sheet.notes.iter_mut().rev().take_while(|note| note.span.end > length) {
                *span = span.start.min(length)..length;
            }
            sheet.text.extend((length > line_start).then_some('\n'));
        }
        sheet
    }

    /// Each line, with the indexes of its notes.
    pub fn paragraphs(&self) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
        let mut next = (0, 0);
        self.text.match_indices('\n').map(move |(end, _)| {
            let (start, first) = next;
            next = (end + 1, self.notes.partition_point(|note| note.span.start <= end));
            (start..end, first..next.1)
        })
    }
}

/// The lines of a text, joined where it was wrapped.
fn unwrapped(text: &str, sentences: &[Range<usize>]) -> Vec<Range<usize>> {
    let is_wrapped = sentences.iter().any(|it| text.get(it.clone()).is_some_and(|it| it.contains(LINE_ENDS)));
    let (mut paragraphs, mut end) = (Vec::<Range<usize>>::new(), 0);
    for line in text.split_inclusive(LINE_ENDS) {
        let start = end;
        end += line.len();
        if line.trim().is_empty() {
            continue;
        }
        let first = sentences.get(sentences.partition_point(|it| it.end <= start)).map_or(usize::MAX, |it| it.start);
        // A sentence can end just where a line was wrapped. A title has no stop, and an item or an indent starts later.
        let goes_on = |last: &Range<usize>| {
            let follows_stop = text[last.clone()].trim_end().ends_with(['.', '!', '?', '"', '”', '»', ')']);
            let is_next_line = last.end == start || &text[last.end - 1..start] == "\r\n";
            first < start || is_wrapped && first == start && follows_stop && is_next_line
        };
        match paragraphs.last_mut() {
            Some(last) if goes_on(last) => last.end = end,
            _ => paragraphs.push(start..end),
        }
    }
    paragraphs
}

/// A text on one line, with only characters that a page can hold.
fn shown(text: &str) -> String {
    let (mut shown, mut is_after_break) = (String::new(), false);
    for character in text.chars().filter(|&it| !is_unwritten(it)) {
        match character {
            _ if is_after_break && character.is_whitespace() => continue,
            '\n' | '\r' if shown.strip_suffix('-').is_some_and(|word| word.ends_with(char::is_lowercase)) => {}
            '\n' | '\r' if shown.ends_with(' ') => {}
            NOUN_START | NOUN_END => shown.push('`'),
            '\u{fffe}' | '\u{ffff}' => shown.push(char::REPLACEMENT_CHARACTER),
            _ if character.is_control() && character != '\t' => shown.push(' '),
            _ => shown.push(character),
        }
        is_after_break = LINE_ENDS.contains(&character);
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrapped_lines_are_joined_and_titles_items_and_paragraphs_are_not() {
        for end in ["\n", "\r\n", "\r"] {
            let text = "Title\nA well-\n  known\nline.\nIt goes on.\n\nNext one.\n- An item\x07\n".replace('\n', end);
            let from_to = |first, last: &str| text.find(first).unwrap()..text.find(last).unwrap() + last.len();
            let sentences = [("Ti", "tle"), ("A w", "line."), ("It", "on."), ("Next", "one."), ("An", "item")];
            let sheet = Sheet::lay_out(&text, unwrapped(&text, &sentences.map(|(a, b)| from_to(a, b))), Vec::new());
            assert_eq!(sheet.text, "Title\nA well-known line. It goes on.\nNext one.\n- An item\n");
        }
    }
}
