//! Chooses among weighed candidates, and words the findings.

use itertools::Itertools;

use super::{Candidate, describe, render, syntax};
use crate::analysis::Analysis;
use crate::base::Finding;
use crate::edit::Relation;
use crate::models::tagger::Class;
use crate::ruleset::Levels;
use crate::text::OPENING_MARKS;

const MOST_REPLACEMENTS: usize = 5;
/// A further replacement is offered if it has this share of the first one's confidence.
const LEAST_RIVAL_SHARE: f32 = 0.1;

/// Takes candidates in order, passing over those that clash with one already taken. Since the order does not hang on
/// `least`, a lower limit only ever adds findings.
pub(super) fn settle(
    sentence: &Analysis<'_>,
    number: usize,
    candidates: &[&Candidate<'_>],
    levels: &Levels,
    least: f32,
) -> Vec<Finding> {
    let mut taken: Vec<(&Candidate<'_>, Finding)> = Vec::new();
    for &candidate in candidates.iter().filter(|candidate| candidate.confidence >= least) {
        if taken.iter().any(|(other, _)| clash(sentence, candidate, other)) {
            continue;
        }
        let (span, replacement) = render::render(sentence, &candidate.edit);
        let written = &sentence.text[span.clone()];
        let overlaps = taken.iter().any(|(_, other)| span.start < other.span.end && other.span.start < span.end);
        if overlaps || replacement.as_deref() == Some(written) {
            continue;
        }
        let is_close = |rival: &&&Candidate<'_>| {
            rival.edit.range == candidate.edit.range && rival.confidence >= candidate.confidence * LEAST_RIVAL_SHARE
        };
        let rivals = candidates.iter().filter(is_close).map(|rival| render::render(sentence, &rival.edit));
        let rivals = rivals.filter(|(other, _)| *other == span).filter_map(|(_, replacement)| replacement);
        let replacements = replacement
            .into_iter()
            .chain(rivals)
            .filter(|it| it != written)
            .unique()
            .take(MOST_REPLACEMENTS)
            .collect_vec();
        let (description, suggestion) =
            describe::describe(sentence, candidate, replacements.first().map_or("", |best| best));
        let rule = &sentence.rules.wording.rules[candidate.rule];
        let context = Some(describe::context(sentence, candidate)).filter(|tokens| !tokens.is_empty());
        let context = context.map_or(span.clone(), |tokens| sentence.span(sentence.whole_words(tokens)));
        let finding = Finding {
            rule: rule.id.clone(),
            category: rule.category.clone(),
            methods: candidate.methods.names().collect(),
            sentence: number,
            context: context.start.min(span.start)..context.end.max(span.end),
            span,
            confidence: candidate.confidence,
            level: levels.level_of(candidate.confidence),
            description,
            suggestion,
            replacements,
            evidence: candidate.evidence.clone(),
        };
        taken.push((candidate, finding));
    }
    taken.into_iter().map(|(_, finding)| finding).sorted_by_key(|finding| finding.span.start).collect()
}

/// Whether one edit could keep another from being reported.
pub(super) fn are_rivals(sentence: &Analysis<'_>, a: &Candidate<'_>, b: &Candidate<'_>) -> bool {
    // A span can take in the word beside its edit, and the rest of a contraction.
    let [ours, theirs] = [a, b].map(|it| sentence.whole_words(it.edit.range.clone()));
    ours.start <= theirs.end + 1 && theirs.start <= ours.end + 1 || clash(sentence, a, b)
}

/// Whether two edits are rival repairs of one fault. Each was judged with the other's words still in place, so making
/// both could leave the fault as it was.
fn clash(sentence: &Analysis<'_>, a: &Candidate<'_>, b: &Candidate<'_>) -> bool {
    let is_local = |it: &Candidate<'_>| {
        matches!(
            it.relation,
            Relation::Spelling | Relation::Accent | Relation::Case | Relation::Spacing | Relation::Variant
        )
    };
    if is_local(a) || is_local(b) {
        return false;
    }
    let touch = a.edit.range.start <= b.edit.range.end && b.edit.range.start <= a.edit.range.end;
    // Asked of the verb's edit, since the tagger may not have read the verb as finite, and then the noun knows of none.
    let is_verb_of = |verb: &Candidate<'_>, noun: &Candidate<'_>| {
        syntax::clause_of(sentence, &verb.edit).is_some_and(|(head, _)| noun.edit.range == (head..head + 1))
    };
    let share_agreement = is_verb_of(a, b) || is_verb_of(b, a);
    // A determiner changed, and its noun's number too.
    let is_about = |it: &Candidate<'_>, class| {
        it.edit.words().iter().any(|piece| sentence.rules.tagset.class(piece.tag) == class)
            || it.edit.range.clone().any(|index| sentence.class(index) == class)
    };
    let share_number = |determiner: &Candidate<'_>, noun: &Candidate<'_>| {
        is_about(determiner, Class::Determiner)
            && is_about(noun, Class::Noun)
            && syntax::phrase_of(sentence, &determiner.edit).is_some_and(|phrase| phrase.head == noun.edit.range.start)
    };
    let opens = |it: &Candidate<'_>| it.edit.words().iter().any(|piece| piece.text.starts_with(OPENING_MARKS));
    touch || opens(a) && opens(b) || share_agreement || share_number(a, b) || share_number(b, a)
}
