//! Fits the confidence model in two stages. Planted errors are plentiful and teach it what each measure means. Real
//! corrections are scarce and then teach it what teachers do.

mod boost;
pub mod ceiling;
mod deep;
mod examples;
mod habits;
mod levels;
mod model;
mod network;
pub mod plant;
pub mod proofread;
mod reweigher;
mod samples;
mod trees;
mod weights;

use std::path::Path;

use anyhow::{Result, anyhow, ensure};
use itertools::Itertools;
use ngrammar::Methods;
use ngrammar::internal::analysis::{Analyzer, LanguageData};
use ngrammar::internal::base::fast_methods;
use ngrammar::internal::corpus::read_m2;
use ngrammar::internal::engine::Engine;
use ngrammar::internal::ruleset::Slot;
use ngrammar::internal::text::sentences;

use self::examples::{Case, case, map_items};
use self::habits::Habits;
use self::model::{Cases, Model, Trial};
use self::plant::{Listed, Planter, Scales};
use self::samples::Sample;
use crate::recipe::{Fit, Recipe};
use crate::{CommonArgs, corrections, database, progress, spelling};

/// Writers differ, so each sentence draws how prone it is to learners' errors, and to the slips that anyone makes.
const ERROR_SCALES: [Scales; 5] = [
    Scales { habits: 0.0, slips: 0.0 },
    Scales { habits: 0.0, slips: 1.0 },
    Scales { habits: 0.0, slips: 1.6 },
    Scales { habits: 1.0, slips: 1.6 },
    Scales { habits: 2.0, slips: 1.6 },
];
/// The share of sentences that one family of methods checks alone, so that its confidence holds when it is chosen alone.
const ALONE_SHARE: f32 = 0.25;
/// One clean sentence in so many is kept to count false alarms on.
const TEST_EVERY: usize = 6;

/// Replacement rules are learned this many times, each time without the essays that they are then tried on.
const RULE_FOLDS: usize = 5;

/// Learns the replacement rules and fits a model for the database at `path`, which must have neither yet, and writes
/// both with the levels. `load` opens the data as it then is.
pub fn run(
    path: &Path,
    recipe: &Recipe,
    fit: &Fit,
    args: &CommonArgs,
    work: &Path,
    load: &dyn Fn() -> Result<Engine>,
) -> Result<()> {
    let (dir, orthography) = (&args.corpus_dir, &recipe.text.orthography());
    progress::say("Gathering examples");
    let files = fit.corrections.iter().flat_map(|source| source.paths.iter().map(move |path| (path, source)));
    let essays: Vec<_> = files.map(|(path, source)| read_m2(&dir.join(path)).map(|it| (it, source))).try_collect()?;
    let in_fold = |count: usize, fold: usize| count * fold / RULE_FOLDS..count * (fold + 1) / RULE_FOLDS;
    let rules_without = |fold: usize| {
        let taught = essays.iter().filter(|(_, source)| source.learn_rules).flat_map(|(sentences, _)| {
            let left_out = in_fold(sentences.len(), fold);
            sentences.iter().enumerate().filter(move |(number, _)| !left_out.contains(number)).map(|(_, it)| it)
        });
        let (data, database) = (load()?.data, database::reopen(path)?);
        corrections::write(&database, &taught.collect_vec(), &data)?;
        database::finish(database)?;
        load()
    };
    let mut learners = essays.iter().map(|(_, source)| (Vec::new(), *source)).collect_vec();
    for fold in 0..RULE_FOLDS {
        let data = rules_without(fold)?.data;
        for ((cases, _), (sentences, _)) in learners.iter_mut().zip(&essays) {
            cases.extend(map_items(&data, &sentences[in_fold(sentences.len(), fold)], 0, |analyzer, it, _| {
                case(analyzer, &Sample::from_m2(it, orthography), Methods::default())
            })?);
        }
    }
    let data = &rules_without(RULE_FOLDS)?.data;
    let typical = essays.iter().filter(|(_, source)| source.typical);
    let rate_samples =
        typical.flat_map(|(sentences, _)| sentences).map(|it| Sample::from_m2(it, orthography)).collect_vec();
    let planter = planter(recipe, fit, dir, data, Habits::learn(rate_samples.iter(), &mut Analyzer::new(data)?)?)?;
    let held_out = samples::held_out(recipe, dir, &data.rules.conventions)?;
    let (test, train): (Vec<_>, Vec<_>) =
        held_out.into_iter().enumerate().partition(|(number, _)| number / 20 % TEST_EVERY == 1);
    ensure!(!train.is_empty(), "fit: no text was held out; set fit.held_out_bytes, or name more plain text");
    let clean = map_items(data, &test, 0, |analyzer, (_, text), _| {
        case(analyzer, &Sample::clean(text.clone()), Methods::default())
    })?;
    let mut planted = Vec::new();
    for round in 0..fit.rounds {
        planted.extend(map_items(data, &train, round, |analyzer, (_, text), random| {
            planted_case(analyzer, &planter, text, random)
        })?);
    }
    let mut cases = Cases { planted, clean, learners, taught: Vec::new() };
    let mut model = Model::new(fit, &cases);
    let choose_levels = |trial: &Trial| levels::choose(recipe, &fit.false_alarms, &fit.peak_beta, trial);
    let mut levels = choose_levels(&model.fit_corrections(fit, &mut cases));
    let mut second = None;
    if let Some((settings, folder)) = recipe.deep.as_ref().zip(args.deep_model.as_ref()) {
        let reading = deep::Reading::open(&settings.pretrained, folder, work)?;
        let (mut deep_model, mut trial) = deep::fit(settings, &reading, &model, &mut cases, data)?;
        if !settings.taught.is_empty() {
            choose_levels(&trial);
            for source in &settings.taught {
                let labelled = deep::teach::label(source, dir, data, (&model, &deep_model), &reading)?;
                cases.taught.extend(labelled.into_iter().map(|case| (case, source.weight)));
            }
            levels = choose_levels(&model.fit_corrections(fit, &mut cases));
            // The confidences that it starts from have moved.
            (deep_model, trial) = deep::fit(settings, &reading, &model, &mut cases, data)?;
        }
        second = Some((settings, deep_model, choose_levels(&trial)));
    }
    // Opened last, since a write waits for every reader of the file.
    let database = database::reopen(path)?;
    model.write(&database, data, &cases)?;
    levels::write(&database, "confidence", &levels)?;
    if let Some((settings, model, levels)) = second {
        model.write(&database, settings, data)?;
        levels::write(&database, "deep.confidence", &levels)?;
    }
    database::finish(database)
}

