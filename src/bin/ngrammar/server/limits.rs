//! How much a client may ask of the server.

use std::time::Duration;

use axum::http::StatusCode;
use clap::{Args, value_parser};

use super::failure::Failure;

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// The longest text to check, in bytes of UTF-8
    #[arg(long, default_value_t = 1_000_000, value_name = "BYTES", value_parser = value_parser!(u32).range(1..))]
    pub max_text: u32,
    /// The largest body of a request, such as an uploaded file
    #[arg(long, default_value_t = 10_000_000, value_name = "BYTES", value_parser = value_parser!(u32).range(1..))]
    pub max_body: u32,
    /// How long to wait for each of a request's headers, its body and its answer
    #[arg(long, default_value_t = 30, value_name = "SECONDS", value_parser = value_parser!(u32).range(1..=86_400))]
    pub timeout: u32,
    /// How many requests may wait for a thread; any more get status 503
    #[arg(long, default_value_t = 256, value_name = "N", value_parser = value_parser!(u32).range(..=1_000_000))]
    pub queue: u32,
    /// How many connections may be open; any more wait to be accepted
    #[arg(long, default_value_t = 512, value_name = "N", value_parser = value_parser!(u32).range(1..=1_000_000))]
    pub max_connections: u32,
}

impl Limits {
    pub(super) fn patience(&self) -> Duration {
        Duration::from_secs(self.timeout.into())
    }

    pub(super) fn admit_text(&self, text: &str) -> Result<(), Failure> {
        if text.len() <= self.max_text as usize {
            return Ok(());
        }
        let message = format!("the text has {} bytes, and the limit is {} (--max-text)", text.len(), self.max_text);
        Err(Failure::new(StatusCode::PAYLOAD_TOO_LARGE, message))
    }

    pub(super) fn admit_body(&self, bytes: u64) -> Result<(), Failure> {
        if bytes <= self.max_body.into() {
            return Ok(());
        }
        let message = format!("the request is larger than the limit of {} bytes (--max-body)", self.max_body);
        Err(Failure::new(StatusCode::PAYLOAD_TOO_LARGE, message))
    }
}
