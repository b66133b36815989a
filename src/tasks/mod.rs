//! The jobs beyond checking.

pub(crate) mod exercise;
pub(crate) mod fix;
pub(crate) mod inspect;
#[cfg(feature = "input")]
pub(crate) mod mark;
pub(crate) mod score;
