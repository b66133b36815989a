//! Counts the corpus into the n-gram store.

mod import;
mod prune;
mod sorter;

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Result;
use itertools::Itertools;
use ngrammar::internal::analysis::Chunks;
use ngrammar::internal::ngrams::{BOUNDARY, FORMAT, Id, ORDER, RESERVED_WORDS, Stream, Vocabulary, class_of, key_of};
use ngrammar::internal::ruleset::Tagset;
use ngrammar::internal::tagger::Class;
use ngrammar::internal::text::Conventions;
use rustc_hash::FxHashMap;

use self::sorter::Sorter;
use crate::progress;
use crate::recipe::Recipe;
use crate::shards::{Shard, Shards};
use crate::tables::Counts;

/// A name takes a place in the vocabulary only if it is about as common as the word of this rank.
const NAME_RANK: usize = 6000;
/// Past this many imported words, the rarer half is dropped, which bounds memory.
const MOST_IMPORTED_WORDS: usize = 2_000_000;

pub struct Counter<'a> {
    pub recipe: &'a Recipe,
    pub corpus_dir: &'a Path,
    pub shards: &'a Shards,
    pub tagset: &'a Tagset,
    pub conventions: &'a Conventions,
    /// In bytes.
    pub memory: usize,
    /// Where counts are spilled.
    pub work: &'a Path,
}

impl Counter<'_> {
    /// The bytes of a `.ngrams` file. `is_common_word` tells the words that a word list has without a capital.
    pub fn build(&self, counts: &Counts, is_common_word: impl Fn(&str) -> bool) -> Result<Vec<u8>> {
        let mut sections = self.vocabulary(counts, is_common_word)?;
        let [index, text, offsets] = [0, 1, 2].map(|section| sections[section].clone().into());
        let vocabulary = Vocabulary::open(index, text, offsets)?;
        let budget = &self.recipe.ngrams;
        for (stream, name, most) in [
            (Stream::Words, "words", budget.words),
            (Stream::Classes, "classes", budget.classes),
            (Stream::Heads, "heads", budget.heads),
        ] {
            let mut sorter = Sorter::new(self.memory, self.work);
            self.shards.scan(
                &format!("Counting n-grams of {name}"),
                |shard| self.records(shard, stream, &vocabulary),
                |records| sorter.add(records),
            )?;
            if stream == Stream::Words {
                import::for_each(&budget.import, self.corpus_dir, self.conventions, |words, count| {
                    sorter.add([prune::record(
                        &words.iter().map(|word| vocabulary.id(word)).collect_vec(),
                        count,
                        true,
                    )])
                })?;
            }
            let (kept, summary) = prune::sections(&mut sorter, most)?;
            progress::say(format_args!("  {summary}"));
            sections.extend(kept);
        }
        Ok(FORMAT.write(&sections))
    }

    fn records(&self, shard: &Shard, stream: Stream, vocabulary: &Vocabulary) -> Vec<u128> {
        let ids = shard.words.iter().map(|word| vocabulary.id(word)).collect_vec();
        let is_stop_word =
            shard.words.iter().map(|word| self.conventions.stop_words.contains(&word.to_lowercase())).collect_vec();
        let order = if stream == Stream::Heads { ORDER - 1 } else { ORDER };
        let (mut records, mut row) = (Vec::new(), Vec::new());
        for sentence in shard.sentences() {
            let words = sentence
                .iter()
                .map(|token| (Vocabulary::in_class(ids[token.word()], self.tagset.class(token.tag())), token.tag()));
            row.clear();
            row.push(BOUNDARY);
            match stream {
                Stream::Words => row.extend(words.map(|(id, _)| id)),
                Stream::Classes => row.extend(words.map(|(id, tag)| class_of(id, tag))),
                Stream::Heads => {
                    let tags = sentence.iter().map(|token| token.tag()).collect_vec();
                    let heads = Chunks::new(&tags, self.tagset)
                        .heads(&tags, self.tagset, |index| is_stop_word[sentence[index].word()]);
                    row.extend(words.zip(heads).filter(|(_, is_head)| *is_head).map(|((id, _), _)| id));
                }
            }
            row.push(BOUNDARY);
            records.extend(
                (0..row.len() - 1).map(|start| prune::record(&row[start..row.len().min(start + order)], 1, false)),
            );
        }
        records
    }

    /// The first three sections: an index from word to id, the words, and where each starts.
    fn vocabulary(&self, counts: &Counts, is_common_word: impl Fn(&str) -> bool) -> Result<Vec<Vec<u8>>> {
        let plain_form: BTreeMap<_, _> =
            self.recipe.sounds.variants.iter().map(|(word, variant)| (&**variant, &**word)).collect();
        let key = |word: &str| {
            plain_form.get(&*key_of(word)).map_or_else(|| key_of(word).into_owned(), |&plain| plain.to_owned())
        };
        // For each word, how often it was seen in all, and how often not as a name.
        let mut seen: FxHashMap<String, (u64, u64)> = FxHashMap::default();
        for (word, tags) in &counts.words {
            let (all, plain) = seen.entry(key(word)).or_default();
            *all += tags.values().sum::<u64>();
            *plain += tags
                .iter()
                .filter(|(tag, _)| self.tagset.class(**tag) != Class::Name)
                .map(|(_, count)| count)
                .sum::<u64>();
        }
        import::for_each(&self.recipe.ngrams.import, self.corpus_dir, self.conventions, |words, count| {
            if let [word] = words {
                let (all, plain) = seen.entry(key(word)).or_default();
                (*all, *plain) = (all.saturating_add(count), plain.saturating_add(count));
            }
            if seen.len() > MOST_IMPORTED_WORDS.max(2 * counts.words.len()) {
                let median = seen.values().map(|(all, _)| *all).sorted_unstable().nth(seen.len() / 2).unwrap_or(0);
                seen.retain(|_, (all, _)| *all > median);
            }
            Ok(())
        })?;
        let common = seen.values().map(|(all, _)| *all).sorted_unstable().nth_back(NAME_RANK).unwrap_or(0);
        // The vocabulary is also where spellings are suggested from, so a listed word goes before a commoner oddity.
        let worth = |word: &str, (all, plain): (u64, u64)| match () {
            () if all >= common => all,
            () if is_common_word(word) => (4 * all).min(common),
            () => plain + (all - plain) / 8,
        };
        let ranked = seen.iter().filter(|(word, _)| !RESERVED_WORDS.contains(&word.as_str()));
        let ranked = ranked.sorted_by_cached_key(|&(word, &seen)| (std::cmp::Reverse((worth(word, seen), seen)), word));
        let words =
            RESERVED_WORDS.into_iter().chain(ranked.map(|(word, _)| word.as_str())).take(Id::MAX.into()).collect_vec();

        let mut ids: BTreeMap<_, _> = words.iter().copied().zip(0_u64..).collect();
        for (variant, plain) in plain_form {
            ids.extend(ids.get(plain).map(|&id| (variant, id)));
        }
        let offsets = std::iter::once(0).chain(words.iter().scan(0, |end, word| {
            *end += word.len() as u32;
            Some(*end)
        }));
        Ok(vec![fst::Map::from_iter(ids)?.into_fst().into_inner(), words.concat().into_bytes(), prune::bytes(offsets)])
    }
}
