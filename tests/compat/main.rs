//! What version 1 of each format stored, and what its release offered, must go on working. See `testdata/v1/README.md`.
#![allow(clippy::unwrap_used, reason = "a failure here is a failed test")]

mod api;
#[cfg(feature = "cli")]
mod files;

use std::path::{Path, PathBuf};

fn stored(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("testdata/v1").join(name)
}
