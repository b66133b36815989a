//! Reads the body of a request, within the limits of size and time.

use std::future::poll_fn;
use std::pin::Pin;
use std::sync::Arc;

use axum::body::{Body, HttpBody};
use axum::extract::{FromRequest, Request};
use axum::http::{StatusCode, header};
use serde::de::DeserializeOwned;
use tokio::time::timeout;

use super::failure::Failure;
use super::{App, Limits};

/// A request that has arrived whole. It is parsed later, on a thread of the pool.
pub struct Upload {
    pub query: String,
    pub body: Vec<u8>,
    is_json: bool,
}

impl Upload {
    pub fn json<T: DeserializeOwned>(&self) -> Result<T, Failure> {
        if !self.is_json {
            return Err(Failure::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, "the Content-Type must be application/json"));
        }
        // Serde would also take an array, as the fields in order.
        if !self.body.trim_ascii_start().starts_with(b"{") {
            return Err(Failure::bad_request("the body must be a JSON object"));
        }
        serde_json::from_slice(&self.body).map_err(|cause| Failure::bad_request(format!("bad JSON: {cause}")))
    }
}

impl FromRequest<Arc<App>> for Upload {
    type Rejection = Failure;

    async fn from_request(request: Request, app: &Arc<App>) -> Result<Self, Failure> {
        let query = request.uri().query().unwrap_or_default().to_owned();
        let media_type = request.headers().get(header::CONTENT_TYPE).and_then(|it| it.to_str().ok()?.split(';').next());
        let is_json = media_type.is_some_and(|name| name.trim().eq_ignore_ascii_case("application/json"));
        let late = |_| Failure::new(StatusCode::REQUEST_TIMEOUT, "the body did not arrive in time (--timeout)");
        let body = timeout(app.limits.patience(), read(request.into_body(), &app.limits)).await.map_err(late)??;
        Ok(Self { query, body, is_json })
    }
}

async fn read(mut body: Body, limits: &Limits) -> Result<Vec<u8>, Failure> {
    limits.admit_body(body.size_hint().lower())?;
    let mut bytes = Vec::new();
    while let Some(frame) = poll_fn(|context| Pin::new(&mut body).poll_frame(context)).await {
        let frame = frame.map_err(|_| Failure::bad_request("the body is cut short, or its chunks are malformed"))?;
        let data = frame.into_data().unwrap_or_default();
        limits.admit_body((bytes.len() + data.len()) as u64)?;
        bytes.extend_from_slice(&data);
    }
    Ok(bytes)
}
