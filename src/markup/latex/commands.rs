//! Reads a command or an environment, with its arguments.

use unicode_normalization::char::compose;

use super::extent::{line_end, options};
use super::names::{Command, Environment};
use super::{Group, Reader};
use crate::markup::cursor::{first_line, run};

impl Reader<'_, '_> {
    pub(super) fn command(&mut self) {
        let rest = self.cursor.rest();
        let letters = run(&rest[1..], |it| it.is_ascii_alphabetic());
        let mark = rest[1..].chars().next().filter(|it| !matches!(it, '\n' | '\r')).map_or(0, char::len_utf8);
        let head = 1 + letters.max(mark);
        let (name, after) = (&rest[1..head], &rest[head..]);
        match name {
            "begin" | "end" => self.environment(head, name == "begin"),
            "(" => self.maths(head, "\\)"),
            "[" => self.maths(head, "\\]"),
            "item" => self.divide(head + spaces(after) + options(&after[spaces(after)..]), true),
            "par" => self.divide(head, false),
            "\\" | "tabularnewline" if self.open_lists > 0 => self.divide(head + options(after), true),
            "\\" | "newline" | "linebreak" => {
                self.cursor.skip(head + options(after));
                self.cursor.out().line_break();
            }
            "iffalse" => self.cursor.omit(rest.find("\\fi").map_or(rest.len(), |at| at + "\\fi".len())),
            "vskip" | "hskip" | "kern" => self.cursor.omit(head + spaces(after) + length(&after[spaces(after)..])),
            _ if letters > 0 && after.starts_with('=') => self.cursor.omit(head + 1 + length(&after[1..])),
            _ => self.listed(name, after),
        }
    }

    fn listed(&mut self, name: &str, after: &str) {
        let head = 1 + name.len();
        // TeX drops the spaces after a name of letters.
        let gap = if name.starts_with(char::is_alphabetic) { spaces(after) } else { 0 };
        match Command::of(name) {
            Command::Heading => {
                self.divide(head + gap + options(&after[gap..]), true);
                self.open(Group::Heading(self.cursor.at));
            }
            Command::Aside => {
                self.cursor.skip(head + gap + options(&after[gap..]));
                self.cursor.out().interrupt();
                self.open(Group::Aside);
            }
            Command::Text(others) => {
                let mut length = gap + options(&after[gap..]);
                for _ in 0..others {
                    length += self.extents.group(&after[length..]);
                    length += options(&after[length..]);
                }
                self.cursor.skip(head + length);
                self.open(if name == "texorpdfstring" { Group::FirstOfTwo } else { Group::Plain });
            }
            Command::Declaration => self.cursor.omit(head + gap),
            Command::Unseen => self.cursor.omit(head + gap + self.extents.arguments(&after[gap..])),
            Command::Definition => {
                // The name and the parameters stand before the first brace.
                let start = after.find(['{', '\n', '\r']).unwrap_or(after.len());
                let mut length = start + self.extents.arguments(&after[start..]);
                while let gap = line_end(&after[length + spaces(&after[length..])..]) + spaces(&after[length..])
                    && let more @ 1.. = self.extents.group(&after[length + gap..])
                {
                    length += gap + more;
                }
                self.cursor.omit(head + length);
            }
            Command::Verbatim => self.cursor.noun(head + options(after) + verbatim(&after[options(after)..])),
            Command::Symbol(meant) if meant.contains(char::is_alphabetic) => self.cursor.decoded(meant, head + gap),
            Command::Symbol("") => drop(self.cursor.skip(head)),
            Command::Symbol(meant) => self.cursor.decoded(meant, head),
            Command::Accent(mark) => match accented(&after[gap..], mark) {
                Some((letter, length)) => self.cursor.decoded(&letter.to_string(), head + gap + length),
                None => self.cursor.noun(head + self.extents.group(after)),
            },
            Command::Word => {
                let length = self.extents.arguments(after);
                let ends_line = after[length + spaces(&after[length..])..].starts_with(['\n', '\r', '%']);
                // Alone before a paragraph, it is far likelier to be layout than a word.
                match ends_line && !self.cursor.out().has_words() {
                    true => self.cursor.omit(head + length),
                    false => self.cursor.noun(head + length),
                }
            }
        }
    }

    fn environment(&mut self, head: usize, opens: bool) {
        let rest = self.cursor.rest();
        let start = head + spaces(&rest[head..]);
        let end = start + self.extents.group(&rest[start..]);
        let name = rest[start..end].trim_matches(['{', '}']);
        match Environment::of(name) {
            _ if name == "document" && !opens => self.divide(rest.len(), false),
            kind @ (Environment::Maths | Environment::NoProse) if opens => {
                let closer = format!("\\end{{{name}}}");
                let (inside, length) = rest.find(&closer).map_or((end, rest.len()), |at| (at, at + closer.len()));
                if kind == Environment::Maths {
                    return self.formula(length, &rest[..inside]);
                }
                // A sentence may go on after a listing.
                self.divide(length, true);
            }
            kind => {
                let count = usize::from(kind == Environment::Items);
                self.open_lists = if opens { self.open_lists + count } else { self.open_lists.saturating_sub(count) };
                let arguments = if opens { self.extents.arguments(&rest[end..]) } else { 0 };
                self.divide(end + arguments, !opens);
            }
        }
    }
}

fn spaces(text: &str) -> usize {
    run(text, |it| it == ' ' || it == '\t')
}

/// The bytes of a length such as `-1.5em`.
fn length(text: &str) -> usize {
    run(text, |it| it.is_ascii_alphanumeric() || "-.".contains(it))
}

/// The length of code with the two marks around it. It ends with its line at the latest.
fn verbatim(text: &str) -> usize {
    let Some(opener) = text.chars().next() else { return 0 };
    let (start, closer) = (opener.len_utf8(), if opener == '{' { '}' } else { opener });
    let end = text[start..].find([closer, '\n', '\r']).filter(|&end| text[start + end..].starts_with(closer));
    end.map_or_else(|| first_line(text).len(), |end| start + end + closer.len_utf8())
}

/// The letter that opens a text, as `e`, `{e}` or `{\i}`, with a mark on it; and its length.
fn accented(text: &str, mark: char) -> Option<(char, usize)> {
    let inside = text.strip_prefix('{').unwrap_or(text);
    let letter = inside.strip_prefix('\\').unwrap_or(inside);
    let accented = compose(letter.chars().next().filter(char::is_ascii_alphabetic)?, mark)?;
    let after = match &letter[1..] {
        after if inside.len() < text.len() => after.strip_prefix('}')?,
        after if letter.len() < inside.len() => &after[spaces(after)..],
        after => after,
    };
    Some((accented, text.len() - after.len()))
}
