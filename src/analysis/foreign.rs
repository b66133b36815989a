//! Tells the sentences that are in another language, which would get a finding for nearly every word.

use std::ops::Range;

use itertools::Itertools;

use super::{Analysis, Word};
use crate::ruleset::Standing;
use crate::text::{Token, TokenKind, is_capitalized};

/// Fewer letters than this, or than this many unknown words, can be a misspelling or a borrowed phrase.
const FEWEST_LETTERS: usize = 20;
const FEWEST_UNKNOWN: usize = 3;
/// Word lists have many rare short words, which other languages match by chance.
const FAMILIAR_COUNT: f32 = 20.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum SentenceLanguage {
    Ours,
    /// The rest of the text decides.
    Unsure,
    Foreign,
}

fn is_known(token: &Token<'_>, word: &Word) -> bool {
    let is_listed = word.entry.standing == Standing::Listed && word.entry.written.is_none();
    let is_familiar = word.entry.count >= FAMILIAR_COUNT || token.text.len() > 3;
    word.stop.is_some() || token.contracted || token.text.contains(['-', '.']) || is_listed && is_familiar
}

/// The bytes of each quotation, with its marks, at least half of whose words are unknown.
pub(crate) fn foreign_quotations(sentence: &Analysis<'_>) -> Vec<Range<usize>> {
    let marks = sentence.tokens.iter().positions(|token| matches!(&*token.text, "\"" | "«" | "»"));
    let is_foreign = |&(open, close): &(usize, usize)| {
        let words = (open..close).filter(|&index| sentence.tokens[index].kind == TokenKind::Word);
        let unknown = words.clone().filter(|&index| !is_known(&sentence.tokens[index], &sentence.words[index])).count();
        sentence.rules.has_word_list && unknown > 1 && 2 * unknown >= words.count()
    };
    marks.tuples().filter(is_foreign).map(|(open, close)| sentence.span(open..close + 1)).collect()
}

/// The worst speller still gets the small words right, while another language has few of ours.
pub(crate) fn language_of(sentence: &Analysis<'_>) -> SentenceLanguage {
    let (mut words, mut stop_halves, mut unknown_words, mut letters, mut unknown_letters) = (0, 0, 0, 0, 0);
    for (index, (token, word)) in sentence.tokens.iter().zip(sentence.words).enumerate() {
        // Names are at home in any language.
        if token.kind != TokenKind::Word || index > 0 && is_capitalized(&token.text) && word.stop.is_none() {
            continue;
        }
        let is_known = is_known(token, word);
        words += 1;
        letters += token.text.len();
        // A single letter is a word in many languages, so it counts half.
        stop_halves += if word.stop.is_some() { token.text.len().min(2) } else { 0 };
        unknown_words += usize::from(!is_known);
        unknown_letters += if is_known { 0 } else { token.text.len() };
    }
    let is_unfamiliar = sentence.rules.has_word_list && unknown_letters * 2 > letters && stop_halves * 3 <= words;
    // Chinese and Thai have no spaces, so a whole clause is one word.
    let is_other_script =
        || sentence.tokens.iter().any(|it| it.text.chars().filter(|it| it.len_utf8() > 2).count() > 4);
    if is_unfamiliar && (letters >= FEWEST_LETTERS && unknown_words >= FEWEST_UNKNOWN || is_other_script()) {
        SentenceLanguage::Foreign
    } else if stop_halves > 2 && unknown_letters * 4 <= letters {
        SentenceLanguage::Ours
    } else {
        SentenceLanguage::Unsure
    }
}
