//! Fits the confidence model of a check with the proofreader, on text that the proofreader did not learn from.

use std::path::Path;

use anyhow::{Result, ensure};
use itertools::Itertools;
use ngrammar::Methods;
use ngrammar::internal::analysis::Analyzer;
use ngrammar::internal::corpus::read_m2;
use ngrammar::internal::decide::proofread::{TERMS, confidence};
use ngrammar::internal::edit::Feature;
use ngrammar::internal::engine::Engine;
use ngrammar::internal::text::{NOUN_END, NOUN_START};

use super::boost::Settings;
use super::examples::{Case, Example, case_by, map_items};
use super::habits::Habits;
use super::levels::{self, Findings};
use super::model::{FOLDS, Trial};
use super::reweigher::Reweigher;
use super::samples::{self, Sample};
use super::{planted_sample, planter};
use crate::recipe::{Fit, Proofreader, Recipe, TextFormat};
use crate::{database, progress};

const TREES: Settings =
    Settings { trees: 240, leaves: 12, depth: 5, rate: 0.04, shrinkage: 20.0, least_evidence: 6.0, sees_network: true };
/// Neighbouring sentences share a document, so they go into one fold.
const RUN: usize = 25;
/// In log-odds. Most edits are wrong and below this for both models, so one of them stands for so many.
const UNLIKELY: f32 = -2.5;
const UNLIKELY_EVERY: usize = 5;
/// In log-odds: what both models must say of an edit in clean text.
const OVERLOOKED: [(Feature, f32); 2] = [(Feature::ProofChance, 1.5), (Feature::Network, -1.0)];
/// In words.
const SHORT_SENTENCE: usize = 12;

/// Texts of one kind.
struct Group {
    name: String,
    cases: Vec<Case>,
    weight: f32,
    /// Its findings set the levels: as false alarms if it has no errors, and otherwise by their F score.
    sets_levels: bool,
}

/// The database at `path` must name the proofreader, and have no model for it yet.
pub fn run(path: &Path, recipe: &Recipe, fit: &Fit, settings: &Proofreader, dir: &Path, engine: Engine) -> Result<()> {
    let groups = gather(recipe, fit, settings, dir, &engine)?;
    let fold_of = |number: usize| number / RUN % FOLDS;
    let fit_without = |fold: usize| {
        let cases = groups.iter().flat_map(|group| {
            group
                .cases
                .iter()
                .enumerate()
                .filter(move |(number, _)| fold_of(*number) != fold)
                .map(|(_, case)| (case, group.weight))
        });
        let edits = cases.flat_map(|(case, weight)| {
            case.examples.iter().filter(|it| case.errors > 0 || !is_overlooked(it)).map(move |it| (it, weight))
        });
        let lessons = edits.enumerate().filter_map(|(number, (it, weight))| {
            let is_likely = [Feature::ProofChance, Feature::Network].iter().any(|&own| it.features.get(own) > UNLIKELY);
            let every = if is_likely || it.label > 0.0 { 1 } else { UNLIKELY_EVERY };
            (number % every == 0).then_some((&it.features, it.label, weight * every as f32))
        });
        Reweigher::fit(&TERMS, &TREES, &lessons.collect_vec(), &engine.data)
    };
    let bar = progress::bar("Fitting the proofreader's confidence, with cross-validation", FOLDS + 1);
    let (mut trial, mut by_group) = (Trial::default(), groups.iter().map(|_| Findings::default()).collect_vec());
    for fold in 0..FOLDS {
        let model = fit_without(fold);
        for (group, own) in groups.iter().zip(&mut by_group) {
            let is_clean = group.cases.iter().all(|case| case.errors == 0);
            for (_, case) in group.cases.iter().enumerate().filter(|(number, _)| fold_of(*number) == fold) {
                let confidences =
                    case.examples.iter().map(|it| confidence(model.log_odds(&it.features), &it.features)).collect_vec();
                own.add(case, confidences.iter().copied());
                if group.sets_levels {
                    if is_clean { &mut trial.on_clean } else { &mut trial.on_learners }
                        .add(case, confidences.into_iter());
                }
            }
        }
        bar.inc(1);
    }
    let model = fit_without(FOLDS);
    drop(bar);
    let cuts = levels::choose(recipe, &settings.fit.false_alarms, &fit.peak_beta, &trial);
    for (group, findings) in groups.iter().zip(&by_group) {
        let at = |&cut: &f32| format!("{:.1} / {:.2}", findings.f_score(cut, 0.5), findings.false_alarms(cut));
        progress::say(format_args!("  F0.5 / false alarms in {}: {}", group.name, cuts.iter().map(at).join(", ")));
    }
    let database = database::reopen(path)?;
    model.write(&database, &engine.data)?;
    levels::write(&database, "proofreader.confidence", &cuts)?;
    database::finish(database)
}

