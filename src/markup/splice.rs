//! Turns a replacement in the clean text into one in the original, around the markup.

use std::ops::Range;

use itertools::Itertools;

use super::Prose;
use crate::base::Markup;

/// The least part of a span that a replacement changes, and what it becomes.
pub(super) struct Splice {
    pub range: Range<usize>,
    new: String,
}

impl Splice {
    pub fn new(prose: &Prose<'_>, span: Range<usize>, replacement: &str) -> Self {
        let (mut old, mut new) = (&prose.text[span.clone()], replacement);
        // Any white space matches any other, so that line ends stay where they are.
        while let Some((a, b)) = old.chars().next().zip(new.chars().next()) {
            (old, new) = match a.is_whitespace() && b.is_whitespace() {
                true => (old.trim_start(), new.trim_start()),
                false if a == b => (&old[a.len_utf8()..], &new[b.len_utf8()..]),
                false => break,
            };
        }
        let start = span.end - old.len();
        while let Some((a, b)) = old.chars().next_back().zip(new.chars().next_back()) {
            (old, new) = match a.is_whitespace() && b.is_whitespace() {
                true => (old.trim_end(), new.trim_end()),
                false if a == b => (&old[..old.len() - a.len_utf8()], &new[..new.len() - b.len_utf8()]),
                false => break,
            };
        }
        let end = start + old.len();
        let range = prose.map.widen(start..end);
        Self { new: [&prose.text[range.start..start], new, &prose.text[end..range.end]].concat(), range }
    }

    /// What takes the place of the span in the original, unless it would harm the markup.
    pub fn in_source(&self, prose: &Prose<'_>, span: Range<usize>) -> Option<String> {
        let (map, Range { start, end }) = (&prose.map, self.range.clone());
        let segments = || map.segments_from(start).take_while(|segment| segment.clean.start < end);
        // A forced line break is markup, though it reads as a space.
        if segments().any(|segment| segment.source.is_empty()) {
            return None;
        }
        let gap = |at: usize| &prose.source[map.end(at)..map.start(at).max(map.end(at))];
        let inner = segments().skip(1).map(|segment| segment.clean.start);
        let marked: Vec<_> =
            [start].into_iter().chain(inner).chain([end]).dedup().filter(|&at| is_markup(gap(at))).collect();
        // An insertion goes with the text before it, unless it opens the span.
        let is_before_gap = start == end && start > span.start;
        let follows_new = |at: usize| at > start || is_before_gap;
        let leaves_empty_element = marked.iter().filter(|&&at| follows_new(at) || self.new.is_empty()).count() > 1;
        let keeps_markdown = || {
            let mut delimiters = marked.iter().filter(|&&at| gap(at).contains(['*', '_', '~']));
            delimiters.all(|&at| self.keeps_flanks(&prose.text, at, follows_new(at))) && !self.bares_mark(&prose.text)
        };
        let has_emphasis = !matches!(prose.markup, Markup::Plain | Markup::Paragraphs | Markup::Html | Markup::Latex);
        if leaves_empty_element || has_emphasis && !keeps_markdown() {
            return None;
        }
        let whole = map.source_range(span);
        let from = if is_before_gap { map.end(start) } else { map.start(start) };
        let to = if start == end { from } else { map.end(end) };
        let mut spliced = prose.source.get(whole.start..from)?.to_owned();
        escape(&self.new, prose.markup, &mut spliced);
        spliced.extend(marked.iter().filter(|&&at| start < at && at < end).map(|&at| gap(at)));
        spliced.push_str(prose.source.get(to..whole.end)?);
        (spliced != prose.source[whole]).then_some(spliced)
    }

    /// Whether a delimiter of emphasis at an offset still opens or closes, which hangs on its two neighbours.
    fn keeps_flanks(&self, text: &str, at: usize, follows_new: bool) -> bool {
        let (before, after) = (text[..self.range.start].chars(), text[self.range.end..].chars());
        let (left, right) = if follows_new { (&*self.new, "") } else { ("", &*self.new) };
        let now = [before.chain(left.chars()).next_back(), right.chars().chain(after).next()];
        let was = [text[..at].chars().next_back(), text[at..].chars().next()];
        let look = |sides: [Option<char>; 2]| {
            sides.map(|c| (c.is_none_or(char::is_whitespace), c.is_some_and(char::is_alphanumeric)))
        };
        let (now, was) = (look(now), look(was));
        now == was || (0..2).all(|side| now[side].0 == was[side].0) && (now[0].0 || now[1].0)
    }

    /// Whether a removal leaves a line starting with what could begin a list, a heading or a quotation.
    fn bares_mark(&self, text: &str) -> bool {
        self.new.is_empty()
            && text[..self.range.start].chars().next_back().is_none_or(|c| c == '\n')
            && text[self.range.end..].starts_with(|c: char| c.is_ascii_digit() || "-+*#>=".contains(c))
    }
}

/// Whether a gap between segments holds more than invisible characters and spaces.
fn is_markup(gap: &str) -> bool {
    gap.contains(|c: char| c.is_ascii_graphic())
}

fn escape(text: &str, markup: Markup, out: &mut String) {
    for c in text.chars() {
        match (markup, c) {
            (Markup::Html, '&') => out.push_str("&amp;"),
            (Markup::Html, '<') => out.push_str("&lt;"),
            (Markup::Html, '>') => out.push_str("&gt;"),
            (Markup::Markdown | Markup::Mdx, _) if "\\`*_[]<>&$|~#".contains(c) => out.extend(['\\', c]),
            (Markup::Rst, _) if "\\`*_|".contains(c) => out.extend(['\\', c]),
            (Markup::Latex, _) if "&%$#_{}".contains(c) => out.extend(['\\', c]),
            (Markup::Latex, '\\') => out.push_str("\\textbackslash{}"),
            (Markup::Latex, '~' | '^') => out.extend(['\\', c, '{', '}']),
            _ => out.push(c),
        }
    }
}
