//! The tagged corpora of a recipe, spelled as the checker's tokenizer would spell them.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use ngrammar::internal::corpus::{TaggedToken, read_tagged};
use ngrammar::internal::tagger::Tag;
use ngrammar::internal::text::Conventions;
use regex::Regex;

use crate::progress;
use crate::recipe::{Recipe, TaggedCorpus};

pub struct Treebank {
    /// The tags' names. The first is the sentence boundary.
    pub tags: Vec<String>,
    pub sentences: Vec<Vec<(String, Tag)>>,
    /// The indexes of those that are kept out of the counts.
    pub held_out: Vec<Range<usize>>,
    /// The tokens of the corpora that serve only for rare words.
    pub loose_words: Vec<(String, Tag)>,
    /// Each form, lemma and tag that was seen.
    pub lemmas: BTreeSet<(String, String, Tag)>,
    /// What `rewrite_tags` made of each tag that it changed.
    pub rewritten: BTreeMap<String, String>,
}

impl Treebank {
    pub fn read(recipe: &Recipe, dir: &Path, conventions: &Conventions) -> Result<Self> {
        let (mut whole, mut loose, mut held_out) = (Vec::new(), Vec::new(), Vec::new());
        let mut rewritten = BTreeMap::new();
        for corpus in &recipe.corpora.tagged {
            let start = whole.len();
            if corpus.rare_words_only { &mut loose } else { &mut whole }.extend(read_corpus(
                corpus,
                &recipe.corpora.tag_features,
                dir,
                conventions,
                &mut rewritten,
            )?);
            held_out.extend(corpus.held_out.then_some(start..whole.len()));
        }
        let names = whole.iter().flatten().map(|token| &token.tag);
        // The lexicon can have forms that are too rare for the treebank.
        let described = recipe.tags.keys().filter(|_| !recipe.lexicon.forms.is_empty());
        let names = names.chain(described).unique().sorted().cloned();
        let tags = std::iter::once("START".to_owned()).chain(names).collect_vec();
        ensure!(tags.len() > 1, "the tagged corpora have no sentence to learn from");
        ensure!(
            tags.len() <= 256,
            "the corpora have {} tags and 255 fit; merge some with rewrite_tags",
            tags.len() - 1
        );
        ensure!(!tags[1..].iter().any(|tag| tag == "START" || tag == "END"), "the tags START and END are reserved");
        let numbers: BTreeMap<_, _> = tags.iter().zip(0..=Tag::MAX).skip(1).collect();
        let numbered = |token: &TaggedToken| Some((token.word.clone(), *numbers.get(&token.tag)?));
        let lemma = |token: &TaggedToken| {
            Some((token.word.to_lowercase(), token.lemma.as_ref()?.to_lowercase(), *numbers.get(&token.tag)?))
        };
        Ok(Self {
            sentences: whole.iter().map(|sentence| sentence.iter().filter_map(numbered).collect()).collect(),
            loose_words: loose.iter().flatten().filter_map(numbered).collect(),
            lemmas: whole.iter().flatten().filter_map(lemma).collect(),
            held_out,
            rewritten,
            tags,
        })
    }

    /// The number of a tag that the recipe names under `key`.
    pub fn tag(&self, name: &str, key: &str) -> Result<Tag> {
        let found = self.tags.iter().position(|tag| tag == name);
        Ok(found.with_context(|| format!("the recipe's {key} names the tag {name}, which the corpora lack"))? as Tag)
    }
}

/// Applies a corpus's `rewrite_tags` to a tag.
pub fn tag_rewriter(corpus: &TaggedCorpus) -> Result<impl FnMut(&str) -> String + use<>> {
    let compile = |(pattern, to): &(String, String)| match Regex::new(pattern) {
        Ok(regex) => Ok((regex, to.clone())),
        Err(error) => {
            anyhow::bail!("rewrite_tags “{pattern}”: {}", error.to_string().lines().last().unwrap_or_default())
        }
    };
    let rewrites: Vec<_> = corpus.rewrite_tags.iter().map(compile).try_collect()?;
    let mut known = BTreeMap::new();
    Ok(move |tag: &str| {
        let rewrite =
            |tag: &String| rewrites.iter().fold(tag.clone(), |tag, (regex, to)| regex.replace_all(&tag, to).into());
        known.entry(tag.to_owned()).or_insert_with_key(rewrite).clone()
    })
}

fn read_corpus(
    corpus: &TaggedCorpus,
    features: &[String],
    dir: &Path,
    conventions: &Conventions,
    rewritten: &mut BTreeMap<String, String>,
) -> Result<Vec<Vec<TaggedToken>>> {
    let mut rewrite = tag_rewriter(corpus)?;
    let mut sentences = Vec::new();
    for path in &corpus.paths {
        progress::say(format_args!("Reading {}", path.display()));
        sentences.extend(read_tagged(&dir.join(path), corpus.format)?);
    }
    for sentence in &mut sentences {
        // A tagger that learned the corpus's typos would explain the same typos away.
        let written = sentence
            .iter()
            .map(|token| token.correct_form.as_ref().filter(|form| !form.contains(' ')).unwrap_or(&token.word));
        let words =
            conventions.respell(&written.map(String::as_str).collect_vec()).into_iter().map(String::from).collect_vec();
        for (token, word) in sentence.iter_mut().zip(words) {
            let original = token.tag_with(features);
            token.tag = rewrite(&original);
            if token.tag != original {
                rewritten.entry(original).or_insert_with(|| token.tag.clone());
            }
            token.word = word;
        }
        sentence.retain(|token| !token.tag.is_empty());
    }
    sentences.retain(|sentence| !sentence.is_empty());
    Ok(sentences)
}
