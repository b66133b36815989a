//! `ngrammar score`

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use clap::Args;
use itertools::Itertools;
use ngrammar::Scorer;
use ngrammar::internal::input::{InputFormat, Part};
use ngrammar::internal::score::{fit_scorer, measure_essay};

use super::Status;
use super::args::{JobArgs, ProfileArgs};
use super::batch::{Answer, Batch};
use super::checked::record;
use super::inputs::{Input, InputArgs};
use crate::report::output;
use crate::report::score::{ScoreFormat, fit_summary};

const DEFAULT_SCORER: &str = "scorer.toml";

#[derive(Args)]
#[command(after_help = "The score measures language and not content. It is an aid to a teacher, and no substitute.")]
pub struct Score {
    #[command(flatten)]
    input: InputArgs,
    /// How to write the scores
    #[arg(long, value_enum, default_value = "text")]
    format: ScoreFormat,
    /// Show the rows and likelihoods behind each finding, in JSON
    #[arg(long)]
    explain: bool,
    /// Score with this file, as written by --fit, instead of the default formula
    #[arg(long, value_name = "FILE", conflicts_with = "fit")]
    scorer: Option<PathBuf>,
    /// Fit a scorer to the essays and grades in a table, instead of scoring
    #[arg(long)]
    fit: bool,
    /// The column that holds the grades, by heading or by number [default: guessed]
    #[arg(long, value_name = "COLUMN", requires = "fit")]
    score_column: Option<String>,
    /// Where to save the fitted scorer [default: scorer.toml, unless that exists]
    #[arg(long, value_name = "FILE", requires = "fit")]
    out: Option<PathBuf>,
    #[command(flatten)]
    jobs: JobArgs,
    #[command(flatten)]
    profile: ProfileArgs,
}

impl Score {
    pub fn run(&self) -> Result<Status> {
        let inputs = self.input.inputs(&self.profile.profiles()?)?;
        if self.fit {
            return self.fit(inputs.into_iter().try_collect()?);
        }
        let scorer = self.scorer.as_deref().map(Scorer::read).transpose()?.unwrap_or_default();
        let batch = Batch::new(inputs, &self.jobs);
        let threads = batch.threads_each();
        let answer = |input: &Input, part: Part| {
            let Some(document) = &part.document else { return Ok(String::new()) };
            let text = part.text(document);
            let mut task = input.task(document, &text, threads)?;
            task.options.explain = self.explain;
            let assessment =
                scorer.score(&task.checker, &text, &task.options).map_err(|it| anyhow!("{}: {it}", document.id))?;
            let record = record(input, &part, document, &text, &assessment.report, &task)?;
            anyhow::Ok(self.format.render(record, &assessment))
        };
        output::print(&self.format.opening())?;
        batch.each_part(|input, part| answer(input, part).map(Answer::clean), |scores| output::send(&scores))
    }

    fn fit(&self, mut inputs: Vec<Input>) -> Result<Status> {
        let out = self.out.as_deref().unwrap_or(Path::new(DEFAULT_SCORER));
        ensure!(self.out.is_some() || !out.exists(), "{DEFAULT_SCORER} exists already; name a file with --out");
        ensure!(
            !out.exists() || Scorer::read(out).is_ok(),
            "{}: this is not a scorer, so it is not replaced",
            out.display()
        );
        for input in &mut inputs {
            ensure!(
                input.reading.format == InputFormat::Csv,
                "{}: --fit needs a table of essays and grades",
                input.origin
            );
            input.reading.columns.grade = Some(self.score_column.clone());
        }
        let profile = &inputs.first().context("--fit needs a table of essays and grades")?.profile;
        ensure!(!profile.is_auto(), "a scorer is fitted for one language; give --language a code, such as en");
        let (checker, options) = (profile.checker.clone(), profile.options.clone());
        let (mut graded, mut ungraded) = (Vec::new(), 0);
        let measure = |input: &Input, part: Part| {
            let Some(document) = &part.document else { return Ok(None) };
            let Some(grade) = document.grade.as_deref().filter(|grade| !grade.is_empty()) else {
                return Ok(Some(None));
            };
            let number = grade.trim_end_matches('%').replace(',', ".").parse().ok().filter(|it: &f64| it.abs() < 1e9);
            let number =
                number.with_context(|| format!("{}: the grade “{grade:.20}” is not a number", part.place()))?;
            let text = part.text(document);
            let essay = measure_essay(&checker, &text, &input.task(document, &text, 1)?.options)?;
            Ok(Some(Some((essay, number))))
        };
        let gather = |row: Option<Option<_>>| {
            ungraded += usize::from(matches!(row, Some(None)));
            graded.extend(row.flatten());
            Ok(ControlFlow::Continue(()))
        };
        let batch = Batch::new(inputs.into_iter().map(Ok).collect(), &self.jobs);
        if batch.each_part(|input, part| measure(input, part).map(Answer::clean), gather)? == Status::Failed {
            bail!("nothing was fitted, because of the failures above");
        }
        if ungraded > 0 {
            output::note(&format!("essays left out because they have no grade: {ungraded}"));
        }
        let fitted = fit_scorer(&checker, &options, &graded)?;
        fitted.formula.write(out)?;
        output::print(&fit_summary(&fitted, graded.len(), self.format)?)?;
        output::note(&format!("saved the scorer; use it with --scorer {}", out.display()));
        Ok(Status::Clean)
    }
}
