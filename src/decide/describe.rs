//! Puts a finding into plain words.

use itertools::Itertools;

use super::Candidate;
use super::render::attaches_left;
use super::syntax::clause_of;
use crate::analysis::Analysis;
use crate::edit::{Change, Feature, Relation};
use crate::ruleset::wording::fill;
use crate::text::{capitalize, leans_left};

/// The description and the suggestion.
pub(super) fn describe(sentence: &Analysis<'_>, candidate: &Candidate<'_>, replacement: &str) -> (String, String) {
    let (wording, edit) = (&sentence.rules.wording, &candidate.edit);
    let rule = &wording.texts[candidate.rule];
    let range = edit.range.clone();
    let is_whole = sentence.whole_words(range.clone()) == range;
    let (action, about) = match candidate.relation {
        _ if edit.change == Change::Unknown => ("review", range.clone()),
        Relation::Spacing => ("respace", range.clone()),
        _ if !is_whole => ("replace", range.clone()),
        Relation::Order => ("reorder", range.clone()),
        _ if edit.words().is_empty() => ("remove", range.clone()),
        _ if !range.is_empty() => ("replace", range.clone()),
        _ if attaches_left(sentence, edit) => ("insert-after", range.start - 1..range.start),
        _ => ("insert-before", range.start..range.start + 1),
    };
    let account = candidate.account.as_ref().and_then(|account| Some((wording.message(account.message)?, account)));
    let context = context(sentence, candidate);
    let [first, second] = account.map_or(["", ""], |(_, account)| account.terms);
    let (word, fragment) = (sentence.quote(about), sentence.quote(context));
    let added = edit.words().iter().map(|piece| piece.text).join(" ");
    let values = [
        ("word", &*word),
        ("replacement", replacement),
        ("added", &added),
        ("fragment", &fragment),
        ("first", first),
        ("second", second),
        ("hint", &rule.hint),
    ];
    let description = fill(account.map_or(&rule.description, |(template, _)| template), &values);
    (capitalize(&description), fill(wording.message(action).unwrap_or_default(), &values))
}

/// The tokens that decided: as the method tells it, or else the edit's neighbours, its noun phrase or its subject.
pub(super) fn context(sentence: &Analysis<'_>, candidate: &Candidate<'_>) -> std::ops::Range<usize> {
    if let Some(account) = &candidate.account {
        return account.fragment.start..account.fragment.end.min(sentence.len());
    }
    let range = &candidate.edit.range;
    let mut context = range.start.saturating_sub(1)..range.end + 1;
    if let Some((head, verb)) =
        clause_of(sentence, &candidate.edit).filter(|_| candidate.features.get(Feature::Agreement) > 1.0)
    {
        context = context.start.min(head).min(verb)..context.end.max(head + 1).max(verb + 1);
    } else if let Some(phrase) = sentence.chunks.at(range.start) {
        context = context.start.min(phrase.start)..context.end.max(phrase.head + 1);
    }
    // A closing mark adds nothing to the quotation.
    if context.end > range.end && sentence.tokens.get(context.end - 1).is_some_and(|last| leans_left(&last.text)) {
        context.end -= 1;
    }
    context.start..context.end.min(sentence.len())
}
