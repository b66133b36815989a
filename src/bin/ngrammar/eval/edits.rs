//! Whether the checker's first replacements are the edits that annotators made.

use std::collections::BTreeMap;
use std::ops::Range;

use itertools::Itertools;
use ngrammar::internal::base::rounded;
use ngrammar::internal::corpus::{M2Edit, M2Sentence, natural_text};
use ngrammar::internal::text::Orthography;
use serde::Serialize;

use super::align::{self, Difference};
use super::correct::{self, Proposal};
use super::percent;

/// Takes the wrong edits of rules that were never right, which no gold category can be charged with.
const NO_CATEGORY: &str = "(none)";

#[derive(Serialize)]
pub struct EditScores {
    pub beta: f64,
    #[serde(flatten)]
    pub overall: Scores,
    /// By the gold file's categories. A wrong edit goes to the one that its rule most often corrects.
    pub by_gold_category: BTreeMap<String, Scores>,
    /// By the checker's own categories, in which the gold file says nothing about recall.
    pub by_finding_category: BTreeMap<String, Precision>,
}

#[derive(Serialize)]
pub struct Scores {
    #[serde(flatten)]
    pub counts: Counts,
    pub precision: Option<f64>,
    pub recall: Option<f64>,
    pub f: f64,
}

#[derive(Serialize)]
pub struct Precision {
    pub right: usize,
    pub proposed: usize,
    pub precision: Option<f64>,
}

#[derive(Clone, Copy, Default, Serialize)]
pub struct Counts {
    pub right: usize,
    pub proposed: usize,
    pub gold: usize,
}

impl Counts {
    fn with(self, changes: &[Difference<'_>], gold: &[M2Edit]) -> Self {
        Self {
            right: self.right + changes.iter().filter(|change| change.gold.is_some()).count(),
            proposed: self.proposed + changes.len(),
            gold: self.gold + gold.len(),
        }
    }

    /// What F is divided by: the less of it for the same right edits, the better.
    fn weight(self, beta: f64) -> f64 {
        beta * beta * self.gold as f64 + self.proposed as f64
    }

    /// Changing nothing where nothing needs it is perfect.
    fn f(self, beta: f64) -> f64 {
        if self.gold + self.proposed == 0 { 1.0 } else { (1.0 + beta * beta) * self.right as f64 / self.weight(beta) }
    }

    fn scores(self, beta: f64) -> Scores {
        let (precision, recall) = (percent(self.right, self.proposed), percent(self.right, self.gold));
        Scores { counts: self, precision, recall, f: rounded(100.0 * self.f(beta), 2) }
    }
}

/// An edit that the checker made.
struct EditOutcome<'a> {
    rule: &'a str,
    category: &'a str,
    /// The gold category, if the edit is right.
    gold_kind: Option<&'a str>,
}

pub fn score<'a>(
    sentences: impl Iterator<Item = (&'a M2Sentence, Vec<Proposal<'a>>)>,
    orthography: &Orthography,
    beta: f64,
) -> EditScores {
    let mut total = Counts::default();
    let mut outcomes = Vec::new();
    let mut gold_edits = Vec::new();
    for (sentence, proposals) in sentences {
        let (text, ranges) = natural_text(&sentence.tokens, orthography);
        let source = ranges.iter().map(|range| &text[range.clone()]).collect_vec();
        let corrected = correct::apply(&text, &proposals);
        let output =
            if corrected == text { source.clone() } else { correct::tokenize(&corrected, &source, orthography) };

        let (changes, gold) = best_reading(&source, &output, &sentence.annotators, total, beta);
        total = total.with(&changes, gold);
        gold_edits.extend(gold);
        outcomes.extend(changes.iter().filter_map(|change| {
            let Proposal { rule, category, .. } = nearest(&proposals, &ranges, &change.tokens)?;
            Some(EditOutcome { rule, category, gold_kind: change.gold.map(|edit| edit.kind.as_str()) })
        }));
    }
    EditScores {
        beta,
        overall: total.scores(beta),
        by_gold_category: by_gold_category(&outcomes, &gold_edits, beta),
        by_finding_category: by_finding_category(&outcomes),
    }
}