/// Clean text has real errors too. Learning that those are right would lower the confidence of every sure finding.
fn is_overlooked(example: &Example) -> bool {
    OVERLOOKED.iter().all(|&(feature, least)| example.features.get(feature) > least)
}

fn gather(recipe: &Recipe, fit: &Fit, settings: &Proofreader, dir: &Path, engine: &Engine) -> Result<Vec<Group>> {
    let (data, conventions) = (&engine.data, &engine.data.rules.conventions);
    let mut groups = Vec::new();
    let mut add = |name: String, samples: &[Sample], weight: f32, sets_levels: bool| -> Result<()> {
        let bar = progress::bar(format_args!("Proofreading {name}"), samples.len());
        let cases = map_items(data, samples, 0, |analyzer, sample, _| {
            bar.inc(1);
            case_by(analyzer, sample, |sentence| engine.proofread_candidates(sentence, Methods::default()))
        })?;
        groups.extend((!cases.is_empty()).then_some(Group { name, cases, weight, sets_levels }));
        Ok(())
    };
    let mut typical = Vec::new();
    for source in &fit.corrections {
        for path in &source.paths {
            let essays = read_m2(&dir.join(path))?;
            let samples = essays.iter().map(|it| Sample::from_m2(it, &conventions.orthography)).collect_vec();
            add(path.display().to_string(), &samples, source.weight * settings.fit.corrections_weight, source.typical)?;
            typical.extend(samples.into_iter().filter(|_| source.typical));
        }
    }
    let mut clean =
        vec![("the treebanks", samples::held_out_of_treebanks(recipe, dir, conventions)?, settings.fit.treebank_words)];
    for source in &settings.sources {
        let files = source.files(recipe, dir)?;
        match source.format {
            TextFormat::Marked => {
                let samples = samples::marked(&source.held_out(files)?)?;
                add(source.name.clone(), &samples, source.held_out_weight.unwrap_or(1.0), false)?
            }
            TextFormat::Plain if source.held_out_words > 0 => {
                let found = samples::held_out_of_plain(&files, source.held_out_words, conventions)?;
                clean.push((&source.name, found, source.held_out_words));
            }
            TextFormat::Plain | TextFormat::Edits => {}
        }
    }
    let mut unspoilt = Vec::new();
    for (name, texts, words) in clean {
        let all: usize = texts.iter().map(|text| text.split(' ').count()).sum();
        let texts =
            texts.chunks(RUN).step_by(all.div_ceil(words.max(1)).max(1)).flatten().filter(|_| words > 0).collect_vec();
        let samples = texts.iter().map(|text| Sample::clean(with_code_marked(text))).collect_vec();
        add(name.into(), &samples, 1.0, true)?;
        unspoilt.extend(texts.into_iter().filter(|text| !text.contains('`')).cloned());
    }
    ensure!(!unspoilt.is_empty(), "proofreader: no clean text is held out; give a plain source some held_out_words");
    let planter = planter(recipe, fit, dir, data, Habits::learn(typical.iter(), &mut Analyzer::new(data)?)?)?;
    // Short sentences give the most errors for their time, and are what people try first.
    unspoilt.sort_by_key(|text| text.split(' ').count().max(SHORT_SENTENCE));
    unspoilt.retain(|text| text.ends_with(['.', '?', '!']));
    let chosen = unspoilt[..unspoilt.len().div_ceil(2)].iter().cycle().take(settings.fit.planted).collect_vec();
    let planted =
        map_items(data, &chosen, 1, |analyzer, text, random| planted_sample(analyzer, &planter, text, random))?;
    let planted = planted.into_iter().filter(|sample| sample.errors > 0).collect_vec();
    add("planted errors".into(), &planted, settings.fit.planted_weight, false)?;
    Ok(groups)
}

/// What stands between backticks, as the Markdown reader gives it.
fn with_code_marked(text: &str) -> String {
    let parts = text.split('`').collect_vec();
    let marks = [NOUN_START, NOUN_END].map(String::from).into_iter().cycle().take(parts.len() - 1);
    if parts.len().is_multiple_of(2) {
        text.into()
    } else {
        parts.into_iter().map(String::from).interleave(marks).collect()
    }
}
