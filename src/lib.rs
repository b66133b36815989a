//! A fast offline grammar checker whose rules are learned from corpora.
//!
//! ```
//! # #[cfg(feature = "english")] {
//! let checker = ngrammar::Checker::new("en")?;
//! let text = "I did not wanted to clean the room.";
//! let report = checker.check(text)?;
//! let finding = &report.findings[0];
//! assert_eq!((&text[finding.span.clone()], &*finding.replacements[0]), ("wanted", "want"));
//! # }
//! # Ok::<(), ngrammar::Error>(())
//! ```
//!
//! Every position is a byte range of the text that was checked.

mod analysis;
mod base;
mod corpus;
mod decide;
mod edit;
mod engine;
#[doc(hidden)]
pub mod internal;
mod markup;
mod methods;
mod models;
mod ruleset;
mod tasks;
mod text;

pub use base::{
    CustomRule, Error, Evidence, Finding, Markup, Methods, Options, Report, Rule, Source, Strictness, TaggedWord,
};
pub use engine::Checker;
pub use tasks::exercise::{Answer, Gap, Ngram};
