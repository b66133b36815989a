//! The corpus after tagging, in pieces on disk, so that its size is not bound by memory.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use itertools::Itertools;
use ngrammar::internal::base::write_whole;
use ngrammar::internal::corpus::lines;
use ngrammar::internal::tagger::{Lattice, Position, Tag, Tagger};
use ngrammar::internal::text::{Conventions, sentences};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::progress;
use crate::recipe::Recipe;
use crate::treebank::Treebank;

const SHARD_BYTES: usize = 4 << 20;

/// A word's index in its shard, and its tag.
#[derive(Clone, Copy, PartialEq)]
pub struct Token(u32);

impl Token {
    const END: Self = Self(0);

    pub fn word(self) -> usize {
        (self.0 >> 8) as usize
    }

    pub fn tag(self) -> Tag {
        self.0 as Tag
    }
}

/// Some tagged sentences, with a vocabulary of their own.
#[derive(Default)]
pub struct Shard {
    pub words: Vec<String>,
    tokens: Vec<Token>,
    indexes: FxHashMap<String, u32>,
}

impl Shard {
    pub fn sentences(&self) -> impl Iterator<Item = &[Token]> {
        self.tokens.split(|&token| token == Token::END).filter(|sentence| !sentence.is_empty())
    }

    fn index(&mut self, word: &str) -> usize {
        if let Some(&index) = self.indexes.get(word) {
            return index as usize;
        }
        self.indexes.insert(word.into(), self.words.len() as u32);
        self.words.push(word.into());
        self.words.len() - 1
    }

    fn push(&mut self, sentence: impl IntoIterator<Item = (usize, Tag)>) {
        self.tokens.extend(sentence.into_iter().map(|(word, tag)| Token((word as u32) << 8 | u32::from(tag))));
        self.tokens.push(Token::END);
    }

    /// The words a line each, a byte that no text has, then the tokens.
    fn write(&self, path: &Path) -> Result<()> {
        let words = self.words.iter().flat_map(|word| word.bytes().chain([b'\n'])).chain([0xff]);
        let bytes = words.chain(self.tokens.iter().flat_map(|token| token.0.to_le_bytes())).collect_vec();
        write_whole(path, &bytes).with_context(|| path.display().to_string())
    }

    fn read(path: &Path) -> Result<Self> {
        let bytes = std::fs::read(path).with_context(|| path.display().to_string())?;
        let damaged = || format!("{}: the checkpoint is damaged; remove it", path.display());
        let end = bytes.iter().position(|&byte| byte == 0xff).with_context(damaged)?;
        let words =
            str::from_utf8(&bytes[..end]).with_context(damaged)?.split_terminator('\n').map(String::from).collect_vec();
        let tokens =
            bytes[end + 1..].as_chunks().0.iter().map(|&digits| Token(u32::from_le_bytes(digits))).collect_vec();
        anyhow::ensure!(tokens.iter().all(|token| token.word() < words.len()), damaged());
        Ok(Self { words, tokens, indexes: FxHashMap::default() })
    }
}

/// Picks the lines of a plain text that are kept out of all counts, for the confidence model to be fitted on.
pub struct HeldOut {
    bytes_left: usize,
}

impl HeldOut {
    pub fn new(recipe: &Recipe) -> Self {
        Self { bytes_left: recipe.fit.as_ref().map_or(0, |fit| fit.held_out_bytes) }
    }

    pub fn is_full(&self) -> bool {
        self.bytes_left == 0
    }

    /// Lines go in runs, since the rest of a document would give its words away. The proofreader's trainer skips them too.
    pub fn may_take(number: usize) -> bool {
        (number / 100).is_multiple_of(8)
    }

    pub fn takes(&mut self, number: usize, line: &str) -> bool {
        let takes = !self.is_full() && Self::may_take(number);
        if takes {
            self.bytes_left = self.bytes_left.saturating_sub(line.len());
        }
        takes
    }
}

pub struct Shards(Vec<PathBuf>);

