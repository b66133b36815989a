//! A batch of documents, one JSON object a line.

use anyhow::{Result, anyhow, bail};
use serde_json::Value;

use super::Document;
use super::bytes::Origin;

pub fn documents(origin: Origin<'_>) -> Result<impl Iterator<Item = Result<Document>> + '_> {
    Ok(origin.read_lines()?.filter_map(move |line| match line {
        Ok((_, line)) if line.trim().is_empty() => None,
        Ok((number, line)) => Some(parse(&line, format!("{origin}:{number}"))),
        Err(error) => Some(Err(error)),
    }))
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
