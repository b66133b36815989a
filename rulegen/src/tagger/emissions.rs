//! The chance of a state given a word, and given an ending for words that were never seen.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use itertools::Itertools;
use ngrammar::internal::tagger::{Position, Tag, shape, suffix_key};
use ngrammar::internal::text::{is_capitalized, lowercase};
use rustc_hash::FxHashMap;

use super::{States, cost, interpolate, normalized};
use crate::lexicon::Lexicon;
use crate::treebank::Treebank;

/// Words seen up to this often stand in for the words that were never seen.
const RARE: f64 = 10.0;
/// The loose corpora add to words that the others saw less often than this, by at most this many uses.
const LOOSE_LIMIT: f64 = 25.0;
const LOOSE_WEIGHT: f64 = 0.5;
/// How many uses the lexicon's opinion of a word is worth, and how many its ending's.
const LEXICON_WEIGHT: f64 = 1.5;
const SUFFIX_WEIGHT: f64 = 0.3;
const LEAST_SUFFIX_WORDS: f64 = 3.0;
const LEAST_SHARE: f64 = 0.0004;

type CountsByWord = BTreeMap<String, Vec<f64>>;

/// The sections for words, for endings, and for the distributions that both point to.
pub(super) fn estimate(treebank: &Treebank, lexicon: &Lexicon, states: &States) -> Result<[Vec<u8>; 3]> {
    let size = states.tags.len();
    let listed = lexicon.tags_by_word();
    let counts = count(treebank, states);
    let rare = || counts.iter().filter(|(_, counts)| total(counts) <= RARE);
    let suffixes = suffix_model(rare(), size);
    let guess = |word: &str| {
        let key = suffix_key(word);
        (0..=key.len())
            .rev()
            .find_map(|length| suffixes.get(key.get(..length)?))
            .cloned()
            .unwrap_or_else(|| vec![0.0; size])
    };
    // Words that the lexicon gives the same tags behave alike.
    let mut by_listing: BTreeMap<&BTreeSet<Tag>, Vec<f64>> = BTreeMap::new();
    for (word, counts) in counts.iter().filter(|(_, counts)| total(counts) <= 5.0 * RARE) {
        if let Some(tags) = listed.get(&**word) {
            add(by_listing.entry(tags).or_insert_with(|| vec![0.0; size]), &normalized(counts.clone()), 1.0);
        }
    }
    let from_lexicon = |word: &str, tags: &BTreeSet<Tag>| {
        let mut prior = guess(word);
        let is_listed = |state: usize| Tag::try_from(state).is_ok_and(|tag| tags.contains(&tag));
        prior
            .iter_mut()
            .enumerate()
            .for_each(|(state, share)| *share = if is_listed(state) { *share + 0.03 } else { *share * 0.02 });
        let prior = normalized(prior);
        let mut mixed = by_listing.get(tags).map_or_else(|| prior.clone(), |counts| interpolate(counts, &prior, 2.0));
        add(&mut mixed, &prior, 1.0);
        normalized(mixed)
    };

    let mut pool = Pool::default();
    let mut words = fst::MapBuilder::memory();
    for word in counts.keys().map(String::as_str).merge(listed.keys().copied()).dedup() {
        let mut mass = counts.get(word).cloned().unwrap_or_else(|| vec![0.0; size]);
        let seen = total(&mass);
        match listed.get(word) {
            Some(tags) => add(&mut mass, &from_lexicon(word, tags), LEXICON_WEIGHT),
            None if seen <= RARE && !is_capitalized(word) => add(&mut mass, &guess(word), SUFFIX_WEIGHT),
            None => {}
        }
        // A word with a state of its own for a tag never has the plain one.
        for tag in (0..=Tag::MAX).take(treebank.tags.len()) {
            let share = std::mem::take(&mut mass[usize::from(tag)]);
            if share > 0.0 {
                mass[states.of(word, tag)] += share;
            }
        }
        words.insert(word, pool.offset(total(&mass), &normalized(mass)))?;
    }
    let mut endings = fst::MapBuilder::memory();
    for (key, shares) in &suffixes {
        endings.insert(key, pool.offset(1.0, shares))?;
    }
    Ok([words.into_inner()?, endings.into_inner()?, pool.bytes])
}

