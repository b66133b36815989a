//! Results go to standard output, and all else to standard error.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::ops::ControlFlow;

use anyhow::{Context, Result};
use clap::ValueEnum;
use itertools::Itertools;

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
    write(anstream::stdout().lock(), text)
}

/// Writes a user's own text at once: byte for byte, except that a terminal gets no controls but tabs and line ends.
pub fn send_verbatim(text: &str) -> Result<ControlFlow<()>> {
    let stdout = io::stdout().lock();
    if !stdout.is_terminal() {
        return write(stdout, text);
    }
    let shown = |line: &str| line.split('\t').map(printable).join("\t");
    write(stdout, &text.replace("\r\n", "\n").split(['\n', '\r']).map(shown).join("\n"))
}

fn write(mut stdout: impl Write, text: &str) -> Result<ControlFlow<()>> {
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
    note(&message);
    Status::Failed
}

/// Writes one line that is not a result.
pub fn note(message: &str) {
    // With standard error closed, the exit status is the only way left to tell.
    let _ = writeln!(io::stderr(), "ngrammar: {}", printable(message));
}
