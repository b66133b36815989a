//! One tagged sentence, as the methods see it.

pub(crate) mod chunks;
pub(crate) mod counts;
mod data;
pub(crate) mod foreign;
mod gru_gain;
pub(crate) mod proof;
mod store;
mod word;

pub use data::LanguageData;
pub use store::Store;
pub use word::Word;

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use bumpalo::Bump;

use self::chunks::{Chunks, Subject, determiner_number, number_of, subject_of};
use self::counts::Counts;
use self::proof::Proof;
use crate::base::Result;
use crate::edit::Piece;
use crate::models::Models;
use crate::models::gru::Reading;
use crate::models::ngrams::{Stream, Vocabulary};
use crate::models::nn::Instructions;
use crate::models::tagger::{Class, Lattice, Position, Tag, Tagged};
use crate::ruleset::pattern::Slot;
use crate::ruleset::{Role, Ruleset, Standing, Trait};
use crate::text::{Sentence, Token, TokenKind};

/// A runner-up that lost by more bits than this is not what the writer meant.
pub(crate) const WIDEST_MARGIN: f32 = 6.0;
const ATTESTED_COUNT: f32 = 150.0;
const SETTLED_CHANCE: f32 = 0.1;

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
    /// The language's rows.
    pub rules: &'a Ruleset,
    /// Its models.
    pub models: &'a Models,
    /// Its noun phrases.
    pub chunks: Chunks,
    /// For each token that can be a finite verb, its subject.
    pub(crate) subjects: Vec<Option<Subject>>,
    /// It should be a whole sentence, and has no finite verb or imperative.
    pub(crate) lacks_verb: bool,
    pub(crate) counts: Counts<'a>,
    pub(crate) reading: &'a Reading,
    /// What the context model makes of each token, if there is one.
    pub(crate) written: Vec<[f32; 2]>,
    proof: OnceCell<Proof<'a>>,
    instructions: Instructions,
    /// The variant of the language whose spellings are wanted.
    pub(crate) variant: Option<&'a str>,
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
    pub(crate) variant: Option<String>,
    lattice: Lattice,
    reading: Reading,
    instructions: Instructions,
    arena: Bump,
}

impl Analyzer {
    /// Starts with empty caches.
    pub fn new(data: &Arc<LanguageData>) -> Result<Self> {
        Ok(Self {
            store: Store::new(data)?,
            variant: None,
            lattice: Lattice::default(),
            reading: Reading::default(),
            instructions: Instructions::best(),
            arena: Bump::new(),
        })
    }

    /// The language's data.
    pub fn data(&self) -> Arc<LanguageData> {
        self.store.data.clone()
    }

    /// Looks up and tags a row of tokens.
    pub fn tag(&mut self, tokens: &[&str]) -> Result<(Vec<Arc<Word>>, Vec<Tagged>)> {
        let words = tokens.iter().map(|token| self.store.word(token)).collect::<Result<Vec<_>>>()?;
        let position = |index: usize| Position::after(index.checked_sub(1).map(|before| tokens[before]));
        let candidates: Vec<_> =
            words.iter().enumerate().map(|(index, word)| word.candidates(position(index))).collect();
        let tagged = self.store.data.models.tagger.decode(&candidates, &mut self.lattice);
        Ok((words, tagged))
    }

    /// A word that is hyphenated across a line break, without the hyphen if that makes it a listed word.
    fn unbroken<'t>(&self, text: &str, token: &'t Token<'_>) -> Result<Cow<'t, str>> {
        if token.kind == TokenKind::Word
            && token.range.len() > token.text.len()
            && text[token.range.clone()].contains(['\n', '\r'])
        {
            let joined = token.text.replace('-', "");
            if self.store.word(&joined)?.entry.standing == Standing::Listed {
                return Ok(joined.into());
            }
        }
        Ok((*token.text).into())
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
        let unbroken = sentence.tokens.iter().map(|token| self.unbroken(text, token)).collect::<Result<Vec<_>>>()?;
        let written: Vec<_> = unbroken.iter().map(|word| &**word).collect();
        let (words, tagged) = self.tag(&written)?;
        let LanguageData { rules, models, .. } = &*self.store.data;
        let piece = |index: usize| {
            let (word, tag) = (&words[index], tagged[index].tag);
            let is_initial = Position::after(index.checked_sub(1).map(|before| written[before])) == Position::Initial;
            let keeps_capital = !is_initial
                || rules.tagset.class(tag) == Class::Name
                || written[index].chars().skip(1).any(char::is_uppercase);
            let text = if keeps_capital { written[index] } else { word.written_form(rules).unwrap_or(&word.lower) };
            Piece { text, tag, id: Vocabulary::in_class(word.id, rules.tagset.class(tag)) }
        };
        let pieces: Vec<_> = (0..words.len()).map(piece).collect();
        let tags: Vec<_> = tagged.iter().map(|tagged| tagged.tag).collect();
        let chunks = Chunks::new(&tags, &rules.tagset);
        if let Some(model) = &models.gru {
            self.reading.read(model, pieces.iter().map(|piece| (piece.id, piece.tag)), self.instructions);
        }
        let mut analysis = Analysis {
            reading: &self.reading,
            written: Vec::new(),
            proof: OnceCell::new(),
            instructions: self.instructions,
            counts: Counts::new(
                &models.ngrams,
                &pieces,
                &chunks.heads(&tags, &rules.tagset, |index| words[index].stop.is_some()),
            ),
            tokens: &sentence.tokens,
            words: &words,
            is_fragment: sentence.fragment,
            lacks_verb: false,
            subjects: Vec::new(),
            variant: self.variant.as_deref(),
            store: &self.store,
            arena: &self.arena,
            text,
            pieces,
            rules,
            models,
            chunks,
            tagged,
            explain,
        };
        let subject = |index| {
            analysis
                .margin_as(index, Class::Verb)
                .filter(|&margin| margin < WIDEST_MARGIN)
                .and_then(|_| subject_of(&analysis, index))
        };
        analysis.subjects = (0..words.len()).map(subject).collect();
        analysis.written = analysis.written_scores();
        analysis.lacks_verb = !sentence.fragment && !(0..words.len()).any(|index| analysis.is_main_verb(index));
        then(&analysis)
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
        Piece { text: self.arena.alloc_str(text), tag, id: self.models.ngrams.vocabulary.id(text) }
    }

