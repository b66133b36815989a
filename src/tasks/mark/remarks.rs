//! The words of a marked essay that are not about one error.

use std::cmp::Reverse;
use std::collections::HashMap;

use itertools::Itertools;

use crate::base::{Finding, Result, Rule, rounded};
use crate::engine::Checker;
use crate::ruleset::wording::fill;
use crate::tasks::score::{Assessment, essay_data};

const KINDS_TO_WORK_ON: usize = 3;
/// The names of essay messages, each with its template for a language whose data has none.
const SCORE: (&str, &str) = ("marked-score", "Score: {score} of {most} ({band}). It measures language, not content.");
const WORK_ON: (&str, &str) = ("marked-work-on", "To work on:");
const NO_ERRORS: (&str, &str) = ("marked-no-errors", "No errors were found.");

pub struct Remarks<'a> {
    rules: &'a [Rule],
    messages: HashMap<String, String>,
}

impl<'a> Remarks<'a> {
    pub fn new(checker: &'a Checker) -> Result<Self> {
        Ok(Self { rules: checker.rules(), messages: essay_data(checker)?.messages })
    }

    /// What kind of error it is. A writer's own rule has only its message.
    pub fn kind<'f>(&'f self, finding: &'f Finding) -> &'f str {
        self.rules.iter().find(|rule| rule.id == finding.rule).map_or(&finding.description, |rule| &rule.summary)
    }

    /// The lines of the last comment: the score, and the commonest kinds of error.
    pub fn closing(&self, assessment: &Assessment) -> Vec<String> {
        let (score, most) = (format!("{:.1}", rounded(assessment.score, 1)), assessment.scale.max.to_string());
        let mut lines =
            vec![fill(self.message(SCORE), &[("score", &score), ("most", &most), ("band", assessment.band)])];
        lines.extend_from_slice(&assessment.cautions);
        let kinds = commonest(&assessment.report.findings);
        // Of a text that went unchecked, nothing good is known either.
        if !kinds.is_empty() || assessment.report.foreign_words == 0 {
            lines.push(self.message(if kinds.is_empty() { NO_ERRORS } else { WORK_ON }).into());
        }
        let line = |(rank, (first, count)): (usize, _)| format!("{rank}. {} (×{count})", self.kind(first));
        lines.extend((1..=KINDS_TO_WORK_ON).zip(kinds).map(line));
        lines
    }

    fn message(&self, (name, otherwise): (&str, &'static str)) -> &str {
        self.messages.get(name).map_or(otherwise, String::as_str)
    }
}

/// The first finding of each rule, with the rule's count. Among equals, the earlier comes first.
pub fn commonest(findings: &[Finding]) -> Vec<(&Finding, usize)> {
    let counts = findings.iter().counts_by(|finding| &finding.rule);
    let firsts = findings.iter().unique_by(|finding| &finding.rule);
    firsts.map(|first| (first, counts[&first.rule])).sorted_by_key(|&(_, count)| Reverse(count)).collect()
}
