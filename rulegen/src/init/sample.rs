//! The treebank that a recipe is drafted from.

use std::cmp::Reverse;
use std::hash::Hash;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use ngrammar::internal::corpus::{TaggedFormat, TaggedToken, lines, read_tagged};

pub struct Sample {
    pub tokens: Vec<TaggedToken>,
    /// The last token of each sentence.
    pub last_words: Vec<String>,
    /// Each use of a multiword token, with its words, in small letters.
    pub multiwords: Vec<(String, Vec<String>)>,
}

impl Sample {
    pub fn read(path: &Path) -> Result<Self> {
        let name = path.display();
        let sentences = read_tagged(path, TaggedFormat::Conllu).context("cannot read the treebank as CoNLL-U")?;
        ensure!(!sentences.is_empty(), "{name} has no sentences");
        let last_words = sentences.iter().filter_map(|tokens| Some(tokens.last()?.word.to_lowercase())).collect();
        let tokens = sentences.into_iter().flatten().collect_vec();
        if let Some(token) = tokens.iter().find(|token| matches!(upos(token), "" | "_")) {
            anyhow::bail!("{name}: “{}” has no UPOS tag (column 4), and every word needs one", token.word);
        }
        Ok(Self { tokens, last_words, multiwords: multiwords(path)? })
    }

    pub fn has_lemmas(&self) -> bool {
        self.tokens.iter().any(|token| token.lemma.is_some())
    }
}

pub fn upos(token: &TaggedToken) -> &str {
    token.universal.split('|').next().unwrap_or_default()
}

pub fn feature<'a>(token: &'a TaggedToken, name: &str) -> Option<&'a str> {
    token.universal.split('|').find_map(|part| part.strip_prefix(name)?.strip_prefix('='))
}

/// The different items with their counts, commonest first.
pub fn ranked<T: Ord + Hash>(items: impl Iterator<Item = T>) -> Vec<(T, usize)> {
    items.counts().into_iter().sorted_by(|a, b| (Reverse(a.1), &a.0).cmp(&(Reverse(b.1), &b.0))).collect()
}

fn multiwords(path: &Path) -> Result<Vec<(String, Vec<String>)>> {
    let mut found: Vec<(String, Vec<String>)> = Vec::new();
    // The number of the last word of the multiword token that is being read.
    let mut last = None;
    for line in lines(path)? {
        let (_, line) = line?;
        let Some((id, word)) = line.split('\t').next_tuple().filter(|_| !line.starts_with('#')) else {
            last = None;
            continue;
        };
        if let Some((_, end)) = id.split_once('-') {
            last = end.parse::<u32>().ok();
            found.push((word.to_lowercase(), Vec::new()));
        } else if let (Ok(number), Some((_, words))) = (id.parse::<u32>(), found.last_mut()) {
            words.extend(last.filter(|&last| number <= last).map(|_| word.to_lowercase()));
        }
    }
    Ok(found)
}
