//! Corrects a text.

mod passes;

use self::passes::{Correction, correct};
use crate::base::{Error, Finding, Options, Report, Result};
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
    /// to light. Where nobody reviews the result, choose [`Strictness::Liberal`](crate::Strictness::Liberal).
    ///
    /// ```
    /// # #[cfg(feature = "english")] {
    /// let fixed = ngrammar::Checker::new("en")?.fix("I did not wanted to go.", &Default::default())?;
    /// assert_eq!((&*fixed.text, fixed.corrections), ("I did not want to go.", 1));
    /// # }
    /// # Ok::<(), ngrammar::Error>(())
    /// ```
    pub fn fix(&self, text: &str, options: &Options) -> Result<Fixed, Error> {
        fix_by(self, text, |text| {
            let report = self.check_with(text, options)?;
            Ok((report.findings.iter().filter_map(correction).collect(), report))
        })
    }
}

/// As [`Checker::fix`], on the document as it is written in its part, to keep its escapes.
#[cfg(feature = "input")]
pub fn fix_in_part(checker: &Checker, part: &Part, document: &RawDocument, options: &Options) -> Result<Fixed> {
    let quoting = document.quoting;
    fix_by(checker, part.written(document), |written| {
        let report = checker.check_with(&quoting.unescape(written), options)?;
        let mut offset = quoting.offsets(written);
        let escaped = |Correction { span, replacement }| Correction {
            span: offset(span.start)..offset(span.end),
            replacement: quoting.escape(&replacement),
        };
        Ok((report.findings.iter().filter_map(correction).map(escaped).collect(), report))
    })
}

fn fix_by(checker: &Checker, text: &str, check: impl Fn(&str) -> Result<(Vec<Correction>, Report)>) -> Result<Fixed> {
    let mut notice = None;
    let (draft, unsettled) = correct(text, |text| {
        let (corrections, report) = check(text)?;
        notice = report.foreign_notice(checker.language());
        Ok(corrections)
    })?;
    let warnings = notice.into_iter().chain(unsettled.map(|why| why.to_string())).collect();
    Ok(Fixed { text: draft.text, corrections: draft.corrections, warnings })
}

fn correction(finding: &Finding) -> Option<Correction> {
    Some(Correction { span: finding.span.clone(), replacement: finding.replacements.first()?.clone() })
}
