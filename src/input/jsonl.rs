//! A batch of documents, one JSON object a line.

use std::collections::BTreeMap;

use serde_json::Value;
use serde_json::value::RawValue;

use super::{Part, Quoting};
use crate::base::{Error, Result};

/// A line, with the document that it holds unless it is blank.
pub(super) fn with_document(part: Part) -> Result<Part> {
    let line = part.content.trim_end();
    if line.is_empty() {
        return Ok(part);
    }
    let record = serde_json::from_str(line).map_err(|error| {
        // The parser's own position is always on its line 1, and counts bytes.
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let column = line.char_indices().take_while(|&(byte, _)| byte < error.column()).count();
        Error::data(format!("{}:{column}", part.place()), format!("not valid JSON: {cause}"))
    })?;
    let Value::Object(mut fields) = record else {
        return Err(part.invalid(r#"expected an object such as {"id": "1", "text": "A sentence."}"#));
    };
    if fields.get("text").is_some_and(|text| !text.is_string()) {
        return Err(part.invalid(r#""text" must be a string"#));
    }
    let id = match fields.remove("id") {
        Some(Value::String(id)) => Some(id),
        Some(Value::Number(id)) => Some(id.to_string()),
        Some(Value::Null) | None => None,
        Some(_) => return Err(part.invalid(r#""id" must be a string or a number"#)),
    };
    let written: BTreeMap<String, &RawValue> = serde_json::from_str(line).map_err(|cause| part.invalid(cause))?;
    let text = written.get("text").ok_or_else(|| part.invalid(r#"the record has no "text""#))?.get();
    // A raw value is a slice of the line, so its address gives its place.
    let start = text.as_ptr().addr() - line.as_ptr().addr();
    let inside_quotes = start + 1..start + text.len() - 1;
    Ok(part.with_row(id, None, inside_quotes, Quoting::Json))
}