/// As in the CoNLL shared tasks, a sentence is scored against the annotator who leaves the running F highest.
fn best_reading<'a>(
    source: &[&str],
    output: &[&str],
    annotators: &'a [Vec<M2Edit>],
    so_far: Counts,
    beta: f64,
) -> (Vec<Difference<'a>>, &'a [M2Edit]) {
    let merit = |(changes, gold): &(Vec<Difference<'_>>, &[M2Edit])| {
        let counts = so_far.with(changes, gold);
        (counts.f(beta), counts.right, -counts.weight(beta))
    };
    let read = |gold: &'a [M2Edit]| (align::changes(source, output, gold), gold);
    let readings = annotators.iter().map(|gold| read(gold));
    readings.reduce(|best, next| if merit(&next) > merit(&best) { next } else { best }).unwrap_or_else(|| read(&[]))
}

/// The proposal that caused a change to these tokens, given each token's bytes.
fn nearest<'p, 'a>(
    proposals: &'p [Proposal<'a>],
    ranges: &[Range<usize>],
    tokens: &Range<usize>,
) -> Option<&'p Proposal<'a>> {
    let byte = ranges.get(tokens.start).or(ranges.last())?.start;
    proposals.iter().min_by_key(|Proposal { span, .. }| span.start.saturating_sub(byte) + byte.saturating_sub(span.end))
}

fn by_gold_category(outcomes: &[EditOutcome<'_>], gold_edits: &[&M2Edit], beta: f64) -> BTreeMap<String, Scores> {
    let corrections = outcomes.iter().filter_map(|outcome| Some((outcome.rule, outcome.gold_kind?))).counts();
    // In rising order, so that each rule is left with its commonest kind.
    let usual_kind: BTreeMap<&str, &str> =
        corrections.into_iter().sorted_by_key(|&(pair, count)| (count, pair)).map(|(pair, _)| pair).collect();

    let mut kinds: BTreeMap<&str, Counts> = BTreeMap::new();
    for edit in gold_edits {
        kinds.entry(&edit.kind).or_default().gold += 1;
    }
    for outcome in outcomes {
        let kind = outcome.gold_kind.or_else(|| usual_kind.get(outcome.rule).copied()).unwrap_or(NO_CATEGORY);
        let counts = kinds.entry(kind).or_default();
        counts.proposed += 1;
        counts.right += usize::from(outcome.gold_kind.is_some());
    }
    kinds.into_iter().map(|(kind, counts)| (kind.to_owned(), counts.scores(beta))).collect()
}

fn by_finding_category(outcomes: &[EditOutcome<'_>]) -> BTreeMap<String, Precision> {
    let tally = |(category, outcomes): (&str, Vec<&EditOutcome<'_>>)| {
        let (right, proposed) = (outcomes.iter().filter(|outcome| outcome.gold_kind.is_some()).count(), outcomes.len());
        (category.to_owned(), Precision { right, proposed, precision: percent(right, proposed) })
    };
    outcomes.iter().into_group_map_by(|outcome| outcome.category).into_iter().map(tally).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_kindest_annotator_counts_and_a_wrong_edit_goes_to_its_rules_category() {
        let edit = |start, kind: &str, text: &str| M2Edit {
            start,
            end: start + 1,
            kind: kind.to_owned(),
            corrections: vec![text.to_owned()],
        };
        let sentence = M2Sentence {
            tokens: "He do n't know why we sing at Mondays .".split(' ').map(str::to_owned).collect(),
            annotators: vec![vec![edit(1, "Tense", "did")], vec![edit(1, "SVA", "does"), edit(7, "Prep", "on")]],
        };
        let propose = |span, replacement| Proposal { rule: "verb", category: "agreement", span, replacement };
        let proposals = vec![propose(3..8, "doesn't"), propose(21..25, "sings")];
        let scores = score([(&sentence, proposals)].into_iter(), &Orthography::default(), 1.0);

        let figures = |scores: &Scores| (scores.precision, scores.recall, scores.f);
        assert_eq!(figures(&scores.overall), (Some(50.0), Some(50.0), 50.0));
        assert_eq!(figures(&scores.by_gold_category["SVA"]), (Some(50.0), Some(100.0), 66.67));
        assert_eq!(figures(&scores.by_gold_category["Prep"]), (None, Some(0.0), 0.0));
        assert_eq!(scores.by_finding_category["agreement"].precision, Some(50.0));
    }
}
