//! Puts a finding into plain words.

use itertools::Itertools;

use super::Candidate;
use super::render::attaches_left;
use crate::analysis::Analysis;
use crate::ruleset::pattern::Relation;
use crate::ruleset::wording::fill;
use crate::text::capitalize;

/// The description and the suggestion.
pub(super) fn describe(sentence: &Analysis<'_>, candidate: &Candidate<'_>, replacement: &str) -> (String, String) {
    let (wording, edit) = (&sentence.rules.wording, &candidate.edit);
    let rule = &wording.texts[candidate.rule];
    let range = edit.range.clone();
    let is_whole = sentence.whole_words(range.clone()) == range;
    let (action, about) = match candidate.relation {
        Relation::Unknown => ("review", range.clone()),
        _ if !is_whole => ("replace", range.clone()),
        Relation::Order => ("reorder", range.clone()),
        _ if edit.words().is_empty() && candidate.relation != Relation::Unknown => ("remove", range.clone()),
        _ if !range.is_empty() => ("replace", range.clone()),
        _ if attaches_left(sentence, edit) => ("insert-after", range.start - 1..range.start),
        _ => ("insert-before", range.start..range.start + 1),
    };
    let account = candidate.account.as_ref().and_then(|account| Some((wording.message(account.message)?, account)));
    let context = account.map_or(range.start.saturating_sub(1)..range.end + 1, |(_, account)| account.fragment.clone());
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
