//! Answers an uploaded essay with its marked file.

use std::collections::HashSet;

use axum::http::header;
use axum::response::{IntoResponse, Response};
use itertools::Itertools;
use ngrammar::internal::base::Positions;
use ngrammar::{Document, DocumentReader, MarkedFormat, Marker};
use serde::Deserialize;
use serde::de::value::MapDeserializer;
use serde_json::Value;

use super::App;
use super::api::{Essay, MarkupName};
use super::failure::Failure;
use super::upload::Upload;

const DEFAULT_NAME: &str = "essay";
const DOCX: &str = "application/vnd.openxmlformats-officedocument.wordprocessingml.document";
const HTML: &str = "text/html; charset=utf-8";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Query {
    name: Option<String>,
    /// The body is a text with this markup, and not a file.
    markup: Option<MarkupName>,
    language: Option<String>,
    strictness: Option<String>,
    deep: Option<Switch>,
    to: Option<FormatName>,
    comments_only: Option<Switch>,
    author: Option<String>,
    /// Where each finding that is not wanted starts, in code points.
    dismissed: Option<String>,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Switch {
    True,
    False,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum FormatName {
    Docx,
    Html,
}

pub fn mark(app: &App, upload: &Upload) -> Result<Response, Failure> {
    let fields = form_urlencoded::parse(upload.query.as_bytes()).map(|(name, value)| (name, Value::from(value)));
    let query = Query::deserialize(MapDeserializer::new(fields))
        .map_err(|cause: serde_json::Error| Failure::bad_request(format!("bad query: {cause}")))?;
    let offsets = query.dismissed.iter().flat_map(|list| list.split_terminator(','));
    let dismissed = offsets.map(str::parse).collect::<Result<HashSet<usize>, _>>();
    let dismissed = dismissed.map_err(|_| Failure::bad_request("“dismissed” takes offsets, separated by commas"))?;
    let document = document(query.name.as_deref().unwrap_or(DEFAULT_NAME), query.markup, &upload.body)?;

    let (language, strictness, deep) = (query.language, query.strictness, query.deep.map(|it| it == Switch::True));
    let (text, markup) = (document.text.clone(), Some(MarkupName::of(document.markup)));
    let (profile, mut options) =
        Essay { text, id: None, language, strictness, markup, explain: None, deep }.settings(app)?;
    options.markup = document.markup;
    let (mut assessment, mut positions) =
        (app.scorer.score(&profile.checker, &document.text, &options)?, Positions::new(&document.text));
    assessment.report.findings.retain(|it| !dismissed.contains(&positions.advance_to(it.span.start).offset));

    let (format, media_type) = match query.to {
        Some(FormatName::Html) => (MarkedFormat::Html, HTML),
        Some(FormatName::Docx) | None => (MarkedFormat::Docx, DOCX),
    };
    let mut marker = Marker::default();
    (marker.format, marker.comments_only) = (format, query.comments_only == Some(Switch::True));
    marker.author = query.author.unwrap_or(marker.author);
    let marked = marker.mark(&profile.checker, &document, &assessment).map_err(Failure::bad_request)?;
    let disposition = format!(r#"attachment; filename="{DEFAULT_NAME}.marked.{}""#, marker.format.extension());
    Ok(([(header::CONTENT_TYPE, media_type), (header::CONTENT_DISPOSITION, &disposition)], marked.bytes)
        .into_response())
}

fn document(name: &str, markup: Option<MarkupName>, body: &[u8]) -> Result<Document, Failure> {
    if let Some(markup) = markup {
        let text = str::from_utf8(body).map_err(|_| Failure::bad_request("with “markup”, the body must be UTF-8"))?;
        return Ok(Document::new(name, text, markup.markup()));
    }
    let documents = DocumentReader::default().bytes(name, body).map_err(Failure::bad_request)?;
    let only = documents.exactly_one().map_err(|_| Failure::bad_request("the file must hold exactly one essay"))?;
    only.map_err(Failure::bad_request)
}