fn planted_sample(
    analyzer: &mut Analyzer,
    planter: &Planter,
    text: &str,
    random: &mut fastrand::Rng,
) -> Result<Sample> {
    let data = analyzer.data();
    let scale = ERROR_SCALES[random.usize(..ERROR_SCALES.len())];
    Ok(match sentences(text, &data.rules.conventions).next().filter(|_| scale.slips > 0.0) {
        Some(sentence) => {
            analyzer.analyze(text, &sentence, false, |sentence| Ok(planter.plant(sentence, scale, random)))?
        }
        None => Sample::clean(text.into()),
    })
}

fn planted_case(analyzer: &mut Analyzer, planter: &Planter, text: &str, random: &mut fastrand::Rng) -> Result<Case> {
    let sample = planted_sample(analyzer, planter, text, random)?;
    let families = fast_methods().names().filter_map(|name| name.split('/').next()).dedup().collect_vec();
    let alone = random.choice(families).filter(|_| random.f32() < ALONE_SHARE);
    case(analyzer, &sample, alone.map_or(Ok(Methods::default()), str::parse)?)
}

fn planter(recipe: &Recipe, fit: &Fit, dir: &Path, data: &LanguageData, habits: Habits) -> Result<Planter> {
    let slot = |choices: &str| {
        Slot::parse(choices, &data.rules.tagset).map_err(|cause| anyhow!("fit.errors: “{choices}”: {cause}"))
    };
    let mut listed = Vec::new();
    for error in &fit.errors {
        for (right, wrong) in error.right.split('|').cartesian_product(error.wrong.split('|')) {
            let right = sentences(right, &data.rules.conventions)
                .flat_map(|it| it.tokens)
                .map(|token| token.text.to_lowercase())
                .collect();
            listed.push(Listed {
                right,
                wrong: wrong.into(),
                before: slot(&error.before)?,
                after: slot(&error.after)?,
                rate: error.rate,
            });
        }
    }
    Ok(Planter {
        habits,
        listed,
        rates: fit.rates.clone(),
        misspellings: spelling::misspellings(recipe, dir)?
            .into_iter()
            .map(|(wrong, right)| (right, wrong))
            .into_group_map()
            .into_iter()
            .collect(),
        neighbouring_keys: spelling::letter_edits::neighbouring_keys(recipe),
        sound_variants: recipe.sounds.variants.clone(),
    })
}
