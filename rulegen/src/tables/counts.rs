//! One pass over the tagged corpus that counts all that the four tables need.

use std::collections::BTreeMap;
use std::hash::Hash;

use anyhow::Result;
use itertools::Itertools;
use ngrammar::internal::ruleset::onset_key;
use ngrammar::internal::tagger::Tag;
use ngrammar::internal::text::is_capitalized;
use rustc_hash::FxHashMap;

use super::StopLists;
use crate::shards::{Shard, Shards};

/// Past this many different words the rarest are forgotten, which bounds memory on a corpus of any size.
const MOST_WORDS: usize = 3_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Unit {
    Tag(Tag),
    /// An index into the stop words.
    Word(u16),
}

#[derive(Default)]
pub struct Counts {
    /// For each word in small letters, how often it had each tag.
    pub words: FxHashMap<String, BTreeMap<Tag, u64>>,
    /// For each word, how often it stood after a small word or a comma, and how often it had a capital there.
    pub capitals: FxHashMap<String, (u64, u64)>,
    /// For each word's onset key, how often it followed a word that has a variant by sound, and how often the variant.
    pub onsets: FxHashMap<String, [u64; 2]>,
    pub(super) units: FxHashMap<Unit, u64>,
    pub(super) bigrams: FxHashMap<(Unit, Unit), u64>,
    pub(super) trigrams: FxHashMap<(Unit, Tag, Tag), u64>,
    /// A paired word, whether the tags are on its left, and the tags.
    pub(super) quadgrams: FxHashMap<(usize, bool, [Tag; 3]), u64>,
}

impl Counts {
    pub fn gather(shards: &Shards, lists: &StopLists) -> Result<Self> {
        let mut all = Self::default();
        let merge = |part: Self| {
            for (word, tags) in part.words {
                let sums = all.words.entry(word).or_default();
                tags.into_iter().for_each(|(tag, count)| *sums.entry(tag).or_default() += count);
            }
            for (word, (inner, capitalized)) in part.capitals {
                let sums = all.capitals.entry(word).or_default();
                *sums = (sums.0 + inner, sums.1 + capitalized);
            }
            for (key, seen) in part.onsets {
                let sums = all.onsets.entry(key).or_default();
                *sums = [sums[0] + seen[0], sums[1] + seen[1]];
            }
            if all.words.len() > MOST_WORDS {
                all.words.retain(|_, tags| tags.values().sum::<u64>() > 2);
                all.capitals.retain(|word, _| all.words.contains_key(word));
                all.onsets.retain(|_, seen| seen[0] + seen[1] > 1);
            }
            add_all(&mut all.units, part.units);
            add_all(&mut all.bigrams, part.bigrams);
            add_all(&mut all.trigrams, part.trigrams);
            add_all(&mut all.quadgrams, part.quadgrams);
            Ok(())
        };
        shards.scan("Counting tags", |shard| Self::of_shard(shard, lists), merge)?;
        Ok(all)
    }

    fn of_shard(shard: &Shard, lists: &StopLists) -> Self {
        let small = shard.words.iter().map(|word| word.to_lowercase()).collect_vec();
        let indexes_in = |list: &[String]| {
            let indexes: FxHashMap<_, _> = list.iter().zip(0..).collect();
            small.iter().map(|word| indexes.get(word).copied()).collect::<Vec<Option<u16>>>()
        };
        let (stop, paired) = (indexes_in(&lists.words), indexes_in(&lists.paired));
        let sounded = indexes_in(&lists.sounded);
        let has_capital = shard.words.iter().map(|word| is_capitalized(word)).collect_vec();
        let leads_on = shard.words.iter().map(|word| word.starts_with(char::is_lowercase) || word == ",").collect_vec();
        let mut inner = vec![0; shard.words.len()];
        let mut is_stop_tag = [false; 256];
        lists
            .tags
            .iter()
            .flat_map(|&(tag, substitute)| [tag, substitute])
            .for_each(|tag| is_stop_tag[usize::from(tag)] = true);
        let (mut counts, mut words) = (Self::default(), FxHashMap::default());
        for sentence in shard.sentences() {
            let tag = |index: usize| sentence.get(index).map_or(0, |token| token.tag());
            let word = |index: usize| sentence.get(index).and_then(|token| stop[token.word()]).map(Unit::Word);
            for index in 0..=sentence.len() {
                let before = index.wrapping_sub(1);
                let (first, second) = (Unit::Tag(tag(before)), Unit::Tag(tag(index)));
                bump(&mut counts.bigrams, (first, second));
                word(index).into_iter().for_each(|word| bump(&mut counts.bigrams, (first, word)));
                word(before).into_iter().for_each(|word| bump(&mut counts.bigrams, (word, second)));
                let Some(token) = sentence.get(index) else { continue };
                bump(&mut words, (token.word(), token.tag()));
                if let Some(previous) = sentence.get(before).map(|token| token.word()).filter(|&word| leads_on[word]) {
                    inner[token.word()] += 1;
                    if let Some(form) = sounded[previous] {
                        counts
                            .onsets
                            .entry(onset_key(&shard.words[token.word()], &lists.plural_ending))
                            .or_default()[usize::from(form % 2)] += 1;
                    }
                }
                if is_stop_tag[usize::from(token.tag())] {
                    bump(&mut counts.trigrams, (word(before).unwrap_or(first), token.tag(), tag(index + 1)));
                }
                if let Some(paired) = paired[token.word()].map(usize::from) {
                    bump(&mut counts.quadgrams, (paired, true, [3, 2, 1].map(|back| tag(index.wrapping_sub(back)))));
                    bump(&mut counts.quadgrams, (paired, false, [1, 2, 3].map(|on| tag(index + on))));
                }
            }
        }
        // Every token is the second of exactly one pair that starts with a tag.
        let seconds = counts.bigrams.iter().filter(|((first, _), _)| matches!(first, Unit::Tag(_)));
        add_all(&mut counts.units, seconds.map(|(&(_, second), &count)| (second, count)));
        for (word, count) in inner.into_iter().enumerate().filter(|(_, count)| *count > 0) {
            let sums = counts.capitals.entry(small[word].clone()).or_default();
            *sums = (sums.0 + count, sums.1 + count * u64::from(has_capital[word]));
        }
        for ((word, tag), count) in words {
            *counts.words.entry(small[word].clone()).or_default().entry(tag).or_default() += count;
        }
        counts
    }

    pub fn of_tag(&self, tag: Tag) -> u64 {
        self.units.get(&Unit::Tag(tag)).copied().unwrap_or(0)
    }

    pub fn of_word(&self, word: &str) -> u64 {
        self.words.get(word).map_or(0, |tags| tags.values().sum())
    }

    /// A word's commonest tag, and how often the word was seen with any.
    pub fn commonest_tag(&self, word: &str) -> (Tag, u64) {
        let commonest = self.words.get(word).and_then(|tags| tags.iter().max_by_key(|(_, count)| **count));
        (commonest.map_or(0, |(tag, _)| *tag), self.of_word(word))
    }
}

fn bump<K: Hash + Eq>(counts: &mut FxHashMap<K, u64>, key: K) {
    *counts.entry(key).or_default() += 1;
}

fn add_all<K: Hash + Eq>(sums: &mut FxHashMap<K, u64>, counts: impl IntoIterator<Item = (K, u64)>) {
    counts.into_iter().for_each(|(key, count)| *sums.entry(key).or_default() += count);
}
