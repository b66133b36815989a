//! Finds the document in one JSON record.

use std::collections::BTreeMap;
use std::ops::Range;

use itertools::Itertools;
use serde_json::Value;
use serde_json::value::RawValue;

use super::array::Strings;
use crate::base::position::Positions;
use crate::base::{Error, Result};
use crate::input::headings::{guess_id, is_text_heading, plain};
use crate::input::{Columns, Part, Quoting};

pub(super) const EXPECTED: &str = r#"expected an object such as {"id": "1", "text": "A sentence."}"#;
/// Python writes these, though JSON has none of them. The first is what a data frame has in an empty cell.
const NOT_NUMBERS: [&str; 2] = ["NaN", "Infinity"];

/// A part, with the document that it holds from `start` on, unless it is blank there.
pub(super) fn with_document(part: Part, start: usize, columns: &Columns) -> Result<Part> {
    let written = part.content[start..].trim_end();
    if written.is_empty() {
        return Ok(part);
    }
    let json = with_numbers_only(written);
    match serde_json::from_str(&json).map_err(|error| invalid_json(&part, start, &error))? {
        Value::Object(_) => {}
        Value::String(_) if start > 0 => {
            let inside_quotes = start + 1..start + written.len() - 1;
            let id = place_of(&part, start);
            return Ok(part.with_row(Some(id), None, inside_quotes, Quoting::Json));
        }
        _ => return Err(part.invalid(EXPECTED)),
    }
    let fields: BTreeMap<String, &RawValue> = serde_json::from_str(&json).map_err(|cause| part.invalid(cause))?;
    let names = fields.keys().cloned().collect_vec();
    let named = |wanted: &str| {
        names.iter().find(|name| *name == wanted).or(names.iter().find(|name| plain(name) == plain(wanted)))
    };
    let range_of = |name: &String| -> Range<usize> {
        // A raw value is a slice of the record, so its address gives its place.
        let at = start + fields[name].get().as_ptr().addr() - json.as_ptr().addr();
        at..at + fields[name].get().len()
    };
    let is_missing = |range: &Range<usize>| ["null", NOT_NUMBERS[0]].contains(&&part.content[range.clone()]);
    let wanted = columns.text.as_deref().unwrap_or("text");
    let guessed = || names.iter().filter(|name| columns.text.is_none() && is_text_heading(name)).exactly_one().ok();
    let text = named(wanted).or_else(guessed).ok_or_else(|| part.invalid(format!("the record has no \"{wanted}\"")))?;
    let (range, quoting) = match range_of(text) {
        range if is_missing(&range) => (0..0, Quoting::None),
        range if fields[text].get().starts_with('"') => (range.start + 1..range.end - 1, Quoting::Json),
        _ => return Err(part.invalid(format!("\"{text}\" must be a string"))),
    };
    let guessed = || guess_id(&names).filter(|_| text != "text").map(|at| &names[at]);
    let id = named(columns.id.as_deref().unwrap_or("id")).or_else(guessed).filter(|id| !is_missing(&range_of(id)));
    let id = match id.map(|id| (id, serde_json::from_str(fields[id].get()))) {
        Some((_, Ok(Value::String(id)))) => Some(id),
        Some((_, Ok(Value::Number(id)))) => Some(id.to_string()),
        Some((name, _)) => return Err(part.invalid(format!("\"{name}\" must be a string or a number"))),
        // Elements of an array may share a line.
        None => (start > 0).then(|| place_of(&part, start)),
    };
    Ok(part.with_row(id, None, range, quoting))
}

/// The same length, with a number in the place of each that JSON lacks.
fn with_numbers_only(record: &str) -> String {
    let (mut strings, mut json) = (Strings::default(), record.to_owned());
    for (at, byte) in record.bytes().enumerate() {
        if !strings.takes(byte)
            && let Some(word) = NOT_NUMBERS.iter().find(|word| record.as_bytes()[at..].starts_with(word.as_bytes()))
        {
            json.replace_range(at..at + word.len(), &"1".repeat(word.len()));
        }
    }
    json
}

fn invalid_json(part: &Part, start: usize, error: &serde_json::Error) -> Error {
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    // The parser counts bytes, from the start of the record.
    let lines_before = part.content[start..].split_inclusive('\n').take(error.line().saturating_sub(1));
    let byte = start + lines_before.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    Error::data(place_of(part, part.content.floor_char_boundary(byte)), format!("not valid JSON: {cause}"))
}

fn place_of(part: &Part, byte: usize) -> String {
    let (line, column) = part.in_file(Positions::new(&part.content).advance_to(byte));
    format!("{}:{line}:{column}", part.name)
}
