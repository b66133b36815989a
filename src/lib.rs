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
mod checker;
mod chunks;
mod container;
mod context;
mod corpus;
mod custom;
mod decide;
mod deep;
mod error;
mod exercise;
mod finding;
mod fit;
mod foreign;
mod inspect;
mod languages;
mod methods;
mod ngrams;
mod options;
mod prose;
mod recheck;
mod review;
mod ruleset;
mod survey;
mod tagger;
mod text;

pub use checker::Checker;
pub use custom::CustomRule;
pub use error::Error;
pub use exercise::{Answer, Gap, Ngram};
pub use finding::{Evidence, Finding, Report, Rule, Source, TaggedWord};
pub use options::{Markup, Methods, Options, Strictness};

/// What the generator and the binary share with the library. It is not part of the public API, and any release may
/// change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::analysis::{Analysis, Analyzer, Piece};
    pub use crate::checker::variant;
    pub use crate::chunks::Chunks;
    pub use crate::container::{Bytes, checksum};
    pub use crate::inspect::{gold_tags, rows_about, table_sizes};
    pub use crate::languages::{Language, Languages};
    pub use crate::methods::{Change, Edit, LONGEST_LETTER_EDIT};
    pub use crate::recheck::Rechecker;

    pub mod context {
        pub use crate::context::*;
    }
    pub mod corpus {
        pub use crate::corpus::*;
    }
    pub mod decide {
        pub use crate::decide::*;
    }
    pub mod deep {
        pub use crate::deep::*;
    }
    pub mod ngrams {
        pub use crate::ngrams::*;
    }
    pub mod ruleset {
        pub use crate::ruleset::*;
    }
    pub mod survey {
        pub use crate::survey::*;
    }
    pub mod tagger {
        pub use crate::tagger::*;
    }
    pub mod text {
        pub use crate::text::*;
    }
}
