//! `ngrammar fix`

use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, anyhow, ensure};
use clap::Args;
use ngrammar::internal::fix::{corrected_docx, fix_in_part};
use ngrammar::internal::input::{Charset, Container, InputFormat, LARGEST_DOCUMENT, Part};

use super::Status;
use super::args::{JobArgs, ProfileArgs};
use super::batch::{Answer, Batch};
use super::inputs::{Input, InputArgs, Task};
use super::source::Origin;
use crate::replace::Replacement;
use crate::report::{Tally, output, unified_diff};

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
    /// Also correct headings, though links to their anchors then break
    #[arg(long)]
    headings: bool,
    #[command(flatten)]
    jobs: JobArgs,
    #[command(flatten)]
    profile: ProfileArgs,
}

const UNWRITABLE: &str = "ODT and PDF cannot be written; use --diff to see the corrections";

/// What to print, and in which encoding.
type Printed = Answer<(String, Charset)>;

impl Fix {
    pub fn run(&self) -> Result<Status> {
        ensure!(
            !self.write || self.input.is_only_files(),
            "--write replaces files, not standard input or --text; name a file, or leave out --write"
        );
        let batch = Batch::new(self.input.inputs(&self.profile.profiles()?)?, &self.jobs);
        let (threads, total) = (batch.threads_each(), Mutex::new(Tally::default()));
        // Only after the work, so that a file that could not be written does not count as corrected.
        let counted = |work: &mut dyn FnMut(&mut Fixer) -> Result<Printed>| {
            let mut fixer = Fixer { threads, headings: self.headings, tally: Tally::default() };
            let answer = work(&mut fixer)?;
            total.lock().unwrap_or_else(PoisonError::into_inner).add(fixer.tally);
            Ok(answer)
        };
        let send = |(text, charset): (String, Charset)| output::send_verbatim(&text, charset);
        let status = if self.write {
            batch.each_input(|input| counted(&mut |fixer| fixer.write(input)), send)
        } else if self.diff {
            batch.each_input(|input| counted(&mut |fixer| fixer.diff(input)), send)
        } else {
            batch.each_part(|input, part| counted(&mut |fixer| fixer.print(input, &part)), send)
        }?;

        let total = total.into_inner().unwrap_or_else(PoisonError::into_inner);
        if let Some(summary) = total.summary(if self.diff { "would make" } else { "made" }) {
            // The last line is the one that gets read, so it must not pass a failed run off as a success.
            let caveat = if status == Status::Failed { "; other input failed, as reported above" } else { "" };
            output::note(&(summary + caveat));
        }
        Ok(status)
    }
}

struct Fixer {
    threads: usize,
    headings: bool,
    tally: Tally,
}

impl Fixer {
    fn print(&mut self, input: &Input, part: &Part) -> Result<Printed> {
        let text = in_whole_lines(input, self.fixed(input, part)?);
        part.charset.encode(&text).with_context(|| part.place())?;
        Ok(Answer::clean((text, part.charset)))
    }

    fn diff(&mut self, input: &Input) -> Result<Printed> {
        let (mut old, mut new, mut charset) = (String::new(), String::new(), Charset::UTF_8);
        for part in input.parts() {
            let part = part?;
            old += &part.rewritten(None);
            ensure!(old.len() <= LARGEST_DOCUMENT, "{}: too large for --diff; leave it out, or use --write", part.name);
            new += &self.fixed(input, &part)?;
            // `patch` cannot read UTF-16, so such a diff is only for people.
            charset = if part.charset.is_wide() { Charset::UTF_8 } else { part.charset };
        }
        let diff = unified_diff(&input.origin.to_string(), &in_whole_lines(input, old), &in_whole_lines(input, new));
        let charset = if charset.encode(&diff).is_ok() { charset } else { Charset::UTF_8 };
        let status = if diff.is_empty() { Status::Clean } else { Status::Findings };
        Ok(Answer { output: (diff, charset), status })
    }

    fn write(&mut self, input: &Input) -> Result<Printed> {
        let name = || input.origin.to_string();
        if input.is_found && matches!(input.reading.format, InputFormat::Odt | InputFormat::Pdf) {
            output::note(&format!("skipped {}: {UNWRITABLE}", name()));
            return Ok(Answer::clean((String::new(), Charset::UTF_8)));
        }
        let mut replacement = Replacement::new(input.origin.path().context("only a file can be replaced")?);
        for part in input.parts() {
            let part = part?;
            if let Some(package) = &part.package {
                let revised = corrected_docx(package, &self.fixed(input, &part)?).with_context(name)?;
                revised.warnings.iter().for_each(|warning| output::note(&format!("{}: {warning}", name())));
                replacement.push(package, &revised.bytes).with_context(name)?;
                continue;
            }
            let container = part.document.as_ref().map(|document| document.container);
            ensure!(!matches!(container, Some(Container::Odt | Container::Pdf)), "{}: {UNWRITABLE}", name());
            let (old, new) = (part.rewritten(None), self.fixed(input, &part)?);
            let encoded = |text| part.charset.encode(text).with_context(name);
            replacement.push(&encoded(&old)?, &encoded(&new)?).with_context(name)?;
        }
        replacement.commit().with_context(name)?;
        Ok(Answer::clean((String::new(), Charset::UTF_8)))
    }

    /// The part with its document corrected.
    fn fixed(&mut self, input: &Input, part: &Part) -> Result<String> {
        let Some(document) = &part.document else { return Ok(part.rewritten(None)) };
        let Task { checker, mut options } = input.task(document, &part.text(document), self.threads)?;
        options.fix_headings = self.headings;
        let id = &document.id;
        let fixed = fix_in_part(&checker, part, document, &options).map_err(|error| anyhow!("{id}: {error}"))?;
        for warning in &fixed.warnings {
            output::note(&format!("{id}: {warning}"));
        }
        self.tally.count_document(fixed.corrections);
        Ok(part.rewritten(Some(&fixed.text)))
    }
}

/// An argument has no line end of its own, and output is in whole lines.
fn in_whole_lines(input: &Input, mut text: String) -> String {
    if matches!(input.origin, Origin::Argument(_)) && !text.ends_with('\n') {
        text.push('\n');
    }
    text
}
