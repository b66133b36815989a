//! `ngrammar fix`

use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, anyhow, ensure};
use clap::Args;

use super::args::{DataArgs, JobArgs, JudgementArgs};
use super::batch::{self, Answer};
use super::input::{Document, InputArgs, Original};
use super::{Status, output};
use crate::fix::{Correction, Tally, correct, replace_file, unified_diff};

#[derive(Args)]
#[command(after_help = "Exit status: 0 for success, 1 if --diff shows a change, 2 for a failure.\n\
                        Use --strictness liberal where nobody reviews the result.")]
pub struct Fix {
    #[command(flatten)]
    input: InputArgs,
    /// Print a unified diff instead of the corrected text
    #[arg(long)]
    diff: bool,
    /// Replace each file, atomically, instead of printing it
    #[arg(long, conflicts_with = "diff")]
    write: bool,
    #[command(flatten)]
    jobs: JobArgs,
    #[command(flatten)]
    judgement: JudgementArgs,
    #[command(flatten)]
    data: DataArgs,
}

impl Fix {
    pub fn run(&self) -> Result<Status> {
        ensure!(
            !self.write || self.input.is_only_files(),
            "--write replaces files, not standard input or --text; name a file, or leave out --write"
        );
        let (checker, options) = (self.data.load()?, self.judgement.options());
        let check = |text: &str| {
            Ok(checker.check_with(text, &options)?.findings.into_iter().filter_map(Correction::of).collect())
        };
        let total = Mutex::new(Tally::default());
        let answer = |original: &Original<'_>| {
            let mut tally = Tally::default();
            let fixed = original.rewrite(|Document { id, text }| {
                let (draft, unsettled) = correct(text, check).map_err(|error| anyhow!("{id}: {error}"))?;
                if let Some(why) = unsettled {
                    output::note(&format!("{id}: {why}"));
                }
                tally.count_document(draft.corrections);
                Ok(draft.text)
            })?;
            let answer = self.deliver(original, fixed)?;
            // Only now, so that a file that could not be written does not count as corrected.
            total.lock().unwrap_or_else(PoisonError::into_inner).add(tally);
            Ok(answer)
        };
        let originals = if self.diff || self.write { self.input.whole_originals() } else { self.input.originals() }?;
        let status = batch::run_over(originals, &self.input, &self.jobs, answer, output::send_verbatim)?;

        let total = total.into_inner().unwrap_or_else(PoisonError::into_inner);
        if let Some(summary) = total.summary(if self.diff { "would make" } else { "made" }) {
            // The last line is the one that gets read, so it must not pass a failed run off as a success.
            let caveat = if status == Status::Failed { "; other input failed, as reported above" } else { "" };
            output::note(&(summary + caveat));
        }
        Ok(status)
    }

    fn deliver(&self, original: &Original<'_>, fixed: String) -> Result<Answer> {
        let is_changed = fixed != original.content;
        let output = if self.diff {
            unified_diff(&original.name(), &original.content, &fixed)
        } else if self.write {
            if let Some(path) = original.path().filter(|_| is_changed) {
                replace_file(path, &original.content, &fixed).with_context(|| original.name())?;
            }
            String::new()
        } else {
            fixed
        };
        Ok(Answer { output, status: if self.diff && is_changed { Status::Findings } else { Status::Clean } })
    }
}
