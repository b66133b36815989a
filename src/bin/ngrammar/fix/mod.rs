//! Corrects a text, and hands the result over as a diff or in the place of its file.

mod diff;
mod passes;
mod replace;
mod tally;

pub use diff::unified_diff;
pub use passes::{Correction, correct};
pub use replace::Replacement;
pub use tally::Tally;
