//! The lists of words that a treebank suggests. All are in small letters, commonest first.

use std::collections::BTreeMap;

use itertools::Itertools;
use ngrammar::internal::corpus::TaggedToken;

use super::sample::{Sample, feature, ranked, upos};

const CLOSED_CLASSES: [&str; 7] = ["ADP", "AUX", "CCONJ", "DET", "PART", "PRON", "SCONJ"];
const MOST_STOP_WORDS: usize = 120;
const MOST_INSERTABLE: usize = 16;
const MOST_IN_ROLE: usize = 12;
const MOST_STOP_PAIRS: usize = 8;
const MOST_CONTRACTIONS: usize = 200;

fn is_word(text: &str) -> bool {
    text.chars().any(char::is_alphabetic) && !text.chars().any(|it| it.is_whitespace() || it.is_ascii_punctuation())
}

fn commonest(sample: &Sample, most: usize, wanted: impl Fn(&TaggedToken) -> bool) -> Vec<String> {
    let tokens = sample.tokens.iter().filter(|token| is_word(&token.word) && wanted(token));
    ranked(tokens.map(|token| token.word.to_lowercase())).into_iter().take(most).map(|(word, _)| word).collect()
}

fn is_article(token: &TaggedToken) -> bool {
    upos(token) == "DET" && feature(token, "PronType") == Some("Art")
}

pub fn stop(sample: &Sample) -> Vec<String> {
    commonest(sample, MOST_STOP_WORDS, |token| CLOSED_CLASSES.contains(&upos(token)))
}

pub fn insertable(sample: &Sample, stop: &[String]) -> Vec<String> {
    let mut words = commonest(sample, MOST_INSERTABLE, |token| is_article(token) || upos(token) == "ADP");
    words.retain(|word| stop.contains(word));
    words
}

/// The commonest singular and plural of the third person, for each auxiliary and tense.
pub fn stop_pairs(sample: &Sample) -> Vec<Vec<String>> {
    fn kind(token: &TaggedToken) -> Option<(&str, Option<&str>, Option<&str>)> {
        let lemma = token.lemma.as_deref().filter(|_| upos(token) == "AUX" && feature(token, "Person") == Some("3"))?;
        Some((lemma, feature(token, "Tense"), feature(token, "Mood")))
    }
    let pairs = ranked(sample.tokens.iter().filter_map(kind)).into_iter().map(|(wanted, _)| {
        let form =
            |number| commonest(sample, 1, |it| kind(it) == Some(wanted) && feature(it, "Number") == Some(number));
        ["Sing", "Plur"].into_iter().flat_map(form).unique().collect_vec()
    });
    pairs.filter(|pair| pair.len() == 2).unique().take(MOST_STOP_PAIRS).collect()
}

pub fn roles(sample: &Sample) -> [(&'static str, Vec<String>); 5] {
    let of_part = |part, most| commonest(sample, most, |token| upos(token) == part);
    [
        ("article", commonest(sample, MOST_IN_ROLE, is_article)),
        ("preposition", of_part("ADP", MOST_IN_ROLE)),
        ("auxiliary", of_part("AUX", 2 * MOST_IN_ROLE)),
        ("subordinator", of_part("SCONJ", MOST_IN_ROLE)),
        ("adding", of_part("CCONJ", 1)),
    ]
}

/// Words that keep their full stop, by whether they ever end a sentence.
pub fn abbreviations(sample: &Sample) -> [(&'static str, Vec<String>); 2] {
    let uses = sample.tokens.iter().map(|token| token.word.to_lowercase()).counts();
    let found = uses.iter().filter_map(|(word, count)| {
        let stem = word.strip_suffix('.').filter(|stem| stem.split('.').all(is_word))?;
        let ends = sample.last_words.contains(word);
        (uses.get(stem).is_none_or(|plain| plain < count)).then(|| (stem.to_owned(), *count > 1 && !ends))
    });
    let (leading, general): (Vec<_>, Vec<_>) = found.sorted().partition(|&(_, leads)| leads);
    [("leading", leading), ("general", general)].map(|(kind, list)| (kind, list.into_iter().map(|it| it.0).collect()))
}

/// Multiword tokens with their commonest reading, but for those that are more often one word.
pub fn contractions(sample: &Sample) -> BTreeMap<&str, &[String]> {
    let uses = sample.tokens.iter().map(|token| token.word.to_lowercase()).counts();
    let whole = sample.multiwords.iter().filter(|(written, words)| {
        is_word(&written.replace('\'', "")) && words.len() > 1 && words.iter().all(|word| is_word(word))
    });
    let usual = ranked(whole).into_iter().filter(|((written, _), count)| uses.get(written).is_none_or(|it| it < count));
    let readings = usual.map(|((written, words), _)| (written.as_str(), words.as_slice()));
    readings.unique_by(|&(written, _)| written).take(MOST_CONTRACTIONS).collect()
}

/// The marks that open a question or an exclamation, with their closing ones.
pub fn paired_marks(sample: &Sample) -> impl Iterator<Item = (&'static str, &'static str)> {
    [("¿", "?"), ("¡", "!")].into_iter().filter(|(opening, _)| sample.tokens.iter().any(|it| it.word == *opening))
}
