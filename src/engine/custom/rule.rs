//! A rule of the writer's own, compiled, and its findings.

use itertools::Itertools;

use super::pattern::{Form, Match, Pattern};
use super::replacement::{Template, place};
use super::words::normalize;
use crate::analysis::Analysis;
use crate::base::{CustomRule, Error, Finding, Result, Strictness};
use crate::ruleset::Ruleset;
use crate::ruleset::wording::fill;
use crate::text::capitalize;

pub(super) struct Compiled<'a> {
    /// The id that findings have.
    pub id: String,
    message: &'a str,
    pattern: Pattern,
    replacements: Vec<Template<'a>>,
}

impl<'a> Compiled<'a> {
    pub(super) fn new(rule: &'a CustomRule, ruleset: &Ruleset) -> Result<Self> {
        Self::parse(rule, ruleset).map_err(|cause| Error::request(format!("rule “{}”: {cause}", rule.id)))
    }

    fn parse(rule: &'a CustomRule, ruleset: &Ruleset) -> Result<Self, String> {
        if rule.id.is_empty() || !rule.id.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '_')) {
            return Err("an id is made of letters, digits, “-” and “_”".into());
        }
        if rule.message.trim().is_empty() {
            return Err("the message is empty".into());
        }
        let pattern = Pattern::parse(&rule.pattern, ruleset)?;
        let replacements =
            rule.replacements.iter().map(|text| Template::parse(text, pattern.word_count())).try_collect()?;
        Ok(Self { id: format!("{}/{}", CustomRule::CATEGORY, rule.id), message: &rule.message, pattern, replacements })
    }

    /// The findings in text order. They may overlap.
    pub(super) fn findings(&self, sentence: &Analysis<'_>, forms: &[Form], number: usize) -> Vec<Finding> {
        let matches = (0..forms.len()).filter_map(|start| self.pattern.match_at(sentence, forms, start));
        matches.filter_map(|found| self.finding(sentence, &found, number)).collect()
    }

    fn finding(&self, sentence: &Analysis<'_>, found: &Match, number: usize) -> Option<Finding> {
        let mut replacements = self.replacements.iter().map(|it| it.fill(sentence, found)).unique().collect_vec();
        let written = sentence.text[sentence.span(found.marked.clone())].split_whitespace().join(" ");
        // Patterns ignore case, so a rule about capitals also matches what it asks for.
        if replacements.iter().any(|replacement| normalize(replacement) == normalize(&written)) {
            return None;
        }
        let suggestion = suggestion(sentence.rules, &written, replacements.first().map(String::as_str));
        let span = place(sentence, found.marked.clone(), &mut replacements);
        let whole = sentence.span(found.whole.clone());
        Some(Finding {
            rule: self.id.clone(),
            category: CustomRule::CATEGORY.into(),
            methods: vec![CustomRule::CATEGORY],
            sentence: number,
            context: whole.start.min(span.start)..whole.end.max(span.end),
            span,
            confidence: 1.0,
            level: Strictness::Liberal,
            explanation: self.message.into(),
            description: self.message.into(),
            suggestion,
            replacements,
            evidence: Vec::new(),
        })
    }
}

/// The language's own advice, without the hint that opens it for a built-in rule.
fn suggestion(ruleset: &Ruleset, written: &str, best: Option<&str>) -> String {
    let action = match best {
        None => "review",
        Some("") => "remove",
        Some(_) => "replace",
    };
    let values = [("hint", ""), ("word", written), ("replacement", best.unwrap_or_default())];
    let advice = fill(ruleset.wording.message(action).unwrap_or_default(), &values);
    capitalize(advice.trim_start_matches([':', ' ']))
}
