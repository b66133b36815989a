//! Solves gap exercises, and searches the word counts.

mod candidates;
mod category;
mod evidence;
mod parse;
mod query;
mod score;
mod search;
mod solve;

use std::ops::Range;

use crate::base::{Error, Evidence};
use crate::engine::Checker;
use parse::Exercise;

/// One gap of an exercise, solved.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Gap {
    /// The bytes of the exercise that mark the gap, with its braces or underscores.
    pub span: Range<usize>,
    /// What can stand there, best first. Never empty.
    pub answers: Vec<Answer>,
}

/// One way to fill a gap.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    /// The text that takes the place of the gap. It is empty for an empty option.
    pub text: String,
    /// Its share among the gap's answers, from 0 to 1, when every other gap has its best answer.
    pub probability: f32,
    /// The counts and scores behind it.
    pub evidence: Vec<Evidence>,
}

/// A row of words that matches a query.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Ngram {
    /// The words, in small letters and separated by spaces.
    pub text: String,
    /// How often the corpus has it. Large counts are approximate.
    pub count: u64,
    /// Its part of the counts of all the matches, from 0 to 1.
    pub share: f32,
}

impl Checker {
    /// Solves the gaps of an exercise together, and returns them in text order.
    ///
    /// `{of,on}` is a choice, `{eat}` asks for a form of the word, and `___` for any word.
    ///
    /// ```
    /// # #[cfg(feature = "english")] {
    /// let gaps = ngrammar::Checker::new("en")?.solve("It depends {of,on} you.")?;
    /// assert_eq!(gaps[0].answers[0].text, "on");
    /// # }
    /// # Ok::<(), ngrammar::Error>(())
    /// ```
    pub fn solve(&self, exercise: &str) -> Result<Vec<Gap>, Error> {
        self.with_analyzer(|analyzer| solve::solve(analyzer, &Exercise::parse(exercise, None, &analyzer.store)?))
    }

    /// As [`Checker::solve`], but each `___` is filled from a list of words and classes, such as `in,on` or `$PREP`.
    pub fn solve_from(&self, exercise: &str, list: &str) -> Result<Vec<Gap>, Error> {
        self.with_analyzer(|analyzer| solve::solve(analyzer, &Exercise::parse(exercise, Some(list), &analyzer.store)?))
    }

    /// Finds the n-grams of up to five words that match a query, commonest first.
    ///
    /// `*` is any word, `a/b` is either word, `$CLASS` is any word of a class, and `?` before a term makes it optional.
    /// A query that would take too long is refused.
    pub fn search_ngrams(&self, query: &str) -> Result<Vec<Ngram>, Error> {
        self.with_analyzer(|analyzer| search::search(&analyzer.store.data, &query::patterns(query, &analyzer.store)?))
    }
}
