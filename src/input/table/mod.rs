//! A batch of documents, one on each row of a table.

mod cells;
mod header;
mod layout;

use std::collections::VecDeque;

use self::cells::{Cell, Splitter};
use self::layout::Layout;
use super::decoder::too_large;
use super::headings::{is_sentence, is_summary_label};
use super::{Decoder, LARGEST_DOCUMENT, Part, Quoting};
use crate::base::{Error, Result};

/// The layout is worked out from this many lines, or from fewer that hold this many bytes.
const SAMPLE_LINES: usize = 2000;
const SAMPLE_BYTES: usize = 1 << 20;

/// The columns that the user named, by heading or by number.
#[derive(Clone, Default)]
pub struct Columns {
    pub text: Option<String>,
    pub id: Option<String>,
    /// Set only where grades are wanted.
    pub grade: Option<Option<String>>,
}

pub(super) struct Rows<'a> {
    sample: VecDeque<Result<Part>>,
    lines: Decoder<'a>,
    splitter: Splitter,
    layout: Layout,
    rows_read: usize,
    /// The last row was empty, or one of totals.
    is_below_class: bool,
}

pub(super) fn rows<'a>(mut lines: Decoder<'a>, columns: &Columns) -> Result<Rows<'a>> {
    let (mut sample, mut size) = (VecDeque::new(), 0);
    while sample.len() < SAMPLE_LINES && size < SAMPLE_BYTES {
        match lines.next() {
            Some(Err(error)) if sample.is_empty() => return Err(error),
            Some(line) => {
                size += line.as_ref().map_or(0, |line| line.content.len());
                sample.push_back(line);
            }
            None => break,
        }
    }
    let texts: Vec<_> = sample.iter().map_while(|line| Some(&*line.as_ref().ok()?.content)).collect();
    let layout = layout::layout(&texts, columns, lines.name.to_lowercase().ends_with(".tsv"))
        .map_err(|cause| Error::data(&lines.name, cause))?;
    Ok(Rows { splitter: Splitter::new(layout.separator), sample, lines, layout, rows_read: 0, is_below_class: false })
}

impl Rows<'_> {
    fn next_line(&mut self) -> Option<Result<Part>> {
        self.sample.pop_front().or_else(|| self.lines.next())
    }

    /// Adds lines until the row's quotes are closed.
    fn complete(&mut self, row: &mut Part) -> Result<Vec<Cell>> {
        let (first_line, mut added) = (row.content.clone(), Vec::new());
        let cells = loop {
            if let Some(cells) = self.splitter.extend(&row.content) {
                break Some(cells);
            }
            let Some(line) = self.next_line().transpose()? else { break None };
            row.content += &line.rewritten(None);
            row.charset = line.charset;
            added.push(line);
            if row.content.len() > LARGEST_DOCUMENT {
                return Err(row.invalid(format!("{}; is a quote left open?", too_large("row"))));
            }
        };
        if let Some(cells) = self.splitter.without_quoting(&row.content, cells.as_deref(), &first_line) {
            added.into_iter().rev().for_each(|line| self.sample.push_front(Ok(line)));
            row.content = first_line;
            return Ok(cells);
        }
        cells.ok_or_else(|| row.invalid("a quote is opened in this row and never closed"))
    }

    /// Whether a row holds totals, averages or units. A student who wrote nothing still has a row that counts.
    fn is_summary(&self, cells: &[&str]) -> bool {
        let cell = |column: usize| cells.get(column).copied().unwrap_or_default();
        let (text, id) = (cell(self.layout.text), self.layout.id.map(cell));
        let label = id.filter(|id| !id.is_empty()).or(cells.iter().copied().find(|cell| !cell.is_empty()));
        let is_figures = id == Some("") && !cells.iter().any(|cell| cell.contains(char::is_alphabetic));
        cells.len() > 1
            && !is_sentence(text)
            && (is_figures || label.is_some_and(|it| is_summary_label(it, self.is_below_class)))
    }

    fn with_document(&mut self, row: Part, cells: &[Cell]) -> Result<Part> {
        let texts: Vec<_> = cells.iter().map(|cell| cell.text(&row.content)).collect();
        let trimmed = || texts.iter().map(|text| text.trim());
        self.is_below_class = trimmed().all(str::is_empty) || self.is_summary(&trimmed().collect::<Vec<_>>());
        let Layout { first_row, headings, width, text, id, grade, .. } = &self.layout;
        // A header comes again where files were joined.
        if self.rows_read <= *first_row || self.is_below_class || trimmed().eq(headings) {
            return Ok(row);
        }
        if !trimmed().skip(*width).all(str::is_empty) {
            let (count, separator) = (cells.len(), char::from(self.layout.separator));
            let advice = format!("put quotes around a text with “{separator}” in it");
            return Err(row.invalid(format!("the row has {count} cells and the table has {width} columns; {advice}")));
        }
        let id = id.and_then(|id| trimmed().nth(id)).filter(|id| !id.is_empty()).map(String::from);
        let cell = cells.get(*text).cloned().unwrap_or(Cell { range: 0..0, quoting: Quoting::None });
        let grade = grade.and_then(|grade| trimmed().nth(grade)).map(String::from);
        Ok(row.with_row(id, grade, cell.range, cell.quoting))
    }
}

impl Iterator for Rows<'_> {
    type Item = Result<Part>;

    fn next(&mut self) -> Option<Result<Part>> {
        let row = self.next_line()?.and_then(|mut row| Ok((self.complete(&mut row)?, row)));
        self.rows_read += 1;
        if row.is_err() {
            // There is no telling where the next row starts.
            self.sample.clear();
            self.lines.stop();
        }
        Some(row.and_then(|(cells, row)| self.with_document(row, &cells)))
    }
}
