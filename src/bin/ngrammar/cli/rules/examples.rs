//! `ngrammar rules test`

use anyhow::Result;
use ngrammar::{Checker, Finding, Options};

use crate::cli::Status;
use crate::config::{Example, OwnRule, Profile};
use crate::report::{output, printable};

/// Runs each own rule, alone, on its examples.
pub fn test(profile: &Profile) -> Result<Status> {
    if profile.own_rules.is_empty() {
        output::note("there are no own rules to test; add [[rules]] to ngrammar.toml");
    }
    let mut status = Status::Clean;
    for own in &profile.own_rules {
        let mut lines = Vec::new();
        for example in &own.examples {
            lines.extend(failures(&profile.checker, own, example)?.iter().map(|it| format!("FAILED: {it}")));
        }
        if lines.is_empty() {
            lines.push(if own.examples.is_empty() { "no examples" } else { "ok" }.into());
        } else {
            status = Status::Findings;
        }
        for line in lines {
            output::print(&format!("{}: {}\n", own.id, printable(&line)))?;
        }
    }
    Ok(status)
}

fn failures(checker: &Checker, own: &OwnRule, example: &Example) -> Result<Vec<String>> {
    let mut options = Options::default();
    options.custom_rules.push(own.rule.clone());
    let find = |text: &str| -> Result<Vec<Finding>> {
        Ok(checker.check_with(text, &options)?.findings.into_iter().filter(|it| it.rule == own.id).collect())
    };
    let mut failures = Vec::new();
    if let Some(wrong) = &example.wrong {
        let findings = find(wrong)?;
        let result = repaired(wrong, &findings);
        if findings.is_empty() {
            failures.push(format!("nothing is found in “{wrong}”"));
        } else if let Some(fixed) = example.fixed.as_ref().filter(|&fixed| *fixed != result) {
            failures.push(format!("“{wrong}” becomes “{result}”, not “{fixed}”"));
        }
    }
    if let Some(right) = &example.right
        && let Some(finding) = find(right)?.first()
    {
        failures.push(format!("“{}” is reported in “{right}”", &right[finding.span.clone()]));
    }
    Ok(failures)
}

fn repaired(text: &str, findings: &[Finding]) -> String {
    let mut text = text.to_owned();
    for finding in findings.iter().rev() {
        if let Some(best) = finding.replacements.first() {
            text.replace_range(finding.span.clone(), best);
        }
    }
    text
}
