//! Sets the strictness levels from findings on cases that the model was not fitted on.

use std::collections::{BTreeMap, HashMap};

use anyhow::Result;
use itertools::Itertools;
use ngrammar::Strictness;
use ngrammar::internal::decide::{Taken, pool};
use rusqlite::Connection;

use super::examples::Case;
use super::model::Trial;
use crate::recipe::Recipe;
use crate::tables::rounded;
use crate::{database, progress};

/// A score with this share of the best is as good, within the noise of a small test set.
const PLATEAU: f32 = 0.99;

/// The findings of some cases, from the most confident, each with whether it is right.
#[derive(Default)]
pub struct Findings {
    ranked: Vec<(f32, bool)>,
    errors: usize,
    words: usize,
}

impl Findings {
    /// `confidences` has one value for each of the case's examples.
    pub fn add(&mut self, case: &Case, confidences: impl Iterator<Item = f32>) {
        let mut confidences = confidences.collect_vec();
        pool(&case.examples.iter().map(|example| example.pool).collect_vec(), &mut confidences);
        let mut taken: HashMap<usize, Taken> = HashMap::new();
        for (example, confidence) in case.examples.iter().zip(confidences).sorted_by(|a, b| b.1.total_cmp(&a.1)) {
            if taken.entry(example.sentence.start).or_default().admit(example.claim.clone(), example.span.clone()) {
                self.ranked.push((confidence, example.label == 1.0));
            }
        }
        (self.errors, self.words) = (self.errors + case.errors, self.words + case.words);
    }

    /// How many findings there are at a cut, and how many of them are right.
    fn at(&self, cut: f32) -> (f32, f32) {
        let found = || self.ranked.iter().filter(|(confidence, _)| *confidence >= cut);
        (found().count() as f32, found().filter(|(_, is_right)| *is_right).count() as f32)
    }

    pub fn false_alarms(&self, cut: f32) -> f32 {
        let (found, right) = self.at(cut);
        1000.0 * (found - right) / self.words.max(1) as f32
    }

    pub fn f_score(&self, cut: f32, beta: f32) -> f32 {
        let (found, right) = self.at(cut);
        100.0 * (1.0 + beta * beta) * right / (beta * beta * self.errors as f32 + found).max(1.0)
    }

    /// The lowest cut that keeps to a rate of false alarms in 1,000 words.
    pub fn cut_for(&self, most: f32) -> f32 {
        cuts().find(|&cut| self.false_alarms(cut) <= most).unwrap_or(1.0)
    }

    /// The cut at which F peaks. The curve is bumpy, so each cut is judged with its neighbours. It is also
    /// flat, so the highest cut on the plateau is taken, for its fewer false alarms.
    pub fn peak(&self, beta: f32) -> f32 {
        let smooth = |cut: f32| (-3..=3).map(|step| self.f_score(cut + step as f32 / 100.0, beta)).sum::<f32>();
        let best = cuts().map(smooth).fold(0.0, f32::max);
        cuts().filter(|&cut| smooth(cut) >= best * PLATEAU).last().unwrap_or(1.0)
    }

    /// For each band of confidence, the share of its findings that are right.
    pub fn calibration(&self) -> String {
        let band = |(low, high): (f32, f32)| {
            let ((found, right), (above, right_above)) = (self.at(low), self.at(high));
            format!(
                "{low}-{high}: {:.0}% of {}",
                100.0 * (right - right_above) / (found - above).max(1.0),
                found - above
            )
        };
        [0.1, 0.2, 0.4, 0.6, 0.8, 1.0].into_iter().tuple_windows().map(band).join(", ")
    }
}

fn cuts() -> impl Iterator<Item = f32> {
    (5..100).map(|percent| percent as f32 / 100.0)
}

/// The least confidence of each level.
pub fn choose(
    recipe: &Recipe,
    false_alarms: &BTreeMap<String, f32>,
    peak_beta: &BTreeMap<String, f32>,
    Trial { on_clean: clean, on_learners: learners }: &Trial,
) -> Vec<f32> {
    progress::say(format_args!("Right findings by confidence, cross-validated: {}", learners.calibration()));
    let (mut cuts, mut laxer) = (Vec::new(), 1.0_f32);
    for level in Strictness::ALL.iter().map(|level| level.name()) {
        let by_alarms = false_alarms.get(level).map(|&most| clean.cut_for(most));
        let by_peak = peak_beta.get(level).filter(|_| learners.words > 0).map(|&beta| learners.peak(beta));
        let cut = by_alarms.or(by_peak).or(recipe.levels.get(level).map(|&cut| cut as f32)).unwrap_or(laxer).min(laxer);
        let (alarms, half, one) = (clean.false_alarms(cut), learners.f_score(cut, 0.5), learners.f_score(cut, 1.0));
        progress::say(format_args!(
            "  {level}: from {cut:.2}; {alarms:.2} false alarms in 1,000 held-out words; F0.5 {half:.1}, F1 {one:.1}"
        ));
        cuts.push(cut);
        laxer = cut;
    }
    cuts
}

/// The settings' names start with `prefix`.
pub fn write(database: &Connection, prefix: &str, cuts: &[f32]) -> Result<()> {
    let mut levels = Strictness::ALL.iter().zip(cuts);
    levels.try_for_each(|(level, &cut)| database::set(database, &format!("{prefix}.{level}"), rounded(cut.into())))
}
