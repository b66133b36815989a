//! Why a request was not served. It goes to the client only, since it can quote the client's text.

use std::fmt::Display;

use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use ngrammar::Error;
use serde_json::json;

use crate::report::printable;

/// A message can quote a field, and a field can be megabytes long.
const LONGEST_MESSAGE: usize = 500;

#[derive(Debug, Clone)]
pub struct Failure {
    pub status: StatusCode,
    message: String,
}

impl Failure {
    pub fn new(status: StatusCode, message: impl Display) -> Self {
        let message = message.to_string();
        let (kept, rest) = message.split_at(message.floor_char_boundary(LONGEST_MESSAGE));
        Self { status, message: printable(kept) + if rest.is_empty() { "" } else { "…" } }
    }

    pub fn bad_request(message: impl Display) -> Self {
        Self::new(StatusCode::BAD_REQUEST, message)
    }

    /// The answer, in the form that clients of this path can read.
    pub fn render(&self, path: &str) -> Response {
        let mut response = if path == "/v2" || path.starts_with("/v2/") {
            (self.status, format!("Error: {}", self.message)).into_response()
        } else {
            let body = json!({"error": self.message}).to_string();
            (self.status, [(header::CONTENT_TYPE, "application/json")], body).into_response()
        };
        if self.status == StatusCode::SERVICE_UNAVAILABLE {
            response.headers_mut().insert(header::RETRY_AFTER, HeaderValue::from_static("1"));
        }
        response
    }
}

/// Only hands the failure to the outermost layer, which knows the path and renders it.
impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        let mut response = self.status.into_response();
        response.extensions_mut().insert(self);
        response
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error {
            Error::Unknown { .. } | Error::Request { .. } => StatusCode::BAD_REQUEST,
            Error::Limit { .. } => StatusCode::PAYLOAD_TOO_LARGE,
            _ => StatusCode::INTERNAL_SERVER_ERROR,
        };
        Self::new(status, error)
    }
}

impl From<anyhow::Error> for Failure {
    fn from(error: anyhow::Error) -> Self {
        let internal = |error| Self::new(StatusCode::INTERNAL_SERVER_ERROR, format!("{error:#}"));
        error.downcast::<Error>().map_or_else(internal, Self::from)
    }
}
