//! What a misspelled word may have been meant as.

use super::OwnedPiece;

/// How a guess explains the word.
///
/// Fitted models store these numbers, so a new variant takes a new one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Slip {
    Letters = 0,
    /// A regular ending on an irregular word.
    Regularized = 1,
    Apostrophe = 2,
    Space = 3,
}

#[derive(Debug)]
pub(crate) struct Guess {
    pub words: Vec<OwnedPiece>,
    /// How the words are written, if as one.
    pub contracted: Option<String>,
    pub slip: Slip,
    pub cost: f32,
    /// The variants of the language that have this spelling, unless all do.
    pub variant: Option<Box<str>>,
}
