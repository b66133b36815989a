//! `ngrammar.toml`, which serves every front end.

mod exclude;
mod file;
mod nearest;
mod profile;
mod profiles;

pub use file::Example;
pub use nearest::unknown;
pub use profile::{FailOn, OwnRule, Profile};
pub use profiles::{Lookup, Overrides, Profiles};