fn count(treebank: &Treebank, states: &States) -> CountsByWord {
    let size = states.tags.len();
    let tokens = || treebank.sentences.iter().flatten().chain(&treebank.loose_words);
    let small_tags = small_letter_tags(tokens());
    let gather = |sentences: &mut dyn Iterator<Item = &[(String, Tag)]>| {
        let mut counts = CountsByWord::new();
        for sentence in sentences {
            for (index, (word, tag)) in sentence.iter().enumerate() {
                let before = index.checked_sub(1).map(|before| &*sentence[before].0);
                let is_initial = Position::after(before) == Position::Initial || before == Some(".");
                // A capital that is due only to the word's place is not part of the word.
                let word = if is_initial && small_tags.contains(tag) { lowercase(word) } else { word.into() };
                counts.entry(shape(&word).into()).or_insert_with(|| vec![0.0; size])[states.of(&word, *tag)] += 1.0;
            }
        }
        counts
    };
    let mut counts = gather(&mut treebank.sentences.iter().map(Vec::as_slice));
    for (word, loose) in gather(&mut std::iter::once(&*treebank.loose_words)) {
        let counts = counts.entry(word).or_insert_with(|| vec![0.0; size]);
        if total(counts) < LOOSE_LIMIT {
            add(counts, &loose, LOOSE_WEIGHT * (LOOSE_LIMIT / total(&loose)).min(1.0));
        }
    }
    counts
}

/// The tags whose words are often written without a capital.
fn small_letter_tags<'a>(tokens: impl Iterator<Item = &'a (String, Tag)>) -> BTreeSet<Tag> {
    let mut balance = BTreeMap::new();
    for (word, tag) in tokens {
        *balance.entry(*tag).or_insert(0) += if is_capitalized(word) { -1 } else { 3 };
    }
    balance.into_iter().filter(|(_, balance)| *balance > 0).map(|(tag, _)| tag).collect()
}

/// Each ending's distribution, interpolated with that of the ending one letter shorter.
fn suffix_model<'a>(rare: impl Iterator<Item = (&'a String, &'a Vec<f64>)>, size: usize) -> CountsByWord {
    let mut counts = CountsByWord::new();
    for (word, seen) in rare {
        let (key, shares) = (suffix_key(word), normalized(seen.clone()));
        for length in (0..=key.len()).filter(|&length| key.is_char_boundary(length)) {
            add(counts.entry(key[..length].into()).or_insert_with(|| vec![0.0; size]), &shares, 1.0);
        }
    }
    let mut model = CountsByWord::new();
    for (key, counts) in
        counts.into_iter().filter(|(key, counts)| key.len() < 2 || total(counts) > LEAST_SUFFIX_WORDS - 0.5)
    {
        let shorter = key.char_indices().next_back().and_then(|(last, _)| model.get(&key[..last]));
        let shares = shorter.map_or_else(|| normalized(counts.clone()), |prior| interpolate(&counts, prior, 2.0));
        model.insert(key, shares);
    }
    model
}

fn total(counts: &[f64]) -> f64 {
    counts.iter().sum()
}

fn add(sum: &mut [f64], counts: &[f64], weight: f64) {
    sum.iter_mut().zip(counts).for_each(|(sum, count)| *sum += weight * count);
}

/// Distributions, each stored once: the log of its count, its length, then a state and a cost for each entry.
#[derive(Default)]
struct Pool {
    bytes: Vec<u8>,
    offsets: FxHashMap<Vec<u8>, u64>,
}

impl Pool {
    fn offset(&mut self, count: f64, shares: &[f64]) -> u64 {
        let kept = shares.iter().zip(0..=u8::MAX).skip(1).filter(|(share, _)| **share >= LEAST_SHARE);
        let pairs = kept.flat_map(|(&share, state)| [state, cost(share)]).collect_vec();
        let entry = [&[cost(1.0 / count), (pairs.len() / 2) as u8], &*pairs].concat();
        *self.offsets.entry(entry).or_insert_with_key(|entry| {
            self.bytes.extend(entry);
            (self.bytes.len() - entry.len()) as u64
        })
    }
}
