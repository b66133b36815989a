//! Edits that the context model prefers: small words to add, drop or swap, and other forms of a word.

use std::ops::Range;

use itertools::Itertools;

use crate::analysis::Analysis;
use crate::base::Method;
use crate::edit::{Edit, Piece};
use crate::methods::Proposal;
use crate::models::gru::{Blank, SMALL_WORDS};
use crate::models::tagger::Class;
use crate::ruleset::Role;
use crate::text::TokenKind;

/// In bits.
const LEAST_GAIN_TO_ADD: f32 = 0.0;
const LEAST_GAIN_TO_DROP: f32 = 1.5;
const LEAST_GAIN_TO_SWAP: f32 = 2.5;
/// For a stop word of the same class that is no article or listed preposition.
const LEAST_GAIN_FOR_OTHERS: f32 = 4.5;
const LEAST_GAIN_TO_INFLECT: f32 = 0.5;
const MOST_FORMS: usize = 2;
/// A small word is proposed only if it is within this many bits of the best.
const WIDEST_GAP: f32 = 1.5;

pub(crate) fn propose<'a>(sentence: &Analysis<'a>, proposals: &mut Vec<Proposal<'a>>) {
    let rules = sentence.rules;
    let mut try_edit = |range: Range<usize>, meant: Option<Piece<'a>>, least: f32| {
        let Some(gain) = sentence.gru_gain(range.clone(), meant).filter(|gain| gain.whole >= least) else { return };
        let edit = Edit::new(range.clone(), meant.map(|piece| sentence.sounded(piece, range.end)));
        proposals.push(Proposal::new(Method::Context, edit, gain.whole));
    };
    for (index, token) in sentence.tokens.iter().enumerate() {
        let Some((gap, blank)) = sentence.blank(index..index).zip(sentence.blank(index..index + 1)) else { return };
        let is_near_peak =
            |blank: Blank<'_>, word: &Piece<'_>| blank.class_score(word.id, word.tag) >= blank.peak - WIDEST_GAP;
        if !token.contracted && gap.peak > gap.nothing() {
            for word in rules.small_words.iter().map(|word| word.piece()).filter(|word| is_near_peak(gap, word)) {
                try_edit(index..index, Some(word), LEAST_GAIN_TO_ADD);
            }
        }
        let (own, range) = (sentence.pieces[index], index..index + 1);
        if token.kind == TokenKind::Code || sentence.class(index) == Class::Name {
            continue;
        }
        let (word, own_score) = (&sentence.words[index], blank.class_score(own.id, own.tag));
        if blank.peak >= own_score + LEAST_GAIN_TO_DROP && (word.is_small_word || word.stop.is_some()) {
            if word.is_small_word {
                try_edit(range.clone(), None, LEAST_GAIN_TO_DROP);
            }
            for role in [Role::Article, Role::Preposition].into_iter().filter(|&role| sentence.has_role(index, role)) {
                for word in rules.roles.words(role).map(|word| word.piece()).filter(|word| is_near_peak(blank, word)) {
                    try_edit(range.clone(), Some(word), LEAST_GAIN_TO_SWAP);
                }
            }
            if blank.peak >= own_score + LEAST_GAIN_FOR_OTHERS && !token.contracted {
                let stop_words = rules.tables.stop_words.iter().map(|word| word.piece());
                let kin = stop_words.filter(|it| {
                    usize::from(it.id) < SMALL_WORDS && rules.tagset.class(it.tag) == sentence.class(index)
                });
                if let Some(best) =
                    kin.max_by(|a, b| blank.class_score(a.id, a.tag).total_cmp(&blank.class_score(b.id, b.tag)))
                {
                    try_edit(range.clone(), Some(best), LEAST_GAIN_FOR_OTHERS);
                }
            }
        }
        // A form's own score is mostly that of its class, which is the cheaper to ask.
        let forms = word.other_forms().map(|form| (form, blank.class_score(form.id, form.tag)));
        let likeliest =
            forms.filter(|(_, score)| *score > own_score - 3.0).k_largest_by(MOST_FORMS, |a, b| a.1.total_cmp(&b.1));
        likeliest.for_each(|(form, _)| try_edit(range.clone(), Some(form.piece()), LEAST_GAIN_TO_INFLECT));
    }
}
