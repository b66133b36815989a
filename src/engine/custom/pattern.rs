//! The pattern of an own rule, such as `could|should [of] $verb`.

use std::ops::Range;

use super::words::normalize;
use crate::analysis::Analysis;
use crate::ruleset::Ruleset;
use crate::ruleset::pattern::Slot;
use crate::text::{Token, sentences};

/// A token without its case. How it is written counts too, so that a rule can tell a contraction from its long form.
#[derive(PartialEq)]
pub(super) struct Form {
    meant: String,
    written: String,
    contracted: bool,
}

impl Form {
    pub(super) fn of(text: &str, token: &Token<'_>) -> Self {
        let fold = |word: &str| normalize(word).to_lowercase();
        Self { meant: fold(&token.text), written: fold(&text[token.range.clone()]), contracted: token.contracted }
    }
}

enum Choice {
    Tags(Slot),
    Literal(Vec<Form>),
}

impl Choice {
    fn parse(text: &str, rules: &Ruleset) -> Result<Self, String> {
        if text == "*" || text.len() > 1 && text.starts_with(['<', '$']) {
            if text.starts_with('<') && !text.ends_with('>') {
                return Err(format!("“{text}” has no closing “>”"));
            }
            return Slot::parse(text, &rules.tagset).map(Self::Tags).map_err(|cause| format!("“{text}”: {cause}"));
        }
        let escaped = text.strip_prefix('\\').filter(|rest| !rest.is_empty());
        if escaped.is_none() && text.contains(['[', ']']) {
            return Err(format!("“{text}”: square brackets go around whole words, once"));
        }
        // After another word, it cannot be taken for a list marker.
        let line = format!("x {}", normalize(escaped.unwrap_or(text)));
        let tokens = sentences(&line, &rules.conventions).flat_map(|sentence| sentence.tokens).skip(1);
        let forms: Vec<_> = tokens.map(|token| Form::of(&line, &token)).collect();
        if forms.is_empty() { Err("“|” needs a choice on each side".into()) } else { Ok(Self::Literal(forms)) }
    }

    /// How many tokens it matches from `at` on.
    fn length_at(&self, sentence: &Analysis<'_>, forms: &[Form], at: usize) -> Option<usize> {
        match self {
            Self::Tags(slot) => (at < forms.len() && sentence.matches(at, slot)).then_some(1),
            Self::Literal(wanted) => forms[at..].starts_with(wanted).then_some(wanted.len()),
        }
    }
}

pub(super) struct Pattern {
    /// The choices for each word.
    words: Vec<Vec<Choice>>,
    /// The words that are reported and replaced.
    marked: Range<usize>,
}

/// Where a pattern matched, in tokens.
pub(super) struct Match {
    /// One range for each word of the pattern.
    pub words: Vec<Range<usize>>,
    pub whole: Range<usize>,
    pub marked: Range<usize>,
}

impl Pattern {
    pub(super) fn parse(text: &str, rules: &Ruleset) -> Result<Self, String> {
        let (mut words, mut opened, mut closed) = (Vec::new(), Vec::new(), Vec::new());
        for mut word in text.split_whitespace() {
            if let Some(rest) = word.strip_prefix('[') {
                opened.push(words.len());
                word = rest;
            }
            let before_bracket = word.strip_suffix(']').filter(|rest| !rest.ends_with('\\'));
            word = before_bracket.unwrap_or(word);
            if !word.is_empty() {
                words.push(word.split('|').map(|choice| Choice::parse(choice, rules)).collect::<Result<_, _>>()?);
            }
            closed.extend(before_bracket.map(|_| words.len()));
        }
        match (&opened[..], &closed[..]) {
            _ if words.is_empty() => Err("the pattern is empty".into()),
            ([], []) => Ok(Self { marked: 0..words.len(), words }),
            (&[start], &[end]) if start < end => Ok(Self { marked: start..end, words }),
            _ => Err("the pattern may have one pair of square brackets, around one word or more".into()),
        }
    }

    pub(super) fn word_count(&self) -> usize {
        self.words.len()
    }

    /// The match that starts at a token. Each word takes its longest choice.
    pub(super) fn match_at(&self, sentence: &Analysis<'_>, forms: &[Form], start: usize) -> Option<Match> {
        let (mut words, mut at) = (Vec::new(), start);
        for choices in &self.words {
            let length = choices.iter().filter_map(|choice| choice.length_at(sentence, forms, at)).max()?;
            words.push(at..at + length);
            at += length;
        }
        let marked = words[self.marked.start].start..words[self.marked.end - 1].end;
        // Half of a contraction cannot be replaced, but the word before an apostrophe can.
        let cuts_end = forms.get(marked.end).is_some_and(|next| next.contracted && !next.written.starts_with('\''));
        (!forms[marked.start].contracted && !cuts_end).then_some(Match { words, whole: start..at, marked })
    }
}
