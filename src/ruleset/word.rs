//! All that is known about a token, apart from its context.

use super::tables::{self, UnigramRow, Unit};
use super::{Form, Store};
use crate::error::Result;
use crate::tagger::{Candidate, Position, Tag};
use crate::text::lowercase;

/// A token's rows, gathered once and cached.
#[derive(Debug)]
pub struct Word {
    /// The token in small letters.
    pub small: Box<str>,
    /// Every form of its lemmas, itself included.
    pub forms: Vec<Form>,
    inner_candidates: Vec<Candidate>,
    /// Only a word with a capital is tagged differently at the start of a sentence.
    initial_candidates: Option<Vec<Candidate>>,
    pub(crate) stop: Option<Unit>,
    /// The first of its rows in the stop pairs.
    pub(crate) stop_pair: Option<usize>,
    pub(crate) unigrams: Vec<UnigramRow>,
}

impl Word {
    pub(super) fn load(store: &Store, text: &str) -> Result<Self> {
        let (rules, database) = (&store.rules, &store.database);
        let small = lowercase(text);
        let forms = rules.lexicon.forms(database, &small)?;
        Ok(Self {
            inner_candidates: rules.tagger.candidates(text, Position::Inner),
            initial_candidates: (small != text).then(|| rules.tagger.candidates(text, Position::Initial)),
            stop: rules.tables.unit_of(&small),
            stop_pair: rules.tables.stop_pairs.iter().position(|(word, ..)| *word == small),
            unigrams: tables::unigrams(database, &rules.tagset, &small)?,
            forms,
            small: small.into(),
        })
    }

    pub(crate) fn candidates(&self, position: Position) -> &[Candidate] {
        self.initial_candidates.as_ref().filter(|_| position == Position::Initial).unwrap_or(&self.inner_candidates)
    }

    /// The forms that are this word itself.
    pub fn readings(&self) -> impl Iterator<Item = &Form> {
        self.forms.iter().filter(|form| form.text == self.small)
    }

    /// The other words that this one, read as `from`, becomes when inflected as `to`.
    pub fn inflect(&self, from: Tag, to: Tag) -> impl Iterator<Item = &Form> {
        self.forms.iter().filter(move |form| {
            form.tag == to
                && !form.is_rare
                && form.text != self.small
                && self.readings().any(|own| own.tag == from && own.lemma == form.lemma)
        })
    }
}
