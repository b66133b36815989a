//! Finds the cells of a row, each with its place in the text.

use std::borrow::Cow;
use std::ops::Range;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use crate::input::Quoting;

#[derive(Clone)]
pub(super) struct Cell {
    /// Without its quotes.
    pub range: Range<usize>,
    pub quoting: Quoting,
}

impl Cell {
    pub fn text<'a>(&self, row: &'a str) -> Cow<'a, str> {
        self.quoting.unescape(&row[self.range.clone()])
    }
}

/// Reads one row after another, each as its lines come in.
pub(super) struct Splitter {
    reader: Reader,
    separator: u8,
    /// How much of the row has been read, and where its last cell starts.
    read: usize,
    start: usize,
    cells: Vec<Cell>,
}

impl Splitter {
    pub fn new(separator: u8) -> Self {
        Self { reader: ReaderBuilder::new().delimiter(separator).build(), separator, read: 0, start: 0, cells: vec![] }
    }

    /// Takes the row so far, which has grown by a line. Gives its cells unless it ends inside a quote.
    pub fn extend(&mut self, row: &str) -> Option<Vec<Cell>> {
        if self.read == 0 && row.trim_matches(['\n', '\r']).is_empty() {
            return Some(Vec::new());
        }
        let mut unused = [0; 1024];
        while self.read < row.len() + usize::from(!row.ends_with(['\n', '\r'])) {
            // The last line of a file may lack its line end.
            let rest = if self.read < row.len() { &row.as_bytes()[self.read..] } else { b"\n" };
            let (result, length, _) = self.reader.read_field(rest, &mut unused);
            self.read += length;
            if let ReadFieldResult::Field { record_end } = result {
                self.cells.push(self.cell(row, self.start..self.read - 1));
                self.start = self.read;
                if record_end {
                    return Some(self.restart());
                }
            }
        }
        None
    }

    /// Many programs write tabs and no quoting, so there a quotation mark may open a cell and mean nothing. If that
    /// has happened in `row`, which gave `cells` or never ended, this gives the cells of its first line as written.
    pub fn without_quoting(&mut self, row: &str, cells: Option<&[Cell]>, first_line: &str) -> Option<Vec<Cell>> {
        let is_bare_run =
            |cell: &Cell| cell.quoting != Quoting::QuotedCell && row[cell.range.clone()].contains(['\t', '\n', '\r']);
        let tabs = |line: &str| line.matches('\t').count();
        // A paragraph may start with a tab, but a row starts with a cell.
        let is_row = |line: &str| tabs(line) > 0 && tabs(line) == tabs(first_line) && !line.starts_with('\t');
        let swallows_rows = |cells: &[Cell]| {
            let mut lines = row[first_line.len()..].split(['\n', '\r']).filter(|line| !line.is_empty()).peekable();
            lines.peek().is_some()
                && lines.all(is_row)
                && cells.len() == tabs(first_line) + 1
                && tabs(row) > tabs(first_line)
        };
        if self.separator != b'\t' || cells.is_some_and(|cells| !cells.iter().any(is_bare_run) && !swallows_rows(cells))
        {
            return None;
        }
        self.restart();
        let mut start = 0;
        let cell = |text: &str| {
            let range = start..start + text.len();
            start = range.end + 1;
            self.cell(row, range)
        };
        Some(first_line.trim_end_matches(['\n', '\r']).split('\t').map(cell).collect())
    }

    fn restart(&mut self) -> Vec<Cell> {
        self.reader.reset();
        (self.read, self.start) = (0, 0);
        std::mem::take(&mut self.cells)
    }

    /// A cell that only starts with a quotation, as in a file with tabs and no quoting, is taken as it is written.
    fn cell(&self, row: &str, range: Range<usize>) -> Cell {
        let inside = row[range.clone()].strip_prefix('"').and_then(|rest| rest.trim_end().strip_suffix('"'));
        match inside.filter(|inside| inside.split("\"\"").all(|stretch| !stretch.contains('"'))) {
            Some(inside) => {
                Cell { range: range.start + 1..range.start + 1 + inside.len(), quoting: Quoting::QuotedCell }
            }
            None => Cell { range, quoting: Quoting::BareCell(self.separator) },
        }
    }
}
