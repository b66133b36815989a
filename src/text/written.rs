//! Words as they are written: the tokens, with each contraction put together again.

use std::borrow::Cow;
use std::ops::Range;

use super::Token;
use super::conventions::straighten;

/// A word, number or mark as it is written, but with straight quotes.
#[derive(Debug, Clone)]
pub struct WrittenWord<'t> {
    /// Its text.
    pub text: Cow<'t, str>,
    /// The indexes of its tokens.
    pub tokens: Range<usize>,
}

/// The written words of a sentence's tokens, which point into `text`.
pub fn written_words<'t>(text: &'t str, tokens: &'t [Token<'_>]) -> Vec<WrittenWord<'t>> {
    let mut next = 0;
    let word = |parts: &'t [Token<'_>]| {
        next += parts.len();
        let text = match parts {
            [first, .., last] => straighten(&text[first.range.start..last.range.end]),
            _ => (*parts[0].text).into(),
        };
        WrittenWord { text, tokens: next - parts.len()..next }
    };
    tokens.chunk_by(|_, later| later.contracted).map(word).collect()
}
