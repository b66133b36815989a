//! Scores the language of an essay.

mod assessment;
mod essay;
mod fit;
mod formula;
mod measure;

use std::path::Path;

use anyhow::{Result, ensure};
use ngrammar::internal::tasks::{EssayData, essay_data, survey};
use ngrammar::{Checker, Methods, Options, Report, Strictness};

pub use assessment::{Assessment, Scored};
pub use essay::Essay;
pub use fit::{Agreement, Fitted};
pub use measure::Trait;

use self::formula::Formula;

/// The default formula, or one that was fitted.
#[derive(Default)]
pub struct Scorer(Option<Formula>);

impl Scorer {
    pub fn read(path: &Path) -> Result<Self> {
        Ok(Self(Some(Formula::read(path)?)))
    }

    /// The findings that the options ask for, and the score, which does not hang on their strictness.
    pub fn assess(&self, checker: &Checker, text: &str, options: &Options) -> Result<(Report, Assessment)> {
        let (language, data) = (code_of(checker), essay_data(checker)?);
        let standard = Formula::standard(language, &data);
        let formula = self.0.as_ref().unwrap_or(&standard);
        ensure!(
            formula.language == language,
            "the scorer was fitted on {}, and the essay is in {language}",
            formula.language
        );
        let (mut report, essay) = measured(checker, text, options, &data)?;
        if options.min_confidence.is_none() && options.threshold.is_none() && options.methods == Methods::default() {
            report.findings.retain(|finding| finding.level <= options.strictness);
        } else {
            report = checker.check_with(text, options)?;
        }
        Ok((report, Assessment::new(&essay, formula, &standard, &data)))
    }
}

/// An essay's measures, for [`fit`].
pub fn measure(checker: &Checker, text: &str, options: &Options) -> Result<Essay> {
    Ok(measured(checker, text, options, &essay_data(checker)?)?.1)
}

pub fn fit(checker: &Checker, graded: &[(Essay, f64)]) -> Result<Fitted> {
    fit::fit(graded, &Formula::standard(code_of(checker), &essay_data(checker)?))
}

fn measured(checker: &Checker, text: &str, options: &Options, data: &EssayData) -> Result<(Report, Essay)> {
    let mut fullest = options.clone();
    (fullest.strictness, fullest.methods) = (Strictness::VeryStrict, Methods::default());
    (fullest.min_confidence, fullest.threshold) = (None, None);
    let report = checker.check_with(text, &fullest)?;
    let essay = Essay::measure(&survey(checker, text, options.markup)?, &report.findings, data);
    Ok((report, essay))
}

fn capped(formula: &Formula, essay: &Essay) -> f64 {
    formula.score(&essay.values).min(formula.scale.at(essay.ceiling()))
}

fn code_of(checker: &Checker) -> &str {
    checker.language().split('-').next().unwrap_or_default()
}
