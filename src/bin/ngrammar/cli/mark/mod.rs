//! `ngrammar mark`

mod targets;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, anyhow};
use clap::{Args, ValueEnum};
use ngrammar::internal::base::rounded;
use ngrammar::internal::input::{Container, Part};
use ngrammar::{Assessment, Checker, Document, Marked, MarkedFormat, Marker, Overview, Scorer};

use self::targets::{Targets, is_output_name};
use super::args::{JobArgs, ProfileArgs};
use super::batch::{Answer, Batch};
use super::inputs::{Input, InputArgs, Task};
use super::{Status, complain};
use crate::report::{output, printable};

#[derive(Args)]
#[command(after_help = "essay.docx gives essay.marked.docx, and several essays also give class-overview.html.\n\
                        Exit status: 0 for success, 2 for a failure.")]
pub struct Mark {
    #[command(flatten)]
    input: InputArgs,
    /// The folder for the marked files [default: beside each essay]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The kind of file to write
    #[arg(long, value_enum, default_value = "docx", value_name = "FORMAT")]
    to: FormatName,
    /// Point at each error and name its kind, but do not give the answer
    #[arg(long)]
    comments_only: bool,
    /// The name on the tracked changes and the comments [default: ngrammar]
    #[arg(long, value_name = "NAME")]
    author: Option<String>,
    /// Score with this file, as written by `score --fit`
    #[arg(long, value_name = "FILE")]
    scorer: Option<PathBuf>,
    /// Also replace marked files that were edited since they were written
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    jobs: JobArgs,
    #[command(flatten)]
    profile: ProfileArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    /// The student's own Word document, or else a new one, with tracked changes and comments
    Docx,
    /// One page that prints well
    Html,
}

/// An essay that is marked and not yet saved.
struct Essay {
    file: Option<PathBuf>,
    is_row: bool,
    checker: Arc<Checker>,
    document: Document,
    assessment: Assessment,
    marked: Marked,
}

impl Mark {
    pub fn run(&self) -> Result<Status> {
        let scorer = self.scorer.as_deref().map(Scorer::read).transpose()?.unwrap_or_default();
        let (marker, named) = (self.marker(), self.input.paths());
        let mut inputs = self.input.inputs(&self.profile.profiles()?)?;
        let is_left_over = |file: &Path| is_output_name(file) && !named.iter().any(|path| path == file);
        inputs.retain(|input| !input.as_ref().is_ok_and(|input| input.origin.path().is_some_and(is_left_over)));
        let files = inputs.iter().flatten().filter_map(|input| input.origin.path());
        let mut targets = Targets::new(named, files, self.out.as_deref(), self.force)?;

        let batch = Batch::new(inputs, &self.jobs);
        let (threads, mut overview, mut saved, mut worst) =
            (batch.threads_each(), Overview::default(), 0, Status::Clean);
        let work = |input: &Input, part| marked(input, part, threads, &scorer, &marker).map(Answer::clean);
        // Names are given in input order, so that they do not hang on which thread is faster.
        let status = batch.each_part(work, |essay| {
            match essay.map(|essay| save(&essay, marker.format, &mut targets, &mut overview)) {
                Some(Ok(line)) => {
                    saved += 1;
                    output::print(&line)?;
                }
                Some(Err(error)) => worst = complain(&error),
                None => {}
            }
            Ok(std::ops::ControlFlow::Continue(()))
        })?;
        if saved > 1 {
            let path = targets.overview();
            targets.write(&path, overview.to_html().as_bytes())?;
            output::print(&format!("{}: the overview of {saved} essays\n", printable(&path.display().to_string())))?;
        }
        Ok(status.max(worst))
    }

    fn marker(&self) -> Marker {
        let mut marker = Marker::default();
        marker.format = match self.to {
            FormatName::Docx => MarkedFormat::Docx,
            FormatName::Html => MarkedFormat::Html,
        };
        marker.comments_only = self.comments_only;
        marker.author = self.author.clone().unwrap_or(marker.author);
        marker
    }
}

fn marked(input: &Input, part: Part, threads: usize, scorer: &Scorer, marker: &Marker) -> Result<Option<Essay>> {
    let Some(raw) = &part.document else { return Ok(None) };
    let (Task { checker, options }, is_row) =
        (input.task(raw, &part.text(raw), threads)?, raw.container == Container::Row);
    let Some(document) = part.into_document() else { return Ok(None) };
    let assessment = scorer.score(&checker, &document.text, &options).map_err(|it| anyhow!("{}: {it}", document.id))?;
    let marked = marker.mark(&checker, &document, &assessment)?;
    Ok(Some(Essay { file: input.origin.path().map(Path::to_owned), is_row, checker, document, assessment, marked }))
}

/// Writes the file, and gives the line that says so.
fn save(essay: &Essay, format: MarkedFormat, targets: &mut Targets, overview: &mut Overview) -> Result<String> {
    let Essay { document, assessment, .. } = essay;
    let path = targets.claim(essay.file.as_deref(), essay.is_row.then_some(&*document.id), format.extension());
    targets.write(&path, &essay.marked.bytes)?;
    overview.add(&essay.checker, document, assessment, targets.link(&path).as_deref())?;
    for warning in &essay.marked.warnings {
        output::note(&format!("{}: {warning}", document.id));
    }
    let (count, score, most) = (assessment.report.findings.len(), rounded(assessment.score, 1), assessment.scale.max);
    let line =
        format!("{}: {score:.1} of {most}, {count} finding{}", path.display(), if count == 1 { "" } else { "s" });
    Ok(printable(&line) + "\n")
}
