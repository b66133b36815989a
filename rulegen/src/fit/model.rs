//! The two stages of boosting, and their cross-validation.

use anyhow::Result;
use itertools::Itertools;
use ngrammar::internal::analysis::LanguageData;
use ngrammar::internal::decide::network::Network;
use ngrammar::internal::edit::{Feature, Features};
use ngrammar::internal::nn::logistic;
use rayon::prelude::*;
use rusqlite::Connection;

use super::boost::{BinTree, Binning, Row, Settings, boost, sum};
use super::examples::{Case, Example};
use super::levels::Findings;
use super::network;
use super::trees::{self, decimal};
use crate::progress;
use crate::recipe::{Corrections, Fit};

pub const FOLDS: usize = 4;
const SCREEN_START: f32 = -2.5;
/// The screen may lose this share of the edits that would end above any of these cuts.
const LOST_SHARE: f32 = 0.005;
const CUTS: [f32; 3] = [0.15, 0.35, 0.6];
/// The second stage sees one planted example in so many.
const PLANTED_EVERY: usize = 3;
/// With this many real errors, the network learns from them too, the trees grow larger, and one held-out part does the
/// work of cross-validation.
const PLENTY_OF_ERRORS: usize = 15_000;
const HELD_OUT_PARTS: usize = 10;

pub struct Cases<'a> {
    pub planted: Vec<Case>,
    /// Never fitted on.
    pub clean: Vec<Case>,
    pub learners: Vec<(Vec<Case>, &'a Corrections)>,
    /// Labelled by the pretrained model, each with its weight.
    pub taught: Vec<(Case, f32)>,
}

/// What a model finds in cases that it did not see.
#[derive(Default)]
pub struct Trial {
    pub on_clean: Findings,
    /// Of the typical learners.
    pub on_learners: Findings,
}

pub struct Model {
    network: Network,
    binning: Binning,
    /// The trees of each stage.
    first: Vec<BinTree>,
    second: Vec<BinTree>,
    /// With the sums of the first stage.
    planted: Vec<Row>,
    is_plenty: bool,
}

/// Neighbouring sentences share an essay, so a part is a run of them.
pub fn part_of(number: usize, count: usize, parts: usize) -> usize {
    number * parts / count
}

impl Model {
    /// Fits the first stage.
    pub fn new(recipe: &Fit, cases: &Cases<'_>) -> Self {
        let errors: usize = cases.learners.iter().flat_map(|(cases, _)| cases).map(|case| case.errors).sum();
        let is_plenty = errors >= PLENTY_OF_ERRORS;
        let real = cases.learners.iter().filter(|_| is_plenty).flat_map(|(cases, _)| {
            let seen = cases.iter().enumerate().filter(|(number, _)| part_of(*number, cases.len(), HELD_OUT_PARTS) > 0);
            seen.map(|(_, case)| case)
        });
        let network = network::train(&cases.planted.iter().chain(real).flat_map(|case| &case.examples).collect_vec());
        let all = cases.planted.iter().flat_map(|case| &case.examples).collect_vec();
        let sample = all.iter().step_by(all.len().div_ceil(200_000).max(1));
        let binning = Binning::new(&sample.map(|it| with_network(&network, it)).collect_vec().iter().collect_vec());
        let mut model =
            Self { network, binning, first: Vec::new(), second: Vec::new(), planted: Vec::new(), is_plenty };
        model.planted = cases.planted.par_iter().flat_map_iter(|case| model.rows(case, 1.0)).collect();
        let bar = progress::bar("Fitting trees on the same", recipe.trees);
        let settings = Settings {
            trees: recipe.trees,
            leaves: 32,
            depth: 6,
            rate: 0.08,
            shrinkage: 20.0,
            least_evidence: 5.0,
            sees_network: true,
        };
        model.first = boost(&mut model.planted, &settings, 1, || bar.inc(1));
        model
    }

    /// With the sums of the first stage.
    fn rows<'a>(&'a self, case: &'a Case, weight: f32) -> impl Iterator<Item = Row> + 'a {
        case.examples.iter().map(move |example| {
            let features = with_network(&self.network, example);
            let bins = self.binning.bins(&features);
            Row { sum: features.get(Feature::Network) + sum(&self.first, &bins), bins, label: example.label, weight }
        })
    }

    /// Gives each example its confidence.
    pub fn judge(&self, case: &mut Case) {
        let confidences =
            self.rows(case, 1.0).map(|row| logistic(row.sum + sum(&self.second, &row.bins))).collect_vec();
        case.examples.iter_mut().zip(confidences).for_each(|(example, confidence)| example.confidence = confidence);
    }

