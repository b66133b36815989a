//! Measures one essay.

use std::collections::{BTreeMap, HashSet};

use super::words::{EssayData, MeasuredSentence, MeasuredWord};
use crate::base::{CustomRule, Finding};
use itertools::Itertools;

use super::measure::{Values, earned};

/// A word is advanced if none of its forms is among this many of the commonest.
const COMMON_WORDS: usize = 3000;
/// More words than this make a sentence overlong.
const LONGEST_SENTENCE: usize = 40;
/// Fewer words than this are a title or a greeting, and not a paragraph.
const SHORTEST_PARAGRAPH: usize = 20;
/// A run of this many words that comes again is a repetition.
const REPEATED_RUN: usize = 6;
/// Openings are compared within this many sentences, so that a long essay does not run out of them.
const OPENING_WINDOW: usize = 5;
const MOST_LISTED_WORDS: usize = 40;

/// Words with their counts, the commonest first.
pub type WordList = Vec<(String, usize)>;

pub struct Essay {
    pub values: Values,
    /// For each way of being no real essay, its name and the share of the scale that it leaves within reach.
    pub ceilings: [(&'static str, f64); 3],
    pub advanced: WordList,
    pub repeated: WordList,
    pub discourse: WordList,
}

impl Essay {
    /// Each finding counts as much as its confidence.
    pub fn measure(sentences: &[MeasuredSentence], findings: &[Finding], data: &EssayData) -> Self {
        let sentences = sentences.iter().filter(|sentence| !sentence.words.is_empty()).collect_vec();
        let words = sentences.iter().flat_map(|sentence| &sentence.words).collect_vec();
        let share = |part: usize, whole: usize| 100.0 * part as f64 / whole.max(1) as f64;
        let rate = |is_counted: fn(&str) -> bool| {
            let counted = findings.iter().filter(|finding| is_counted(&finding.category));
            100.0 * counted.fold(0.0, |sum, finding| sum + f64::from(finding.confidence)) / words.len().max(1) as f64
        };
        let fresh = fresh_words(&words);
        let order = mean(sentences.iter().flat_map(|sentence| &sentence.pulls).map(|&pull| pull.into()));
        let different = words.iter().filter(|word| word.rank.is_some()).unique_by(|word| &word.lemma).count();
        let advanced = tally(words.iter().filter(|word| word.rank > Some(COMMON_WORDS)).map(|word| word.text.clone()));
        let phrases = discourse_phrases(&words, data);
        let lengths = || sentences.iter().map(|sentence| sentence.words.len());
        let usual_length = mean(lengths().map(|length| length as f64));
        let spread = mean(lengths().map(|length| (length as f64 - usual_length).abs())) / usual_length.max(1.0);
        let is_complex = |sentence: &&&MeasuredSentence| sentence.words.iter().any(|word| word.subordinates);
        let rarity = |rank: usize| (rank.min(u16::MAX.into()) as f64).log2();
        let values = [
            rate(|category| !matches!(category, "spelling" | "punctuation" | "capitalization" | CustomRule::CATEGORY)),
            order,
            rate(|category| category == "spelling"),
            rate(|category| matches!(category, "punctuation" | "capitalization")),
            different as f64 / (words.len().max(1) as f64).sqrt(),
            share(advanced.len(), words.len()),
            mean(words.iter().filter(|word| word.is_content).filter_map(|word| word.rank).map(rarity)),
            phrases.iter().unique().count() as f64,
            phrases.iter().map(|(_, kind)| kind).unique().count() as f64,
            fresh as f64,
            paragraphs(&sentences) as f64,
            share(lengths().filter(|&length| length > LONGEST_SENTENCE).sum(), words.len()),
            share(words.iter().filter(|word| word.is_participle).count(), words.len()),
            share(different_openings(&sentences), sentences.len()),
            100.0 * spread,
            share(sentences.iter().filter(is_complex).count(), sentences.len()),
        ];
        let mut repeated = tally(words.iter().filter(|word| word.is_content).map(|word| word.text.clone()));
        repeated.retain(|&(_, count)| count >= 3.max(words.len() / 100));
        Self {
            values,
            ceilings: [
                ("short", earned(words.len() as f64, (10.0, 200.0))),
                ("repetitive", earned(share(words.len() - fresh, words.len()), (60.0, 20.0))),
                ("shuffled", if words.is_empty() { 1.0 } else { earned(order, (-0.6, 0.6)) }),
            ],
            advanced: listed(advanced),
            repeated: listed(repeated),
            discourse: listed(tally(phrases.iter().map(|(phrase, _)| phrase.join(" ")))),
        }
    }

    /// The share of the scale that is within the essay's reach.
    pub fn ceiling(&self) -> f64 {
        self.ceilings.iter().fold(1.0, |lowest, (_, ceiling)| ceiling.min(lowest))
    }
}

/// How many words do not end a run that came before.
fn fresh_words(words: &[&MeasuredWord]) -> usize {
    let texts = words.iter().map(|word| &*word.text).collect_vec();
    texts.windows(REPEATED_RUN).collect::<HashSet<_>>().len() + texts.len().min(REPEATED_RUN - 1)
}

/// The longest phrase at each place.
fn discourse_phrases<'a>(words: &[&MeasuredWord], data: &'a EssayData) -> Vec<&'a (Vec<String>, String)> {
    let by_first = data.discourse.iter().into_group_map_by(|(phrase, _)| phrase.first());
    let (mut found, mut rest) = (Vec::new(), words);
    while let Some(first) = rest.first() {
        let starts =
            |(phrase, _): &&&(Vec<String>, String)| rest.iter().take(phrase.len()).map(|word| &word.text).eq(phrase);
        let longest = by_first.get(&Some(&first.text)).into_iter().flatten().filter(starts).max_by_key(|it| it.0.len());
        found.extend(longest);
        rest = &rest[longest.map_or(1, |(phrase, _)| phrase.len())..];
    }
    found
}

fn paragraphs(sentences: &[&MeasuredSentence]) -> usize {
    let length = |paragraph: &[&MeasuredSentence]| paragraph.iter().map(|sentence| sentence.words.len()).sum::<usize>();
    sentences.chunk_by(|_, next| !next.is_first).filter(|paragraph| length(paragraph) >= SHORTEST_PARAGRAPH).count()
}

fn different_openings(sentences: &[&MeasuredSentence]) -> usize {
    let openings = sentences.iter().map(|sentence| &sentence.words[0].text).collect_vec();
    (0..openings.len()).filter(|&at| !openings[at.saturating_sub(OPENING_WINDOW)..at].contains(&openings[at])).count()
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / f64::max(count, 1.0)
}

fn tally(words: impl Iterator<Item = String>) -> WordList {
    let mut counts = BTreeMap::new();
    words.for_each(|word| *counts.entry(word).or_default() += 1);
    counts.into_iter().collect()
}

fn listed(words: WordList) -> WordList {
    words.into_iter().sorted_by_key(|&(_, count)| std::cmp::Reverse(count)).take(MOST_LISTED_WORDS).collect()
}
