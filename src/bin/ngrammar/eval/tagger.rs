//! How often the tagger agrees with a treebank, given the treebank's own tokens.

use anyhow::Result;
use ngrammar::Checker;
use ngrammar::internal::corpus::TaggedToken;
use ngrammar::internal::tasks::gold_tags;
use rayon::prelude::*;
use serde::Serialize;

use super::percent;

#[derive(Serialize)]
pub struct TaggerScores {
    pub tokens: usize,
    pub right: usize,
    pub accuracy: Option<f64>,
}

pub fn score(checker: &Checker, sentences: &[Vec<TaggedToken>]) -> Result<TaggerScores> {
    let tag_of = gold_tags(checker)?;
    let count_right = |sentence: &Vec<TaggedToken>| {
        let words: Vec<&str> = sentence.iter().map(|token| token.word.as_str()).collect();
        Ok(checker.tag_tokens(&words)?.iter().zip(sentence).filter(|(tag, gold)| **tag == tag_of(gold)).count())
    };
    let right = sentences.par_iter().map(count_right).sum::<Result<usize>>()?;
    let tokens = sentences.iter().map(Vec::len).sum();
    Ok(TaggerScores { tokens, right, accuracy: percent(right, tokens) })
}
