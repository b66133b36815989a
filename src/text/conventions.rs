//! How a language writes: the data that steers the tokenizer and the sentence splitter.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;

use super::{Orthography, capitalize, is_all_capitals, is_capitalized, lowercase};

/// How a word before a full stop behaves.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum AbbreviationKind {
    /// It never ends a sentence, like a title before a name.
    Leading,
    /// It ends a sentence when a capitalised stop word follows.
    General,
    /// It is an abbreviation only before a number.
    BeforeNumber,
    /// It is an abbreviation only before a small letter, a number or a comma.
    Inside,
    /// It looks like an initial but is a word.
    Never,
}

/// A language's abbreviations, contractions and stop words, all in small letters.
#[derive(Debug, Clone, Default)]
pub struct Conventions {
    /// Abbreviations, without their last full stop.
    pub abbreviations: FxHashMap<String, AbbreviationKind>,
    /// Written words that stand for several.
    pub contractions: FxHashMap<String, Vec<String>>,
    /// Endings that are a word of their own, each with that word.
    pub clitics: Vec<(String, String)>,
    /// The common closed-class words.
    pub stop_words: FxHashSet<String>,
    /// Its plural ending and the like.
    pub orthography: Orthography,
}

impl Conventions {
    pub(super) fn is_stop_word(&self, word: &str) -> bool {
        self.stop_words.contains(&*lowercase(word))
    }

    /// The words that a whole contraction stands for, in its case.
    pub(super) fn expand(&self, written: &str) -> Option<Vec<String>> {
        let words = self.contractions.get(&*lowercase(written))?;
        let cased = |(index, word): (usize, &String)| match index {
            _ if is_all_capitals(written) => word.to_uppercase(),
            0 if is_capitalized(written) => capitalize(word),
            _ => word.clone(),
        };
        Some(words.iter().enumerate().map(cased).collect())
    }

    /// The clitic that ends a word: its written form and the word that it stands for.
    pub(super) fn clitic_of(&self, word: &str) -> Option<&(String, String)> {
        self.clitics.iter().find(|(ending, _)| {
            let start = word.len().checked_sub(ending.len());
            start.and_then(|start| word.get(start..)).is_some_and(|end| end.eq_ignore_ascii_case(ending))
        })
    }

    /// Two words as one written word, where the language has such a contraction.
    pub(crate) fn contract(&self, first: &str, second: &str) -> Option<String> {
        let pair = [lowercase(first), lowercase(second)];
        // The shortest, so that the choice between equals does not hang on the map's order.
        let whole = self.contractions.iter().filter(|(_, words)| **words == pair).map(|(written, _)| written);
        match whole.min_by_key(|written| (written.len(), *written)) {
            Some(written) if is_capitalized(first) => Some(capitalize(written)),
            Some(written) => Some(written.clone()),
            None => {
                self.clitics.iter().find(|(_, word)| *word == pair[1]).map(|(ending, _)| format!("{first}{ending}"))
            }
        }
    }

    /// Spells the tokens of a treebank as our own tokenizer would, one for one.
    pub fn respell<'t>(&self, tokens: &[&'t str]) -> Vec<Cow<'t, str>> {
        let mut words: Vec<_> = tokens.iter().map(|token| straighten(token)).collect();
        for index in (0..words.len()).rev() {
            let Some((_, meant)) = self.clitic_of(&words[index]).filter(|(end, _)| end.len() == words[index].len())
            else {
                continue;
            };
            let whole = index.checked_sub(1).and_then(|host| self.expand(&format!("{}{}", words[host], words[index])));
            if let Some([host, _]) = whole.as_deref() {
                words[index - 1] = host.clone().into();
            }
            words[index] = meant.clone().into();
        }
        words
    }
}

/// A token with its typographic variants of quotes, dashes and dots reduced to one form each.
pub(super) fn straighten(token: &str) -> Cow<'_, str> {
    match token {
        "“" | "”" | "„" | "``" | "''" => "\"".into(),
        "‘" | "’" | "`" => "'".into(),
        "…" => "...".into(),
        "—" | "–" | "---" => "--".into(),
        _ if !token.is_ascii() && token.contains('’') => token.replace('’', "'").into(),
        _ => token.into(),
    }
}
