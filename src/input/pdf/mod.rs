//! Reads the text layer of a PDF.
//!
//! `hayro-syntax` parses the file. Its interpreter also draws, and brings image codecs and colour management with it,
//! so the few operators that place text are followed here, within a budget.

mod content;
mod encoding;
mod font;
mod line;
mod margins;
mod paragraphs;
mod streams;
#[cfg(test)]
mod tests;

use std::sync::mpsc::{RecvTimeoutError, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, bail, ensure};
use hayro_syntax::{LoadPdfError, Pdf};

use super::part::PageStart;
use content::Interpreter;

const LONGEST_READING: Duration = Duration::from_secs(60);
/// The parser calls itself for each of up to 512 nested objects.
const STACK: usize = 64 << 20;
const DAMAGED: &str = "the PDF is damaged";

/// The paragraphs, each on a line, and where the text of each page starts in them.
pub fn text(bytes: Vec<u8>) -> Result<(String, Vec<PageStart>)> {
    guarded(LONGEST_READING, move |deadline| read(bytes, deadline))
}

/// Runs `work` on a thread of its own, so that a parser that panics or hangs costs only this file.
fn guarded<T: Send + 'static>(time: Duration, work: impl FnOnce(Instant) -> Result<T> + Send + 'static) -> Result<T> {
    let ((sender, receiver), deadline) = (sync_channel(1), Instant::now() + time);
    let reader = thread::Builder::new().name("pdf".into()).stack_size(STACK);
    reader.spawn(move || drop(sender.send(work(deadline)))).context("cannot start a thread to read the PDF")?;
    receiver.recv_timeout(time).unwrap_or_else(|error| match error {
        RecvTimeoutError::Timeout => Err(too_slow()),
        RecvTimeoutError::Disconnected => bail!("{DAMAGED}: its parser failed"),
    })
}

fn too_slow() -> anyhow::Error {
    anyhow!("the PDF takes more than {} seconds to read; split it", LONGEST_READING.as_secs())
}

fn read(bytes: Vec<u8>, deadline: Instant) -> Result<(String, Vec<PageStart>)> {
    streams::check_indexes(&bytes)?;
    let pdf = Pdf::new(bytes).map_err(|error| match error {
        LoadPdfError::Decryption(_) => anyhow!("the PDF is locked; save a copy without its password"),
        LoadPdfError::Invalid => anyhow!("{DAMAGED}: its pages cannot be found"),
    })?;
    let mut interpreter = Interpreter::new(deadline);
    let mut pages = pdf.pages().iter().map(|page| interpreter.page(page)).collect::<Result<Vec<_>>>()?;
    ensure!(!pages.is_empty(), "{DAMAGED}: it has no pages");
    let count = |is_counted: fn(&char) -> bool| {
        pages.iter().flat_map(|page| &page.lines).flat_map(|line| line.text.chars()).filter(is_counted).count()
    };
    let (letters, unknown) = (count(|it| it.is_alphabetic()), count(|&it| it == char::REPLACEMENT_CHARACTER));
    ensure!(
        unknown <= letters,
        "the PDF's fonts do not say which letters they draw; check the document that it was made from, or run OCR on it"
    );
    ensure!(letters > 0, "the PDF has no text, so it is probably a scan; run OCR on it first");
    margins::drop_running_heads(&mut pages);
    Ok(paragraphs::join(pages))
}
