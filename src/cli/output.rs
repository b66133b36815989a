//! Results go to standard output, and all else to standard error.

use std::io::{self, ErrorKind, Write};
use std::ops::ControlFlow;

use anyhow::{Context, Result};
use clap::ValueEnum;

use super::Status;
use crate::report::printable;

/// How a command other than `check` writes its result.
#[derive(Clone, Copy, ValueEnum)]
pub enum PlainFormat {
    /// For people
    Text,
    /// One line of JSON
    Json,
}

/// Writes a result at once, without its colours unless a terminal wants them. Breaks when nobody reads any more.
pub fn send(text: &str) -> Result<ControlFlow<()>> {
    let mut stdout = anstream::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(ControlFlow::Break(())),
        written => written.map(ControlFlow::Continue).context("standard output"),
    }
}

/// Writes a result where it makes no difference whether anybody still reads.
pub fn print(text: &str) -> Result<()> {
    send(text).map(drop)
}

/// Reports a failure on one line.
pub fn complain(error: &anyhow::Error) -> Status {
    // The library's errors name their cause themselves.
    let message = if error.is::<ngrammar::Error>() { error.to_string() } else { format!("{error:#}") };
    // With standard error closed, the exit status is the only way left to tell.
    let _ = writeln!(io::stderr(), "ngrammar: {}", printable(&message));
    Status::Failed
}
