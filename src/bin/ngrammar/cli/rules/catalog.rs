//! `ngrammar rules list` and `ngrammar rules show`

use anyhow::{Context, Result};
use ngrammar::internal::base::unknown;
use ngrammar::{CustomRule, Rule};
use serde::Serialize;

use crate::config::{Example, OwnRule, Profile};
use crate::report::output::PlainFormat;
use crate::report::{json_line, table};

/// A built-in rule or an own one.
#[derive(Serialize)]
struct Entry<'a> {
    id: &'a str,
    category: &'a str,
    summary: &'a str,
    why: &'a str,
    wrong_example: &'a str,
    right_example: &'a str,
}

impl<'a> Entry<'a> {
    fn built_in(rule: &'a Rule) -> Self {
        let Rule { id, category, summary, why, wrong_example, right_example, .. } = rule;
        Self { id, category, summary, why, wrong_example, right_example }
    }

    fn own(own: &'a OwnRule) -> Self {
        let wrong = own.examples.iter().find(|example| example.wrong.is_some());
        let right = || own.examples.iter().find_map(|example: &Example| example.right.as_deref());
        Self {
            id: &own.id,
            category: CustomRule::CATEGORY,
            summary: &own.rule.message,
            why: &own.rule.message,
            wrong_example: wrong.and_then(|example| example.wrong.as_deref()).unwrap_or_default(),
            right_example: wrong.and_then(|example| example.fixed.as_deref()).or_else(right).unwrap_or_default(),
        }
    }
}

fn entries(profile: &Profile) -> Vec<Entry<'_>> {
    profile.checker.rules().iter().map(Entry::built_in).chain(profile.own_rules.iter().map(Entry::own)).collect()
}

pub fn list(profile: &Profile, format: PlainFormat) -> Result<String> {
    match format {
        PlainFormat::Text => Ok(table(entries(profile).iter().map(|rule| [rule.id, rule.summary]))),
        PlainFormat::Json => json_line(&entries(profile)),
    }
}

pub fn show(profile: &Profile, id: &str, format: PlainFormat) -> Result<String> {
    let rules = entries(profile);
    let rule = rules.iter().find(|rule| rule.id == id).with_context(|| {
        format!("{}, and `ngrammar rules list` names them all", unknown("rule", id, rules.iter().map(|rule| rule.id)))
    })?;
    match format {
        PlainFormat::Text => Ok(table([
            ["Rule", rule.id],
            ["Category", rule.category],
            ["Summary", rule.summary],
            ["Why", rule.why],
            ["Wrong", rule.wrong_example],
            ["Right", rule.right_example],
        ])),
        PlainFormat::Json => json_line(rule),
    }
}
