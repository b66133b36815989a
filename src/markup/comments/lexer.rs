//! Finds the comments and docstrings of a program. Telling them from strings takes only a lexer, while tree-sitter's
//! grammar for C++ alone is 17 MB of C to compile.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::extent::{block_length, escaped, pattern_length, raw};
use crate::base::Markup;
use crate::markup::cursor::{first_line, run};

/// After these, a slash opens a regular expression of JavaScript, as it does after an operator.
const BEFORE_EXPRESSION: [&str; 9] = ["return", "typeof", "case", "in", "of", "void", "yield", "await", "else"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Line,
    Block,
    Docstring,
}

pub(super) struct Comment {
    pub kind: Kind,
    /// Without `//`, `#`, `/*`, `*/` or the quotes.
    pub inside: Range<usize>,
}

/// The comments in order, and the parts of all names in the code, in small letters.
pub(super) fn read(source: &str, language: Markup) -> (Vec<Comment>, FxHashSet<String>) {
    let mut lexer = Lexer { source, language, ..Lexer::default() };
    while let Some(first) = source[lexer.at..].chars().next() {
        let rest = &source[lexer.at..];
        let length = if first.is_whitespace() || first == '\u{feff}' {
            lexer.is_in_statement &= !(matches!(first, '\n' | '\r') && lexer.open.is_empty() && lexer.last != "\\");
            first.len_utf8()
        } else {
            lexer.comment(rest).unwrap_or_else(|| lexer.token(rest, first))
        };
        lexer.at += length;
    }
    (lexer.comments, lexer.names.into_iter().flat_map(|name| name.split('_')).map(str::to_lowercase).collect())
}

#[derive(Default)]
struct Lexer<'t> {
    source: &'t str,
    language: Markup,
    at: usize,
    comments: Vec<Comment>,
    names: FxHashSet<&'t str>,
    /// The last token, and the first of the last statement.
    last: &'t str,
    keyword: &'t str,
    is_in_statement: bool,
    /// For each open bracket, whether it is the `${` of a template string.
    open: Vec<bool>,
}

/// Each step gives the length of what it took.
impl<'t> Lexer<'t> {
    fn comment(&mut self, rest: &str) -> Option<usize> {
        let is_python = self.language == Markup::Python;
        let mark = if is_python { "#" } else { "//" };
        let (kind, inside, length) = if rest.starts_with(mark) {
            // The text of JSX may hold an address.
            if self.language == Markup::JavaScript && self.source[..self.at].ends_with(':') {
                return Some(run(rest, |it| !"<{\n\r".contains(it)));
            }
            let length = first_line(rest).len();
            (Kind::Line, mark.len()..length, length)
        } else if rest.starts_with("/*") && !is_python {
            let Some(length) = block_length(rest, self.language == Markup::Rust) else { return Some(rest.len()) };
            (Kind::Block, 2..length - 2, length)
        } else {
            return None;
        };
        self.comments.push(Comment { kind, inside: self.at + inside.start..self.at + inside.end });
        Some(length)
    }

    fn token(&mut self, rest: &'t str, first: char) -> usize {
        let word = &rest[..run(rest, |it| it.is_alphanumeric() || it == '_')];
        let length = self.string(rest, word).unwrap_or_else(|| {
            match first {
                '(' | '[' | '{' => self.open.push(false),
                ')' | ']' | '}' => drop(self.open.pop()),
                _ => drop(self.names.insert(word)),
            }
            // A number of C++ may have apostrophes among its digits.
            let is_number = first.is_ascii_digit() && self.language == Markup::C;
            if is_number {
                run(rest, |it| it.is_alphanumeric() || it == '\'')
            } else {
                word.len().max(first.len_utf8())
            }
        });
        self.last = &rest[..length];
        if !std::mem::replace(&mut self.is_in_statement, true) {
            self.keyword = self.last;
        }
        length
    }

    /// A string, a character or a regular expression, which may have `prefix` before its quote.
    fn string(&mut self, rest: &'t str, prefix: &str) -> Option<usize> {
        let quoted = &rest[prefix.len()..];
        let length = match (self.language, prefix, quoted.chars().next()?) {
            (Markup::Rust, "r" | "br" | "cr", '"' | '#') => {
                let hashes = run(quoted, |it| it == '#');
                hashes + 1 + raw(quoted[hashes..].strip_prefix('"')?, &format!("\"{}", &quoted[..hashes]))
            }
            (Markup::C, "R" | "LR" | "uR" | "UR" | "u8R", '"') => {
                let (tag, inside) = quoted[1..].split_at(quoted.bytes().take(18).position(|it| it == b'(')? - 1);
                1 + tag.len() + raw(inside, &format!("){tag}\""))
            }
            (Markup::Python, "" | "r" | "u" | "R" | "U", _) | (Markup::Java, "", _)
                if quoted.starts_with("\"\"\"") || quoted.starts_with("'''") =>
            {
                self.long_string(quoted, self.at + prefix.len())
            }
            (_, _, _) if !prefix.is_empty() => return None,
            (Markup::Rust, _, '"') => 1 + escaped(&quoted[1..], &["\""]),
            // A lifetime has no closing quote.
            (Markup::Rust, _, '\'') if !quoted.starts_with("'\\") && quoted.chars().nth(2) != Some('\'') => {
                return None;
            }
            (Markup::Go, _, '`') => 1 + raw(&quoted[1..], "`"),
            (Markup::JavaScript, _, '`') => self.template(quoted),
            (Markup::JavaScript, _, '}') if self.open.pop_if(|is_template| *is_template).is_some() => {
                self.template(quoted)
            }
            (Markup::JavaScript, _, '/') if self.expects_expression() => pattern_length(quoted)?,
            (_, _, '"' | '\'') => {
                let length = 1 + escaped(&quoted[1..], &[&quoted[..1], "\n", "\r"]);
                quoted[..length].trim_end_matches(['\n', '\r']).len()
            }
            _ => return None,
        };
        Some(prefix.len() + length)
    }

    /// It is a docstring if it is the whole first statement of a module, a class or a function.
    fn long_string(&mut self, quoted: &str, start: usize) -> usize {
        let length = 3 + escaped(&quoted[3..], &[&quoted[..3]]);
        let is_first = self.last.is_empty() || self.last == ":" && matches!(self.keyword, "def" | "class" | "async");
        let after = quoted[length..].trim_start_matches([' ', '\t']);
        let is_whole = length >= 6
            && quoted[..length].ends_with(&quoted[..3])
            && (after.is_empty() || after.starts_with(['\n', '\r', '#']));
        if self.language == Markup::Python && is_first && is_whole && self.open.is_empty() {
            self.comments.push(Comment { kind: Kind::Docstring, inside: start + 3..start + length - 3 });
        }
        length
    }

    /// A piece of a template string, up to its end or its next expression.
    fn template(&mut self, rest: &str) -> usize {
        let length = 1 + escaped(&rest[1..], &["`", "${"]);
        self.open.extend(rest[..length].ends_with("${").then_some(true));
        length
    }

    fn expects_expression(&self) -> bool {
        let ends_value = |it: char| it.is_alphanumeric() || "_$)]}<\"'`".contains(it);
        !self.last.ends_with(ends_value) || BEFORE_EXPRESSION.contains(&self.last)
    }
}
