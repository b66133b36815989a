//! The sentences that the context model learns from, in batches, with errors planted in what it reads.

use anyhow::Result;
use fastrand::Rng;
use itertools::Itertools;
use ngrammar::internal::gru::{NOTHING, is_told_apart, row_of};
use ngrammar::internal::ngrams::{BOUNDARY, COMMON_WORDS, Id, NAME, UNKNOWN, Vocabulary, class_of};
use ngrammar::internal::ruleset::Tagset;
use ngrammar::internal::tagger::{Class, Tag};

use crate::shards::{Shard, Shards};

/// One gap in so many is asked about, since most are easy.
pub const GAP_EVERY: usize = 3;
/// About how many tokens a batch has.
pub const BATCH_TOKENS: usize = 1200;
const LONGEST_SENTENCE: usize = 48;
/// A sentence is left out if one token in so many is a name, a number or unknown. Essays are not like that.
const ODD_EVERY: usize = 5;
/// The chance that a token is read as unknown, as another word with its tag, or without its tag.
const UNKNOWN_SHARE: f32 = 0.015;
const SWAPPED_SHARE: f32 = 0.02;
const UNTAGGED_SHARE: f32 = 0.1;

type Token = (Id, Tag);

/// Sentences of one length.
pub struct Batch {
    pub size: usize,
    /// The rows of each word and tag, for every sentence at each step, with a boundary at both ends.
    pub tokens: Vec<(usize, usize)>,
    pub slots: Vec<Slot>,
}

/// A gap or a token to be guessed.
pub struct Slot {
    /// The rows of the two passes that it lies between.
    pub rows: [usize; 2],
    pub class: usize,
    /// The word, then others of its class that it must be told from.
    pub words: Option<[usize; 8]>,
}

impl Batch {
    /// What one direction reads, in its order.
    pub fn inputs(&self, side: usize) -> impl Iterator<Item = (usize, usize)> {
        let last = self.tokens.len() / self.size - 1;
        let steps = (0..last).map(move |step| if side == 0 { step } else { last - step });
        steps.flat_map(|step| self.tokens[step * self.size..][..self.size].iter().copied())
    }
}

pub struct Corpus {
    /// For each length, its sentences end to end.
    by_length: Vec<Vec<Token>>,
    /// For each tag, a sample of its uses: of all words, and of those that share its class.
    samples: Vec<[Vec<Id>; 2]>,
    words: usize,
}

impl Corpus {
    /// `words` is how many have a row of their own.
    pub fn read(shards: &Shards, vocabulary: &Vocabulary, tagset: &Tagset, words: usize) -> Result<Self> {
        let mut corpus =
            Self { by_length: vec![Vec::new(); LONGEST_SENTENCE + 1], samples: vec![Default::default(); 256], words };
        let read = |shard: &Shard| {
            let ids = shard.words.iter().map(|word| vocabulary.id(word)).collect_vec();
            let token =
                |it: &crate::shards::Token| (Vocabulary::in_class(ids[it.word()], tagset.class(it.tag())), it.tag());
            let is_odd = |&&(id, tag): &&Token| id == NAME || id == UNKNOWN || tagset.class(tag) == Class::Number;
            let sentences = shard
                .sentences()
                .filter(|it| it.len() <= LONGEST_SENTENCE)
                .map(|it| it.iter().map(token).collect_vec());
            sentences.filter(|it| it.iter().filter(is_odd).count() * ODD_EVERY <= it.len() + 1).collect_vec()
        };
        shards.scan("Reading sentences for the context model", read, |sentences| {
            sentences.into_iter().for_each(|sentence| corpus.by_length[sentence.len()].extend(sentence));
            Ok(())
        })?;
        for &(id, tag) in corpus.by_length.iter().flatten().step_by(1 + corpus.tokens() / 4_000_000) {
            let [all, told_apart] = &mut corpus.samples[usize::from(tag)];
            all.push(id);
            told_apart.extend(is_told_apart(id, words).then_some(id));
        }
        Ok(corpus)
    }

    pub fn tokens(&self) -> usize {
        self.by_length.iter().map(Vec::len).sum()
    }

    pub fn checksum(&self) -> u32 {
        let mut hasher = crc32fast::Hasher::new();
        for tokens in &self.by_length {
            hasher.update(&tokens.iter().flat_map(|&(id, tag)| [id as u8, (id >> 8) as u8, tag]).collect_vec());
        }
        hasher.finalize()
    }

    /// Every sentence once, in groups of one length, in random order.
    pub fn epoch(&self, number: u64) -> Vec<Vec<&[Token]>> {
        let (mut random, mut groups) = (Rng::with_seed(number), Vec::new());
        for (length, tokens) in self.by_length.iter().enumerate().skip(1) {
            let mut sentences = tokens.chunks(length).collect_vec();
            random.shuffle(&mut sentences);
            groups.extend(sentences.chunks(BATCH_TOKENS / length).map(<[_]>::to_vec));
        }
        random.shuffle(&mut groups);
        groups
    }

    pub fn batch(&self, sentences: &[&[Token]], random: &mut Rng) -> Batch {
        let (size, length) = (sentences.len(), sentences[0].len());
        let mut batch = Batch { size, tokens: vec![(BOUNDARY.into(), 0); size * (length + 2)], slots: Vec::new() };
        for (number, sentence) in sentences.iter().enumerate() {
            let rows = |start: usize, end: usize| [start * size + number, (length - end) * size + number];
            for (index, &(id, tag)) in sentence.iter().enumerate() {
                batch.tokens[(index + 1) * size + number] = self.misread((id, tag), random);
                let rivals = &self.samples[usize::from(tag)][1];
                let word = |at: usize| usize::from(if at == 0 { id } else { rivals[random.usize(..rivals.len())] });
                let words = (is_told_apart(id, self.words) && !rivals.is_empty()).then(|| std::array::from_fn(word));
                batch.slots.push(Slot { rows: rows(index, index + 1), class: class_of(id, tag).into(), words });
            }
            for gap in (0..=length).filter(|_| random.usize(..GAP_EVERY) == 0) {
                batch.slots.push(Slot { rows: rows(gap, gap), class: NOTHING.into(), words: None });
            }
        }
        batch
    }

    /// Learners misspell words and mistake small ones, and the tagger then goes wrong. The model must read past that.
    fn misread(&self, (id, tag): Token, random: &mut Rng) -> (usize, usize) {
        let id = match random.f32() {
            draw if draw < UNKNOWN_SHARE && id >= COMMON_WORDS / 4 => UNKNOWN,
            draw if draw > 1.0 - SWAPPED_SHARE => {
                random.choice(&self.samples[usize::from(tag)][0]).copied().unwrap_or(id)
            }
            _ => id,
        };
        (row_of(id, self.words), if random.f32() < UNTAGGED_SHARE { 0 } else { tag.into() })
    }
}
