//! The one type for an edit of words, its kinds, and the names of what can be known about one.

mod feature;
mod guess;
mod piece;
mod relation;

pub use feature::{CATEGORIES, Feature, Features, MISSING, Scale, category_of};
pub(crate) use guess::{Guess, Slip};
pub use piece::{OwnedPiece, Piece};
pub use relation::Relation;

use std::ops::Range;

use arrayvec::ArrayVec;

/// The most tokens that an edit can write.
pub(crate) const MOST_WORDS: usize = 4;

/// What takes the place of some tokens.
#[derive(Debug, Clone, PartialEq)]
pub enum Change<'a> {
    /// These words, which may be none.
    Words(ArrayVec<Piece<'a>, MOST_WORDS>),
    /// The tokens look wrong, but no repair is known.
    Unknown,
}

/// A change to a range of tokens. An empty range is a gap.
#[derive(Debug, Clone, PartialEq)]
pub struct Edit<'a> {
    /// The tokens that go.
    pub range: Range<usize>,
    /// What comes.
    pub change: Change<'a>,
    /// How the words that come are written, where joining them would not tell: a capital, a space or a contraction.
    pub spelling: Option<&'a str>,
    /// The space before the tokens goes too.
    pub takes_space_before: bool,
}

impl<'a> Edit<'a> {
    /// Replaces a range of tokens by at most four words.
    pub fn new(range: Range<usize>, words: impl IntoIterator<Item = Piece<'a>>) -> Self {
        Self {
            range,
            change: Change::Words(words.into_iter().take(MOST_WORDS).collect()),
            spelling: None,
            takes_space_before: false,
        }
    }

    /// Marks a range of tokens without a repair.
    pub(crate) fn unknown(range: Range<usize>) -> Self {
        Self { change: Change::Unknown, ..Self::new(range, []) }
    }

    /// The words that come, if the change is one of words.
    pub fn words(&self) -> &[Piece<'a>] {
        match &self.change {
            Change::Words(words) => words,
            Change::Unknown => &[],
        }
    }

    /// It leaves one word, or none.
    pub(crate) fn is_of_one_word(&self) -> bool {
        matches!(&self.change, Change::Words(words) if words.len() < 2)
    }

    /// Whether both give the same text, whatever their tags.
    pub(crate) fn same_result(&self, other: &Self) -> bool {
        self.range == other.range
            && self.spelling == other.spelling
            && match (&self.change, &other.change) {
                (Change::Words(ours), Change::Words(theirs)) => {
                    ours.iter().map(|piece| piece.text).eq(theirs.iter().map(|piece| piece.text))
                }
                (ours, theirs) => ours == theirs,
            }
    }
}
