//! The words that edits are made of.

use crate::models::ngrams::{Id, Vocabulary};
use crate::models::tagger::Tag;

/// A word with its tag, in a sentence or proposed for one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Piece<'a> {
    /// The word as it would be written in the middle of a sentence.
    pub text: &'a str,
    /// Its part of speech.
    pub tag: Tag,
    /// Its number in the n-gram store.
    pub id: Id,
}

/// A [`Piece`] that outlives a sentence.
#[derive(Debug, Clone)]
pub struct OwnedPiece {
    /// The word as it would be written in the middle of a sentence.
    pub text: Box<str>,
    /// Its part of speech.
    pub tag: Tag,
    /// Its number in the n-gram store.
    pub id: Id,
}

impl OwnedPiece {
    pub(crate) fn new(text: &str, tag: Tag, vocabulary: &Vocabulary) -> Self {
        Self { text: text.into(), tag, id: vocabulary.id(text) }
    }

    /// The same, borrowed.
    pub fn piece(&self) -> Piece<'_> {
        Piece { text: &self.text, tag: self.tag, id: self.id }
    }
}