impl Shards {
    /// Writes the treebank as it is and the plain text as the tagger tags it. `key` must change with the tagger and
    /// the tokenizer's data: a shard whose text and key are as before is not tagged again.
    pub fn build(
        recipe: &Recipe,
        dir: &Path,
        treebank: &Treebank,
        tagger: &Tagger,
        key: u32,
        work: &Path,
    ) -> Result<Self> {
        let mut gold = Shard::default();
        let is_counted = |(number, _): &(usize, _)| !treebank.held_out.iter().any(|range| range.contains(number));
        for (_, sentence) in treebank.sentences.iter().enumerate().filter(is_counted) {
            let tokens = sentence.iter().map(|(word, tag)| (gold.index(word), *tag)).collect_vec();
            gold.push(tokens);
        }
        let mut paths = vec![work.join("treebank.shard")];
        gold.write(&paths[0])?;
        let conventions = recipe.conventions()?;
        let files = recipe.corpora.plain.iter().flat_map(|files| &files.paths).map(|path| dir.join(path)).collect_vec();
        // Open them all first, so that a missing one does not end the build late.
        let readers: Vec<_> = files.iter().map(|path| lines(path)).try_collect()?;
        let bar = progress::bar("Tagging the plain text", files.len());
        let tag_file = |mut lines: ngrammar::internal::corpus::Lines| {
            let (mut written, mut held_out) = (Vec::new(), HeldOut::new(recipe));
            loop {
                let mut text = String::new();
                while let Some((number, line)) =
                    (text.len() < SHARD_BYTES).then(|| lines.next()).flatten().transpose()?
                {
                    if !held_out.takes(number, &line) {
                        text.extend([&line, "\n\n"]);
                    }
                }
                if text.is_empty() {
                    bar.inc(1);
                    return Ok(written);
                }
                let path =
                    work.join(format!("{key:08x}-{:08x}-{}.shard", crc32fast::hash(text.as_bytes()), text.len()));
                if !path.exists() {
                    tag(&text, tagger, &conventions).write(&path)?;
                }
                written.push(path);
            }
        };
        let written: Vec<_> = readers.into_par_iter().with_max_len(1).map(tag_file).collect::<Result<_>>()?;
        paths.extend(written.into_iter().flatten());
        Ok(Self(paths))
    }

    /// Reads each shard on some thread, and hands what `read` makes of it to `merge`, in order.
    pub fn scan<T: Send>(
        &self,
        step: &str,
        read: impl Fn(&Shard) -> T + Sync,
        mut merge: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let bar = progress::bar(step, self.0.len());
        for batch in self.0.chunks(rayon::current_num_threads()) {
            let results: Vec<_> = batch.par_iter().map(|path| Ok(read(&Shard::read(path)?))).collect::<Result<_>>()?;
            results.into_iter().try_for_each(&mut merge)?;
            bar.inc(batch.len() as u64);
        }
        Ok(())
    }
}

fn tag(text: &str, tagger: &Tagger, conventions: &Conventions) -> Shard {
    let (mut shard, mut lattice) = (Shard::default(), Lattice::default());
    let mut candidates = FxHashMap::default();
    for sentence in sentences(text, conventions).filter(|sentence| !sentence.fragment) {
        let befores = std::iter::once(None).chain(sentence.tokens.iter().map(|token| Some(&*token.text)));
        let keys = sentence
            .tokens
            .iter()
            .zip(befores)
            .map(|(token, before)| (shard.index(&token.text), Position::after(before)));
        let keys = keys.collect_vec();
        for &(word, position) in &keys {
            candidates.entry((word, position)).or_insert_with(|| tagger.candidates(&shard.words[word], position));
        }
        let tagged = tagger.decode(&keys.iter().map(|key| &*candidates[key]).collect_vec(), &mut lattice);
        shard.push(keys.iter().zip(tagged).map(|(&(word, _), tagged)| (word, tagged.tag)));
    }
    shard
}
