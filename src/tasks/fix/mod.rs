//! Corrects a text.

mod guard;
mod passes;

use self::passes::{Correction, correct};
use crate::base::{Error, Finding, Options, Result};
use crate::engine::Checker;
#[cfg(feature = "input")]
use crate::input::{Part, RawDocument};

/// A corrected text.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fixed {
    /// The text, with every byte kept that no correction touches.
    pub text: String,
    /// How many corrections led to it.
    pub corrections: usize,
    /// What was left undone and why, such as sentences in another language, for a person to read.
    pub warnings: Vec<String>,
}

impl Checker {
    /// Applies the best replacement of each finding, again and again, since one correction can bring the next error
    /// to light. It leaves out one that would change the markup, a link, code or a heading, and says so. Where nobody reviews the result, choose [`Strictness::Liberal`](crate::Strictness::Liberal).
    ///
    /// ```
    /// # #[cfg(feature = "english")] {
    /// let fixed = ngrammar::Checker::new("en")?.fix("I did not wanted to go.", &Default::default())?;
    /// assert_eq!((&*fixed.text, fixed.corrections), ("I did not want to go.", 1));
    /// # }
    /// # Ok::<(), ngrammar::Error>(())
    /// ```
    pub fn fix(&self, text: &str, options: &Options) -> Result<Fixed, Error> {
        fix_by(text, |text, warnings| corrections(self, text, options, warnings))
    }
}

/// As [`Checker::fix`], on the document as it is written in its part, to keep its escapes.
#[cfg(feature = "input")]
pub fn fix_in_part(checker: &Checker, part: &Part, document: &RawDocument, options: &Options) -> Result<Fixed> {
    let quoting = document.quoting;
    fix_by(part.written(document), |written, warnings| {
        let found = corrections(checker, &quoting.unescape(written), options, warnings)?;
        let mut offset = quoting.offsets(written);
        let escaped = |Correction { span, replacement }| Correction {
            span: offset(span.start)..offset(span.end),
            replacement: quoting.escape(&replacement),
        };
        Ok(found.into_iter().map(escaped).collect())
    })
}

/// The warnings are those of the last pass, since what an earlier one left out is met again.
fn fix_by(text: &str, check: impl Fn(&str, &mut Vec<String>) -> Result<Vec<Correction>>) -> Result<Fixed> {
    let mut warnings = Vec::new();
    let (draft, unsettled) = correct(text, |text| {
        warnings.clear();
        check(text, &mut warnings)
    })?;
    warnings.extend(unsettled.map(|why| why.to_string()));
    Ok(Fixed { text: draft.text, corrections: draft.corrections, warnings })
}

fn corrections(
    checker: &Checker,
    text: &str,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Vec<Correction>> {
    let report = checker.check_with(text, options)?;
    warnings.extend(report.foreign_notice(checker.language()));
    let all = report.findings.iter().filter_map(correction).collect();
    guard::harmless(text, all, options, |Correction { span, replacement }, harm| {
        warnings.push(format!("“{}” was not made “{replacement}”, because {harm}", &text[span.clone()]));
    })
}

fn correction(finding: &Finding) -> Option<Correction> {
    Some(Correction { span: finding.span.clone(), replacement: finding.replacements.first()?.clone() })
}
