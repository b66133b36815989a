//! Reads the prose of Markdown.

use std::borrow::Cow;
use std::ops::Range;

use pulldown_cmark::{BrokenLink, Event, LinkType, Options, Parser, Tag, TagEnd};

use super::elements::Elements;
use super::{Builder, html};
use crate::base::{Error, Result};

/// The parser looks at every open list and quotation on each line.
const DEEPEST_NESTING: usize = 1000;
/// The parser keeps a node for each line and each character that may be markup.
const MOST_MARKS: usize = 3_000_000;
const EXTENSIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_HEADING_ATTRIBUTES)
    .union(Options::ENABLE_MATH)
    .union(Options::ENABLE_GFM);

/// `masked` is the original with its islands masked.
pub(super) fn read(out: &mut Builder<'_>, masked: &str, language: &str) {
    let elements = Elements::default();
    let mut reader = Reader { out, masked, language, elements, open_items: 0, skipped_depth: 0, line_end: None };
    parse(masked, |event, range| reader.read(event, range));
}

/// Shows each event to `visit`, with its place in the text.
pub(super) fn parse(text: &str, mut visit: impl FnMut(Event<'_>, Range<usize>)) {
    let text = with_line_feeds(text);
    let start = body_start(&text);
    // Documentation tools resolve references of their own, so the second half of `[text][name]` is never prose.
    let resolve = |link: BrokenLink<'_>| (link.link_type != LinkType::Shortcut).then(|| ("".into(), "".into()));
    for (event, range) in
        Parser::new_with_broken_link_callback(&text[start..], EXTENSIONS, Some(resolve)).into_offset_iter()
    {
        visit(event, start + range.start..start + range.end);
    }
}

/// The parser does not take a lone carriage return for a line end everywhere.
fn with_line_feeds(source: &str) -> Cow<'_, str> {
    if source.match_indices('\r').all(|(at, _)| source[at..].starts_with("\r\n")) {
        return source.into();
    }
    source.split("\r\n").map(|part| part.replace('\r', "\n")).collect::<Vec<_>>().join("\r\n").into()
}

/// Where the text starts, after any byte-order mark and front matter.
fn body_start(source: &str) -> usize {
    let body = source.trim_start_matches('\u{feff}');
    let start = source.len() - body.len();
    let mut lines = body.split_inclusive('\n').scan(start, |end, line| {
        *end += line.len();
        Some((line.trim_end(), *end))
    });
    let Some((fence @ ("---" | "+++"), _)) = lines.next() else { return start };
    // A rule with a blank line after it opens no front matter.
    let mut lines = lines.peekable();
    if fence == "---" && lines.peek().is_some_and(|(line, _)| line.is_empty()) {
        return start;
    }
    lines.find(|&(line, _)| line == fence || fence == "---" && line == "...").map_or(start, |(_, end)| end)
}

pub(super) fn check_limits(text: &str) -> Result<()> {
    let text = with_line_feeds(text);
    if text.bytes().filter(|byte| b"\n*_~`[]<>&!$|\\".contains(byte)).count() > MOST_MARKS {
        return Err(Error::limit(format!("the Markdown has more than {MOST_MARKS} lines and markup characters")));
    }
    let is_marker = |word: &&str| {
        let number = word.strip_suffix(['.', ')']).is_some_and(|digits| digits.parse::<u32>().is_ok());
        number || matches!(*word, "" | "-" | "+" | "*")
    };
    let depth = |line: &str| {
        let parts =
            line.split_inclusive([' ', '\t', '>']).take_while(|it| is_marker(&it.trim_end_matches([' ', '\t', '>'])));
        parts.filter(|part| !part.trim().is_empty()).count()
    };
    match text.lines().any(|line| depth(line) > DEEPEST_NESTING) {
        true => Err(Error::limit(format!("the Markdown nests lists or quotations more than {DEEPEST_NESTING} deep"))),
        false => Ok(()),
    }
}

struct Reader<'b, 't> {
    out: &'b mut Builder<'t>,
    masked: &'b str,
    language: &'b str,
    /// The HTML elements that are open in this block.
    elements: Elements,
    open_items: usize,
    /// How deep the reader is in something that it passes over.
    skipped_depth: usize,
    /// A soft break, kept until it is known where the next line's text starts.
    line_end: Option<usize>,
}

