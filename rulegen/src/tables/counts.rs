//! One pass over the tagged corpus that counts all that the four tables need.

use std::collections::BTreeMap;
use std::hash::Hash;

use anyhow::Result;
use itertools::Itertools;
use ngrammar::internal::tagger::Tag;
use rustc_hash::FxHashMap;

use super::StopLists;
use crate::shards::{Shard, Shards};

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
