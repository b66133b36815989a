//! `ngrammar eval`

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueEnum};
use ngrammar::Checker;
use ngrammar::internal::engine::orthography;

use super::args::{DataArgs, JobArgs, JudgementArgs};
use crate::eval::{self, Evaluation, Gold, GoldFormat};
use crate::report::json_line;
use crate::report::output::{self, PlainFormat};

#[derive(Args)]
pub struct Eval {
    /// Gold files of one format, plain or .xz, scored as one
    #[arg(required = true, value_name = "GOLD")]
    paths: Vec<PathBuf>,
    /// The format of the gold files [default: by their names]
    #[arg(long, value_enum, value_name = "FORMAT")]
    gold_format: Option<GoldFormat>,
    /// How many times as much recall counts as precision in the edit-level F
    #[arg(long, default_value = "0.5", value_parser = parse_beta)]
    beta: f64,
    /// Sweep the least confidence, or the likelihood if --threshold is given, and draw two SVG plots in this folder
    #[arg(long, value_name = "DIR")]
    plots: Option<PathBuf>,
    /// How to write the scores
    #[arg(long, value_enum, default_value = "text")]
    format: PlainFormat,
    #[command(flatten)]
    jobs: JobArgs,
    #[command(flatten)]
    judgement: JudgementArgs,
    #[command(flatten)]
    data: DataArgs,
}

impl Eval {
    pub fn run(&self) -> Result<()> {
        let gold_format = self.gold_format()?;
        ensure!(
            self.plots.is_none() || gold_format != GoldFormat::Conllu,
            "--plots needs labelled sentences or M2; CoNLL-U measures only the tagger"
        );
        let checker = self.judgement.overrides(&self.data).checker()?;
        let gold = Gold::read(&self.paths, gold_format, orthography(&checker))?;
        ensure!(
            self.plots.is_none() || !gold.labelled.is_empty(),
            "--plots needs labelled sentences or M2, not minimal pairs"
        );
        let evaluation = self.jobs.pool()?.install(|| self.measure(&checker, &gold))?;
        output::print(&match self.format {
            PlainFormat::Text => evaluation.to_string(),
            PlainFormat::Json => json_line(&evaluation)?,
        })
    }

    fn measure(&self, checker: &Checker, gold: &Gold) -> Result<Evaluation> {
        let options = self.judgement.options();
        let mut evaluation = eval::measure(checker, &options, gold, self.beta)?;
        if let Some(dir) = &self.plots {
            let sweep = eval::sweep(checker, &options, &gold.labelled)?;
            eval::write_plots(&sweep, dir)?;
            evaluation.sweep = Some(sweep);
        }
        Ok(evaluation)
    }

    fn gold_format(&self) -> Result<GoldFormat> {
        if let Some(format) = self.gold_format {
            return Ok(format);
        }
        let format = format_by_name(&self.paths[0])?;
        for path in &self.paths[1..] {
            let same = format_by_name(path)? == format;
            ensure!(same, "{}: not in the format of the first file; score each format by itself", path.display());
        }
        Ok(format)
    }
}

fn format_by_name(path: &Path) -> Result<GoldFormat> {
    let name = path.to_string_lossy().to_lowercase();
    let extension = name.trim_end_matches(".xz").rsplit('.').next().unwrap_or_default();
    GoldFormat::from_str(extension, false).ok().with_context(|| {
        format!("{}: the name does not end in .tsv, .m2 or .conllu; use --gold-format", path.display())
    })
}

fn parse_beta(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|beta| (0.01..=100.0).contains(beta)).ok_or("expected a number from 0.01 to 100")
}
