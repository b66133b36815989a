//! Weighs the edits that take a real word for a slip of the fingers. The proofreader sees that such a word is wrong,
//! but has no label for most of the words that were meant, so the counts and the letters must choose among them.

use itertools::Itertools;

use super::Candidate;
use crate::analysis::Analysis;
use crate::edit::{Feature as F, MISSING, Relation};
use crate::ruleset::Standing;
use crate::text::lowercase;

/// In edits of one letter.
const FARTHEST: usize = 2;
/// In bits: what each such edit costs against the gains of the counts and the context model together.
const LETTER_COST: f32 = 9.0;

/// The proofreader's measures must have been set.
pub(super) fn measure(sentence: &Analysis<'_>, candidates: &mut [Candidate<'_>]) {
    let distances = candidates.iter().map(|candidate| distance(sentence, candidate)).collect_vec();
    let worth = |(candidate, distance): (&Candidate<'_>, &Option<usize>)| {
        Some((candidate.edit.range.start, gain(candidate) - LETTER_COST * (*distance)? as f32))
    };
    let worths = candidates.iter().zip(&distances).map(worth).collect_vec();
    for ((Candidate { features, .. }, distance), own) in candidates.iter_mut().zip(distances).zip(&worths) {
        let Some((distance, (token, own))) = distance.zip(*own) else { continue };
        let rivals = worths.iter().flatten().filter(|(other, _)| *other == token);
        // Both models have read the same words, so a bit of their sum counts for half.
        let share = 1.0 / rivals.map(|(_, other)| ((other - own) / 2.0).min(20.0).exp2()).sum::<f32>();
        features.set(F::TypoDistance, distance as f32);
        features.set(F::TypoWorth, own);
        features.set(F::TypoShare, share.log2());
        features.set(F::TypoDoubt, features.get(F::ProofDoubt));
        features.set(F::TypoChance, features.get(F::ProofChance));
        features.set(F::IsTypo, true);
    }
}

fn gain(Candidate { features, .. }: &Candidate<'_>) -> f32 {
    [F::JointGain, F::WordGain].map(|it| features.get(it)).into_iter().find(|&gain| gain != MISSING).unwrap_or(0.0)
}

/// How many letters an edit changes, if it writes one word for a real one that looks like it.
fn distance(sentence: &Analysis<'_>, Candidate { edit, relation, .. }: &Candidate<'_>) -> Option<usize> {
    let ([written], [meant]) = (&sentence.words[edit.range.clone()], edit.words()) else { return None };
    let is_other_word = matches!(relation, Relation::Other | Relation::Spelling)
        && written.entry.standing != Standing::Unlisted
        && written.lower.starts_with(char::is_alphabetic);
    let distance = rapidfuzz::distance::osa::distance(written.lower.chars(), lowercase(meant.text).chars());
    (is_other_word && distance <= FARTHEST.min(written.lower.len() / 2).max(1)).then_some(distance)
}
