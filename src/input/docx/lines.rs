//! Writes a word processor's text as `Markup::Paragraphs`, in which code, capitals and items keep their meaning.

use std::mem::take;
use std::ops::Range;

use super::leaves::{Layout, Leaf};
use crate::markup::{CAPITALS_END, CAPITALS_START};
use crate::text::ITEM_END;

/// Nobody sees it, and it keeps a backtick from being taken for an apostrophe.
const JOINER: char = '\u{2060}';
/// In bytes. Far more would not be read as code.
const LONGEST_CODE: usize = 500;
/// In bytes. A longer paragraph is running text wherever it stands, as when a worksheet has a cell for the essay.
const LONGEST_ITEM: usize = 400;

/// Whether a character is one of the invisible marks that the document itself does not hold.
pub fn is_unwritten(character: char) -> bool {
    matches!(character, JOINER | CAPITALS_START | CAPITALS_END)
}

#[derive(Default)]
pub struct Lines {
    text: String,
    pub leaves: Vec<Leaf>,
    line_start: usize,
    /// Code can go on in the next run, so it waits for whatever ends it.
    code: String,
    is_in_capitals: bool,
}

impl Lines {
    /// Adds prose, and says where it stands.
    pub fn write(&mut self, prose: &str, is_in_capitals: bool) -> Range<usize> {
        self.end_code(prose);
        self.show_capitals(is_in_capitals);
        self.text += prose;
        self.text.len() - prose.len()..self.text.len()
    }

    /// Adds something that has the place of a noun.
    pub fn write_code(&mut self, code: &str) {
        self.code += code;
    }

    pub fn ends_in_digit(&self) -> bool {
        self.code.is_empty() && self.text.ends_with(|last: char| last.is_ascii_digit())
    }

    pub fn is_in_line(&self) -> bool {
        self.text.len() > self.line_start || !self.code.is_empty()
    }

    pub fn end_line(&mut self, may_be_fragment: bool) {
        self.write("", false);
        if may_be_fragment && (1..=LONGEST_ITEM).contains(&(self.text.len() - self.line_start)) {
            self.text.push(ITEM_END);
        } else if self.text.ends_with(ITEM_END) {
            self.text.push(' ');
        }
        self.text.push('\n');
        self.line_start = self.text.len();
    }

    /// Adds whole lines.
    pub fn append(&mut self, other: Self) {
        let start = self.text.len();
        let moved = |leaf: Leaf| Leaf { text: start + leaf.text.start..start + leaf.text.end, ..leaf };
        self.leaves.extend(other.leaves.into_iter().map(moved));
        self.text += &other.text;
        self.line_start = self.text.len();
    }

    pub fn into_layout(self) -> Layout {
        Layout { text: self.text, leaves: self.leaves }
    }

    fn show_capitals(&mut self, is_on: bool) {
        if is_on != self.is_in_capitals {
            self.text.push(if is_on { CAPITALS_START } else { CAPITALS_END });
            self.is_in_capitals = is_on;
        }
    }

    fn end_code(&mut self, next: &str) {
        let whole = take(&mut self.code);
        let (spaces, rest) = whole.split_at(whole.len() - whole.trim_start().len());
        let (code, last_spaces) = rest.split_at(rest.trim_end().len());
        self.text += spaces;
        if code.is_empty() {
            return;
        }
        let touches = |neighbour: char| neighbour.is_alphanumeric() || neighbour == '`';
        let shown = &code[..code.floor_char_boundary(LONGEST_CODE)];
        let cut = if shown.len() < code.len() { "…" } else { "" };
        // A backtick would end it, and two apostrophes would make it a quotation.
        let shown = shown.replace('`', "ˋ").replace("''", &format!("'{JOINER}'{JOINER}"));
        self.text.extend(self.text.ends_with(touches).then_some(JOINER));
        self.text += &format!("`{shown}{cut}`{last_spaces}");
        self.text.extend((last_spaces.is_empty() && next.starts_with(touches)).then_some(JOINER));
    }
}
