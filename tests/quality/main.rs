//! How good the findings of the shipped models are. `UPDATE_EXPECT=1` rewrites what is known to be wrong.
#![cfg(feature = "english")]
#![allow(clippy::unwrap_used, reason = "a failure here is a failed test")]

mod clean;
#[cfg(feature = "cli")]
mod docs;
mod explanations;
mod floors;
mod sentences;

use std::path::{Path, PathBuf};

use ngrammar::{Checker, Finding, Options, Strictness};

fn testdata(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("testdata").join(name)
}

fn findings_at(strictness: Strictness) -> impl Fn(&str) -> Vec<Finding> {
    let (checker, mut options) = (Checker::new("en").unwrap(), Options::default());
    options.strictness = strictness;
    move |text| checker.check_with(text, &options).unwrap().findings
}
