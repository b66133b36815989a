//! Downloads one file, which appears only once it is whole.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use ngrammar::internal::deep::Pretrained;
use sha2::{Digest, Sha256};
use ureq::Agent;
use ureq::tls::{RootCerts, TlsConfig};

const PATIENCE: Duration = Duration::from_secs(60);
/// Enough for the weights at 100 kB a second.
const LONGEST_DOWNLOAD: Duration = Duration::from_secs(2 * 3600);
const LARGEST_JSON: u64 = 64 << 20;

/// Fetches `weights`, or else a JSON file.
pub fn download(url: &str, path: &Path, weights: Option<&Pretrained>) -> Result<()> {
    let folder = path.parent().unwrap_or(path);
    let in_folder = || folder.display().to_string();
    std::fs::create_dir_all(folder).with_context(in_folder)?;
    let mut file = tempfile::Builder::new()
        .suffix(".incomplete")
        .make_in(folder, |it| File::create_new(it))
        .with_context(in_folder)?;

    // It fails only if it was done before.
    #[allow(deprecated, reason = "it lacks post-quantum key exchange, which a public file does not need")]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let config = Agent::config_builder()
        .tls_config(TlsConfig::builder().root_certs(RootCerts::PlatformVerifier).build())
        .timeout_connect(Some(PATIENCE))
        .timeout_recv_body(Some(LONGEST_DOWNLOAD))
        .user_agent(concat!("ngrammar/", env!("CARGO_PKG_VERSION")));
    let body = Agent::from(config.build()).get(url).call()?.into_body().into_reader();
    let bar =
        weights.map_or_else(ProgressBar::hidden, |it| ProgressBar::new(it.bytes)).with_finish(ProgressFinish::AndClear);
    bar.set_style(ProgressStyle::with_template("{bar:30} {decimal_bytes} of {decimal_total_bytes}, {eta} left")?);
    let mut body = bar.wrap_read(body.take(weights.map_or(LARGEST_JSON, |it| it.bytes)));
    io::copy(&mut body, &mut file).context("the download broke off")?;

    let mut saved = io::BufReader::new(File::open(file.path())?);
    let is_sound = match weights {
        Some(weights) => {
            let mut hasher = Sha256::new();
            io::copy(&mut saved, &mut hasher)?;
            format!("{:x}", hasher.finalize()) == weights.sha256
        }
        None => serde_json::from_reader::<_, serde::de::IgnoredAny>(saved).is_ok(),
    };
    ensure!(is_sound, "what arrived is damaged, or is another file");
    file.as_file().sync_all()?;
    file.persist(path).map(drop).with_context(in_folder)
}
