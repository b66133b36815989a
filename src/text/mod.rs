//! From text to sentences and tokens. Every token keeps its byte range in the original.

mod blocks;
mod conventions;
mod nouns;
mod orthography;
mod sentences;
#[cfg(test)]
mod tests;
mod tokens;
mod written;

use std::borrow::Cow;
use std::ops::Range;

#[cfg(feature = "input")]
pub(crate) use blocks::ITEM_END;
pub(crate) use blocks::{Block, line_blocks};
use unicode_normalization::UnicodeNormalization;

pub use conventions::{AbbreviationKind, Conventions};
pub(crate) use nouns::LONGEST_NOUN;
pub use nouns::{NOUN_END, NOUN_START};
pub use orthography::Orthography;
pub use sentences::sentences;
pub(crate) use sentences::sentences_in;
pub use written::{WrittenWord, written_words};

/// Marks that are written against the word after them.
pub(crate) const OPENING_MARKS: [char; 2] = ['¿', '¡'];

/// What a token is made of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TokenKind {
    /// Letters, with any inner hyphens and apostrophes, or an abbreviation.
    Word,
    /// Starts with a digit.
    Number,
    /// A web or mail address, a path, an identifier, or what markup sets as code or maths.
    Code,
    /// Punctuation or a symbol.
    Mark,
}

/// A word, number or mark.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Token<'t> {
    /// The token with straight quotes, and with a contraction expanded.
    pub text: Cow<'t, str>,
    /// Where it stands in the original.
    pub range: Range<usize>,
    /// What it is made of.
    pub kind: TokenKind,
    /// It is the second or a later part of one written word.
    pub contracted: bool,
}

/// A sentence, a title or a list item. It has at least one token.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sentence<'t> {
    /// Its tokens, without a list marker.
    pub tokens: Vec<Token<'t>>,
    /// It need not be a whole sentence: a title, a list item, or a piece of a very long run-on.
    pub fragment: bool,
}

impl Sentence<'_> {
    /// Where it stands in the original.
    pub fn range(&self) -> Range<usize> {
        let start = self.tokens.first().map_or(0, |token| token.range.start);
        start..self.tokens.last().map_or(start, |token| token.range.end)
    }

    /// How many words a reader would count.
    pub fn word_count(&self) -> usize {
        self.tokens.iter().filter(|token| token.kind != TokenKind::Mark && !token.contracted).count()
    }
}

/// Whether the first character is a capital.
pub fn is_capitalized(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}

/// Whether the word has two or more capitals and no small letter.
pub fn is_all_capitals(word: &str) -> bool {
    !word.contains(char::is_lowercase) && word.chars().filter(|c| c.is_uppercase()).nth(1).is_some()
}

/// The word with its first letter a capital.
pub fn capitalize(word: &str) -> String {
    let mut chars = word.trim_start_matches(OPENING_MARKS).chars();
    let opening = word[..word.len() - chars.as_str().len()].chars();
    opening.chain(chars.next().into_iter().flat_map(char::to_uppercase)).chain(chars).collect()
}

/// The word without its acute and grave accents. Other marks, such as a tilde, make letters of their own.
pub fn without_accents(word: &str) -> Cow<'_, str> {
    if word.is_ascii() {
        word.into()
    } else {
        word.nfd().filter(|c| !matches!(c, '\u{300}' | '\u{301}')).nfc().collect()
    }
}

/// The word in small letters, borrowed where it already is.
pub fn lowercase(word: &str) -> Cow<'_, str> {
    if word.contains(char::is_uppercase) { word.to_lowercase().into() } else { word.into() }
}

/// Whether a mark is written against the word before it.
pub(crate) fn leans_left(mark: &str) -> bool {
    !mark.is_empty() && mark.chars().all(|c| ".,;:!?…)]}%»".contains(c))
}

/// What stands between spaces last before an offset, if that is near. Of a long word, it is only the end.
pub(crate) fn word_before(text: &str, at: usize) -> &str {
    text[text.ceil_char_boundary(at.saturating_sub(24))..at].split_whitespace().next_back().unwrap_or_default()
}
