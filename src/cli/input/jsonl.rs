//! A batch of documents, one JSON object a line.

use std::collections::BTreeMap;

use anyhow::{Context, Result, anyhow, bail};
use serde_json::Value;
use serde_json::value::RawValue;

use super::Document;
use super::bytes::Origin;
use crate::report::json_line;

pub fn documents(origin: Origin<'_>) -> Result<impl Iterator<Item = Result<Document>> + '_> {
    Ok(origin.read_lines()?.filter_map(move |line| match line {
        Ok((_, line)) if line.trim().is_empty() => None,
        Ok((number, line)) => Some(parse(&line, format!("{origin}:{number}"))),
        Err(error) => Some(Err(error)),
    }))
}

/// The line with a new value for its "text". Writing the whole record again would reorder its fields and round its
/// numbers.
pub fn rewrite(line: &str, place: String, revise: impl FnOnce(&Document) -> Result<String>) -> Result<String> {
    if line.trim().is_empty() {
        return Ok(line.to_owned());
    }
    let document = parse(line.trim_end_matches('\n'), place)?;
    let revised = revise(&document)?;
    if revised == document.text {
        return Ok(line.to_owned());
    }
    let fields: BTreeMap<String, &RawValue> = serde_json::from_str(line)?;
    let value = fields.get("text").context("the record has no \"text\"")?.get();
    // A raw value is a slice of the line, so its address gives its place.
    let start = value.as_ptr().addr() - line.as_ptr().addr();
    Ok([&line[..start], json_line(&revised)?.trim_end(), &line[start + value.len()..]].concat())
}

fn parse(line: &str, place: String) -> Result<Document> {
    let record = serde_json::from_str(line).map_err(|error| {
        // The parser's own position is always on its line 1, and counts bytes.
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let column = line.char_indices().take_while(|&(byte, _)| byte < error.column()).count();
        anyhow!("{place}:{column}: not valid JSON: {cause}")
    })?;
    let Value::Object(mut fields) = record else {
        bail!("{place}: expected an object such as {{\"id\": \"1\", \"text\": \"A sentence.\"}}");
    };
    let text = match fields.remove("text") {
        Some(Value::String(text)) => text,
        Some(_) => bail!("{place}: \"text\" must be a string"),
        None => bail!("{place}: the record has no \"text\""),
    };
    let id = match fields.remove("id") {
        Some(Value::String(id)) => id,
        Some(Value::Number(id)) => id.to_string(),
        Some(Value::Null) | None => place,
        Some(_) => bail!("{place}: \"id\" must be a string or a number"),
    };
    Ok(Document { id, text })
}
