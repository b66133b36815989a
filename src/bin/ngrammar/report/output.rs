//! Results go to standard output, and all else to standard error.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::ops::ControlFlow;
use std::sync::LazyLock;

use anyhow::{Context, Result};
use clap::ValueEnum;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use itertools::Itertools;
use ngrammar::internal::input::Charset;

use super::printable;

/// All that is written goes through it, so that the bar steps aside.
static BAR: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::hidden);

/// Shows how many files are done, on a terminal, until it is dropped.
pub struct Progress(());

pub fn progress(files: usize) -> Progress {
    if files > 1 {
        let style = ProgressStyle::with_template("{bar:30} {pos}/{len} files, {eta} left");
        BAR.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        BAR.set_length(files as u64);
        BAR.set_draw_target(ProgressDrawTarget::stderr());
    }
    Progress(())
}

impl Progress {
    pub fn reach(&self, files: usize) {
        BAR.set_position(files as u64);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        BAR.finish_and_clear();
    }
}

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
    write(anstream::stdout().lock(), text.as_bytes())
}

/// Writes a user's own text at once: byte for byte, except that a terminal gets no controls but tabs and line ends.
pub fn send_verbatim(text: &str, charset: Charset) -> Result<ControlFlow<()>> {
    let stdout = io::stdout().lock();
    if !stdout.is_terminal() {
        return write(stdout, &charset.encode(text)?);
    }
    let shown = |line: &str| line.split('\t').map(printable).join("\t");
    write(stdout, text.replace("\r\n", "\n").split(['\n', '\r']).map(shown).join("\n").as_bytes())
}

fn write(mut stdout: impl Write, bytes: &[u8]) -> Result<ControlFlow<()>> {
    if bytes.is_empty() {
        return Ok(ControlFlow::Continue(()));
    }
    match BAR.suspend(|| stdout.write_all(bytes).and_then(|()| stdout.flush())) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(ControlFlow::Break(())),
        written => written.map(ControlFlow::Continue).context("standard output"),
    }
}

/// Writes a result where it makes no difference whether anybody still reads.
pub fn print(text: &str) -> Result<()> {
    send(text).map(drop)
}

/// Whether standard output goes to a file, and nothing has been written there yet.
pub fn is_new_file() -> bool {
    let metadata = same_file::Handle::stdout().and_then(|handle| handle.as_file().metadata());
    metadata.is_ok_and(|it| it.is_file() && it.len() == 0)
}

/// Writes one line that is not a result.
pub fn note(message: &str) {
    // With standard error closed, the exit status is the only way left to tell.
    let _ = BAR.suspend(|| writeln!(io::stderr(), "ngrammar: {}", printable(message)));
}
