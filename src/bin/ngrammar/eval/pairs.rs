//! Whether the checker tells apart two sentences that differ in one error.

use std::collections::BTreeMap;

use anyhow::Result;
use itertools::Itertools;
use ngrammar::{Checker, Options};
use rayon::prelude::*;
use serde::Serialize;

use super::gold::Pair;
use super::percent;

#[derive(Serialize)]
pub struct PairScores {
    #[serde(flatten)]
    pub overall: Shares,
    pub by_paradigm: BTreeMap<String, Shares>,
}

#[derive(Serialize)]
pub struct Shares {
    pub pairs: usize,
    /// The bad sentence's most confident finding is more confident than the good one's.
    pub right: usize,
    pub accuracy: Option<f64>,
    /// At the chosen level, the bad sentence has a finding and the good one has none.
    pub only_bad_flagged: usize,
    pub only_bad_flagged_share: Option<f64>,
}

#[derive(Clone, Copy)]
struct PairOutcome {
    is_right: bool,
    only_bad_flagged: bool,
}

pub fn score(checker: &Checker, options: &Options, pairs: &[Pair]) -> Result<PairScores> {
    let mut uncut = options.clone();
    (uncut.min_confidence, uncut.threshold) = (Some(0.0), None);
    let top_confidence = |text: &str, options: &Options| -> Result<Option<f32>> {
        Ok(checker.check_with(text, options)?.findings.iter().map(|finding| finding.confidence).reduce(f32::max))
    };
    let judge = |Pair { good, bad, .. }: &Pair| {
        Ok(PairOutcome {
            // No finding ranks below every finding, and a tie is wrong.
            is_right: top_confidence(bad, &uncut)? > top_confidence(good, &uncut)?,
            only_bad_flagged: top_confidence(bad, options)?.is_some() && top_confidence(good, options)?.is_none(),
        })
    };
    let verdicts: Vec<PairOutcome> = pairs.par_iter().map(judge).collect::<Result<_>>()?;
    let named = pairs.iter().zip(&verdicts).filter_map(|(pair, &verdict)| Some((pair.paradigm.clone()?, verdict)));
    let by_paradigm = named.into_group_map().into_iter().map(|(name, group)| (name, Shares::of(&group))).collect();
    Ok(PairScores { overall: Shares::of(&verdicts), by_paradigm })
}

impl Shares {
    fn of(verdicts: &[PairOutcome]) -> Self {
        let pairs = verdicts.len();
        let right = verdicts.iter().filter(|verdict| verdict.is_right).count();
        let only_bad_flagged = verdicts.iter().filter(|verdict| verdict.only_bad_flagged).count();
        let (accuracy, only_bad_flagged_share) = (percent(right, pairs), percent(only_bad_flagged, pairs));
        Self { pairs, right, accuracy, only_bad_flagged, only_bad_flagged_share }
    }
}
