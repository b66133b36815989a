//! Edits that the fast confidence model cannot learn to refuse. A check with the proofreader has no vetoes.

use super::Candidate;
use crate::analysis::Analysis;
use crate::analysis::chunks::Link;
use crate::edit::{Edit, Feature as F, Features, Relation};
use crate::models::tagger::Class;
use crate::ruleset::Trait;

pub(super) fn forbid(sentence: &Analysis<'_>, candidate: &Candidate<'_>) -> bool {
    breaks_sure_agreement(&candidate.features) || restyles_fragment(sentence, &candidate.edit, candidate.relation)
}

/// Whether an edit drops a subject that its verb does not agree with. That leaves a sentence about somebody else.
pub(super) fn hides_disagreement(sentence: &Analysis<'_>, edit: &Edit<'_>) -> bool {
    let (tagset, subject) = (&sentence.rules.tagset, edit.range.start);
    let drops_pronoun = edit.range.len() == 1 && edit.words().is_empty() && sentence.class(subject) == Class::Pronoun;
    let disagrees = |verb: usize| {
        let fits = |tag| {
            tagset.has_person_of(tag, sentence.tag(subject)) && tagset.clash(tag, sentence.tag(subject)) != Some(true)
        };
        !sentence.words[verb].readings().any(|own| tagset.has(own.tag, Trait::Finite) && fits(own.tag))
    };
    sentence.proof().is_none()
        && tagset.has_concord
        && drops_pronoun
        && sentence.verb_of(subject).is_some_and(disagrees)
}

/// Whether an edit only changes how a title or a table cell opens. "Lists the rules" and "The tagger" are both right.
fn restyles_fragment(sentence: &Analysis<'_>, edit: &Edit<'_>, relation: Relation) -> bool {
    let is_determiner = sentence.class(0) == Class::Determiner;
    let drops = edit.words().is_empty() && relation == Relation::Other;
    sentence.is_fragment && edit.range == (0..1) && if is_determiner { drops } else { relation == Relation::Inflection }
}

/// Whether an edit makes a verb disagree with a subject that leaves no doubt, and is too rare to be learned.
fn breaks_sure_agreement(features: &Features) -> bool {
    features.get(F::SubjectLink) == f32::from(Link::CoordinatedQuestion as u8) && features.get(F::Agreement) < 0.0
}
