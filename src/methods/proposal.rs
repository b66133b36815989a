//! What a method hands over: an edit, and why.

use std::ops::Range;

use arrayvec::ArrayVec;

use crate::Evidence;
use crate::analysis::{Analysis, Piece};
use crate::decide::Feature;
use crate::options::Method;

/// What takes the place of some tokens.
#[derive(Debug, Clone, PartialEq)]
pub enum Change<'a> {
    /// These words, which may be none.
    Words(ArrayVec<Piece<'a>, 4>),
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
            change: Change::Words(words.into_iter().take(4).collect()),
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

/// A method's own account of a finding: a template's name and what to fill it with.
#[derive(Debug, Clone)]
pub(crate) struct Account<'a> {
    pub message: &'static str,
    /// The tokens for `{fragment}`.
    pub fragment: Range<usize>,
    /// The words for `{first}` and `{second}`.
    pub terms: [&'a str; 2],
}

#[derive(Debug, Clone)]
pub(crate) struct Proposal<'a> {
    pub edit: Edit<'a>,
    pub method: Method,
    /// By how many bits the method finds the text unlikely. For the four tables, `--threshold` is compared with this.
    pub strength: f32,
    /// What else the method tells the confidence model.
    pub signals: ArrayVec<(Feature, f32), 4>,
    pub account: Option<Account<'a>>,
    pub evidence: Vec<Evidence>,
}

impl<'a> Proposal<'a> {
    pub(crate) fn new(method: Method, edit: Edit<'a>, strength: f32) -> Self {
        Self { edit, method, strength, signals: ArrayVec::new(), account: None, evidence: Vec::new() }
    }

    pub(crate) fn signal(mut self, feature: Feature, value: f32) -> Self {
        self.signals.push((feature, value));
        self
    }

    pub(crate) fn account(mut self, message: &'static str, fragment: Range<usize>, terms: [&'a str; 2]) -> Self {
        self.account = Some(Account { message, fragment, terms });
        self
    }

    /// Adds a row of evidence. `detail` runs only when an explanation was asked for.
    pub(crate) fn because(
        mut self,
        sentence: &Analysis<'_>,
        detail: impl FnOnce() -> String,
        values: &[(&'static str, f32)],
    ) -> Self {
        if sentence.explain {
            self.evidence.push(Evidence::new(self.method.name(), detail(), values));
        }
        self
    }
}
