//! Finds the prose in a marked-up text, and carries positions back to the original.

mod asciidoc;
mod builder;
mod characters;
mod comments;
mod cursor;
mod elements;
mod excuses;
mod html;
mod islands;
mod latex;
mod lines;
mod map;
mod markdown;
mod outline;
mod paragraphs;
mod rst;
mod splice;
mod switches;

use std::borrow::Cow;
use std::ops::Range;

use itertools::Either;
use rustc_hash::FxHashSet;

use crate::base::{Error, Finding, Markup, Result};
use crate::text::{Block, Conventions, NOUN_END, NOUN_START, Sentence, line_blocks, sentences, sentences_in};
use builder::Builder;
use map::Map;
pub(crate) use outline::Outline;
#[cfg(feature = "input")]
pub(crate) use paragraphs::{CAPITALS_END, CAPITALS_START};
use splice::Splice;
use switches::Switches;

/// In bytes. It also lets the map keep its offsets in 32 bits.
const LONGEST_TEXT: usize = 64_000_000;
/// The category of the rules about articles.
const ARTICLE_RULES: &str = "determiner";
const AGREEMENT_RULES: &str = "agreement";

pub(crate) struct Prose<'t> {
    source: &'t str,
    markup: Markup,
    text: Cow<'t, str>,
    map: Map,
    /// Only where markup gives them.
    blocks: Vec<Block>,
    switches: Switches,
    /// The labels of links that are found by them, in the original.
    labels: Vec<Range<usize>>,
    /// The words of a program's names, in small letters.
    names: FxHashSet<String>,
}

impl<'t> Prose<'t> {
    /// An element that is marked as in another language than `language`, unless that is empty, is no prose.
    pub(crate) fn read(source: &'t str, markup: Markup, language: &str) -> Result<Self> {
        Self::check_limits(source, markup)?;
        if let Some(builder) = Self::scan(source, markup, language)? {
            return Ok(builder.finish(markup));
        }
        let (islands, masked) = islands::find(source, markup);
        let is_all_prose = islands.is_empty() && characters::repairs(source).next().is_none();
        let mut builder = Builder::new(source, islands);
        match markup {
            Markup::Markdown | Markup::Mdx => markdown::read(&mut builder, &masked, language),
            Markup::Html => html::read(&mut builder, 0..source.len(), language),
            _ if !is_all_prose => builder.copy(0..source.len()),
            _ => {
                let (map, switches, text) = (Map::identity(source.len()), Switches::default(), source.into());
                let (blocks, labels, names) = Default::default();
                return Ok(Self { source, markup, text, map, blocks, switches, labels, names });
            }
        }
        Ok(builder.finish(markup))
    }

    /// Reads a markup that has a scanner of ours, and no parser.
    fn scan(source: &'t str, markup: Markup, language: &str) -> Result<Option<Builder<'t>>> {
        // In LaTeX and in code, braces are never those of a template.
        let has_islands = matches!(markup, Markup::Rst | Markup::AsciiDoc);
        let mut builder = Builder::new(source, if has_islands { islands::find(source, markup).0 } else { Vec::new() });
        match markup {
            Markup::Latex => latex::read(&mut builder),
            Markup::Rst => rst::read(&mut builder),
            Markup::AsciiDoc => asciidoc::read(&mut builder),
            _ if markup.is_program() => comments::read(&mut builder, markup, language)?,
            _ => return Ok(None),
        }
        Ok(Some(builder))
    }

    fn check_limits(source: &str, markup: Markup) -> Result<()> {
        let (length, most) = (source.len(), LONGEST_TEXT / 1_000_000);
        let refusal = || Error::limit(format!("the text has {length} bytes, and the limit is {most} MB; split it"));
        (length <= LONGEST_TEXT).then_some(()).ok_or_else(refusal)?;
        if markup.is_markdown() { markdown::check_limits(source) } else { Ok(()) }
    }

    /// The clean text, which the sentences' ranges point into.
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn sentences<'a>(&'a self, rules: &'a Conventions) -> impl Iterator<Item = Sentence<'a>> + Send {
        let blocks = match self.markup {
            Markup::Plain => return Either::Left(sentences(&self.text, rules)),
            Markup::Paragraphs => Either::Left(line_blocks(&self.text)),
            _ => Either::Right(self.blocks.iter().cloned()),
        };
        Either::Right(sentences_in(&self.text, blocks, rules))
    }

    /// Where a range of the clean text stands in the original.
    pub(crate) fn source_range(&self, range: Range<usize>) -> Range<usize> {
        self.map.source_range(range)
    }

    /// A finding in the clean text as one in the original, unless it should not be reported there.
    pub(crate) fn restore(&self, mut finding: Finding) -> Option<Finding> {
        if matches!(self.text, Cow::Borrowed(_)) {
            return Some(finding);
        }
        let span = finding.span.clone();
        let changes: Vec<_> = finding.replacements.iter().map(|new| Splice::new(self, span.clone(), new)).collect();
        let edits_noun = |range: &Range<usize>| self.text[range.clone()].contains(NOUN_START);
        // No one can tell how code is read aloud, whether it takes an article, or what its number is.
        if edits_noun(changes.first().map_or(&span, |best| &best.range))
            || finding.category == ARTICLE_RULES && self.is_beside_noun(&span)
            || finding.category == AGREEMENT_RULES && self.is_noun(finding.context.start..span.start)
            || self.map.widen(span.clone()) != span
            || self.excuses(&finding)
        {
            return None;
        }
        let allowed = changes.iter().filter(|change| !edits_noun(&change.range));
        finding.replacements = allowed.filter_map(|change| change.in_source(self, span.clone())).collect();
        finding.span = self.source_range(span);
        let label = self.labels.get(self.labels.partition_point(|label| label.end <= finding.span.start));
        if label.is_some_and(|label| label.start < finding.span.end) {
            finding.replacements.clear();
        }
        finding.context = self.source_range(finding.context);
        let details = finding.evidence.iter_mut().map(|evidence| &mut evidence.detail);
        for message in details.chain([&mut finding.explanation, &mut finding.description, &mut finding.suggestion]) {
            *message = message.replace([NOUN_START, NOUN_END], "`");
        }
        (!finding.span.is_empty() && !self.switches.silence(&finding) && !self.is_unseen(&finding)).then_some(finding)
    }

    fn is_noun(&self, range: Range<usize>) -> bool {
        let text = self.text.get(range).unwrap_or_default().trim();
        // It may have a plural's ending.
        text.rfind(NOUN_START) == Some(0) && text.trim_end_matches(char::is_alphabetic).ends_with(NOUN_END)
    }

    fn is_beside_noun(&self, span: &Range<usize>) -> bool {
        self.text[span.clone()].contains(NOUN_START) || self.text[span.end..].trim_start().starts_with(NOUN_START)
    }
}
