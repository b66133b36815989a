//! The sentence-level scores at a range of cuts, which the plots are drawn from.

use anyhow::Result;
use ngrammar::{Checker, Options};
use rayon::prelude::*;
use serde::Serialize;

use super::gold::Labelled;
use super::sentences::{self, SentenceScores};

const STEPS: u8 = 20;

/// The option that a sweep varies.
#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Cut {
    MinConfidence,
    Threshold,
}

impl Cut {
    pub fn title(self) -> &'static str {
        match self {
            Self::MinConfidence => "Least confidence",
            Self::Threshold => "Likelihood threshold",
        }
    }
}

#[derive(Serialize)]
pub struct Sweep {
    pub option: Cut,
    /// In rising order of the cut, from 0.
    pub points: Vec<Point>,
}

#[derive(Serialize)]
pub struct Point {
    pub cut: f32,
    #[serde(flatten)]
    pub scores: SentenceScores,
}

/// Varies the least confidence from 0 to 1. With a threshold, varies that from 0 to a round number at least twice it.
pub fn sweep(checker: &Checker, options: &Options, sentences: &[Labelled]) -> Result<Sweep> {
    let (option, highest) = match options.threshold {
        Some(threshold) => (Cut::Threshold, 10.0 * (threshold / 5.0).ceil().clamp(1.0, 1e6)),
        None => (Cut::MinConfidence, 1.0),
    };
    let mut options = options.clone();
    let mut flagged = vec![true; sentences.len()];
    let mut points = Vec::new();
    for step in 0..=STEPS {
        let cut = highest * f32::from(step) / f32::from(STEPS);
        match option {
            Cut::MinConfidence => options.min_confidence = Some(cut),
            Cut::Threshold => options.threshold = Some(cut),
        }
        // A sentence that passes at one cut passes at every higher one, and need not be checked again.
        flagged.par_iter_mut().zip(sentences).filter(|(flagged, _)| **flagged).try_for_each(
            |(flagged, sentence)| {
                checker.check_with(&sentence.text, &options).map(|report| *flagged = !report.findings.is_empty())
            },
        )?;
        points.push(Point { cut, scores: sentences::score(sentences, flagged.iter().copied()) });
    }
    Ok(Sweep { option, points })
}
