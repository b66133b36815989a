//! What every layer shares: errors, options, findings, positions and the frame of a model file.

mod atomic;
mod custom_rule;
mod error;
mod escape;
mod finding;
mod index;
pub(crate) mod model_file;
mod names;
mod nearest;
mod options;
pub(crate) mod position;
mod round;

pub use atomic::write_whole;
pub use custom_rule::CustomRule;
pub use error::Error;
pub(crate) use error::Result;
pub use escape::{is_steering, json_safe};
pub use finding::{Evidence, Finding, Report, Rule, Source, TaggedWord};
pub use names::parse_name;
pub use nearest::unknown;
pub(crate) use options::Method;
pub use options::{Markup, Methods, Options, Strictness};
pub use round::{rounded, significant};
