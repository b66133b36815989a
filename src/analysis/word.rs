//! All that is known about a token, apart from its context.

use std::sync::OnceLock;

use super::Store;
use crate::base::Result;
use crate::edit::{Guess, OwnedPiece};
use crate::models::ngrams::{Id, UNKNOWN};
use crate::models::tagger::{Candidate, Class, Position, Tag};
use crate::ruleset::constructions::{AFTER_OBJECT, Construction};
use crate::ruleset::corrections::{self, CorrectionRow};
use crate::ruleset::phrases::{self, PhraseRow};
use crate::ruleset::roles::RoleSet;
use crate::ruleset::tables::{self, UnigramRow, Unit};
use crate::ruleset::{Entry, Form, Ruleset, UsageRow, usage};
use crate::text::{NOUN_START, lowercase};

/// A token's rows, gathered once and cached.
#[derive(Debug)]
pub struct Word {
    /// The token in small letters.
    pub lower: Box<str>,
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
    pub(crate) is_small_word: bool,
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
    /// What it may be a slip for though it is a word, likewise.
    pub(crate) look_alikes: OnceLock<Vec<Vec<OwnedPiece>>>,
    phrases: OnceLock<Vec<PhraseRow>>,
    constructions: [OnceLock<Vec<Construction>>; 2],
    inner_candidates: Vec<Candidate>,
    /// Only a word with a capital is tagged differently at the start of a sentence.
    initial_candidates: Option<Vec<Candidate>>,
}

impl Word {
    pub(super) fn load(store: &Store, text: &str) -> Result<Self> {
        let (rules, models, database) = (&store.data.rules, &store.data.models, &store.database);
        let lower = lowercase(text);
        let forms = store.forms(&lower)?;
        let id = models.ngrams.vocabulary.id(&lower);
        let mut readings = forms.iter().filter(|form| form.is_own).peekable();
        let as_noun = text.contains(NOUN_START).then(|| noun_candidates(rules)).flatten();
        Ok(Self {
            has_only_rare_readings: readings.peek().is_some() && readings.all(|form| form.is_rare),
            entry: store.entry(&lower)?,
            usage: usage::load(database, &rules.tagset, &models.ngrams.vocabulary, &lower)?,
            id,
            is_small_word: id != UNKNOWN && rules.small_words.iter().any(|word| word.id == id),
            corrections: match rules.has_corrections {
                true => corrections::load(database, &rules.tagset, &models.ngrams.vocabulary, &lower)?,
                false => Vec::new(),
            },
            continuations: models.ngrams.vocabulary.continuations(&lower),
            roles: rules.roles.of(&lower),
            initial_candidates: (lower != text && as_noun.is_none())
                .then(|| models.tagger.candidates(text, Position::Initial)),
            inner_candidates: as_noun.unwrap_or_else(|| models.tagger.candidates(text, Position::Inner)),
            stop: rules.tables.unit_of(&lower),
            stop_pair: rules.tables.stop_pairs.iter().position(|(word, ..)| *word == lower),
            unigrams: tables::unigrams(database, &rules.tagset, &lower)?,
            guesses: OnceLock::new(),
            look_alikes: OnceLock::new(),
            phrases: OnceLock::new(),
            constructions: Default::default(),
            confusions: rules.confusions.starting_with(&lower),
            eigenunit: rules.confusions.eigenunits.unit(&lower),
            forms,
            lower: lower.into(),
        })
    }

    /// How it is written, if it always has a capital.
    pub(crate) fn written_form<'a>(&'a self, rules: &'a Ruleset) -> Option<&'a str> {
        let stop_word = self.stop.and_then(|unit| rules.tables.stop_word(unit)).map(|stop_word| &*stop_word.text);
        stop_word.or(self.entry.written.as_deref()).filter(|written| **written != *self.lower)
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
        let rows = store.constructions(&[&*self.lower, if after_object { AFTER_OBJECT } else { "" }].concat(), None)?;
        Ok(cell.get_or_init(|| rows))
    }

    /// The rows of the phrases table that are filed under it, read when first needed.
    pub(crate) fn phrases(&self, store: &Store) -> Result<&[PhraseRow]> {
        match self.phrases.get() {
            Some(rows) => Ok(rows),
            None => phrases::load(&store.database, &self.lower).map(|rows| &**self.phrases.get_or_init(|| rows)),
        }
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
