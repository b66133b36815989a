//! The second opinion: a pretrained model reads the likelier edits, and a confidence model of its own weighs them.

use std::path::Path;

use itertools::Itertools;

use super::reweigher::{Reweigher, Terms};
use super::{Candidate, render};
use crate::analysis::{Analysis, LanguageData};
use crate::base::{Evidence, Result};
use crate::edit::{Feature as F, Features};
use crate::models::deep::{self, Opinion, Pretrained, Question, Reader};
use crate::models::nn::logistic;
use crate::ruleset::database::Database;

/// An edit that is less likely than this is not worth the model's time.
const LEAST_PRIOR: f32 = 0.04;
/// One edit is read for so many bytes of the sentence, which bounds the time.
const BYTES_PER_EDIT: usize = 14;
const FEWEST_EDITS: usize = 4;
const MOST_EDITS: usize = 40;
const SURE_PRIOR: f32 = 0.7;
/// In bits.
const AGREEING_GAIN: f32 = 4.0;

/// The weighted sum.
pub const TERMS: Terms = Terms {
    name: "deep",
    features: &[
        (F::DeepPrior, 1.0),
        (F::DeepGain, 5.0),
        (F::DeepOwnGain, 8.0),
        (F::DeepWritten, 12.0),
        (F::DeepMeant, 8.0),
        (F::DeepLead, 5.0),
    ],
};

/// An edit that was sure stays so if the model agrees. Its examples are too few to be surer than the fast model there.
pub fn final_confidence(log_odds: f32, features: &Features) -> f32 {
    let (prior, deep) = (logistic(features.get(F::DeepPrior)), logistic(log_odds));
    if prior >= SURE_PRIOR && features.get(F::DeepGain) >= AGREEING_GAIN { deep.max(prior) } else { deep }
}

/// The indexes of the edits that are worth reading, among those with these confidences in a sentence of so many bytes.
pub fn worth_reading(confidences: impl Iterator<Item = (usize, f32)>, bytes: usize) -> Vec<usize> {
    let likely = confidences.filter(|(_, confidence)| *confidence >= LEAST_PRIOR);
    let most = (bytes / BYTES_PER_EDIT).clamp(FEWEST_EDITS, MOST_EDITS);
    likely.sorted_by(|a, b| b.1.total_cmp(&a.1)).take(most).map(|(index, _)| index).collect()
}

/// Adds to the features of edit `own` its confidence so far and the opinion on it. Returns false if there is none.
pub fn note(features: &mut Features, prior: f32, own: usize, asked: &[Question], said: &[Option<Opinion>]) -> bool {
    let Some(opinion) = said[own] else { return false };
    let span = &asked[own].span;
    let is_rival = |&other: &usize| {
        other != own && asked[other].span.start <= span.end + 1 && span.start <= asked[other].span.end + 1
    };
    let rival =
        (0..asked.len()).filter(is_rival).filter_map(|other| said[other]).fold(0.0, |best, it| it.gain.max(best));
    let prior = prior.clamp(1e-4, 0.9999);
    features.set(F::DeepPrior, (prior / (1.0 - prior)).ln());
    features.set(F::DeepGain, opinion.gain);
    features.set(F::DeepOwnGain, opinion.meant - opinion.written);
    features.set(F::DeepWritten, opinion.written);
    features.set(F::DeepMeant, opinion.meant);
    features.set(F::DeepLead, opinion.gain - rival);
    true
}

pub(crate) struct SecondOpinion {
    pub reweigher: Reweigher,
    reader: Box<dyn Reader>,
}

impl SecondOpinion {
    pub(crate) fn load(database: &Database, data: &LanguageData, model: &Pretrained, dir: &Path) -> Result<Self> {
        let reweigher = Reweigher::load(database, data, &TERMS)?;
        model.expect_in(dir)?;
        Ok(Self { reweigher, reader: deep::open(dir)? })
    }

    /// An edit that is not read keeps its confidence.
    pub(super) fn reweigh(&self, sentence: &Analysis<'_>, candidates: &mut [Candidate<'_>]) -> Result<()> {
        let whole = sentence.span(0..sentence.len());
        let question = |candidate: &Candidate<'_>| {
            let (span, replacement) = render(sentence, &candidate.edit);
            Question::within(&whole, span, replacement?).filter(|_| candidate.strength.is_finite())
        };
        let mut questions = candidates.iter().map(question).collect_vec();
        let open =
            (0..candidates.len()).filter(|&at| questions[at].is_some()).map(|at| (at, candidates[at].confidence));
        let chosen = worth_reading(open, whole.len());
        let asked = chosen.iter().filter_map(|&index| questions[index].take()).collect_vec();
        let said = self.reader.read(&sentence.text[whole], &asked)?;
        for (own, index) in chosen.into_iter().enumerate() {
            let Candidate { features, confidence, rule, evidence, .. } = &mut candidates[index];
            if !note(features, *confidence, own, &asked, &said) {
                continue;
            }
            if sentence.explain {
                let values = [("gain_in_bits", features.get(F::DeepGain)), ("confidence_without", *confidence)];
                evidence.push(Evidence::new("deep", "the pretrained model".into(), &values));
            }
            *confidence = final_confidence(self.reweigher.log_odds(features, *rule), features);
        }
        Ok(())
    }
}
