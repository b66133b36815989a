//! The jobs beyond checking.

pub(crate) mod essay_words;
pub(crate) mod exercise;
pub(crate) mod inspect;
