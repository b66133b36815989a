//! What the writer adds to the rules and takes from them.

mod pattern;
mod replacement;
mod rule;
mod words;

use crate::analysis::Analysis;
use crate::base::{CustomRule, Finding, Options, Result};
use crate::ruleset::Ruleset;
use pattern::Form;
use rule::Compiled;
use words::OwnWords;

/// The options' own words, own rules and disabled rules, ready for use.
pub(crate) struct Preferences<'a> {
    disabled: &'a [String],
    words: OwnWords<'a>,
    rules: Vec<Compiled<'a>>,
}

impl<'a> Preferences<'a> {
    pub(crate) fn new(options: &'a Options, ruleset: &Ruleset) -> Result<Self> {
        let disabled = &options.disabled;
        let mut rules: Vec<_> =
            options.custom_rules.iter().map(|rule| Compiled::new(rule, ruleset)).collect::<Result<_>>()?;
        rules.retain(|rule| !is_disabled(disabled, &rule.id, CustomRule::CATEGORY));
        Ok(Self { disabled, words: OwnWords::new(&options.words), rules })
    }

    /// The findings of sentence `number` as the writer wants them, in text order and without overlaps.
    pub(crate) fn apply(&self, sentence: &Analysis<'_>, number: usize, mut findings: Vec<Finding>) -> Vec<Finding> {
        findings.retain(|it| !is_disabled(self.disabled, &it.rule, &it.category) && !self.words.excuse(sentence, it));
        let own = self.own_findings(sentence, number);
        if !own.is_empty() {
            findings.retain(|finding| !overlaps_any(finding, &own));
            findings.extend(own);
            findings.sort_by_key(|finding| finding.span.start);
        }
        findings
    }

    /// Where two overlap, the earlier rule wins.
    fn own_findings(&self, sentence: &Analysis<'_>, number: usize) -> Vec<Finding> {
        let mut found = Vec::new();
        if self.rules.is_empty() {
            return found;
        }
        let forms: Vec<_> = sentence.tokens.iter().map(|token| Form::of(sentence.text, token)).collect();
        for rule in &self.rules {
            for finding in rule.findings(sentence, &forms, number) {
                if !overlaps_any(&finding, &found) {
                    found.push(finding);
                }
            }
        }
        found
    }
}

fn is_disabled(disabled: &[String], rule: &str, category: &str) -> bool {
    disabled.iter().any(|name| name == rule || name == category)
}

fn overlaps_any(finding: &Finding, others: &[Finding]) -> bool {
    others.iter().any(|other| other.span.start < finding.span.end && finding.span.start < other.span.end)
}
