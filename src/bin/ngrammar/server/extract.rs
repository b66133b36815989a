//! Takes the documents out of an uploaded file.

use axum::http::StatusCode;
use ngrammar::{Document, DocumentReader};
use serde_json::json;

use super::App;
use super::api::MarkupName;
use super::failure::Failure;
use super::upload::Upload;
use crate::report::json_line;

const DEFAULT_NAME: &str = "<file>";
/// Each row's id can repeat the name, so these two bound the size of an answer.
const LONGEST_NAME: usize = 1024;
const MOST_DOCUMENTS: usize = 10_000;

pub fn documents(app: &App, upload: &Upload) -> Result<String, Failure> {
    let name = form_urlencoded::parse(upload.query.as_bytes()).find(|(key, _)| key == "name");
    let name = name.as_ref().map_or(DEFAULT_NAME, |(_, name)| name);
    if name.len() > LONGEST_NAME {
        return Err(Failure::bad_request(format!("the name is longer than {LONGEST_NAME} bytes")));
    }
    let mut documents = Vec::new();
    for document in DocumentReader::default().bytes(name, &upload.body).map_err(Failure::bad_request)? {
        let Document { id, text, markup, .. } = document.map_err(Failure::bad_request)?;
        if documents.len() == MOST_DOCUMENTS {
            let message = format!("{name}: more than {MOST_DOCUMENTS} documents");
            return Err(Failure::new(StatusCode::PAYLOAD_TOO_LARGE, message));
        }
        app.limits.admit_text(&text)?;
        documents.push(json!({"id": id, "text": text, "markup": MarkupName::of(markup)}));
    }
    Ok(json_line(&json!({"documents": documents}))?)
}
