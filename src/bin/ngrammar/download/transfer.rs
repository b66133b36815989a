//! Downloads one file, which appears only once it is whole.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use ngrammar::internal::base::write_whole;
use ngrammar::internal::deep::Pretrained;
use serde::de::IgnoredAny;
use sha2::{Digest, Sha256};
use ureq::Agent;
use ureq::http::{StatusCode, header};

const LARGEST_JSON: u64 = 64 << 20;
const BROKE_OFF: &str = "the download broke off";
const DAMAGED: &str = "what arrived is damaged, or is another file";

/// It is held in memory until it is whole, so an interruption leaves nothing.
pub fn json(agent: &Agent, url: &str, path: &Path) -> Result<()> {
    let mut bytes = Vec::new();
    agent.get(url).call()?.into_body().into_reader().take(LARGEST_JSON).read_to_end(&mut bytes).context(BROKE_OFF)?;
    ensure!(serde_json::from_slice::<IgnoredAny>(&bytes).is_ok(), DAMAGED);
    write_whole(path, &bytes).with_context(|| path.display().to_string())
}

/// Goes on from where any earlier run stopped. The caller sees to it that no other run writes meanwhile.
pub fn weights(agent: &Agent, url: &str, path: &Path, expected: &Pretrained) -> Result<()> {
    let partial = path.with_added_extension("incomplete");
    let named = || partial.display().to_string();
    let mut file = File::options().create(true).write(true).truncate(false).open(&partial).with_context(named)?;
    let bar = ProgressBar::new(expected.bytes).with_finish(ProgressFinish::AndClear);
    bar.set_style(ProgressStyle::with_template("{bar:30} {decimal_bytes} of {decimal_total_bytes}, {eta} left")?);
    let mut have = file.seek(SeekFrom::End(0))?;
    while have < expected.bytes {
        let outcome = append(agent, url, &mut file, expected.bytes, &bar);
        let had = std::mem::replace(&mut have, file.stream_position()?);
        // Trying again is worth it for as long as each try gets further.
        if have <= had {
            return outcome.and(Err(anyhow::anyhow!(BROKE_OFF)));
        }
    }
    file.sync_all()?;
    drop(file);
    if !has_weights(&partial, expected) {
        fs::remove_file(&partial).with_context(named)?;
        anyhow::bail!(DAMAGED);
    }
    fs::rename(&partial, path).with_context(named)
}

/// Adds the bytes from the file's position up to `total`.
fn append(agent: &Agent, url: &str, file: &mut File, total: u64, bar: &ProgressBar) -> Result<()> {
    let (have, request) = (file.stream_position()?, agent.get(url));
    let answer = if have > 0 { request.header(header::RANGE, format!("bytes={have}-")) } else { request }.call()?;
    // A host that knows no ranges sends the whole file.
    let skipped = if answer.status() == StatusCode::PARTIAL_CONTENT { 0 } else { have };
    let mut body = answer.into_body().into_reader();
    io::copy(&mut body.by_ref().take(skipped), &mut io::sink()).context(BROKE_OFF)?;
    bar.set_position(have);
    bar.reset_eta();
    io::copy(&mut bar.wrap_read(body.take(total - have)), file).map(drop).context(BROKE_OFF)
}

pub fn has_weights(path: &Path, expected: &Pretrained) -> bool {
    let mut hasher = Sha256::new();
    let is_read = File::open(path).and_then(|mut file| io::copy(&mut file, &mut hasher)).is_ok();
    is_read && format!("{:x}", hasher.finalize()) == expected.sha256
}
