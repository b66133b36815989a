//! The states that a word can have: from the corpus and the lexicon where it is known, else from its ending.

use std::borrow::Cow;
use std::sync::LazyLock;

use super::{COST_PER_BIT, Tagger};
use crate::text::{capitalize, is_all_capitals, is_capitalized, lowercase};

/// States this many times less likely than a word's best are not tried.
const RAREST_SHARE: f32 = 1.0 / 2000.0;
const MOST_CANDIDATES: usize = 10;
const LONGEST_SUFFIX: usize = 6;

/// The chance that each cost stands for.
static CHANCES: LazyLock<[f32; 256]> =
    LazyLock::new(|| std::array::from_fn(|cost| (-(cost as f32) / COST_PER_BIT).exp2()));

/// A state that a word can have.
#[derive(Debug, Clone, Copy)]
pub struct Candidate {
    pub(crate) state: u8,
    /// The cost of the word in this state, up to a constant for the word.
    pub(crate) cost: i32,
}

/// Whether a capital on a word says anything about it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Position {
    /// First in a sentence or a quotation.
    Initial,
    /// Anywhere else.
    Inner,
}

impl Position {
    /// The position of a word, given the token before it.
    pub fn after(previous: Option<&str>) -> Self {
        match previous {
            None | Some("\"" | ":" | "(" | "¿" | "¡" | "«" | "-" | "--" | "*") => Self::Initial,
            Some(_) => Self::Inner,
        }
    }
}

/// The word as the model knows it: every digit is a zero.
pub fn shape(word: &str) -> Cow<'_, str> {
    let is_digit = |c: char| c.is_ascii_digit();
    if word.contains(is_digit) { word.replace(is_digit, "0").into() } else { word.into() }
}

/// A letter for the word's look, then its last characters backwards. Each prefix of this is a key of the suffix model.
pub fn suffix_key(word: &str) -> String {
    let look = match word {
        _ if word.starts_with(|c: char| c.is_ascii_digit()) => 'd',
        _ if !word.contains(char::is_alphabetic) => 'm',
        _ if word.contains('@') || word.contains("://") || word.starts_with("www.") => 'a',
        _ if is_all_capitals(word) => 'A',
        _ if is_capitalized(word) => 'C',
        _ if word.contains('-') => 'h',
        _ => 'l',
    };
    std::iter::once(look).chain(shape(word).chars().rev().take(LONGEST_SUFFIX).flat_map(char::to_lowercase)).collect()
}

impl Tagger {
    /// The states that a word can have, likeliest first. Never empty.
    pub fn candidates(&self, word: &str, position: Position) -> Vec<Candidate> {
        let mut mass = vec![0.0; self.states.len()];
        let word = shape(word);
        let small = lowercase(&word);
        let seen = self.add_word(&mut mass, &word, |count| count);
        if small == word {
            if !seen {
                // A name without its capital is still a name.
                let is_name = self.add_word(&mut mass, &capitalize(&word), |count| count.min(2.0));
                self.add_guess(&mut mass, &word, if is_name { 0.5 } else { 1.0 });
            }
        } else {
            let says_little = position == Position::Initial || is_all_capitals(&word);
            let weight = |count: f32| if says_little { count } else { 0.15 * count.ln_1p() };
            let is_common = self.add_word(&mut mass, &small, weight);
            if is_all_capitals(&word) {
                self.add_word(&mut mass, &capitalize(&small), |count| count);
            }
            self.add_guess(&mut mass, &word, if says_little && is_common { 0.15 } else { 0.6 });
        }
        self.likeliest(&mass)
    }

    fn likeliest(&self, mass: &[f32]) -> Vec<Candidate> {
        let best = mass.iter().copied().fold(0.0, f32::max);
        let mut states: Vec<_> = (1..mass.len()).filter(|&state| mass[state] > best * RAREST_SHARE).collect();
        states.sort_by(|&a, &b| mass[b].total_cmp(&mass[a]));
        // Bayes' rule turns the chance of the state given the word into that of the word given the state.
        let cost = |state: usize| (COST_PER_BIT * (best / mass[state]).log2()) as i32 - i32::from(self.states[state].1);
        let found =
            states.iter().take(MOST_CANDIDATES).map(|&state| Candidate { state: state as u8, cost: cost(state) });
        if states.is_empty() { vec![Candidate { state: 1, cost: 0 }] } else { found.collect() }
    }

    fn add_word(&self, mass: &mut [f32], word: &str, weight: impl Fn(f32) -> f32) -> bool {
        self.words.get(word).inspect(|&offset| self.add(mass, offset, weight)).is_some()
    }

    fn add_guess(&self, mass: &mut [f32], word: &str, weight: f32) {
        let key = suffix_key(word);
        if let Some(offset) = (0..=key.len()).rev().find_map(|length| self.suffixes.get(&key.as_bytes()[..length])) {
            self.add(mass, offset, |_| weight);
        }
    }

    /// Adds a stored distribution, weighted by a function of how often it was seen.
    fn add(&self, mass: &mut [f32], offset: u64, weight: impl Fn(f32) -> f32) {
        let Some([count, length, pairs @ ..]) = self.distributions.get(offset as usize..) else { return };
        let weight = weight((f32::from(*count) / COST_PER_BIT).exp2());
        for &[state, cost] in pairs.as_chunks().0.iter().take(usize::from(*length)) {
            if let Some(share) = mass.get_mut(usize::from(state)) {
                *share += weight * CHANCES[usize::from(cost)];
            }
        }
    }
}
