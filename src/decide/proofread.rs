//! What the confidence model of a check with the proofreader knows about an edit, beyond what the fast one does.

use super::belief::{belief, words_of};
use super::reweigher::Terms;
use super::{Candidate, ConfidenceModel, typos};
use crate::analysis::Analysis;
use crate::analysis::proof::Proof;
use crate::base::{Evidence, Result};
use crate::edit::{Feature as F, Features, MISSING, Relation};
use crate::methods::is_suspect;
use crate::models::nn::logistic;
use crate::ruleset::Standing;
use crate::ruleset::phrases::jargon_count;

/// In log-odds. An edit that both the proofreader and the fast network put below these is given up.
const HOPELESS_CHANCE: f32 = -4.5;
const HOPELESS_PRIOR: f32 = -2.0;
/// In bits. Neither model has met most slips in phrases, so a look-alike stays for its share or its phrase's count.
const HOPELESS_SHARE: f32 = -4.0;
const TELLING_PHRASE: f32 = 3.0;
/// A sure wording that the corpus hardly has can raise few false alarms, and is too rare in any text for a model to
/// learn that. So it has at least this confidence if the corpus has it only a stray few times, or else at most so
/// often, and at most once for so many right uses.
const SURE_WORDING: f32 = 0.75;
const STRAY_USES: f32 = 4.0;
const MOST_WRONG_USES: f32 = 40.0;
const LEAST_RIGHT_USES: f32 = 12.0;
/// An edit that the whole fast model is this sure of stays so if the proofreader agrees. Some kinds, such as a doubled
/// word, are too rare in the fitted texts to be learned again. Where a sound decides, which the proofreader cannot
/// hear, the fast confidence always holds.
const SURE_WHEN_FAST: f32 = 0.7;
const AGREEING_CHANCE: f32 = 0.5;
/// The proofreader reads a word in pieces, and may not see that a long one lacks a letter. So a misspelling that the
/// fast model is this sure of keeps the second confidence, unless it may be a name or a term.
const SURE_MISSPELLING: f32 = 0.8;
const UNSEEN_MISSPELLING: f32 = 0.6;
const USUAL_WORDS: f32 = 18.0;

/// The weighted sum. `Network` is the fast network's log-odds, which has learned from far more planted errors than
/// there are real ones to fit this model on.
pub const TERMS: Terms = Terms {
    name: "proofreader",
    features: &[
        (F::Network, 2.5),
        (F::ProofChance, 2.5),
        (F::ProofDoubt, 2.5),
        (F::ProofLead, 3.0),
        (F::ProofElsewhere, 2.0),
        (F::ProofNear, 3.0),
        (F::IsListed, 0.5),
        (F::ListedIsSure, 0.5),
        (F::ListedLead, 5.0),
        (F::ListedChance, 2.5),
        (F::ListedPrior, 2.5),
        (F::PhraseCount, 4.0),
        (F::JargonCount, 2.0),
        (F::IsTypo, 0.5),
        (F::TypoDistance, 1.0),
        (F::TypoWorth, 10.0),
        (F::TypoShare, 2.0),
        (F::TypoDoubt, 2.5),
        (F::TypoChance, 2.5),
        (F::Shortness, 1.0),
    ],
};

