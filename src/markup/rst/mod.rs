//! Reads the prose of reStructuredText. The crates that parse it give no positions, and refuse Sphinx's directives.

mod inline;

use std::ops::Range;

use super::Builder;
use super::lines::{Line, Lines};

/// Directives whose prose may start on their own line.
const ADMONITIONS: &str = "attention caution danger error hint important note seealso tip todo warning";
/// Those whose prose may start on the next line.
const CONTAINERS: &str = "admonition card compound container deprecated dropdown epigraph figure glossary highlights \
                          list-table only pull-quote sidebar tab tab-item tab-set table tabs topic versionadded \
                          versionchanged versionremoved";
/// Those whose prose follows their signatures and a blank line, as with every directive of a domain such as `py:`.
const DESCRIPTIONS: &str = "attribute class classmethod confval data decorator describe envvar exception function \
                            method module option property staticmethod";
/// Fields that hold no prose.
const TYPE_FIELDS: [&str; 4] = [":type", ":rtype", ":vartype", ":meta"];
/// A shorter line of marks is an underline only if it is as long as its title.
const SHORTEST_RULE: usize = 4;

pub(super) fn read(out: &mut Builder<'_>) {
    let lines = Lines::new(out.source, 0..out.source.len());
    let mut reader = Reader { out, lines, list_indent: None, follows_listing: false };
    while let Some(line) = reader.lines.next() {
        if !line.is_blank() {
            reader.block(line);
        }
    }
}

struct Reader<'b, 't> {
    out: &'b mut Builder<'t>,
    lines: Lines<'t>,
    /// That of the outermost list that is open.
    list_indent: Option<usize>,
    /// A sentence may go on after one.
    follows_listing: bool,
}

