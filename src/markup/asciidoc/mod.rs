//! Reads the prose of AsciiDoc. The crates that parse it resolve attributes and includes first, and so lose the places
//! of words.

mod inline;

use std::mem::take;
use std::ops::Range;

use super::Builder;
use super::cursor::run;
use super::lines::{Line, Lines};

/// The styles of blocks that hold no prose.
const VERBATIM: &str =
    "source listing literal pass stem latexmath asciimath comment verse plantuml mermaid graphviz ditaa";
const ADMONITIONS: [&str; 5] = ["NOTE:", "TIP:", "IMPORTANT:", "WARNING:", "CAUTION:"];

pub(super) fn read(out: &mut Builder<'_>) {
    let lines = Lines::new(out.source, 0..out.source.len());
    let mut reader = Reader { out, lines, is_verbatim: false, is_in_table: false, is_fragment: false };
    while let Some(line) = reader.lines.next() {
        if !line.is_blank() {
            reader.block(line);
        }
    }
}

struct Reader<'b, 't> {
    out: &'b mut Builder<'t>,
    lines: Lines<'t>,
    /// The next block has a style that is no prose.
    is_verbatim: bool,
    is_in_table: bool,
    /// The next paragraph follows a listing or a term, so it need not be a whole sentence.
    is_fragment: bool,
}

impl<'t> Reader<'_, 't> {
    fn block(&mut self, line: Line<'t>) {
        let text = line.text;
        let level = run(text, |it| it == '=' || it == '#');
        if is_delimiter(line) {
            self.delimited(line);
        } else if let Some(comment) = text.strip_prefix("//") {
            self.out.switches.read(comment, self.out.source, line.end());
        } else if is_attribute_list(text) {
            let style = text[1..].split([',', ']', '%', '#', '.']).next().unwrap_or_default();
            self.is_verbatim |= text.starts_with("[,") || VERBATIM.split(' ').any(|it| it == style);
        } else if text.strip_prefix(':').is_some_and(|it| it.split(' ').next().is_some_and(|it| it.ends_with(':'))) {
            let mut last = line;
            self.lines.pass_while(|next| std::mem::replace(&mut last, next).text.ends_with('\\'));
        } else if is_block_macro(text) || line.repeated_mark().is_some() {
            // Also a rule, a page break, or the `+` that joins a block to an item.
        } else if text.strip_prefix('.').is_some_and(|title| !title.starts_with(['.', ' '])) && !self.is_in_table {
            self.text(line.after(1).range(), true);
        } else if level > 0 && text[level..].starts_with(' ') {
            self.heading(line.after(level));
            // The author and the revision follow the document's title.
            if text.starts_with("= ") {
                self.lines.pass_while(|it| !it.is_blank() && !it.text.starts_with(['/', ':']));
            }
        } else if self.lines.next_if(|it| underlines(it, line)).is_some() {
            self.heading(line);
        } else {
            self.paragraph(line);
        }
    }

    fn delimited(&mut self, opener: Line<'t>) {
        if opener.text.starts_with('|') {
            self.is_in_table ^= true;
        } else if take(&mut self.is_verbatim) || !(opener.text == "--" || opener.text.starts_with(['=', '*', '_'])) {
            let closer = if opener.text.starts_with('`') { "```" } else { opener.text };
            self.lines.find(|it| it.text == closer && it.indent == 0);
            self.is_fragment = true;
        }
    }

    fn heading(&mut self, line: Line<'t>) {
        self.out.headings.push(line.range());
        self.text(line.start..line.start + line.text.trim_end_matches([' ', '=']).len(), true);
    }

    fn paragraph(&mut self, whole: Line<'t>) {
        let marker = marker_length(whole.text);
        let mut first = whole.after(marker.unwrap_or(0));
        let term = term_length(first.text).filter(|_| !self.is_in_table);
        let is_item = marker.is_some() || term.is_some();
        if take(&mut self.is_verbatim) || whole.indent > 0 && !is_item && !self.is_in_table {
            self.lines.pass_while(|it| !it.is_blank() && !is_delimiter(it));
            self.is_fragment = true;
            return;
        }
        if let Some(length) = term {
            self.text(first.start..first.start + length, true);
            first = first.after(length + run(&first.text[length..], |it| it == ':' || it == ';'));
        }
        if let Some(label) = ADMONITIONS.iter().find(|&label| first.text.starts_with(label)) {
            first = first.after(label.len());
        }
        let ends = |it: Line<'_>| {
            let opens_item = is_item && (marker_length(it.text).is_some() || term_length(it.text).is_some());
            it.is_blank() || it.text == "+" || is_delimiter(it) || is_attribute_list(it.text) || opens_item
        };
        let last = self.lines.pass_while(|it| !ends(it) && !is_block_macro(it.text)).unwrap_or(first);
        let is_fragment = take(&mut self.is_fragment);
        self.text(first.start..last.end(), is_item || is_fragment || self.is_in_table);
    }

    fn text(&mut self, range: Range<usize>, is_item: bool) {
        self.out.start_block(is_item);
        inline::read(self.out, range, self.is_in_table);
    }
}

fn is_delimiter(line: Line<'_>) -> bool {
    let text = line.text;
    let is_table = text.strip_prefix(['|', ',', ':']).is_some_and(|it| it.len() > 2 && it.bytes().all(|it| it == b'='));
    let is_rule = text.len() > 3 && line.repeated_mark().is_some_and(|mark| "-.+/=*_".contains(mark));
    line.indent == 0 && (is_table || is_rule || text == "--" || text.starts_with("```"))
}

fn is_attribute_list(text: &str) -> bool {
    text.starts_with('[') && text.ends_with(']')
}

/// Such as `image::cat.png[]` or `ifdef::draft[]`.
fn is_block_macro(text: &str) -> bool {
    let name = run(text, |it| it.is_ascii_alphanumeric());
    name > 0 && text.ends_with(']') && text[name..].strip_prefix("::").is_some_and(|target| !target.starts_with(' '))
}

/// The older way to write a heading.
fn underlines(line: Line<'_>, title: Line<'_>) -> bool {
    line.text.len() > 1
        && line.repeated_mark().is_some_and(|mark| "=-~^+".contains(mark))
        && title.text.starts_with(char::is_alphanumeric)
        && line.text.len().abs_diff(title.text.chars().count()) < 2
}

/// The length of a bullet, a number or a callout, with any check box.
fn marker_length(text: &str) -> Option<usize> {
    let (word, rest) = text.split_once([' ', '\t'])?;
    let number = word.strip_suffix('.').or_else(|| word.strip_prefix('<')?.strip_suffix('>'));
    let is_number = number.is_some_and(|it| it.parse::<u16>().is_ok() || it.len() == 1 && it == it.to_lowercase());
    let is_bullet = word == "-" || ['*', '.'].iter().any(|&mark| word.chars().all(|it| it == mark));
    let has_box = ["[ ] ", "[x] ", "[*] "].iter().any(|it| rest.starts_with(it));
    (is_number || is_bullet).then_some(word.len() + if has_box { 4 } else { 0 })
}

/// The length of the term that opens an item of a description list.
fn term_length(text: &str) -> Option<usize> {
    let mut marks = text.match_indices("::").chain(text.match_indices(";;")).map(|(at, _)| at);
    let is_last =
        |after: &str| after.is_empty() || after.starts_with([' ', '\t']) || after == ":" || after.starts_with(": ");
    marks.find(|&at| at > 0 && is_last(&text[at + 2..])).filter(|&at| text[..at].matches('`').count().is_multiple_of(2))
}