/// Adds the proofreader's measures, and drops the edits that nothing speaks for.
pub(super) fn measure(
    sentence: &Analysis<'_>,
    proof: &Proof<'_>,
    fast: &ConfidenceModel,
    candidates: &mut Vec<Candidate<'_>>,
) -> Result<()> {
    let doubts: Vec<_> = (0..proof.words.len()).map(|at| proof.word(at).doubt() + proof.gap(at).doubt()).collect();
    for Candidate { edit, features, evidence, relation, .. } in candidates.iter_mut() {
        features.set(F::Network, fast.network_log_odds(features));
        // One error weighs more in a short sentence, and the models misread those less often.
        features.set(F::Shortness, (USUAL_WORDS / doubts.len() as f32).log2());
        let words = words_of(sentence, proof, edit);
        let near = words.start.saturating_sub(2)..doubts.len().min(words.end + 2);
        let others = near.clone().filter(|at| !words.contains(at)).map(|at| proof.word(at).doubt());
        features.set(F::ProofNear, log_odds(others.fold(0.0, f32::max)) + 3.0);
        // A writer who errs elsewhere is likelier to have erred here.
        let elsewhere = doubts[..near.start].iter().chain(&doubts[near.end..]).sum::<f32>();
        features.set(F::ProofElsewhere, ((elsewhere + 0.1) / (doubts.len() - near.len() + 3) as f32).log2() + 5.0);
        if let Some(belief) = belief(sentence, proof, edit) {
            features.set(F::ProofChance, log_odds(belief.chance()));
            features.set(F::ProofDoubt, log_odds(belief.doubt));
            features.set(F::ProofShare, belief.named_share);
            features.set(F::ProofLead, ((belief.share + 1e-3) / (belief.best_share + 1e-3)).ln().min(0.5));
            let is_of_sound = *relation == Relation::Sound;
            if belief.chance() >= AGREEING_CHANCE || is_of_sound {
                let is_kept = |&it: &f32| it >= SURE_WHEN_FAST || is_of_sound;
                features.set(F::FastConfidence, fast.confidence(features, 0.0).filter(is_kept).unwrap_or(MISSING));
            }
            if sentence.explain {
                let values = [("chance", belief.chance()), ("right_as_written", 1.0 - belief.doubt)];
                evidence.push(Evidence::new("proofreader", "the whole sentence".into(), &values));
            }
        }
        // A listed slip is often one that neither model has met, so there they get weights of their own.
        if features.get(F::ListedIsSure) != MISSING {
            features.set(F::IsListed, true);
        }
        if features.get(F::ListedIsSure) == 1.0 {
            features.set(F::ListedChance, features.get(F::ProofChance));
            features.set(F::ListedPrior, features.get(F::Network));
        }
        if !edit.range.is_empty() && is_suspect(sentence, edit.range.start) {
            let count = jargon_count(&sentence.store.database, &sentence.words[edit.range.start].lower)?;
            features.set(F::JargonCount, (count + 1.0).log2());
            let is_unknown = sentence.words[edit.range.start].entry.standing == Standing::Unlisted
                && sentence.pieces[edit.range.start].text.chars().all(char::is_lowercase);
            if *relation == Relation::Spelling
                && is_unknown
                && count == 0.0
                && fast.confidence(features, 0.0).is_some_and(|it| it >= SURE_MISSPELLING)
            {
                features.set(F::FastConfidence, features.get(F::FastConfidence).max(UNSEEN_MISSPELLING));
            }
        }
    }
    typos::measure(sentence, candidates);
    candidates.retain(|Candidate { features, strength, .. }| {
        features.get(F::ProofChance) >= HOPELESS_CHANCE
            || features.get(F::Network) >= HOPELESS_PRIOR
            || features.get(F::IsListed) != MISSING
            || features.get(F::PhraseCount) >= TELLING_PHRASE
            || features.get(F::TypoDoubt) >= HOPELESS_PRIOR && features.get(F::TypoShare) >= HOPELESS_SHARE
            || *strength == f32::INFINITY
    });
    Ok(())
}

/// The confidence of an edit with these log-odds.
pub fn confidence(log_odds: f32, features: &Features) -> f32 {
    let (wrong, lead) = (features.get(F::ListedWrongCount), features.get(F::ListedLead));
    let is_rare = wrong == 0.0
        || wrong <= STRAY_USES && lead >= 1.0
        || wrong <= MOST_WRONG_USES && lead >= LEAST_RIGHT_USES.log2();
    let own = logistic(log_odds).max(features.get(F::FastConfidence));
    // The fitted confidence still orders such rivals.
    if features.get(F::ListedIsSure) == 1.0 && is_rare { own.max(SURE_WORDING + 0.01 * own) } else { own }
}

/// The proofreader's own chance for an edit, or 0 in a check without it.
pub(super) fn chance(features: &Features) -> f32 {
    logistic(features.get(F::ProofChance))
}

fn log_odds(chance: f32) -> f32 {
    let chance = chance.clamp(2e-5, 0.999);
    (chance / (1.0 - chance)).ln()
}
