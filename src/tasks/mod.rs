//! The jobs beyond checking.

pub(crate) mod exercise;
pub(crate) mod fix;
pub(crate) mod inspect;
pub(crate) mod score;
