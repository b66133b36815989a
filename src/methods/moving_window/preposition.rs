//! Prepositions to swap, drop or insert.

use super::weigh;
use crate::analysis::Analysis;
use crate::base::Method;
use crate::edit::{Edit, Piece};
use crate::methods::Proposal;
use crate::models::tagger::Class;
use crate::ruleset::{Role, Trait};

/// In bits. Most slots allow several prepositions, so a rival must be clearly likelier to be worth weighing.
const LEAST_GAIN_TO_SWAP: f32 = 2.5;
const LEAST_GAIN_TO_DROP: f32 = 2.5;
const LEAST_GAIN_TO_INSERT: f32 = 3.5;

pub(crate) fn propose<'a>(sentence: &Analysis<'a>, proposals: &mut Vec<Proposal<'a>>) {
    let prepositions = |range: std::ops::Range<usize>| {
        let all = sentence.rules.roles.words(Role::Preposition).map(|word| word.piece());
        all.filter(move |&word| !sentence.is_hopeless(range.clone(), Some(word)))
    };
    let mut try_edit = |range: std::ops::Range<usize>, word: Option<Piece<'a>>, least: f32| {
        if sentence.gains(range.clone(), word, least) {
            proposals.push(weigh(sentence, Method::Preposition, Edit::new(range, word)).0);
        }
    };
    for index in 0..sentence.len() {
        if sentence.is_attested(index..index + 1) && sentence.has_role(index, Role::Preposition) {
            continue;
        } else if sentence.has_role(index, Role::Preposition) {
            try_edit(index..index + 1, None, LEAST_GAIN_TO_DROP);
            let others = prepositions(index..index + 1).filter(|other| other.id != sentence.pieces[index].id);
            for other in sentence.counts.promising(index..index + 1, others, LEAST_GAIN_TO_SWAP) {
                try_edit(index..index + 1, Some(other), LEAST_GAIN_TO_SWAP);
            }
        } else if could_lack_one(sentence, index) {
            for word in sentence.counts.promising(index..index, prepositions(index..index), LEAST_GAIN_TO_INSERT) {
                try_edit(index..index, Some(word), LEAST_GAIN_TO_INSERT);
            }
        }
    }
}

/// Whether a gap lies between a content word and a noun phrase or a verb that could be its complement.
fn could_lack_one(sentence: &Analysis<'_>, gap: usize) -> bool {
    let before = gap.wrapping_sub(1);
    let governs = matches!(
        sentence.class(before),
        Class::Verb | Class::Noun | Class::Adjective | Class::Adverb | Class::Particle
    );
    let is_complement = sentence
        .chunks
        .at(gap)
        .is_some_and(|phrase| phrase.start == gap || sentence.class(before) == Class::Noun)
        || sentence.class(gap) == Class::Verb && !sentence.has(gap, Trait::Past) && !sentence.has(gap, Trait::Singular);
    // A pair that the corpus knows well needs nothing between.
    governs && is_complement && !sentence.tokens[gap].contracted && !sentence.is_settled(gap)
}
