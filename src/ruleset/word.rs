//! All that is known about a token, apart from its context.

use std::sync::OnceLock;

use super::Tagset;
use super::constructions::{AFTER_OBJECT, Construction};
use super::corrections::{self, CorrectionRow};
use super::roles::RoleSet;
use super::tables::{self, UnigramRow, Unit};
use super::{Class, Entry, Form, Ruleset, Store, UsageRow, usage};
use crate::analysis::Piece;
use crate::error::Result;
use crate::methods::Guess;
use crate::ngrams::{Id, UNKNOWN, Vocabulary};
use crate::tagger::{Candidate, Position, Tag};
use crate::text::{NOUN_START, lowercase};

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

    /// The pieces of a row's words and tags, both separated by spaces.
    pub(super) fn row(words: &str, tags: &str, tagset: &Tagset, vocabulary: &Vocabulary) -> Vec<Self> {
        let tags = tags.split_whitespace().map(|tag| tagset.named(tag).unwrap_or_default()).chain(std::iter::repeat(0));
        words.split_whitespace().zip(tags).map(|(word, tag)| Self::new(word, tag, vocabulary)).collect()
    }

    /// The same, borrowed.
    pub fn piece(&self) -> Piece<'_> {
        Piece { text: &self.text, tag: self.tag, id: self.id }
    }
}

/// A token's rows, gathered once and cached.
#[derive(Debug)]
pub struct Word {
    /// The token in small letters.
    pub small: Box<str>,
    /// Every form of its lemmas, itself included.
    pub forms: Vec<Form>,
    /// Its row in the word list.
    pub entry: Entry,
    /// The small edits that start with it.
    pub usage: Vec<UsageRow>,
    /// Its unit, if it is a stop word.
    pub stop: Option<Unit>,
    /// The confusion sets that have a member that starts with it, and which member.
    pub confusions: Vec<(usize, usize)>,
    pub(crate) corrections: Vec<CorrectionRow>,
    /// It is one of the ruleset's small words.
    pub(crate) is_small: bool,
    pub(crate) eigenunit: u8,
    pub(crate) id: Id,
    /// See [`Vocabulary::continuations`].
    pub(crate) continuations: u32,
    pub(crate) roles: RoleSet,
    pub(crate) has_only_rare_readings: bool,
    /// The first of its rows in the stop pairs.
    pub(crate) stop_pair: Option<usize>,
    pub(crate) unigrams: Vec<UnigramRow>,
    /// What it may be a misspelling of, worked out when first needed.
    pub(crate) guesses: OnceLock<Vec<Guess>>,
    constructions: [OnceLock<Vec<Construction>>; 2],
    inner_candidates: Vec<Candidate>,
    /// Only a word with a capital is tagged differently at the start of a sentence.
    initial_candidates: Option<Vec<Candidate>>,
}

impl Word {
    pub(super) fn load(store: &Store, text: &str) -> Result<Self> {
        let (rules, database) = (&store.rules, &store.database);
        let small = lowercase(text);
        let forms = rules.forms(database, &small)?;
        let id = rules.ngrams.vocabulary.id(&small);
        let mut readings = forms.iter().filter(|form| form.is_own).peekable();
        let as_noun = text.contains(NOUN_START).then(|| noun_candidates(rules)).flatten();
        Ok(Self {
            has_only_rare_readings: readings.peek().is_some() && readings.all(|form| form.is_rare),
            entry: store.entry(&small)?,
            usage: usage::load(database, &rules.tagset, &rules.ngrams.vocabulary, &small)?,
            id,
            is_small: id != UNKNOWN && rules.small_words.iter().any(|word| word.id == id),
            corrections: match rules.has_corrections {
                true => corrections::load(database, &rules.tagset, &rules.ngrams.vocabulary, &small)?,
                false => Vec::new(),
            },
            continuations: rules.ngrams.vocabulary.continuations(&small),
            roles: rules.roles.of(&small),
            initial_candidates: (small != text && as_noun.is_none())
                .then(|| rules.tagger.candidates(text, Position::Initial)),
            inner_candidates: as_noun.unwrap_or_else(|| rules.tagger.candidates(text, Position::Inner)),
            stop: rules.tables.unit_of(&small),
            stop_pair: rules.tables.stop_pairs.iter().position(|(word, ..)| *word == small),
            unigrams: tables::unigrams(database, &rules.tagset, &small)?,
            guesses: OnceLock::new(),
            constructions: Default::default(),
            confusions: rules.confusions.starting_with(&small),
            eigenunit: rules.confusions.eigenunits.unit(&small),
            forms,
            small: small.into(),
        })
    }

    pub(crate) fn candidates(&self, position: Position) -> &[Candidate] {
        self.initial_candidates.as_ref().filter(|_| position == Position::Initial).unwrap_or(&self.inner_candidates)
    }

    /// Its rows in the serial back-off table, read when first needed.
    pub(crate) fn constructions(&self, store: &Store, after_object: bool) -> Result<&[Construction]> {
        let cell = &self.constructions[usize::from(after_object)];
        if let Some(rows) = cell.get() {
            return Ok(rows);
        }
        let rows = store.constructions(&[&*self.small, if after_object { AFTER_OBJECT } else { "" }].concat(), None)?;
        Ok(cell.get_or_init(|| rows))
    }

    /// The forms that are this word itself.
    pub fn readings(&self) -> impl Iterator<Item = &Form> {
        self.forms.iter().filter(|form| form.is_own)
    }

    /// The forms that may be suggested in its place.
    pub fn other_forms(&self) -> impl Iterator<Item = &Form> {
        self.forms.iter().filter(|form| !form.is_own && !form.is_rare)
    }

    /// The other words that this one, read as `from`, becomes when inflected as `to`.
    pub fn inflect(&self, from: Tag, to: Tag) -> impl Iterator<Item = &Form> {
        self.other_forms()
            .filter(move |form| form.tag == to && self.readings().any(|own| own.tag == from && own.lemma == form.lemma))
    }
}

/// Code is a name of either number, or a noun in a language with no tag for names. A tag's own state has its index.
fn noun_candidates(rules: &Ruleset) -> Option<Vec<Candidate>> {
    let of_class = |class| {
        let tags = (0..=Tag::MAX).filter(|&tag| rules.tagset.class(tag) == class);
        tags.map(|state| Candidate { state, cost: 0 }).collect::<Vec<_>>()
    };
    [Class::Name, Class::Noun].into_iter().map(of_class).find(|candidates| !candidates.is_empty())
}
