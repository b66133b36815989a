//! Small edits that the `usage` table lists, degrees of comparison, swapped neighbours, and plurals taken for possessives.

use std::ops::Range;

use arrayvec::ArrayVec;

use crate::analysis::Analysis;
use crate::base::Method;
use crate::edit::{Edit, Feature, Piece};
use crate::methods::Proposal;
use crate::models::tagger::Class;
use crate::ruleset::{Role, Trait, UsageRow};

/// In bits.
const LEAST_GAIN_TO_SWAP: f32 = 6.0;
/// How much less a finite verb must gain where the sentence has none.
const VERBLESS_ALLOWANCE: f32 = 6.0;
/// A row that asks for less is for an error that reads smoothly, such as a comma splice.
const UNSEEN_BY_MODELS: f32 = -3.0;
const LEAST_GAIN_FOR_DEGREE: f32 = 4.0;
const LEAST_GAIN_FOR_POSSESSIVE: f32 = 2.0;

pub(crate) fn propose<'a>(sentence: &Analysis<'a>, proposals: &mut Vec<Proposal<'a>>) {
    for index in 0..sentence.len() {
        if index > 0 && !sentence.tokens[index].contracted && !sentence.is_settled(index) {
            proposals.extend(sentence.rules.insertions.iter().filter_map(|row| try_row(sentence, index..index, row)));
        }
        for row in sentence.words[index].usage.iter().filter(|_| sentence.class(index) != Class::Name || index == 0) {
            let range = index..index + 1 + row.rest.len();
            let following = sentence.words.get(index + 1..range.end);
            if following.is_some_and(|words| words.iter().map(|word| &*word.lower).eq(&row.rest)) {
                proposals.extend(try_row(sentence, range, row));
            }
        }
        if matches!(sentence.class(index), Class::Adjective | Class::Adverb) {
            let degrees = sentence.words[index]
                .other_forms()
                .filter(|form| sentence.rules.tagset.class(form.tag) == sentence.class(index));
            proposals.extend(
                degrees.filter_map(|form| try_edit(sentence, index..index + 1, &[form.piece()], LEAST_GAIN_FOR_DEGREE)),
            );
        }
        proposals.extend(swap(sentence, index));
        possessives(sentence, index, proposals);
    }
}

fn try_edit<'a>(sentence: &Analysis<'a>, range: Range<usize>, meant: &[Piece<'a>], least: f32) -> Option<Proposal<'a>> {
    let ids: ArrayVec<_, 4> = meant.iter().map(|piece| piece.id).take(4).collect();
    if least > UNSEEN_BY_MODELS && meant.len() < 2 && sentence.is_hopeless(range.clone(), meant.first().copied()) {
        return None;
    }
    if let &[word] = meant {
        sentence.counts.promising(range.clone(), [word].into_iter(), least).next()?;
    }
    let gain = sentence.counts.word_gain(range.clone(), &ids);
    (gain >= least).then(|| Proposal::new(Method::Usage, Edit::new(range, meant.iter().copied()), gain))
}

fn try_row<'a>(sentence: &Analysis<'a>, range: Range<usize>, row: &'a UsageRow) -> Option<Proposal<'a>> {
    if !sentence.matches(range.end, &row.after) || !sentence.matches(range.start.wrapping_sub(1), &row.before) {
        return None;
    }
    let meant: ArrayVec<_, 4> = row.meant.iter().map(|word| word.piece()).take(4).collect();
    let gives_verb =
        sentence.lacks_verb && meant.iter().any(|piece| sentence.rules.tagset.has(piece.tag, Trait::Finite));
    let least = row.least_gain - if gives_verb { VERBLESS_ALLOWANCE } else { 0.0 };
    let mut proposal = try_edit(sentence, range.clone(), &meant, least)?;
    proposal.edit.spelling = row.contracted.as_deref();
    let detail = || {
        format!(
            "“{}” to “{}”",
            sentence.quote(range),
            meant.iter().map(|piece| piece.text).collect::<Vec<_>>().join(" ")
        )
    };
    Some(proposal.signal(Feature::UsageBar, row.least_gain).because(
        sentence,
        detail,
        &[("least_gain", row.least_gain)],
    ))
}

fn swap<'a>(sentence: &Analysis<'a>, first: usize) -> Option<Proposal<'a>> {
    let range = first..first + 2;
    let is_movable =
        range.clone().all(|index| sentence.is_plain_word(index)) && sentence.whole_words(range.clone()) == range;
    if !is_movable || sentence.is_settled(first + 1) || sentence.is_attested(first + 1..first + 1) {
        return None;
    }
    let meant = [sentence.pieces[first + 1], sentence.pieces[first]];
    let model = &sentence.counts.track(crate::models::ngrams::Stream::Words).model;
    (model.count(&meant.map(|piece| piece.id)) > 0.0).then(|| try_edit(sentence, range, &meant, LEAST_GAIN_TO_SWAP))?
}

/// "my sisters car" and "two car's", and a possessive ending that was left off.
fn possessives<'a>(sentence: &Analysis<'a>, index: usize, proposals: &mut Vec<Proposal<'a>>) {
    let (tagset, word) = (&sentence.rules.tagset, &sentence.words[index]);
    let Some(ending) =
        sentence.rules.roles.words(Role::Possessive).next().filter(|_| sentence.class(index) == Class::Noun)
    else {
        return;
    };
    let other_number = word.other_forms().filter(|form| tagset.class(form.tag) == Class::Noun).map(|form| form.piece());
    let mut try_words = |end: usize, meant: &[Piece<'a>]| {
        proposals.extend(try_edit(sentence, index..end, meant, LEAST_GAIN_FOR_POSSESSIVE))
    };
    if sentence.has_role(index + 1, Role::Possessive) {
        other_number
            .filter(|form| tagset.has(form.tag, Trait::Plural))
            .for_each(|plural| try_words(index + 2, &[plural]));
    } else if matches!(sentence.class(index + 1), Class::Noun | Class::Adjective) {
        // A regular plural already ends like the possessive, so the writer may have meant one owner.
        if ending.text.chars().next_back().is_some_and(|last| word.lower.ends_with(last)) {
            other_number.for_each(|singular| try_words(index + 1, &[singular, ending.piece()]));
        } else {
            try_words(index + 1, &[sentence.pieces[index], ending.piece()]);
        }
    }
}
