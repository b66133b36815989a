//! `ngrammar.toml`, which serves every front end.

mod checkers;
mod edit;
mod exclude;
mod file;
mod profile;
mod profiles;
mod watched;

pub use checkers::{AUTO, without_variant};
pub use edit::add_to_list;
pub use file::Example;
pub use profile::{FailOn, OwnRule, Profile};
pub use profiles::{Lookup, Overrides, Profiles};
pub use watched::{FILE_NAME, Watched, nearest_file};
