//! The writer's own words.

use std::borrow::Cow;
use std::sync::OnceLock;

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use crate::analysis::Analysis;
use crate::base::Finding;
use crate::text::lowercase;

const SPELLING: &str = "spelling";

pub(super) struct OwnWords<'a> {
    entries: &'a [String],
    /// Built when a finding first needs it, which in most short texts is never.
    set: OnceLock<FxHashSet<Cow<'a, str>>>,
}

impl<'a> OwnWords<'a> {
    pub(super) fn new(entries: &'a [String]) -> Self {
        Self { entries, set: OnceLock::new() }
    }

    /// Whether the finding would respell an own word, or change its capitals.
    pub(super) fn excuse(&self, sentence: &Analysis<'_>, finding: &Finding) -> bool {
        if self.entries.is_empty() {
            return false;
        }
        let best = finding.replacements.first().map_or("", String::as_str);
        if finding.category != SPELLING && lowercase(best) != lowercase(&sentence.text[finding.span.clone()]) {
            return false;
        }
        // A compound can be wrong in another part than the own word.
        let is_kept = |word: &str| best.split([' ', '-', '\'', '’']).any(|kept| kept == word);
        let tokens = sentence.tokens.iter().enumerate();
        tokens.filter(|(_, token)| token.range.start < finding.span.end && finding.span.start < token.range.end).any(
            |(index, token)| {
                let whole = &sentence.text[sentence.span(sentence.whole_words(index..index + 1))];
                let mut forms = [whole, &*token.text].into_iter().chain(token.text.split('-'));
                forms.any(|form| self.contains(form) && !is_kept(form))
            },
        )
    }

    fn contains(&self, word: &str) -> bool {
        let entries = || self.entries.iter().flat_map(|entry| entry.split_whitespace()).map(normalize).collect();
        let (set, word) = (self.set.get_or_init(entries), normalize(word));
        set.contains(&*word) || set.contains(&*lowercase(&word))
    }
}

/// A word with its accents composed and its apostrophes straight.
pub(super) fn normalize(word: &str) -> Cow<'_, str> {
    if word.is_ascii() { word.into() } else { word.nfc().map(|c| if c == '’' { '\'' } else { c }).collect() }
}
