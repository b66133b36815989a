//! Works out a table's separator, header and columns from its first lines.

use anyhow::{Result, bail};
use itertools::Itertools;

use super::Columns;
use super::cells::Splitter;
use super::header::{is_header, subheaders};
use crate::input::headings::{guess_id, is_grade_heading, is_prose, is_sentence, is_text_heading, plain};

const SEPARATORS: &[u8] = b",;\t|";
/// How many rows may stand above the header.
const DEEPEST_HEADER: usize = 20;

pub(super) struct Layout {
    pub separator: u8,
    /// The number of the first row after the header, from 0.
    pub first_row: usize,
    /// Empty where the table has no header.
    pub headings: Vec<String>,
    pub width: usize,
    pub text: usize,
    pub id: Option<usize>,
    pub grade: Option<usize>,
}

/// The first rows, as one separator divides them.
struct Sample {
    separator: u8,
    rows: Vec<Vec<String>>,
}

/// `expects_tabs` says what the file's name promises, which only a header can overrule.
pub(super) fn layout(lines: &[&str], columns: &Columns, expects_tabs: bool) -> Result<Layout> {
    let samples = SEPARATORS.iter().rev().map(|&separator| Sample::new(lines, separator)).collect_vec();
    let by_shape = samples.iter().filter(|sample| !expects_tabs || sample.separator == b'\t');
    // Under one heading, a line is one cell whatever marks it has.
    let fitness = |&(sample, header): &(&Sample, usize)| {
        let (width, has_tabs) = (sample.rows[header].len(), sample.separator == b'\t');
        let is_whole = sample.rows.iter().all(|row| row.len() <= width);
        (width, has_tabs && expects_tabs, is_whole && sample.separator == SEPARATORS[0], has_tabs && width == 1)
    };
    let named = samples.iter().filter_map(|sample| Some((sample, sample.named_header(columns.text.as_deref())?)));
    let (sample, top, is_named) = match named.max_by_key(fitness) {
        Some((sample, header)) => (sample, header, true),
        None => match by_shape.filter_map(|it| Some((it, it.shape()?))).max_by_key(|(_, (_, size))| *size) {
            Some((sample, (top, _))) => (sample, top, false),
            None => bail!("the table has no rows"),
        },
    };
    let row = &sample.rows[top];
    let text = match &columns.text {
        Some(wanted) => column(row, wanted, "--text-column")?,
        None => sample.guess_text(top)?,
    };
    let has_header = is_named || is_header(&sample.rows[top..], text);
    let id = match &columns.id {
        Some(wanted) => Some(column(row, wanted, "--id-column")?),
        None => guess_id(row).filter(|&id| has_header && id != text),
    };
    let grade = columns.grade.as_ref().map(|wanted| match wanted {
        Some(wanted) => column(row, wanted, "--score-column"),
        None => guess_grade(row),
    });
    let grade = grade.transpose()?;
    let (headings, first_row) = if has_header {
        (row.clone(), top + 1 + subheaders(&sample.rows[top + 1..], text, id))
    } else {
        (Vec::new(), top)
    };
    Ok(Layout { separator: sample.separator, first_row, headings, width: row.len(), text, id, grade })
}

impl Sample {
    fn new(lines: &[&str], separator: u8) -> Self {
        let (mut splitter, mut rest, mut rows) = (Splitter::new(separator), lines, Vec::new());
        while let Some(first) = rest.first() {
            let mut row = String::new();
            let closed = rest.iter().zip(1..).find_map(|(line, count)| {
                row += line;
                Some((splitter.extend(&row)?, count))
            });
            let (cells, count) = match splitter.without_quoting(&row, closed.as_ref().map(|(cells, _)| &**cells), first)
            {
                Some(cells) => (cells, 1),
                None if closed.is_none() => break,
                None => closed.unwrap_or_default(),
            };
            rows.push(cells.iter().map(|cell| cell.text(&row).trim().to_owned()).collect());
            rest = &rest[count..];
        }
        Self { separator, rows }
    }

    /// The row that has the text's heading. A title can be such a word too, but it stands alone.
    fn named_header(&self, wanted: Option<&str>) -> Option<usize> {
        let is_header = |row: &[String]| match wanted {
            Some(wanted) => row.iter().any(|cell| plain(cell) == plain(wanted)) && wanted.parse::<usize>().is_err(),
            None => row.iter().any(|cell| is_text_heading(cell)) && !row.iter().any(|cell| is_sentence(cell)),
        };
        let headers = || self.rows.iter().take(DEEPEST_HEADER).positions(|row| is_header(row));
        headers().find(|&index| filled(&self.rows[index]) > 1).or_else(|| headers().next())
    }

    /// The first row of the commonest width, and how well the separator explains the rows.
    fn shape(&self) -> Option<(usize, (bool, usize))> {
        let widths = self.rows.iter().filter(|row| filled(row) > 0).map(Vec::len).counts();
        let total: usize = widths.values().sum();
        let (width, count) = widths.into_iter().max_by_key(|&(width, count)| (count, width))?;
        let top = self.rows.iter().position(|row| row.len() == width && filled(row) >= width.min(2))?;
        Some((top, (width > 1 && count * 2 > total, count)))
    }

    /// The one column with a heading such as "essay", or else the one that holds prose.
    fn guess_text(&self, top: usize) -> Result<usize> {
        let (row, below) = (&self.rows[top], &self.rows[top + 1..]);
        let holds_prose = |&index: &usize| {
            let cells = below.iter().filter_map(|row| row.get(index)).filter(|cell| !cell.is_empty()).collect_vec();
            row.len() == 1 || cells.iter().filter(|cell| is_prose(cell)).count() * 2 > cells.len()
        };
        let mut found = row.iter().positions(|cell| is_text_heading(cell)).collect_vec();
        if found.is_empty() {
            found = (0..row.len()).filter(holds_prose).collect();
        }
        match found[..] {
            [only] => Ok(only),
            _ => bail!("cannot tell which column holds the text; give --text-column one of: {}", listed(row)),
        }
    }
}

fn guess_grade(headings: &[String]) -> Result<usize> {
    let mut found = headings.iter().positions(|heading| is_grade_heading(heading));
    match (found.next(), found.next()) {
        (Some(only), None) => Ok(only),
        _ => bail!("cannot tell which column holds the grades; give --score-column one of: {}", listed(headings)),
    }
}

/// A column by its heading, or by its number from 1.
fn column(headings: &[String], wanted: &str, flag: &str) -> Result<usize> {
    let number = wanted.parse::<usize>().ok().filter(|number| (1..=headings.len()).contains(number));
    match (&headings.iter().positions(|heading| plain(heading) == plain(wanted)).collect_vec()[..], number) {
        (_, Some(number)) => Ok(number - 1),
        (&[only], _) => Ok(only),
        ([], _) => bail!("no column is called “{wanted}”; give {flag} one of: {}", listed(headings)),
        _ => bail!("several columns are called “{wanted}”; give {flag} the number of one"),
    }
}

fn filled(row: &[String]) -> usize {
    row.iter().filter(|cell| !cell.is_empty()).count()
}

fn listed(headings: &[String]) -> String {
    let entry = |(heading, number): (&String, usize)| format!("{number} “{heading:.30}”");
    headings.iter().zip(1..).take(30).map(entry).join(", ")
}
