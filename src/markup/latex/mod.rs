//! Reads the prose of LaTeX. What is prose hangs on the meaning of each command, which no parser of its syntax knows,
//! and the syntax itself is only braces and backslashes.

mod commands;
mod extent;
mod names;

use std::ops::Range;

use super::Builder;
use super::cursor::{Cursor, first_line, run};
use super::lines::Lines;
use extent::{Extents, ends_paragraph, line_end, through};

const LIGATURES: [(&str, &str); 8] =
    [("``", "“"), ("''", "”"), ("`", "‘"), ("---", "—"), ("--", "–"), ("~", " "), ("?`", "¿"), ("!`", "¡")];
/// What a group that opens so holds is code.
const TYPEWRITER: [&str; 3] = ["{\\tt ", "{\\tt\\", "{\\ttfamily"];

pub(super) fn read(out: &mut Builder<'_>) {
    let (source, mut extents) = (out.source, Extents::default());
    let lines = Lines::new(source, 0..source.len());
    let opener = |line: &str| line.split('%').next()?.find("\\begin{document}");
    let body = lines.clone().find_map(|line| Some(line.start + opener(line.text)?)).unwrap_or(0);
    // Of a preamble, only the title is prose.
    let mut has_title = false;
    for line in lines.take_while(|line| line.start < body) {
        if let Some(comment) = line.text.strip_prefix('%') {
            out.switches.read(comment, source, line.end());
        } else if !has_title && (line.text.starts_with("\\title{") || line.text.starts_with("\\title[")) {
            let arguments = line.start + "\\title".len();
            read_part(out, line.start..arguments + extents.arguments(source.get(arguments..body).unwrap_or_default()));
            has_title = true;
        }
    }
    read_part(out, body..source.len());
}

fn read_part(out: &mut Builder<'_>, part: Range<usize>) {
    let cursor = Cursor::new(out, part);
    let mut reader = Reader { cursor, extents: Extents::default(), groups: Vec::new(), open_lists: 0 };
    while let Some(first) = reader.cursor.rest().chars().next() {
        reader.step(first);
    }
    reader.cursor.out();
}

/// What a closing brace ends.
enum Group {
    Plain,
    /// With its start.
    Heading(usize),
    Aside,
    /// The argument after it says the same in another way.
    FirstOfTwo,
}

struct Reader<'b, 't> {
    cursor: Cursor<'b, 't>,
    extents: Extents,
    groups: Vec<Group>,
    /// Lists and tables.
    open_lists: usize,
}

impl Reader<'_, '_> {
    fn step(&mut self, first: char) {
        let rest = self.cursor.rest();
        match first {
            '\\' => self.command(),
            '%' => {
                self.cursor.comment(1);
                let rest = self.cursor.rest();
                if !ends_paragraph(rest) {
                    self.cursor.skip(line_end(rest));
                }
            }
            '$' if rest.starts_with("$$") => self.maths(2, "$$"),
            '$' => self.maths(1, "$"),
            '{' if TYPEWRITER.iter().any(|it| rest.starts_with(it)) => self.cursor.noun(self.extents.group(rest)),
            '{' => self.open(Group::Plain),
            '}' => self.close(),
            '&' => self.divide(1, true),
            '#' => self.cursor.noun(1),
            '\n' | '\r' if ends_paragraph(rest) => self.divide(line_end(rest), false),
            _ if first.is_alphanumeric() => self.cursor.prose(run(rest, char::is_alphanumeric)),
            _ => match LIGATURES.iter().find(|(written, _)| rest.starts_with(written)) {
                Some((written, meant)) => self.cursor.decoded(meant, written.len()),
                None => self.cursor.prose(first.len_utf8()),
            },
        }
    }

    /// Passes over markup that ends a block.
    fn divide(&mut self, length: usize, opens_item: bool) {
        self.cursor.skip(length);
        self.cursor.out().start_block(opens_item || self.open_lists > 0);
    }

    /// Does nothing unless a brace is next.
    fn open(&mut self, group: Group) {
        if self.cursor.rest().starts_with('{') {
            self.cursor.skip(1);
            self.groups.push(group);
        }
    }

    fn close(&mut self) {
        let end = self.cursor.skip(1).start;
        match self.groups.pop() {
            Some(Group::Heading(start)) => {
                // One inside another is covered by it.
                let headings = &mut self.cursor.out().headings;
                headings.truncate(headings.partition_point(|it| it.start < start));
                headings.push(start..end);
                self.divide(0, false);
            }
            Some(Group::Aside) => self.divide(0, true),
            Some(Group::FirstOfTwo) => drop(self.cursor.skip(self.extents.group(self.cursor.rest()))),
            Some(Group::Plain) | None => {}
        }
    }

    /// As in TeX, mathematics that is left open ends with its paragraph.
    fn maths(&mut self, opener: usize, closer: &str) {
        let rest = self.cursor.rest();
        let length = opener + through(&rest[opener..], closer, true).unwrap_or_else(|end| end);
        self.formula(length, rest[..length].strip_suffix(closer).unwrap_or_default());
    }

    /// A formula that is set apart often holds the full stop of its sentence.
    fn formula(&mut self, length: usize, up_to_closer: &str) {
        self.cursor.noun(length);
        let last = up_to_closer.trim_end();
        let last = last.rsplit_once("\\label").filter(|(_, label)| first_line(label) == *label).map_or(last, |it| it.0);
        if last.trim_end().ends_with('.') {
            self.cursor.out().is_item = true;
            self.divide(0, false);
        }
    }
}
