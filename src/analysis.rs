//! One tagged sentence, as the methods see it.

use std::ops::Range;
use std::sync::Arc;

use bumpalo::Bump;

use crate::error::Result;
use crate::ruleset::{Class, Ruleset, Store, Word};
use crate::tagger::{Lattice, Position, Tag, Tagged};
use crate::text::{Sentence, Token, TokenKind, is_all_capitals};

/// A word with its tag, in a sentence or proposed for one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Piece<'a> {
    /// The word as it would be written in the middle of a sentence.
    pub text: &'a str,
    /// Its part of speech.
    pub tag: Tag,
}

/// A sentence with each token looked up and tagged.
pub struct Analysis<'a> {
    /// The whole text that the tokens' ranges point into.
    pub text: &'a str,
    /// The sentence's tokens. The other lists have one item for each.
    pub tokens: &'a [Token<'a>],
    /// What is known of each token.
    pub words: &'a [Arc<Word>],
    /// Each token with its tag.
    pub pieces: Vec<Piece<'a>>,
    /// It is a title or a list item.
    pub is_fragment: bool,
    /// The language's data.
    pub rules: &'a Ruleset,
    pub(crate) tagged: Vec<Tagged>,
    pub(crate) store: &'a Store,
    /// Holds the words that methods make up.
    pub(crate) arena: &'a Bump,
    /// Whether methods should give their evidence.
    pub(crate) explain: bool,
}

/// What one thread needs to analyse sentences.
pub struct Analyzer {
    pub(crate) store: Store,
    lattice: Lattice,
    arena: Bump,
}

impl Analyzer {
    /// Starts with empty caches.
    pub fn new(rules: &Arc<Ruleset>) -> Result<Self> {
        Ok(Self { store: Store::new(rules)?, lattice: Lattice::default(), arena: Bump::new() })
    }

    /// Looks up and tags a row of tokens.
    pub fn tag(&mut self, tokens: &[&str]) -> Result<(Vec<Arc<Word>>, Vec<Tagged>)> {
        let words = tokens.iter().map(|token| self.store.word(token)).collect::<Result<Vec<_>>>()?;
        let position = |index: usize| Position::after(index.checked_sub(1).map(|before| tokens[before]));
        let candidates: Vec<_> =
            words.iter().enumerate().map(|(index, word)| word.candidates(position(index))).collect();
        let tagged = self.store.rules.tagger.decode(&candidates, &mut self.lattice);
        Ok((words, tagged))
    }

    /// Analyses a sentence of `text` and hands the result to `then`.
    pub fn analyze<T>(
        &mut self,
        text: &str,
        sentence: &Sentence<'_>,
        explain: bool,
        then: impl for<'a> FnOnce(&Analysis<'a>) -> Result<T>,
    ) -> Result<T> {
        self.arena.reset();
        let written: Vec<_> = sentence.tokens.iter().map(|token| &*token.text).collect();
        let (words, tagged) = self.tag(&written)?;
        let rules = &*self.store.rules;
        let piece = |index: usize| {
            let (word, tag) = (&words[index], tagged[index].tag);
            let is_initial = Position::after(index.checked_sub(1).map(|before| written[before])) == Position::Initial;
            let keeps_capital =
                !is_initial || rules.tagset.class(tag) == Class::Name || is_all_capitals(written[index]);
            let text = match word.stop.and_then(|unit| rules.tables.stop_word(unit)) {
                _ if keeps_capital => written[index],
                Some(stop_word) => &stop_word.text,
                None => &word.small,
            };
            Piece { text, tag }
        };
        let pieces = (0..words.len()).map(piece).collect();
        let (tokens, is_fragment, store, arena) = (&sentence.tokens, sentence.fragment, &self.store, &self.arena);
        then(&Analysis { text, tokens, words: &words, pieces, is_fragment, rules, tagged, store, arena, explain })
    }
}

impl<'a> Analysis<'a> {
    pub(crate) fn len(&self) -> usize {
        self.tokens.len()
    }

    /// The tag at an index, which is the boundary's beyond either end. An index below zero wraps, and is beyond too.
    pub fn tag(&self, index: usize) -> Tag {
        self.pieces.get(index).map_or(0, |piece| piece.tag)
    }

    /// The class at an index, as for [`Analysis::tag`].
    pub fn class(&self, index: usize) -> Class {
        self.rules.tagset.class(self.tag(index))
    }

    /// Whether the token is an ordinary word: not a name, a number, code or a mark.
    pub fn is_plain_word(&self, index: usize) -> bool {
        self.tokens.get(index).is_some_and(|token| token.kind == TokenKind::Word) && self.class(index) != Class::Name
    }

    /// A piece for a word that does not outlive the call.
    pub fn piece(&self, text: &str, tag: Tag) -> Piece<'a> {
        Piece { text: self.arena.alloc_str(text), tag }
    }

    /// Widens a range of tokens to whole written words.
    pub(crate) fn whole_words(&self, mut range: Range<usize>) -> Range<usize> {
        let is_inside = |index: usize| self.tokens.get(index).is_some_and(|token| token.contracted);
        while range.start > 0 && is_inside(range.start) {
            range.start -= 1;
        }
        while is_inside(range.end) {
            range.end += 1;
        }
        range
    }

    /// The bytes that a range of tokens covers. The range must not be empty.
    pub fn span(&self, range: Range<usize>) -> Range<usize> {
        self.tokens[range.start].range.start..self.tokens[range.end - 1].range.end
    }

    /// Tokens as written, on one line, for a message. The range is clipped to the sentence.
    pub(crate) fn quote(&self, range: Range<usize>) -> String {
        let range = self.whole_words(range.start..range.end.min(self.len()));
        if range.is_empty() {
            return String::new();
        }
        self.text[self.span(range)].split_whitespace().collect::<Vec<_>>().join(" ")
    }
}