impl<'t> Reader<'_, 't> {
    fn block(&mut self, whole: Line<'t>) {
        self.list_indent.take_if(|indent| whole.indent <= *indent);
        let mut line = whole;
        while let Some(length) = marker_length(line.text) {
            self.list_indent.get_or_insert(whole.indent);
            line = line.after(length);
        }
        let is_border = line.text.starts_with("==") && line.text.chars().all(|it| it == '=' || it == ' ');
        if line.text == ".." || line.text.starts_with(".. ") {
            self.explicit(line);
        } else if line.text.starts_with("__ ") || TYPE_FIELDS.iter().any(|field| whole.text.starts_with(field)) {
            self.pass_indented(whole.indent);
        } else if line.text.starts_with(">>>") {
            self.lines.pass_while(|it| !it.is_blank());
            self.follows_listing = true;
        } else if line.text.starts_with("+-") && line.text.ends_with("-+") {
            self.grid_table();
        } else if is_border && line.text.contains(' ') {
            self.simple_table(line);
        } else if line.repeated_mark().is_some() && line.text != "::" || line.is_blank() {
            // An overline, a transition, or a marker whose text is on the next line.
        } else if let Some(underline) = self.lines.next_if(|it| underlines(it, line)) {
            self.out.flaws += usize::from(underline.text.len() < line.text.chars().count());
            self.out.headings.push(line.range());
            self.text(line.range(), true);
        } else {
            self.paragraph(line, (line.start > whole.start).then_some(whole.indent));
        }
    }

    /// After a marker, it has the lines that are indented more than the marker.
    fn paragraph(&mut self, first: Line<'t>, marker_indent: Option<usize>) {
        let goes_on = |it: Line<'_>| marker_indent.map_or(it.indent == first.indent, |indent| it.indent > indent);
        let last = self.lines.pass_while(|it| !it.is_blank() && !it.text.starts_with(".. ") && goes_on(it));
        let is_term = last.is_none() && self.lines.peek().is_some_and(|it| !it.is_blank() && it.indent > first.indent);
        if is_term {
            self.list_indent.get_or_insert(first.indent);
        }
        let last = last.unwrap_or(first);
        let before_listing = last.text.strip_suffix("::");
        let colons = before_listing.map_or(0, |text| if text.is_empty() || text.ends_with(' ') { 2 } else { 1 });
        let is_item = std::mem::take(&mut self.follows_listing) || self.list_indent.is_some() || colons > 0;
        self.text(first.start..last.end() - colons, is_item);
        if colons > 0 {
            self.pass_indented(marker_indent.map_or(first.indent, |indent| last.indent.min(indent + 2)));
            self.follows_listing = true;
        }
    }

    /// A directive, a footnote, a target or a comment.
    fn explicit(&mut self, marker: Line<'t>) {
        let line = marker.after(2);
        let directive = line.text.split_once("::").map(|(name, _)| name).filter(|name| !name.contains(' '));
        let is_in = |names: &str| directive.is_some_and(|own| names.split(' ').any(|it| it.eq_ignore_ascii_case(own)));
        let is_inside = |it: Line<'_>| !it.is_blank() && it.indent > marker.indent;
        if line.text.starts_with('[')
            && let Some(end) = line.text.find(']')
        {
            self.list_indent.get_or_insert(marker.indent);
            self.paragraph(line.after(end + 1), Some(marker.indent));
        } else if is_in(ADMONITIONS) && !line.text.ends_with("::") {
            self.paragraph(line.after(directive.map_or(0, str::len) + 2), Some(marker.indent));
        } else if is_in(ADMONITIONS) || is_in(CONTAINERS) {
            let is_option = |it: Line<'_>| it.text.starts_with(':') && marker_length(it.text).is_some();
            if self.lines.next_if(|it| is_inside(it) && is_option(it)).is_some() {
                self.lines.pass_while(is_inside);
            }
        } else if is_in(DESCRIPTIONS) || directive.is_some_and(|name| name.contains(':') && !name.starts_with('_')) {
            self.lines.pass_while(is_inside);
            self.list_indent.get_or_insert(marker.indent);
        } else if !(line.is_blank() && self.lines.peek().is_none_or(Line::is_blank)) {
            self.out.switches.read(line.text, self.out.source, line.end());
            self.pass_indented(marker.indent);
            self.follows_listing = directive.is_some();
        }
    }

    fn grid_table(&mut self) {
        while let Some(row) = self.lines.next_if(|it| it.text.starts_with(['|', '+'])) {
            if row.text.starts_with('|') && self.lines.pass_while(|it| it.text.starts_with('|')).is_none() {
                self.cells(row, "| ");
            }
        }
    }

    fn simple_table(&mut self, top: Line<'t>) {
        while let Some(row) = self.lines.next().filter(|it| it.is_blank() || it.indent >= top.indent) {
            if row.text.starts_with("==") && self.lines.peek().is_none_or(Line::is_blank) {
                break;
            }
            let is_wrapped = self.lines.pass_while(|it| !it.is_blank() && it.indent > top.indent).is_some();
            if !is_wrapped && row.indent == top.indent && !row.text.starts_with(['=', '-']) {
                self.cells(row, "  ");
            }
        }
    }

    /// The cells of a row of one line; the lines of wrapped cells alternate. An edit would move the borders.
    fn cells(&mut self, row: Line<'t>, border: &str) {
        self.out.label(row.range());
        let mut start = row.start;
        for cell in row.text.trim_end_matches('|').split(border) {
            self.text(Line::at(self.out.source, start..start + cell.len()).range(), true);
            start += cell.len() + border.len();
        }
    }

    fn pass_indented(&mut self, indent: usize) {
        self.lines.pass_while(|it| it.is_blank() || it.indent > indent);
    }

    fn text(&mut self, range: Range<usize>, is_item: bool) {
        self.out.start_block(is_item);
        inline::read(self.out, range);
    }
}

fn underlines(line: Line<'_>, title: Line<'_>) -> bool {
    line.repeated_mark().is_some()
        && line.text != "::"
        && line.indent <= title.indent
        && line.text.len() >= title.text.chars().count().min(SHORTEST_RULE)
}

/// The length of the bullet, the number, the field's name or the option that opens a line.
fn marker_length(text: &str) -> Option<usize> {
    let word = text.split([' ', '\t']).next()?;
    let number = word.trim_start_matches('(').strip_suffix(['.', ')']).unwrap_or_default();
    let is_number = number == "#"
        || number.parse::<u16>().is_ok()
        || number.len() == 1 && number.starts_with(|it: char| it.is_ascii_lowercase());
    if matches!(word, "*" | "-" | "+" | "•" | "|") || is_number && word.len() < text.len() {
        return Some(word.len());
    }
    if word.starts_with('-') && word.trim_start_matches('-').starts_with(char::is_alphabetic) {
        return text.find("  ");
    }
    let name = text.strip_prefix(':')?.split(':').next().filter(|name| !name.is_empty() && !name.contains('`'))?;
    let after = text.get(name.len() + 2..)?;
    (after.is_empty() || after.starts_with(' ')).then_some(name.len() + 2)
}
