//! Fits the confidence model that weighs a pretrained model's opinions.

mod reading;
pub mod teach;

use anyhow::Result;
use itertools::Itertools;
use ngrammar::internal::analysis::LanguageData;
use ngrammar::internal::decide::second_opinion::{TERMS, final_confidence};
use rusqlite::Connection;

use self::reading::Read;
pub use self::reading::Reading;
use super::boost::Settings;
use super::examples::Case;
use super::model::{Cases, FOLDS, Model, Trial, part_of};
use super::reweigher::Reweigher;
use crate::database;
use crate::recipe::Deep;

const TREES: Settings =
    Settings { trees: 120, leaves: 6, depth: 3, rate: 0.04, shrinkage: 15.0, least_evidence: 6.0, sees_network: true };

pub struct DeepModel(Reweigher);

/// A case that was read.
struct Lesson<'a> {
    case: &'a Case,
    read: Read,
    weight: f32,
    /// None for a case that every fold is fitted on.
    fold: Option<usize>,
    is_typical: bool,
}

/// The learners' cases and the clean ones must have been judged by `fast`.
pub fn fit(
    recipe: &Deep,
    reading: &Reading,
    fast: &Model,
    cases: &mut Cases<'_>,
    data: &LanguageData,
) -> Result<(DeepModel, Trial)> {
    let every = |count: usize, wanted: usize| count.div_ceil(wanted.max(1)).max(1);
    let step = every(cases.planted.len(), recipe.planted);
    cases.planted.iter_mut().step_by(step).for_each(|case| fast.judge(case));
    let mut lessons = Vec::new();
    let lesson = |case, weight, fold, is_typical| Lesson { case, read: Vec::new(), weight, fold, is_typical };
    for (cases, source) in &cases.learners {
        let fold = |number| Some(part_of(number, cases.len(), FOLDS));
        lessons.extend(
            cases.iter().enumerate().map(|(number, case)| lesson(case, source.weight, fold(number), source.typical)),
        );
    }
    lessons.extend(cases.planted.iter().step_by(step).map(|case| lesson(case, recipe.planted_weight, None, false)));
    let read = reading.read(&lessons.iter().map(|lesson| lesson.case).collect_vec())?;
    lessons.iter_mut().zip(read).for_each(|(lesson, read)| lesson.read = read);

    let mut trial = Trial::default();
    for fold in (0..FOLDS).map(Some) {
        let model = DeepModel::fit(lessons.iter().filter(|lesson| lesson.fold != fold), data);
        for lesson in lessons.iter().filter(|lesson| lesson.fold == fold && lesson.is_typical) {
            trial.on_learners.add(lesson.case, model.confidences(lesson.case, &lesson.read).into_iter());
        }
    }
    let model = DeepModel::fit(lessons.iter(), data);
    let clean = cases.clean.iter().step_by(every(cases.clean.len(), recipe.clean)).collect_vec();
    for (case, read) in clean.iter().zip(reading.read(&clean)?) {
        trial.on_clean.add(case, model.confidences(case, &read).into_iter());
    }
    Ok((model, trial))
}

impl DeepModel {
    fn fit<'a>(lessons: impl Iterator<Item = &'a Lesson<'a>>, data: &LanguageData) -> Self {
        let edits = lessons.flat_map(|Lesson { case, read, weight, .. }| {
            read.iter().map(|(index, features)| (features, case.examples[*index].label, *weight))
        });
        Self(Reweigher::fit(&TERMS, &TREES, &edits.collect_vec(), data))
    }

    /// One for each example. Those that were not read keep their own.
    fn confidences(&self, case: &Case, read: &Read) -> Vec<f32> {
        let mut confidences = case.examples.iter().map(|example| example.confidence).collect_vec();
        for (index, features) in read {
            confidences[*index] = final_confidence(self.0.log_odds(features), features);
        }
        confidences
    }

    pub fn write(&self, database: &Connection, recipe: &Deep, data: &LanguageData) -> Result<()> {
        let model = &recipe.pretrained;
        database::set(database, "deep.model", &model.model)?;
        database::set(database, "deep.revision", &model.revision)?;
        database::set(database, "deep.bytes", model.bytes)?;
        database::set(database, "deep.sha256", &model.sha256)?;
        self.0.write(database, data)
    }
}
