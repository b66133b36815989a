//! Which edits cannot both be reported. The generator sets the levels with this same code.

use std::ops::Range;

use super::{Candidate, proofread, syntax};
use crate::analysis::Analysis;
use crate::edit::Relation;
use crate::models::tagger::Class;
use crate::text::OPENING_MARKS;

/// Rival repairs of one fault share the proofreader's chance, so two that have more than this between them mend two.
const TWO_FAULTS: f32 = 1.1;

/// What an edit lays claim to, in tokens of its sentence.
#[derive(Debug, Clone)]
pub struct Claim {
    range: Range<usize>,
    /// It does not hang on the words around it.
    is_local: bool,
    /// It only hangs on the sound of the next word.
    is_of_sound: bool,
    /// The head of the subject, if it changes a verb or its subject.
    subject: Option<usize>,
    /// The head of its noun phrase, if it changes a determiner.
    determined: Option<usize>,
    is_of_noun: bool,
    opens_pair: bool,
    chance: f32,
}

impl Claim {
    /// The claim of a candidate.
    pub fn of(sentence: &Analysis<'_>, candidate: &Candidate<'_>) -> Self {
        let Candidate { edit, relation, features, .. } = candidate;
        let is_about = |class| {
            edit.words().iter().any(|piece| sentence.rules.tagset.class(piece.tag) == class)
                || edit.range.clone().any(|index| sentence.class(index) == class)
        };
        let phrase = is_about(Class::Determiner).then(|| syntax::phrase_of(sentence, edit)).flatten();
        Self {
            range: edit.range.clone(),
            is_local: matches!(
                relation,
                Relation::Spelling | Relation::Accent | Relation::Case | Relation::Spacing | Relation::Variant
            ),
            is_of_sound: *relation == Relation::Sound && sentence.proof().is_some(),
            subject: syntax::clause_of(sentence, edit).map(|(head, _)| head),
            determined: phrase.map(|phrase| phrase.head),
            is_of_noun: is_about(Class::Noun),
            opens_pair: edit.words().iter().any(|piece| piece.text.starts_with(OPENING_MARKS)),
            // Dropping either of two equal words has the chance of both.
            chance: if *relation == Relation::Repeat { 0.0 } else { proofread::chance(features) },
        }
    }

    /// Whether two edits are rival repairs of one fault. Each was judged with the other's words still in place, so
    /// making both could leave the fault as it was.
    pub(super) fn clashes(&self, other: &Self) -> bool {
        if self.is_local || other.is_local {
            return false;
        }
        let both_ways = |test: fn(&Self, &Self) -> bool| test(self, other) || test(other, self);
        if both_ways(|sound, it| sound.is_of_sound && it.range.end <= sound.range.start) {
            return false;
        }
        let touch = self.range.start <= other.range.end && other.range.start <= self.range.end;
        touch && (self.range == other.range || self.chance + other.chance < TWO_FAULTS)
            || self.opens_pair && other.opens_pair
            // Asked of the verb's edit, since the tagger may not have read the verb as finite.
            || both_ways(|verb, noun| verb.subject.is_some_and(|head| noun.range == (head..head + 1)))
            || both_ways(|determiner, noun| noun.is_of_noun && determiner.determined == Some(noun.range.start))
    }
}

/// The edits of a sentence that are reported so far. They must be offered from the most confident down, and then a
/// lower level only ever adds findings.
#[derive(Default)]
pub struct Taken(Vec<(Claim, Range<usize>)>);

impl Taken {
    /// Takes an edit with these bytes, unless it is the rival of one that is taken.
    pub fn admit(&mut self, claim: Claim, span: Range<usize>) -> bool {
        let is_rival =
            |(other, its): &(Claim, Range<usize>)| span.start < its.end && its.start < span.end || claim.clashes(other);
        let is_free = !self.0.iter().any(is_rival);
        self.0.extend(is_free.then_some((claim, span)));
        is_free
    }
}

/// Whether one edit could keep another from being reported.
pub(super) fn are_rivals(sentence: &Analysis<'_>, a: &Candidate<'_>, b: &Candidate<'_>) -> bool {
    // A span can take in the word beside its edit, and the rest of a contraction.
    let [ours, theirs] = [a, b].map(|it| sentence.whole_words(it.edit.range.clone()));
    ours.start <= theirs.end + 1 && theirs.start <= ours.end + 1
        || Claim::of(sentence, a).clashes(&Claim::of(sentence, b))
}
