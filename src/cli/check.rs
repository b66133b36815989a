//! `ngrammar check`

use anyhow::{Result, anyhow};
use clap::Args;

use super::args::{DataArgs, JobArgs, JudgementArgs};
use super::batch::{self, Answer};
use super::input::InputArgs;
use super::{Status, output};
use crate::report::{Format, Record};

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    input: InputArgs,
    /// How to write the findings
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Show the rows and likelihoods behind each finding
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    jobs: JobArgs,
    #[command(flatten)]
    judgement: JudgementArgs,
    #[command(flatten)]
    data: DataArgs,
}

impl Check {
    pub fn run(&self) -> Result<Status> {
        let checker = self.data.load()?;
        let mut options = self.judgement.options();
        options.explain = self.explain;

        output::print(&self.format.opening())?;
        let status = batch::run(&self.input, &self.jobs, |document| {
            let report =
                checker.check_with(&document.text, &options).map_err(|error| anyhow!("{}: {error}", document.id))?;
            let record = Record::new(&document.id, &document.text, &report, checker.language(), &options);
            let status = if report.findings.is_empty() { Status::Clean } else { Status::Findings };
            Ok(Answer { output: self.format.render(&record)?, status })
        });
        output::print(self.format.closing())?;
        status
    }
}
