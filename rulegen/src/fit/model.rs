//! The two stages of boosting, their cross-validation, and the result as rows.

use anyhow::Result;
use itertools::Itertools;
use ngrammar::internal::decide::{CATEGORIES, Feature, Node, Tree, logistic};
use ngrammar::internal::ruleset::Ruleset;
use rayon::prelude::*;
use rusqlite::{Connection, params};

use super::boost::{BinTree, Binning, Bins, Row, Settings, boost};
use super::examples::{Case, Example};
use super::levels::Findings;
use super::network;
use crate::progress;
use crate::recipe::{Corrections, Fit};
use ngrammar::internal::decide::network::Network;

const FOLDS: usize = 4;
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
}

pub struct Fitted {
    network: Network,
    full: Vec<Tree>,
    screen: Vec<Tree>,
    slack: f32,
    pub on_clean: Findings,
    /// Of the typical learners, each by a model that did not see the case.
    pub on_learners: Findings,
}

pub fn fit(recipe: &Fit, mut cases: Cases<'_>) -> Fitted {
    let is_plenty =
        cases.learners.iter().flat_map(|(cases, _)| cases).map(|case| case.errors).sum::<usize>() >= PLENTY_OF_ERRORS;
    // Neighbouring sentences share an essay, so a fold is a run of them.
    let (parts, folds) = if is_plenty { (HELD_OUT_PARTS, 1) } else { (FOLDS, FOLDS) };
    let fold_of = |number: usize, count: usize| number * parts / count;
    let real = cases.learners.iter().filter(|_| is_plenty).flat_map(|(cases, _)| {
        cases.iter().enumerate().filter(move |(number, _)| fold_of(*number, cases.len()) > 0).map(|(_, case)| case)
    });
    let network = network::train(&cases.planted.iter().chain(real).flat_map(|case| &case.examples).collect_vec());
    for cases in
        [&mut cases.planted, &mut cases.clean].into_iter().chain(cases.learners.iter_mut().map(|(cases, _)| cases))
    {
        let examples = cases.par_iter_mut().flat_map_iter(|case| &mut case.examples);
        examples
            .for_each(|example| example.features.0[Feature::Network as usize] = network.log_odds(&example.features));
    }
    let all = cases.planted.iter().flat_map(|case| &case.examples).map(|example| &example.features).collect_vec();
    let binning = Binning::new(&all.iter().copied().step_by(all.len().div_ceil(200_000).max(1)).collect_vec());
    let rows_of = |case: &Case, weight: f32, trees: &[BinTree]| {
        let row = |Example { features, label, .. }: &Example| {
            let bins = binning.bins(features);
            Row { sum: features.get(Feature::Network) + sum(trees, &bins), bins, label: *label, weight }
        };
        case.examples.iter().map(row).collect_vec()
    };
    let mut planted: Vec<_> = cases.planted.into_par_iter().flat_map_iter(|case| rows_of(&case, 1.0, &[])).collect();
    let bar = progress::bar("Fitting trees on the same", recipe.trees);
    let first = Settings {
        trees: recipe.trees,
        leaves: 32,
        depth: 6,
        rate: 0.08,
        shrinkage: 20.0,
        least_evidence: 5.0,
        sees_network: true,
    };
    let mut trees = boost(&mut planted, &first, 1, || bar.inc(1));
    drop(bar);

    let second = Settings {
        trees: recipe.correction_trees,
        leaves: if is_plenty { 48 } else { 8 },
        depth: if is_plenty { 7 } else { 4 },
        rate: if is_plenty { 0.1 } else { 0.06 },
        shrinkage: 15.0,
        least_evidence: 4.0,
        sees_network: true,
    };
    let second_stage = |skipped: Option<usize>| {
        let weight = recipe.planted_weight * PLANTED_EVERY as f32;
        let mut rows = planted.iter().step_by(PLANTED_EVERY).map(|row| Row { weight, ..*row }).collect_vec();
        for (cases, source) in &cases.learners {
            let seen = cases.iter().enumerate().filter(|(number, _)| Some(fold_of(*number, cases.len())) != skipped);
            rows.extend(seen.flat_map(|(_, case)| rows_of(case, source.weight, &trees)));
        }
        if cases.learners.is_empty() { Vec::new() } else { boost(&mut rows, &second, 2, || ()) }
    };
    let confidences = |case: &Case, more: &[BinTree]| {
        rows_of(case, 1.0, &trees).into_iter().map(|row| logistic(row.sum + sum(more, &row.bins))).collect_vec()
    };
    let bar = progress::bar("Fitting on the corrections, with cross-validation", folds + 1);
    let mut more = Vec::new();
    let (mut on_learners, mut on_clean) = (Findings::default(), Findings::default());
    for fold in 0..folds {
        more = second_stage(Some(fold));
        for (cases, _) in cases.learners.iter().filter(|(_, source)| source.typical) {
            let unseen = cases.iter().enumerate().filter(|(number, _)| fold_of(*number, cases.len()) == fold);
            unseen.for_each(|(_, case)| on_learners.add(case, confidences(case, &more).into_iter()));
        }
        bar.inc(1);
    }
    if !is_plenty {
        more = second_stage(None);
    }
    let scored: Vec<_> = cases.clean.par_iter().map(|case| confidences(case, &more)).collect();
    cases.clean.iter().zip(scored).for_each(|(case, confidences)| on_clean.add(case, confidences.into_iter()));

    progress::say("Fitting the screen");
    let real = cases.learners.iter().flat_map(|(cases, _)| cases).flat_map(|case| rows_of(case, 1.0, &trees));
    let (screen, slack) = screen(&more, planted.into_iter().step_by(2).chain(real).collect());
    trees.extend(more);
    let export = |trees: &[BinTree]| trees.iter().map(|tree| binning.export(tree)).collect();
    Fitted { network, full: export(&trees), screen: export(&screen), slack, on_clean, on_learners }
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

fn sum(trees: &[BinTree], bins: &Bins) -> f32 {
    trees.iter().map(|tree| tree.value(bins)).sum()
}

impl Fitted {
    pub fn write(&self, database: &Connection, rules: &Ruleset) -> Result<()> {
        // The shortest decimal that reads back as the same number, which a plain widening would not give.
        let decimal = |value: f32| value.to_string().parse::<f64>().ok().filter(|value| value.is_finite());
        let mut insert = database.prepare("INSERT INTO confidence_trees VALUES (?, ?, ?, ?, ?, ?, ?)")?;
        network::write(database, &self.network, rules)?;
        crate::database::set(database, "screen.slack", decimal(self.slack))?;
        let models = [("full", &self.full), ("screen", &self.screen)];
        for (model, (number, tree)) in
            models.into_iter().flat_map(|(model, trees)| std::iter::repeat(model).zip(trees.iter().enumerate()))
        {
            for (index, node) in tree.nodes.iter().enumerate() {
                let (feature, value, categories, children) = match *node {
                    Node::Leaf(value) => (None, decimal(value), None, None),
                    Node::Above { feature, threshold, children } => {
                        (Some(feature), decimal(threshold), None, Some(children))
                    }
                    Node::Among { feature, set, children } => {
                        let (set, scale) = (tree.sets[usize::from(set)], Feature::ALL[usize::from(feature)].1);
                        let members = (0..CATEGORIES).filter(|category| set[category / 64] >> (category % 64) & 1 == 1);
                        (
                            Some(feature),
                            None,
                            Some(members.map(|category| scale.name(category, rules)).join(" ")),
                            Some(children),
                        )
                    }
                };
                insert.execute(params![
                    model,
                    number,
                    index,
                    feature.map(|feature| Feature::ALL[usize::from(feature)].0),
                    value,
                    categories,
                    children
                ])?;
            }
        }
        Ok(())
    }
}