impl Reader<'_, '_> {
    fn read(&mut self, event: Event<'_>, range: Range<usize>) {
        if self.skipped_depth > 0 {
            self.skipped_depth += usize::from(matches!(event, Event::Start(_)));
            self.skipped_depth -= usize::from(matches!(event, Event::End(_)));
            return;
        }
        let source = self.out.source;
        if let Some(start) = self.line_end.take() {
            // The next line's prefix goes with the break, so that an edit keeps both or neither.
            let between = source.get(start..range.start).unwrap_or_default();
            let rest = between.trim_start_matches([' ', '\t', '\r', '\n', '>']);
            self.out.decoded("\n", start..start + between.len() - rest.len());
        }
        match event {
            Event::InlineHtml(_) => {
                html::tags(source, range, self.language)
                    .for_each(|(tag, range)| tag.apply(range, &mut self.elements, self.out));
            }
            Event::Start(tag) => self.start(&tag, range),
            Event::End(tag) => self.end(tag, range.end),
            Event::Rule => self.divide(range.start),
            _ if self.elements.hide_text() => {}
            Event::Text(text) => self.text(&text, range),
            Event::Code(text) | Event::InlineMath(text) | Event::DisplayMath(text) => self.out.noun(&text, range),
            Event::SoftBreak => self.line_end = Some(range.start),
            Event::HardBreak => self.out.line_break(),
            Event::FootnoteReference(_) => self.out.omit(),
            Event::Html(_) | Event::TaskListMarker(_) => {}
        }
    }

    fn text(&mut self, text: &str, mut range: Range<usize>) {
        let source = self.masked;
        if source.get(range.clone()) != Some(text) {
            return self.out.decoded(text, range);
        }
        let is_escaped = range.start > self.out.position() && source[..range.start].ends_with('\\');
        if is_escaped && text.starts_with(|c: char| c.is_ascii_punctuation()) {
            self.out.decoded(&text[..1], range.start - 1..range.start + 1);
            range.start += 1;
        }
        self.out.copy(range);
    }

    fn start(&mut self, tag: &Tag<'_>, range: Range<usize>) {
        match tag {
            Tag::Link { .. } | Tag::Image { .. } if self.elements.hide_text() => self.skipped_depth = 1,
            Tag::Link { link_type: LinkType::Autolink | LinkType::Email, dest_url, .. } => self.noun(dest_url, range),
            Tag::Image { dest_url, .. } if self.out.has_words() => self.noun(dest_url, range),
            Tag::Image { .. } => self.out.is_item = true,
            Tag::Link { dest_url, .. } if self.masked[range.clone()].starts_with("[]") => self.noun(dest_url, range),
            Tag::Link { link_type: LinkType::Shortcut | LinkType::Collapsed | LinkType::CollapsedUnknown, .. } => {
                self.out.labels.push(range);
            }
            Tag::Emphasis | Tag::Strong | Tag::Strikethrough | Tag::Link { .. } => {}
            Tag::CodeBlock(_) | Tag::HtmlBlock => {
                self.divide(range.start);
                self.skipped_depth = 1;
                // A sentence may go on after a listing.
                self.out.is_item |= *tag != Tag::HtmlBlock;
                if *tag == Tag::HtmlBlock {
                    html::read(self.out, range.clone(), self.language);
                    self.divide(range.end);
                }
            }
            Tag::Paragraph if !self.out.has_words() => {}
            _ => {
                self.open_items += usize::from(is_item(tag.to_end()));
                self.divide(range.start);
            }
        }
    }

    fn end(&mut self, tag: TagEnd, at: usize) {
        match tag {
            TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough | TagEnd::Link => {}
            // The description of an image that opens a block is a block of its own.
            TagEnd::Image => self.out.end_block(),
            _ => {
                self.open_items -= usize::from(is_item(tag));
                self.divide(at);
            }
        }
    }

    fn noun(&mut self, label: &str, range: Range<usize>) {
        self.out.noun(label, range);
        self.skipped_depth = 1;
    }

    fn divide(&mut self, at: usize) {
        self.elements.close_all(self.out, at);
        self.out.end_block();
        self.out.is_item = self.open_items > 0;
    }
}

fn is_item(tag: TagEnd) -> bool {
    matches!(tag, TagEnd::Heading(_) | TagEnd::Item | TagEnd::TableCell | TagEnd::FootnoteDefinition)
}
