//! The markup inside a paragraph of AsciiDoc.

use std::ops::Range;

use crate::markup::Builder;
use crate::markup::cursor::{Cursor, run};

/// No name, target or list of attributes is longer.
const LONGEST_NAME: usize = 500;
/// What stands between two of these is code. The longer come first.
const LITERALS: [&str; 6] = ["``", "`", "+++", "++", "+", "$$"];
const EMPHASES: [&str; 6] = ["**", "*", "__", "_", "##", "#"];
const CURVED_QUOTES: [(&str, &str); 4] = [("\"`", "“"), ("`\"", "”"), ("'`", "‘"), ("`'", "’")];
/// The macros whose text a reader sees in the sentence.
const LINKS: [&str; 6] = ["http", "https", "ftp", "link", "mailto", "xref"];

pub(super) fn read(out: &mut Builder<'_>, range: Range<usize>, is_in_table: bool) {
    let mut reader = Reader { cursor: Cursor::new(out, range), closers: Vec::new(), is_in_table };
    while let Some(first) = reader.cursor.rest().chars().next() {
        if reader.close().or_else(|| reader.mark(first)).or_else(|| reader.word()).is_none() {
            reader.cursor.prose(first.len_utf8());
        }
    }
    reader.cursor.out();
}

/// Where something that is open ends.
struct Closer {
    at: usize,
    mark: &'static str,
    ends_note: bool,
}

struct Reader<'b, 't> {
    cursor: Cursor<'b, 't>,
    /// At most one of each mark.
    closers: Vec<Closer>,
    is_in_table: bool,
}

/// Each step gives `None` if what it reads does not start here.
impl Reader<'_, '_> {
    fn close(&mut self) -> Option<()> {
        self.closers.retain(|it| it.at >= self.cursor.at);
        let closer = self.closers.swap_remove(self.closers.iter().position(|it| it.at == self.cursor.at)?);
        self.cursor.skip(closer.mark.len());
        if closer.ends_note {
            self.cursor.out().start_block(true);
        }
        Some(())
    }

    fn open(&mut self, opener: usize, end: usize, mark: &'static str, ends_note: bool) {
        self.closers.push(Closer { at: self.cursor.at + end, mark, ends_note });
        self.cursor.skip(opener);
    }

    fn is_open(&self, mark: &str) -> bool {
        self.closers.iter().any(|it| it.mark == mark)
    }

    fn mark(&mut self, first: char) -> Option<()> {
        let (passed, rest) = (self.cursor.passed(), self.cursor.rest());
        if self.is_in_table
            && let Some(length) = cell_opener(passed, rest)
        {
            self.cursor.skip(length);
            self.cursor.out().start_block(true);
            return Some(());
        }
        let near = Some(&rest[..rest.floor_char_boundary(LONGEST_NAME)]).filter(|_| first.is_ascii_punctuation())?;
        let name = 1 + run(&near[1..], |it| it.is_alphanumeric() || "-_#".contains(it));
        match first {
            '/' if rest.starts_with("//") && passed.ends_with(['\n', '\r']) => self.cursor.comment(2),
            '\\' if rest[1..].starts_with(|it: char| it.is_ascii_punctuation()) => self.cursor.decoded(&rest[1..2], 2),
            '+' if passed.ends_with(' ') && rest[1..].starts_with(['\n', '\r']) => {
                self.cursor.skip(1);
                self.cursor.out().line_break();
            }
            '{' if name > 1 && rest[name..].starts_with('}') => match &rest[1..name] {
                "nbsp" | "sp" => self.cursor.decoded(" ", name + 1),
                "empty" | "blank" | "zwsp" | "wj" => self.cursor.omit(name + 1),
                _ => self.cursor.noun(name + 1),
            },
            '&' if name > 1 && rest[name..].starts_with(';') => self.cursor.noun(name + 1),
            '(' if rest.starts_with("(((") => self.cursor.omit(near.find(")))")? + 3),
            '[' if rest.starts_with("[[") => self.cursor.omit(near.find("]]")? + 2),
            '[' => {
                self.cursor.omit(near.find(']').filter(|&end| rest[end + 1..].starts_with(['#', '*', '_', '`']))? + 1)
            }
            '<' if rest.starts_with("<<") && !self.is_open(">>") => {
                let end = near.find(">>")?;
                match near[..end].find(',') {
                    Some(comma) => self.open(comma + 1, end, ">>", false),
                    None => self.cursor.noun(end + 2),
                }
            }
            '^' | '~' => {
                let end = 1 + near[1..].find([first, ' ', '\n', '\r'])?;
                self.cursor.omit(Some(end + 1).filter(|_| end > 1 && near[end..].starts_with(first))?);
            }
            _ => return self.pair(),
        }
        Some(())
    }

