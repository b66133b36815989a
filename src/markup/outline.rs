//! All of a document but its prose, so that `fix` can tell that an edit changed nothing else.

use pulldown_cmark::{Event, Tag, TagEnd};

use super::map::Segment;
use super::{Builder, Prose, html, islands, markdown};
use crate::base::{Markup, Result};
use crate::text::NOUN_START;

/// Two texts have equal outlines if they differ only in their prose.
#[derive(PartialEq)]
pub(crate) struct Outline {
    /// The elements with their targets and attributes, the code and the islands, in order.
    pub parts: Vec<String>,
    /// A heading's text is also its anchor.
    pub headings: String,
}

impl Outline {
    pub(crate) fn of(source: &str, markup: Markup) -> Result<Self> {
        Prose::check_limits(source, markup)?;
        if let Some(builder) = Prose::scan(source, markup, "")? {
            return Ok(Self::of_scanned(builder, markup));
        }
        let (islands, masked) = islands::find(source, markup);
        let parts = islands.iter().map(|island| source[island.range.clone()].to_owned()).collect();
        let mut outline = Self { parts, headings: String::new() };
        if markup.is_markdown() {
            let mut is_in = None;
            markdown::parse(&masked, |event, range| {
                match &event {
                    Event::Start(tag @ (Tag::Heading { .. } | Tag::CodeBlock(_))) => is_in = Some(tag.to_end()),
                    Event::End(TagEnd::Heading(_) | TagEnd::CodeBlock) => is_in = None,
                    _ => {}
                }
                match event {
                    Event::Text(text) if matches!(is_in, Some(TagEnd::Heading(_))) => outline.headings += &text,
                    Event::Start(Tag::HtmlBlock) => outline.add_html(source, range),
                    Event::Text(_) if is_in.is_none() => {}
                    Event::Html(_) | Event::SoftBreak => {}
                    other => outline.parts.push(format!("{other:?}")),
                }
            });
        } else if markup == Markup::Html {
            outline.add_html(source, 0..source.len());
        }
        Ok(outline)
    }

    /// All that the scanner did not take for prose, and how many blocks it found.
    fn of_scanned(builder: Builder<'_>, markup: Markup) -> Self {
        let (source, flaws) = (builder.source, builder.flaws);
        let headings = builder.headings.iter().map(|range| &source[range.clone()]).collect();
        let prose = builder.finish(markup);
        let (mut rest, mut at) = (String::new(), 0);
        let is_prose = |it: &Segment| !it.source.is_empty() && !prose.text[it.clean.clone()].starts_with(NOUN_START);
        let stretches = prose.map.segments_from(0).filter(is_prose).map(|segment| segment.source);
        for stretch in stretches.chain(std::iter::once(source.len()..source.len())) {
            rest += source[at..stretch.start].trim();
            at = stretch.end;
        }
        Self { parts: vec![rest, prose.blocks.len().to_string(), flaws.to_string()], headings }
    }

    fn add_html(&mut self, source: &str, part: std::ops::Range<usize>) {
        let is_heading = |name: &str| matches!(name.as_bytes(), [b'h', b'1'..=b'6']);
        let mut heading_start = None;
        for (tag, range) in html::tags(source, part, "") {
            match tag {
                html::Tag::Start { name, .. } if is_heading(&name) => heading_start = Some(range.end),
                html::Tag::End(name) if is_heading(&name) => {
                    self.headings.extend(heading_start.take().and_then(|start| source.get(start..range.start)));
                }
                _ => {}
            }
            self.parts.push(source[range].into());
        }
    }
}
