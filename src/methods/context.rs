//! Edits that the context model prefers: small words to add, drop or swap, and other forms of a word.

use std::ops::Range;

use crate::analysis::{Analysis, Piece};
use crate::methods::{Edit, Proposal};
use crate::options::Method;
use crate::ruleset::{Class, Role};
use crate::text::TokenKind;

/// In bits.
const LEAST_GAIN_TO_ADD: f32 = 0.0;
const LEAST_GAIN_TO_DROP: f32 = 1.5;
const LEAST_GAIN_TO_SWAP: f32 = 2.5;
const LEAST_GAIN_TO_INFLECT: f32 = 1.0;
/// A small word is proposed only if it is within this many bits of the best.
const WIDEST_GAP: f32 = 1.5;

pub(crate) fn propose<'a>(sentence: &Analysis<'a>, proposals: &mut Vec<Proposal<'a>>) {
    let rules = sentence.rules;
    let mut try_edit = |range: Range<usize>, meant: Option<Piece<'a>>, least: f32| {
        let Some(gain) = sentence.context_gain(range.clone(), meant).filter(|gain| gain.whole >= least) else { return };
        let edit = Edit::new(range.clone(), meant.map(|piece| sentence.sounded(piece, range.end)));
        proposals.push(Proposal::new(Method::Context, edit, gain.whole));
    };
    for (index, token) in sentence.tokens.iter().enumerate() {
        let Some((gap, slot)) = sentence.slot(index..index).zip(sentence.slot(index..index + 1)) else { return };
        let is_near_peak = |slot: crate::context::Slot<'_>, word: &Piece<'_>| {
            slot.class_score(word.id, word.tag) >= slot.peak - WIDEST_GAP
        };
        if !token.contracted && gap.peak > gap.nothing() {
            for word in rules.small_words.iter().map(|word| word.piece()).filter(|word| is_near_peak(gap, word)) {
                try_edit(index..index, Some(word), LEAST_GAIN_TO_ADD);
            }
        }
        let (own, range) = (sentence.pieces[index], index..index + 1);
        if token.kind == TokenKind::Code || sentence.class(index) == Class::Name {
            continue;
        }
        if slot.peak >= slot.class_score(own.id, own.tag) + LEAST_GAIN_TO_DROP && sentence.words[index].is_small {
            try_edit(range.clone(), None, LEAST_GAIN_TO_DROP);
            for role in [Role::Article, Role::Preposition].into_iter().filter(|&role| sentence.has_role(index, role)) {
                for word in rules.roles.words(role).map(|word| word.piece()).filter(|word| is_near_peak(slot, word)) {
                    try_edit(range.clone(), Some(word), LEAST_GAIN_TO_SWAP);
                }
            }
        }
        let forms = sentence.words[index].other_forms().map(|form| (form, slot.class_score(form.id, form.tag)));
        let best = forms.max_by(|a, b| a.1.total_cmp(&b.1));
        if let Some((form, _)) = best.filter(|(_, score)| *score > slot.class_score(own.id, own.tag) - 3.0) {
            try_edit(range, Some(form.piece()), LEAST_GAIN_TO_INFLECT);
        }
    }
}
