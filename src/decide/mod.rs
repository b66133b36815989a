//! The one place that decides: it merges equal proposals, weighs them, settles overlaps and applies the level.

mod classify;
mod describe;
mod render;

use std::ops::Range;

use itertools::Itertools;

use crate::analysis::Analysis;
use crate::error::Result;
use crate::methods::{self, Account, Edit, Proposal};
use crate::options::Method;
use crate::ruleset::pattern::Relation;
use crate::{Evidence, Finding, Methods, Options};

const MOST_REPLACEMENTS: usize = 5;
/// A further replacement is offered if it has this share of the first one's confidence.
const LEAST_RIVAL_SHARE: f32 = 0.15;

/// An edit with all that the methods said about it.
struct Candidate<'a> {
    edit: Edit<'a>,
    relation: Relation,
    rule: usize,
    methods: Methods,
    /// The first method to propose it.
    first_method: Method,
    strength: f32,
    confidence: f32,
    account: Option<Account<'a>>,
    evidence: Vec<Evidence>,
}

/// The findings of one sentence, in text order.
pub(crate) fn findings(sentence: &Analysis<'_>, number: usize, options: &Options) -> Result<Vec<Finding>> {
    let mut proposals = methods::propose(sentence, options.methods)?;
    proposals.retain(|proposal| options.threshold.is_none_or(|threshold| proposal.strength >= threshold));
    let mut candidates = merge(sentence, proposals);
    for candidate in &mut candidates {
        candidate.confidence = unfitted_confidence(candidate.strength);
    }
    candidates.sort_by(|a, b| b.confidence.total_cmp(&a.confidence));
    let least = if options.threshold.is_some() {
        // The paper's order: what an earlier table has marked, a later one leaves alone.
        candidates.sort_by_key(|candidate| candidate.first_method as u8);
        0.0
    } else {
        options.min_confidence.unwrap_or_else(|| sentence.rules.settings.least_confidence(options.strictness))
    };
    Ok(settle(sentence, number, &candidates, least))
}

/// Rises from 0 to 1 with a method's own strength, and is one half at 8 bits.
fn unfitted_confidence(strength: f32) -> f32 {
    1.0 / (1.0 + ((8.0 - strength) / 1.5).exp2())
}

fn merge<'a>(sentence: &Analysis<'a>, proposals: Vec<Proposal<'a>>) -> Vec<Candidate<'a>> {
    let mut merged: Vec<Candidate<'a>> = Vec::new();
    for Proposal { edit, method, strength, account, evidence } in proposals {
        if let Some(same) = merged.iter_mut().find(|other| other.edit.same_result(&edit)) {
            same.methods = same.methods.with(method);
            same.strength = same.strength.max(strength);
            same.evidence.extend(evidence);
            continue;
        }
        let relation = classify::relation(sentence, &edit);
        let applies = |&rule: &usize| !sentence.is_fragment || sentence.rules.wording.texts[rule].in_fragments;
        if let Some(rule) = classify::rule(sentence, &edit, relation).filter(applies) {
            let (methods, first_method) = (Methods::NONE.with(method), method);
            merged.push(Candidate {
                edit,
                relation,
                rule,
                methods,
                first_method,
                strength,
                confidence: 0.0,
                account,
                evidence,
            });
        }
    }
    merged
}

/// Takes candidates in order, passing over those that touch one already taken. Since the order does not hang on
/// `least`, a lower limit only ever adds findings.
fn settle(sentence: &Analysis<'_>, number: usize, candidates: &[Candidate<'_>], least: f32) -> Vec<Finding> {
    let mut taken: Vec<(&Candidate<'_>, Finding)> = Vec::new();
    for candidate in candidates.iter().filter(|candidate| candidate.confidence >= least) {
        if taken.iter().any(|(other, _)| clash(candidate, other)) {
            continue;
        }
        let (span, replacement) = render::render(sentence, &candidate.edit);
        if replacement.as_deref() == Some(&sentence.text[span.clone()])
            || taken.iter().any(|(_, other)| overlap(&span, &other.span))
        {
            continue;
        }
        let is_close = |rival: &&Candidate<'_>| {
            rival.edit.range == candidate.edit.range && rival.confidence >= candidate.confidence * LEAST_RIVAL_SHARE
        };
        let rivals = candidates.iter().filter(is_close).map(|rival| render::render(sentence, &rival.edit));
        let rivals = rivals.filter(|(other, _)| *other == span).filter_map(|(_, replacement)| replacement);
        let replacements = replacement.into_iter().chain(rivals).unique().take(MOST_REPLACEMENTS).collect_vec();
        let (description, suggestion) =
            describe::describe(sentence, candidate, replacements.first().map_or("", |best| best));
        let rule = &sentence.rules.wording.rules[candidate.rule];
        let finding = Finding {
            rule: rule.id.clone(),
            category: rule.category.clone(),
            methods: candidate.methods.names().collect(),
            sentence: number,
            span,
            confidence: candidate.confidence,
            description,
            suggestion,
            replacements,
            evidence: candidate.evidence.clone(),
        };
        taken.push((candidate, finding));
    }
    taken.into_iter().map(|(_, finding)| finding).sorted_by_key(|finding| finding.span.start).collect()
}

fn overlap(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start < b.end && b.start < a.end
}

/// Whether two edits are rival repairs of one fault: each was judged with the other's words still in place.
fn clash(a: &Candidate<'_>, b: &Candidate<'_>) -> bool {
    a.edit.range.start <= b.edit.range.end && b.edit.range.start <= a.edit.range.end
}
