//! The result of one document of a run, for the commands that report on it.

use anyhow::Result;
use ngrammar::internal::input::{Part, RawDocument};
use ngrammar::internal::record::{details, place_in_file};
use ngrammar::{Record, Report};

use super::inputs::{Input, Task};
use crate::report::output;

/// The result as users see it. Its notice, if it has one, also goes to standard error.
pub fn record<'a>(
    input: &'a Input,
    part: &Part,
    document: &'a RawDocument,
    text: &'a str,
    report: &'a Report,
    task: &'a Task,
) -> Result<Record<'a>> {
    let mut record = Record::new(&document.id, text, report, &task.checker, &task.options)?;
    place_in_file(&mut record, input.origin.path().map(|path| path.display().to_string()), part, document, report);
    if let Some(notice) = &details(&record).notice {
        output::note(&format!("{}: {notice}", document.id));
    }
    Ok(record)
}