    fn pair(&mut self) -> Option<()> {
        let (passed, rest) = (self.cursor.passed(), self.cursor.rest());
        let is_in_word = passed.ends_with(char::is_alphanumeric);
        if let Some((mark, meant)) = CURVED_QUOTES.iter().find(|(mark, _)| rest.starts_with(mark))
            && mark.starts_with('`') != (passed.is_empty() || passed.ends_with([' ', '\n', '\r', '(']))
        {
            self.cursor.decoded(meant, 2);
            return Some(());
        }
        // The older way to quote.
        if let Some(inside) = rest.strip_prefix("``")
            && inside[..inside.floor_char_boundary(LONGEST_NAME)].split('`').next().is_some_and(|it| it.contains("''"))
        {
            self.cursor.decoded("“", 2);
            return Some(());
        }
        if rest.starts_with("''") {
            self.cursor.decoded("”", 2);
            return Some(());
        }
        let mark = *LITERALS.iter().chain(&EMPHASES).find(|&&mark| rest.starts_with(mark) && !self.is_open(mark))?;
        // A single mark stands only at the edge of a word.
        let first =
            rest[mark.len()..].chars().next().filter(|it| mark.len() > 1 || !is_in_word && !it.is_whitespace())?;
        let fits: fn(&str, &str) -> bool = match mark {
            "*" | "_" | "#" | "+" => {
                |before, after| !before.ends_with(char::is_whitespace) && !after.starts_with(char::is_alphanumeric)
            }
            _ => |_, _| true,
        };
        if mark == "++" && is_in_word {
            return None;
        }
        let end = self.cursor.find(mark.len() + first.len_utf8(), mark, fits)?;
        if LITERALS.contains(&mark) {
            self.cursor.noun(end + mark.len())
        } else {
            self.open(mark.len(), end, mark, false)
        }
        Some(())
    }

    /// A word, or a macro such as `link:a.html[text]`, which may follow a word with no space.
    fn word(&mut self) -> Option<()> {
        let rest = self.cursor.rest();
        let word = Some(&rest[..run(rest, char::is_alphanumeric)]).filter(|word| !word.is_empty())?;
        let near = &rest[word.len()..];
        let near = &near[..near.floor_char_boundary(LONGEST_NAME)];
        let target = near.strip_prefix(':').map(|it| run(it, |it| it != '[' && !it.is_whitespace()));
        let Some(target) = target.map(|length| word.len() + 1 + length) else {
            self.cursor.prose(word.len());
            return Some(());
        };
        let has_text = rest[target..].starts_with('[') && !self.is_open("]");
        let end = has_text.then(|| self.cursor.find(target, "]", |before, _| !before.ends_with('\\'))).flatten();
        match (end, word.strip_suffix("footnote")) {
            (Some(end), Some(before)) => {
                self.cursor.prose(before.len());
                self.cursor.out().interrupt();
                self.open(target + 1 - before.len(), end - before.len(), "]", true);
            }
            (Some(end), _) if LINKS.contains(&word) && end > target + 1 && !rest[target..end].contains(['=', '^']) => {
                self.open(target + 1, end, "]", false);
            }
            (Some(end), _) if matches!(word, "anchor" | "indexterm") => self.cursor.omit(end + 1),
            (Some(end), _) => self.cursor.noun(end + 1),
            // The marks in an address are no markup.
            (None, _) => self.cursor.prose(if near.starts_with("://") { target } else { word.len() }),
        }
        Some(())
    }
}

/// The length of the bar that opens a cell, with what says how the cell is laid out, as in `2+^a|`.
fn cell_opener(passed: &str, rest: &str) -> Option<usize> {
    let near = &rest[..rest.floor_char_boundary(12)];
    let layout = run(near, |it| it.is_ascii_digit() || ".+*<>^".contains(it));
    let length = layout + usize::from(near[layout..].starts_with(['a', 'd', 'e', 'h', 'l', 'm', 's']));
    let may_have_layout = passed.is_empty() || passed.ends_with(char::is_whitespace);
    (near[length..].starts_with('|') && (length == 0 || may_have_layout)).then_some(length + 1)
}
