//! Counts many phrases in one pass over the plain text.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use itertools::Itertools;
use ngrammar::internal::base::write_whole;
use ngrammar::internal::corpus::lines;
use ngrammar::internal::text::{Conventions, lowercase, sentences, written_words};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::progress;
use crate::shards::HeldOut;

/// How often a phrase stands in the text, and how often all in small letters.
pub type Count = [u32; 2];

/// A tree of phrases, word by word.
#[derive(Default)]
pub struct Tally {
    words: FxHashMap<String, u32>,
    /// From a node and a word to the next node. The root is 0.
    steps: FxHashMap<(u32, u32), u32>,
    /// Tells one set of phrases from another.
    sum: crc32fast::Hasher,
}

impl Tally {
    /// The index that the count of a phrase in small letters will have.
    pub fn add(&mut self, phrase: &str) -> usize {
        self.sum.update(format!("{phrase}\n").as_bytes());
        phrase.split(' ').fold(0, |node, word| {
            let (new_word, new_node) = (self.words.len() as u32, self.steps.len() as u32 + 1);
            *self.steps.entry((node, *self.words.entry(word.into()).or_insert(new_word))).or_insert(new_node)
        }) as usize
    }

    /// Keeps a checkpoint in `work`.
    pub fn count(mut self, files: &[PathBuf], conventions: &Conventions, work: &Path) -> Result<Vec<Count>> {
        self.sum.update(format!("{files:?}").as_bytes());
        let checkpoint = work.join(format!("phrases-1-{:08x}", self.sum.clone().finalize()));
        if let Some(bytes) = std::fs::read(&checkpoint).ok().filter(|bytes| bytes.len() == 8 * (self.steps.len() + 1)) {
            return Ok(bytes
                .as_chunks()
                .0
                .iter()
                .map(|&digits| u32::from_le_bytes(digits))
                .tuples::<(_, _)>()
                .map(Count::from)
                .collect());
        }
        let bar = progress::bar("Counting the phrases", files.len());
        let count = |file: &PathBuf| self.count_in(file, conventions).inspect(|_| bar.inc(1));
        let parts: Vec<_> = files.par_iter().with_max_len(1).map(count).collect::<Result<_>>()?;
        let sum = |node: usize| [0, 1].map(|kind| parts.iter().map(|part| part[node][kind]).sum());
        let counts = (0..=self.steps.len()).map(sum).collect_vec();
        let bytes = counts.as_flattened().iter().flat_map(|count: &u32| count.to_le_bytes()).collect_vec();
        write_whole(&checkpoint, &bytes).with_context(|| checkpoint.display().to_string())?;
        Ok(counts)
    }

    fn count_in(&self, file: &Path, conventions: &Conventions) -> Result<Vec<Count>> {
        let mut counts = vec![[0; 2]; self.steps.len() + 1];
        for line in lines(file)?.filter_ok(|(number, _)| !HeldOut::may_take(*number)) {
            let (_, line) = line?;
            for sentence in sentences(&line, conventions) {
                let known =
                    |text: &str| Some((*self.words.get(&*lowercase(text))?, !text.contains(char::is_uppercase)));
                let words = written_words(&line, &sentence.tokens).iter().map(|word| known(&word.text)).collect_vec();
                for start in 0..words.len() {
                    let (mut node, mut is_small) = (0, true);
                    for &(word, is_own_small) in words[start..].iter().map_while(Option::as_ref) {
                        let Some(&next) = self.steps.get(&(node, word)) else { break };
                        (node, is_small) = (next, is_small && is_own_small);
                        counts[node as usize][0] += 1;
                        counts[node as usize][1] += u32::from(is_small);
                    }
                }
            }
        }
        Ok(counts)
    }
}