    /// Fits the second stage, and judges the learners' cases and the clean ones.
    pub fn fit_corrections(&mut self, recipe: &Fit, cases: &mut Cases<'_>) -> Trial {
        let (parts, folds) = if self.is_plenty { (HELD_OUT_PARTS, 1) } else { (FOLDS, FOLDS) };
        let bar = progress::bar("Fitting on the corrections, with cross-validation", folds + 1);
        let mut trial = Trial::default();
        for fold in 0..folds {
            self.second = self.second_stage(recipe, cases, |number, count| part_of(number, count, parts) != fold);
            for (cases, source) in &mut cases.learners {
                let count = cases.len();
                for (_, case) in
                    cases.iter_mut().enumerate().filter(|(number, _)| part_of(*number, count, parts) == fold)
                {
                    self.judge(case);
                    if source.typical {
                        trial.on_learners.add(case, case.examples.iter().map(|example| example.confidence));
                    }
                }
            }
            bar.inc(1);
        }
        if !self.is_plenty {
            self.second = self.second_stage(recipe, cases, |_, _| true);
        }
        cases.clean.par_iter_mut().for_each(|case| self.judge(case));
        cases.clean.iter().for_each(|case| trial.on_clean.add(case, case.examples.iter().map(|it| it.confidence)));
        trial
    }

    /// `is_seen` takes a case's number and how many its file has.
    fn second_stage(&self, recipe: &Fit, cases: &Cases<'_>, is_seen: impl Fn(usize, usize) -> bool) -> Vec<BinTree> {
        let settings = Settings {
            trees: if cases.learners.is_empty() { 0 } else { recipe.correction_trees },
            leaves: if self.is_plenty { 48 } else { 8 },
            depth: if self.is_plenty { 7 } else { 4 },
            rate: if self.is_plenty { 0.1 } else { 0.06 },
            shrinkage: 15.0,
            least_evidence: 4.0,
            sees_network: true,
        };
        let weight = recipe.planted_weight * PLANTED_EVERY as f32;
        let mut rows = self.planted.iter().step_by(PLANTED_EVERY).map(|row| Row { weight, ..*row }).collect_vec();
        let mut real = cases.taught.iter().map(|(case, weight)| (case, *weight)).collect_vec();
        for (cases, source) in &cases.learners {
            let seen = cases.iter().enumerate().filter(|(number, _)| is_seen(*number, cases.len()));
            real.extend(seen.map(|(_, case)| (case, source.weight)));
        }
        rows.par_extend(real.par_iter().flat_map_iter(|&(case, weight)| self.rows(case, weight)));
        boost(&mut rows, &settings, 2, || ())
    }

    /// Fits the screen, and writes all.
    pub fn write(&self, database: &Connection, data: &LanguageData, cases: &Cases<'_>) -> Result<()> {
        progress::say("Fitting the screen");
        let real = cases.learners.iter().flat_map(|(cases, _)| cases).flat_map(|case| self.rows(case, 1.0));
        let planted = self.planted.iter().step_by(2).map(|row| Row { ..*row });
        let (screen, slack) = screen(&self.second, planted.chain(real).collect());
        network::write(database, &self.network, data)?;
        crate::database::set(database, "screen.slack", decimal(slack))?;
        trees::write(database, "full", self.first.iter().chain(&self.second), &self.binning, data)?;
        trees::write(database, "screen", screen.iter(), &self.binning, data)
    }
}

fn with_network(network: &Network, example: &Example) -> Features {
    let mut features = example.features.clone();
    features.0[Feature::Network as usize] = network.log_odds(&example.features);
    features
}

/// A few trees that imitate the model, and how far below a cut they may put an edit that the model puts above it.
/// The rows' sums lack only the `last` trees.
fn screen(last: &[BinTree], rows: Vec<Row>) -> (Vec<BinTree>, f32) {
    let row = |row: Row| Row { label: logistic(row.sum + sum(last, &row.bins)), sum: SCREEN_START, ..row };
    let mut rows: Vec<_> = rows.into_par_iter().map(row).collect();
    let settings = Settings {
        trees: 17,
        leaves: 128,
        depth: 8,
        rate: 0.5,
        shrinkage: 2.0,
        least_evidence: 1.0,
        sees_network: false,
    };
    let trees = std::iter::once(BinTree::constant(SCREEN_START)).chain(boost(&mut rows, &settings, 3, || ())).collect();
    let slack_at = |cut: f32| {
        let behind = rows.iter().filter(|row| row.label >= cut).map(|row| (cut / (1.0 - cut)).ln() - row.sum);
        let behind = behind.sorted_by(|a, b| b.total_cmp(a)).collect_vec();
        behind.get((behind.len() as f32 * LOST_SHARE) as usize).copied().unwrap_or(0.0)
    };
    (trees, CUTS.map(slack_at).into_iter().fold(0.5, f32::max))
}
