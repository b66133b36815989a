//! The commands, run as a user would run them.
#![cfg(all(feature = "cli", feature = "english"))]

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/docx.rs"]
mod docx;

mod bytes;
mod check;
mod config;
mod documents;
mod essay;
mod eval;
mod exercises;
mod fix;
mod formats;
mod gradebooks;
mod input;
mod languages;
mod library;
mod licenses;
mod mark;
mod markups;
mod not_prose;
mod proofreader;
mod rules;
mod score;
mod tables;
mod tag;
