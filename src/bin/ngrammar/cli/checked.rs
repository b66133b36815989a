//! The result of one document of a run, for the commands that report on it.

use ngrammar::Report;

use super::inputs::{Input, Task};
use super::output;
use crate::input::{Document, Part};
use crate::report::Record;

/// The result as users see it. Its notice, if it has one, also goes to standard error.
pub fn record<'a>(
    input: &'a Input,
    part: &Part,
    document: &'a Document,
    text: &'a str,
    report: &'a Report,
    task: &'a Task,
) -> Record<'a> {
    let mut record = Record::new(&document.id, text, report, task.checker.language(), &task.options);
    record.path = input.origin.path().map(|path| path.display().to_string());
    record.place_in(part, document, report);
    if let Some(notice) = &record.notice {
        output::note(&format!("{}: {notice}", record.id));
    }
    record
}
