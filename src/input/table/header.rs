//! Tells a table's header, and the rows of units or questions under it, from its first student.

use std::cmp::Ordering;

use itertools::Itertools;

use crate::input::headings::{is_known_heading, is_prose, is_sentence};

/// In bytes. With nothing else to go by, a first cell up to this long is a question if the others are far longer.
const LONGEST_QUESTION: usize = 300;
const ESSAY_TO_QUESTION: usize = 4;
const MOST_SUBHEADERS: usize = 3;

/// How the cells of a row compare with those below them, in the columns that hold numbers, dates or addresses.
#[derive(Default)]
struct Likeness {
    alike: usize,
    unlike: usize,
}

impl Likeness {
    fn of(rows: &[Vec<String>], text: usize) -> Self {
        let mut likeness = Self::default();
        for (column, cell) in rows[0].iter().enumerate().filter(|(column, cell)| *column != text && !cell.is_empty()) {
            let below = cells(&rows[1..], column);
            let data = below.iter().filter(|cell| is_datum(cell)).map(|cell| shape(cell)).collect_vec();
            if data.len() * 2 > below.len() {
                let is_alike = data.contains(&shape(cell)) || cell.replace(',', ".").parse::<f64>().is_ok();
                *(if is_alike { &mut likeness.alike } else { &mut likeness.unlike }) += 1;
            }
        }
        likeness
    }
}

/// Whether the first of some rows is their header, though the `text` column has no heading that is known.
pub(super) fn is_header(rows: &[Vec<String>], text: usize) -> bool {
    let (first, Likeness { alike, unlike }) = (&rows[0][text], Likeness::of(rows, text));
    if rows[0].iter().any(|cell| is_known_heading(cell)) {
        return true;
    }
    let lengths = cells(&rows[1..], text).iter().map(|cell| cell.len()).sorted().collect_vec();
    let usual = lengths.get(lengths.len() / 2).copied().unwrap_or(0);
    let is_question = first.len() <= LONGEST_QUESTION && usual > LONGEST_QUESTION.max(ESSAY_TO_QUESTION * first.len());
    match unlike.cmp(&alike) {
        // One odd cell may only be a student's "absent".
        Ordering::Greater => unlike > 1 || first.len() <= LONGEST_QUESTION.max(usual / 2),
        Ordering::Less => !is_prose(first) && !first.is_empty(),
        Ordering::Equal => !is_sentence(first) || is_question,
    }
}

/// How many of the rows under a header only say more about its columns.
pub(super) fn subheaders(rows: &[Vec<String>], text: usize, id: Option<usize>) -> usize {
    let is_subheader = |&at: &usize| {
        let cell = |column: usize| rows[at].get(column).map_or("", String::as_str);
        let Likeness { alike, unlike } = Likeness::of(&rows[at..], text);
        let is_unit = |cell: &str| cell.starts_with(['(', '[', '{']) && cell.ends_with([')', ']', '}']);
        let is_nobody = id.map(cell).is_none_or(|id| id.is_empty() || is_unit(id) || is_known_heading(id));
        let has_unit = is_unit(cell(text)) || is_known_heading(cell(text));
        let is_named = id.is_some_and(|id| is_known_heading(cell(id)) || is_unit(cell(id)));
        is_nobody
            && (has_unit && !is_sentence(cell(text)) || alike == 0 && unlike > 0 && (is_named || !is_prose(cell(text))))
    };
    (0..rows.len().min(MOST_SUBHEADERS)).take_while(is_subheader).count()
}

fn cells(rows: &[Vec<String>], column: usize) -> Vec<&String> {
    rows.iter().filter_map(|row| row.get(column)).filter(|cell| !cell.is_empty()).collect()
}

fn is_datum(cell: &str) -> bool {
    cell.len() < 80 && cell.contains(|it: char| it.is_ascii_digit() || it == '@')
}

/// "s-104" and "t-7" have one shape, and so have all addresses.
fn shape(cell: &str) -> String {
    let kind = |it: char| {
        if it.is_alphabetic() {
            'a'
        } else if it.is_numeric() {
            '9'
        } else {
            it
        }
    };
    if cell.contains('@') { "@".into() } else { cell.chars().map(kind).dedup().collect() }
}