    /// The form of a word, such as "a" or "an", that goes before a token.
    pub fn sounded(&self, piece: Piece<'a>, next: usize) -> Piece<'a> {
        let next = self
            .tokens
            .iter()
            .skip(next)
            .find(|token| token.text != "\"")
            .filter(|token| token.kind != TokenKind::Mark);
        let form = next.and_then(|next| self.rules.sounds.form_before(piece.text, &next.text));
        Piece { text: form.unwrap_or(piece.text), ..piece }
    }

    pub(crate) fn has(&self, index: usize, property: Trait) -> bool {
        self.rules.tagset.has(self.tag(index), property)
    }

    /// Whether the token at an index has a role.
    pub fn has_role(&self, index: usize, role: Role) -> bool {
        self.words.get(index).is_some_and(|word| word.roles.has(role))
    }

    /// Whether the token at an index fits a slot.
    pub fn matches(&self, index: usize, slot: &Slot) -> bool {
        slot.matches(self.words.get(index).map_or("", |word| &word.lower), self.tag(index))
    }

    /// By how many bits the tagger preferred another class for the token: 0 if it chose this one, and `None` if the
    /// writer cannot have meant it.
    pub(crate) fn margin_as(&self, index: usize, class: Class) -> Option<f32> {
        let tagset = &self.rules.tagset;
        let runner_up =
            self.tagged[index].runner_up.filter(|&(tag, margin)| tagset.class(tag) == class && margin < WIDEST_MARGIN);
        let is_listed =
            || self.words[index].readings().any(|own| tagset.class(own.tag) == class).then_some(WIDEST_MARGIN);
        if self.class(index) == class {
            Some(0.0)
        } else {
            runner_up.map(|(_, margin)| margin.max(0.1)).or_else(is_listed)
        }
    }

    /// Whether the token is the head of a phrase whose determiner asks for the other number.
    pub(crate) fn disagrees_with_determiner(&self, head: usize) -> bool {
        let wanted = self
            .chunks
            .at(head)
            .filter(|phrase| phrase.head == head)
            .and_then(|phrase| determiner_number(self, phrase));
        wanted.is_some_and(|wanted| {
            number_of(self, &self.words[head].lower, self.tag(head)).is_some_and(|own| own != wanted)
        })
    }

    /// Whether the token is a verb whose subject is not the word before it.
    pub fn has_distant_subject(&self, verb: usize) -> bool {
        self.subjects[verb].is_some_and(|subject| subject.head + 1 != verb)
    }

    /// Whether the token is a verb with a subject in front of it.
    pub fn has_subject(&self, verb: usize) -> bool {
        self.subjects[verb].is_some_and(|subject| subject.head < verb)
    }

    /// Whether the token is a finite verb, or an imperative.
    pub(crate) fn is_main_verb(&self, index: usize) -> bool {
        self.has(index, Trait::Finite) || index == 0 && self.has(0, Trait::Base)
    }

    /// The first finite verb whose subject is the token.
    pub(crate) fn verb_of(&self, head: usize) -> Option<usize> {
        (0..self.len())
            .find(|&verb| self.subjects[verb].is_some_and(|it| it.head == head) && self.has(verb, Trait::Finite))
    }

    /// Whether one word, or none, in the place of one token or at a gap gains so many bits in the counts of words.
    pub(crate) fn gains(&self, range: Range<usize>, meant: Option<Piece<'_>>, least: f32) -> bool {
        !self.is_hopeless(range.clone(), meant)
            && self.counts.word_gain(range, meant.map(|it| it.id).as_slice()) >= least
    }

    /// Whether the corpus has some tokens so often between the same neighbours that a rarer choice is no likelier.
    pub(crate) fn is_attested(&self, range: Range<usize>) -> bool {
        self.counts.support(range) >= ATTESTED_COUNT
    }

    /// Whether the token is so well foreseen by those before it that nothing can be missing or out of order there.
    pub(crate) fn is_settled(&self, index: usize) -> bool {
        self.counts.track(Stream::Words).states[index + 1].chance > SETTLED_CHANCE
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
