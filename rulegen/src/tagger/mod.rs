//! Trains the tagger's hidden Markov model.

mod emissions;
mod transitions;

use std::collections::BTreeMap;

use anyhow::Result;
use itertools::Itertools;
use ngrammar::internal::tagger::{COST_PER_BIT, FORMAT, Tag};
use ngrammar::internal::text::Conventions;

use crate::lexicon::Lexicon;
use crate::treebank::Treebank;

/// The transition table grows with the square of this and more.
const MOST_STATES: usize = 170;
/// A stop word seen less often with a tag has too little syntax to learn.
const LEAST_STATE_COUNT: usize = 80;

/// The first states are the tags themselves. The rest are stop words with a tag.
struct States {
    tags: Vec<Tag>,
    by_word: BTreeMap<(String, Tag), usize>,
}

impl States {
    fn choose(treebank: &Treebank, conventions: &Conventions) -> Self {
        let pairs = treebank.sentences.iter().flatten().map(|(word, tag)| (word.to_lowercase(), *tag));
        let counts = pairs.filter(|(word, _)| conventions.stop_words.contains(word)).counts();
        let common = counts.into_iter().filter(|(_, count)| *count >= LEAST_STATE_COUNT);
        let mut states = Self { tags: (0..=Tag::MAX).take(treebank.tags.len()).collect(), by_word: BTreeMap::new() };
        let room = MOST_STATES.saturating_sub(states.tags.len());
        for (pair, _) in common.sorted_by(|a, b| b.1.cmp(&a.1).then(a.0.cmp(&b.0))).take(room) {
            states.tags.push(pair.1);
            states.by_word.insert(pair, states.tags.len() - 1);
        }
        states
    }

    fn of(&self, word: &str, tag: Tag) -> usize {
        self.by_word.get(&(word.to_lowercase(), tag)).copied().unwrap_or(tag.into())
    }
}

/// The bytes of a `.hmm` file.
pub fn train(treebank: &Treebank, lexicon: &Lexicon, conventions: &Conventions) -> Result<Vec<u8>> {
    let states = States::choose(treebank, conventions);
    let path = |sentence: &Vec<(String, Tag)>| sentence.iter().map(|(word, tag)| states.of(word, *tag)).collect_vec();
    let transitions = transitions::estimate(&treebank.sentences.iter().map(path).collect_vec(), &states.tags);
    let [words, suffixes, distributions] = emissions::estimate(treebank, lexicon, &states)?;
    let state_rows =
        states.tags.iter().zip(&transitions.priors).flat_map(|(&tag, &prior)| [tag, cost(prior)]).collect();
    let tags = treebank.tags.join("\n").into_bytes();
    Ok(FORMAT.write(&[tags, state_rows, transitions.rows, transitions.costs, words, suffixes, distributions]))
}

fn cost(probability: f64) -> u8 {
    (-probability.log2() * f64::from(COST_PER_BIT)).round() as u8
}

/// Witten-Bell interpolation: the more kinds of outcome were seen, the more weight `prior` keeps.
fn interpolate(counts: &[f64], prior: &[f64], weight_per_kind: f64) -> Vec<f64> {
    let total: f64 = counts.iter().sum();
    let weight = weight_per_kind * counts.iter().filter(|&&count| count > 0.0).count().max(1) as f64;
    counts.iter().zip(prior).map(|(count, prior)| (count + weight * prior) / (total + weight)).collect()
}

fn normalized(mut weights: Vec<f64>) -> Vec<f64> {
    let total = weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    weights.iter_mut().for_each(|weight| *weight /= total);
    weights
}
