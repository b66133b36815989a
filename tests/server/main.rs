//! `ngrammar serve`
#![cfg(all(feature = "cli", feature = "english"))]
#![allow(clippy::unwrap_used, reason = "a failure here is a failed test")]

mod access;
mod api;
mod client;
mod clients;
#[path = "../common/mod.rs"]
mod common;
mod languagetool;
mod limits;
mod openapi;
mod process;
