//! Chooses among weighed candidates, and words the findings.

use itertools::Itertools;

use super::rivals::{Claim, Taken};
use super::{Candidate, describe, explain, render};
use crate::analysis::Analysis;
use crate::base::Finding;
use crate::ruleset::Levels;

const MOST_REPLACEMENTS: usize = 5;
/// A further replacement is offered if it has this share of the first one's confidence.
const LEAST_RIVAL_SHARE: f32 = 0.1;

/// Takes candidates in order, passing over the rivals of those already taken.
pub(super) fn settle(
    sentence: &Analysis<'_>,
    number: usize,
    candidates: &[&Candidate<'_>],
    levels: &Levels,
    least: f32,
) -> Vec<Finding> {
    let (mut taken, mut findings) = (Taken::default(), Vec::new());
    for &candidate in candidates.iter().filter(|candidate| candidate.confidence >= least) {
        let (span, replacement) = render::render(sentence, &candidate.edit);
        let written = &sentence.text[span.clone()];
        if replacement.as_deref() == Some(written) || !taken.admit(Claim::of(sentence, candidate), span.clone()) {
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
            explanation: explain::explain(sentence, candidate).unwrap_or_else(|| description.clone()),
            description,
            suggestion,
            replacements,
            evidence: candidate.evidence.clone(),
        };
        findings.push(finding);
    }
    findings.sort_by_key(|finding| finding.span.start);
    findings
}
