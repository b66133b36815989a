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
//!
//! | To | Use |
//! | --- | --- |
//! | Find errors | [`Checker::check`], or [`Checker::check_with`] and [`Options`] |
//! | Correct them | [`Checker::fix`] |
//! | Score an essay | [`Scorer`] |
//! | Hand it back with tracked changes and comments | `Marker` and `Overview`, with the `input` feature |
//! | Read DOCX, CSV and other files | `DocumentReader`, with the `input` feature |
//! | Write the JSON of the command line | [`Record`] |
//! | Solve gap exercises | [`Checker::solve`] |

mod analysis;
mod base;
mod corpus;
mod decide;
mod edit;
mod engine;
#[cfg(feature = "input")]
#[allow(missing_docs, reason = "not public API")]
mod input;
#[doc(hidden)]
pub mod internal;
mod markup;
mod methods;
mod models;
mod record;
mod ruleset;
mod tasks;
mod text;

pub use base::{
    CustomRule, Error, Evidence, Finding, Markup, Methods, Options, Report, Rule, Source, Strictness, TaggedWord,
};
pub use engine::Checker;
#[cfg(feature = "input")]
pub use input::{Document, DocumentReader};
pub use record::Record;
pub use tasks::exercise::{Answer, Gap, Ngram};
pub use tasks::fix::Fixed;
#[cfg(feature = "input")]
pub use tasks::mark::{Marked, MarkedFormat, Marker, Overview};
pub use tasks::score::{Assessment, Scale, Scorer, TraitScore};
