//! Whether the right sentences are flagged, whatever is said about them: the measures of Konchady's section V.

use itertools::Itertools;
use ngrammar::Finding;
use serde::Serialize;

use super::gold::Labelled;
use super::{percent, rate};

#[derive(Serialize)]
pub struct SentenceScores {
    /// The paper's *a*: flagged, and wrong.
    pub caught: usize,
    /// Its *b*: flagged, but right.
    pub wrongly_flagged: usize,
    /// Its *c*: wrong, but not flagged.
    pub missed: usize,
    /// Its *d*: right, and not flagged.
    pub passed: usize,
    pub precision: Option<f64>,
    pub recall: Option<f64>,
    pub accuracy: Option<f64>,
}

/// Findings in the sentences that are right.
#[derive(Serialize)]
pub struct FalseAlarms {
    pub findings: usize,
    pub words: usize,
    pub per_1000_words: Option<f64>,
}

pub fn score(sentences: &[Labelled], flagged: impl Iterator<Item = bool>) -> SentenceScores {
    let outcomes = flagged.zip(sentences).counts_by(|(flagged, sentence)| (flagged, sentence.has_error));
    let [caught, wrongly_flagged, missed, passed] = [(true, true), (true, false), (false, true), (false, false)]
        .map(|outcome| outcomes.get(&outcome).copied().unwrap_or(0));
    SentenceScores {
        caught,
        wrongly_flagged,
        missed,
        passed,
        precision: percent(caught, caught + wrongly_flagged),
        recall: percent(caught, caught + missed),
        accuracy: percent(caught + passed, sentences.len()),
    }
}

/// Words are counted between spaces, so that the rate can be compared with another checker's.
pub fn false_alarms(sentences: &[Labelled], findings: &[Vec<Finding>]) -> FalseAlarms {
    let clean = || sentences.iter().zip(findings).filter(|(sentence, _)| !sentence.has_error);
    let words = clean().map(|(sentence, _)| sentence.text.split_whitespace().count()).sum();
    let findings = clean().map(|(_, found)| found.len()).sum();
    FalseAlarms { findings, words, per_1000_words: rate(findings, words, 1000.0) }
}

#[cfg(test)]
mod tests {
    use std::iter::repeat_n;

    use super::*;

    #[test]
    fn the_papers_counts_give_the_papers_scores() {
        let table = [(true, true, 15), (true, false, 4), (false, true, 15), (false, false, 66)];
        let (flagged, sentences): (Vec<_>, Vec<_>) = table
            .into_iter()
            .flat_map(|(flagged, has_error, count)| repeat_n((flagged, has_error), count))
            .map(|(flagged, has_error)| (flagged, Labelled { text: String::new(), has_error }))
            .unzip();
        let scores = score(&sentences, flagged.into_iter());
        assert_eq!((scores.precision, scores.recall, scores.accuracy), (Some(78.95), Some(50.0), Some(81.0)));
    }
}
