//! Measures the checker and the tagger against gold files.

mod align;
mod correct;
mod display;
mod edits;
mod gold;
mod pairs;
mod plot;
mod sentences;
mod sweep;
mod tagger;

use anyhow::Result;
use ngrammar::internal::base::rounded;
use ngrammar::internal::engine::orthography;
use ngrammar::{Checker, Finding, Options};
use rayon::prelude::*;
use serde::Serialize;

pub use gold::{Gold, GoldFormat};
pub use plot::write_plots;
pub use sweep::sweep;

/// Every score that the gold files allow.
#[derive(Default, Serialize)]
pub struct Evaluation {
    #[serde(skip_serializing_if = "Option::is_none")]
    sentences: Option<sentences::SentenceScores>,
    #[serde(skip_serializing_if = "Option::is_none")]
    false_alarms: Option<sentences::FalseAlarms>,
    #[serde(skip_serializing_if = "Option::is_none")]
    edits: Option<edits::EditScores>,
    #[serde(skip_serializing_if = "Option::is_none")]
    minimal_pairs: Option<pairs::PairScores>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tagger: Option<tagger::TaggerScores>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sweep: Option<sweep::Sweep>,
}

/// Checks each gold sentence as a document of its own, on the current thread pool.
pub fn measure(checker: &Checker, options: &Options, gold: &Gold, beta: f64) -> Result<Evaluation> {
    let mut evaluation = Evaluation::default();
    if !gold.tagged.is_empty() {
        evaluation.tagger = Some(tagger::score(checker, &gold.tagged)?);
    }
    if !gold.pairs.is_empty() {
        evaluation.minimal_pairs = Some(pairs::score(checker, options, &gold.pairs)?);
    }
    if !gold.labelled.is_empty() {
        let reports =
            gold.labelled.par_iter().map(|sentence| Ok(checker.check_with(&sentence.text, options)?.findings));
        let findings: Vec<Vec<Finding>> = reports.collect::<Result<_>>()?;
        let flagged = findings.iter().map(|found| !found.is_empty());
        evaluation.sentences = Some(sentences::score(&gold.labelled, flagged));
        evaluation.false_alarms = Some(sentences::false_alarms(&gold.labelled, &findings));
        if !gold.corrected.is_empty() {
            let proposals = findings.iter().map(|found| found.iter().filter_map(correct::Proposal::of).collect());
            evaluation.edits = Some(edits::score(gold.corrected.iter().zip(proposals), orthography(checker), beta));
        }
    }
    Ok(evaluation)
}

/// How many there are in each `unit` of the whole, or nothing where there is no whole.
fn rate(part: usize, whole: usize, unit: f64) -> Option<f64> {
    (whole > 0).then(|| rounded(unit * part as f64 / whole as f64, 2))
}

fn percent(part: usize, whole: usize) -> Option<f64> {
    rate(part, whole, 100.0)
}
