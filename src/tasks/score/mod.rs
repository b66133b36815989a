//! Scores the language of an essay.

mod assessment;
mod essay;
#[cfg(feature = "scorer-files")]
mod file;
mod formula;
#[allow(missing_docs, reason = "not public API")]
mod measure;
#[allow(missing_docs, reason = "not public API")]
mod regression;
mod words;

pub use assessment::{Assessment, TraitScore};
pub use essay::Essay;
pub use formula::Scale;
pub use measure::Trait;
pub use regression::{Agreement, Fitted};

use self::formula::Formula;
pub(super) use self::words::essay_data;
use self::words::{EssayData, measured_sentences};
use crate::base::{Error, Methods, Options, Report, Result, Strictness};
use crate::engine::Checker;

/// Scores the language of essays, and not their content. The default one gives from 1 to 5.
///
/// ```
/// # #[cfg(feature = "english")] {
/// let checker = ngrammar::Checker::new("en")?;
/// let essay = "I did not wanted to clean the room.";
/// let assessment = ngrammar::Scorer::default().score(&checker, essay, &Default::default())?;
/// assert_eq!((assessment.band, assessment.traits[0].id), ("beginning", "grammar"));
/// assert_eq!(assessment.report.findings[0].replacements[0], "want");
/// # }
/// # Ok::<(), ngrammar::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Scorer(Option<Formula>);

impl Scorer {
    /// Reads a scorer that `ngrammar score --fit` fitted to a teacher's grades. It needs the `scorer-files` feature.
    ///
    /// ```no_run
    /// let scorer = ngrammar::Scorer::read("scorer.toml")?;
    /// # Ok::<(), ngrammar::Error>(())
    /// ```
    #[cfg(feature = "scorer-files")]
    pub fn read(path: impl AsRef<std::path::Path>) -> Result<Self, Error> {
        Ok(Self(Some(Formula::read(path.as_ref())?)))
    }

    /// Checks and scores an essay. A fitted scorer refuses a language other than its own, and counts errors as it did
    /// when it was fitted, whatever [`Options::fast`] says.
    pub fn score(&self, checker: &Checker, text: &str, options: &Options) -> Result<Assessment, Error> {
        let (language, data) = (code_of(checker), essay_data(checker)?);
        let proofread = self.0.as_ref().map_or(is_proofread(checker, options), |fitted| fitted.proofread);
        let standard = Formula::standard(language, proofread, &data);
        let formula = self.0.as_ref().unwrap_or(&standard);
        if formula.language != language {
            let fitted_on = &formula.language;
            return Err(Error::request(format!(
                "the scorer was fitted on {fitted_on}, and the essay is in {language}"
            )));
        }
        if proofread && !checker.has_proofreader() {
            return Err(Error::request("the scorer was fitted with a proofreader, and this language's data has none"));
        }
        let (mut report, essay) = measured(
            checker,
            text,
            &Options { fast: !proofread, deep: options.deep && !proofread, ..options.clone() },
            &data,
        )?;
        let is_by_level = options.min_confidence.is_none() && options.threshold.is_none();
        if is_by_level && options.methods == Methods::default() && proofread == is_proofread(checker, options) {
            report.findings.retain(|finding| finding.level <= options.strictness);
        } else {
            report = checker.check_with(text, options)?;
        }
        Ok(Assessment::new(&essay, formula, &standard, &data, report))
    }
}

/// An essay's measures, for [`fit_scorer`].
pub fn measure_essay(checker: &Checker, text: &str, options: &Options) -> Result<Essay> {
    Ok(measured(checker, text, options, &essay_data(checker)?)?.1)
}

/// Fits a formula to essays, which were measured with `options`, and their grades.
pub fn fit_scorer(checker: &Checker, options: &Options, graded: &[(Essay, f64)]) -> Result<Fitted> {
    regression::fit(graded, &Formula::standard(code_of(checker), is_proofread(checker, options), &essay_data(checker)?))
}

fn measured(checker: &Checker, text: &str, options: &Options, data: &EssayData) -> Result<(Report, Essay)> {
    let mut fullest = options.clone();
    (fullest.strictness, fullest.methods) = (Strictness::VeryStrict, Methods::default());
    (fullest.min_confidence, fullest.threshold) = (None, None);
    let report = checker.check_with(text, &fullest)?;
    let essay = Essay::measure(&measured_sentences(checker, text, options.markup)?, &report.findings, data);
    Ok((report, essay))
}

fn is_proofread(checker: &Checker, options: &Options) -> bool {
    !options.fast && !options.deep && checker.has_proofreader()
}

fn capped(formula: &Formula, essay: &Essay) -> f64 {
    formula.score(&essay.values).min(formula.scale.at(essay.ceiling()))
}

fn code_of(checker: &Checker) -> &str {
    checker.language().split('-').next().unwrap_or_default()
}
