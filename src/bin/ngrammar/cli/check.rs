//! `ngrammar check`

use std::ops::ControlFlow;

use anyhow::{Result, anyhow};
use clap::Args;
use itertools::Itertools;
use ngrammar::internal::input::Part;

use super::Status;
use super::args::{JobArgs, ProfileArgs, fail_on_parser};
use super::batch::{Answer, Batch};
use super::checked::record;
use super::inputs::{Input, InputArgs};
use crate::config::{FailOn, Overrides, Profiles};
use crate::report::{Format, Stream, output};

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
    profile: ProfileArgs,
    /// Exit with 1 only for findings that this level reports [default: any finding]
    #[arg(long, value_name = "LEVEL", value_parser = fail_on_parser(), help_heading = "What to report")]
    fail_on: Option<FailOn>,
}

impl Check {
    pub fn run(&self) -> Result<Status> {
        let inputs =
            self.input.inputs(&Profiles::new(Overrides { fail_on: self.fail_on, ..self.profile.overrides() })?)?;
        let checkers = inputs.iter().flatten().flat_map(|input| input.profile.checkers()).unique_by(|it| it.language());
        let rules = checkers.flat_map(|checker| checker.rules()).unique_by(|rule| &rule.id).cloned().collect_vec();
        let batch = Batch::new(inputs, &self.jobs);
        let (mut stream, threads) = (Stream::new(self.format), batch.threads_each());

        output::print(&stream.opening())?;
        let send =
            |result: Option<_>| result.map_or(Ok(ControlFlow::Continue(())), |it| output::send(&stream.item(it)));
        let status = batch.each_part(|input, part| self.answer(input, &part, threads), send);
        output::print(&stream.closing(&rules, matches!(status, Ok(Status::Clean | Status::Findings))))?;
        status
    }

    fn answer(&self, input: &Input, part: &Part, threads: usize) -> Result<Answer<Option<String>>> {
        let Some(document) = &part.document else { return Ok(Answer::clean(None)) };
        let text = part.text(document);
        let mut task = input.task(document, &text, threads)?;
        task.options.explain = self.explain;
        let report = task.checker.check_with(&text, &task.options).map_err(|it| anyhow!("{}: {it}", document.id))?;
        let fails = report.findings.iter().any(|finding| input.profile.fails(finding));
        let output = Some(self.format.render(&record(input, part, document, &text, &report, &task)?)?);
        Ok(Answer { output, status: if fails { Status::Findings } else { Status::Clean } })
    }
}
