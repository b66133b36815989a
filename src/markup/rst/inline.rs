//! The markup inside a paragraph of reStructuredText, which never nests.

use std::ops::Range;

use crate::markup::Builder;
use crate::markup::cursor::{Cursor, run};

/// No role, and no footnote's label, is longer.
const LONGEST_NAME: usize = 64;

pub(super) fn read(out: &mut Builder<'_>, range: Range<usize>) {
    let mut cursor = Cursor::new(out, range);
    while let Some(first) = cursor.rest().chars().next() {
        let may_open = !cursor.passed().ends_with(char::is_alphanumeric);
        if first == '\\' {
            escape(&mut cursor);
        } else if !may_open || markup(&mut cursor, first).is_none() {
            cursor.prose(first.len_utf8());
        }
    }
    cursor.out();
}

fn escape(cursor: &mut Cursor<'_, '_>) {
    match cursor.rest()[1..].chars().next() {
        Some(mark) if mark.is_ascii_punctuation() => cursor.decoded(&mark.to_string(), 2),
        Some(' ' | '\n' | '\r') => drop(cursor.skip(2)),
        _ => cursor.noun(1),
    }
}

/// Takes the markup or the word that starts here, if any does.
fn markup(cursor: &mut Cursor<'_, '_>, first: char) -> Option<()> {
    let rest = cursor.rest();
    let near = &rest[..rest.floor_char_boundary(LONGEST_NAME)];
    match first {
        '`' if rest.starts_with("``") => {
            let end = closer(cursor, 2, "``")? + 2;
            cursor.noun(end + run(&rest[end..], |it| it == '`'));
        }
        '`' => interpreted(cursor, 1)?,
        '_' if rest.starts_with("_`") => interpreted(cursor, 2)?,
        ':' => {
            let role = Some(run(near, is_in_role)).filter(|&end| end > 2 && rest[end - 1..].starts_with(":`"))?;
            let end = closer(cursor, role + 1, "`")?;
            cursor.noun(end + 1);
        }
        '*' => {
            let mark = if rest.starts_with("**") { "**" } else { "*" };
            let end = closer(cursor, mark.len(), mark)?;
            // Backticks in emphasis show as they are, but their writer meant code.
            if rest[..end].contains(['`', '\\']) {
                cursor.noun(end + mark.len());
            } else {
                cursor.skip(mark.len());
                cursor.prose(end - mark.len());
                cursor.skip(mark.len());
            }
        }
        '|' => {
            let end = closer(cursor, 1, "|")? + 1;
            cursor.noun(end + run(&rest[end..], |it| it == '_'));
        }
        '[' => {
            let label = &near[1..near.find("]_")?];
            match label.starts_with(char::is_alphabetic) {
                _ if label.contains(char::is_whitespace) => return None,
                true => cursor.noun(label.len() + 3),
                false => cursor.omit(label.len() + 3),
            }
        }
        _ if first.is_alphanumeric() => {
            // A word with an underscore after it refers to a target.
            let word = rest[..run(rest, |it| it.is_alphanumeric() || "_-.".contains(it))].trim_end_matches(['.', '-']);
            if word.ends_with('_') { cursor.noun(word.len()) } else { cursor.prose(word.len()) }
        }
        _ => return None,
    }
    Some(())
}

/// Text between single backticks: a link, a target, or else most often code.
fn interpreted(cursor: &mut Cursor<'_, '_>, opener: usize) -> Option<()> {
    let (rest, end) = (cursor.rest(), closer(cursor, opener, "`")?);
    let (inside, after) = (&rest[opener..end], &rest[end + 1..]);
    let underscores = run(after, |it| it == '_');
    let has_address = inside.ends_with('>');
    let text = inside.rsplit_once('<').filter(|_| has_address).map_or(inside, |(text, _)| text.trim_end());
    if text.is_empty() || underscores == 0 && opener == 1 {
        let role =
            Some(run(after, is_in_role)).filter(|&it| it > 2 && after.starts_with(':') && after[..it].ends_with(':'));
        cursor.noun(end + 1 + role.unwrap_or(underscores));
        return Some(());
    }
    cursor.skip(opener);
    // The words of any link but an anonymous one are also its name.
    if underscores == 2 {
        cursor.prose(text.len())
    } else {
        cursor.label(text.len())
    }
    cursor.skip(inside.len() - text.len() + 1 + underscores);
    Some(())
}

fn is_in_role(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || ":-_".contains(letter)
}

/// Markup has no space just inside it, and no letter just after it.
fn closer(cursor: &mut Cursor<'_, '_>, opener: usize, mark: &'static str) -> Option<usize> {
    let first = cursor.rest()[opener..].chars().next().filter(|it| !it.is_whitespace())?;
    let fits =
        |before: &str, after: &str| !before.ends_with(char::is_whitespace) && !after.starts_with(char::is_alphanumeric);
    cursor.find(opener + first.len_utf8(), mark, fits)
}
