//! One thread's access to the rows that are read on demand. Reading them all at the start would take too long.

use std::cell::{OnceCell, RefCell};
use std::hash::Hash;
use std::sync::{Arc, PoisonError};

use rustc_hash::FxHashMap;

use super::{LanguageData, Word};
use crate::base::Result;
use crate::models::speller::Speller;
use crate::models::tagger::Tag;
use crate::ruleset::confusions::Grammar;
use crate::ruleset::constructions::{self, Construction};
use crate::ruleset::database::Database;
use crate::ruleset::tables::{self, QuadgramRow, TrigramRow, Unit};
use crate::ruleset::{Entry, Form, Ruleset, Standing, dictionary};

/// The cache of words starts again past this size, which keeps memory flat on a batch of any length.
const MOST_CACHED_WORDS: usize = 50_000;
/// Longer tokens are not words, and would only fill the cache.
const LONGEST_CACHED_WORD: usize = 64;

pub(super) type Words = FxHashMap<Box<str>, Arc<Word>>;

fn remember(words: &mut Words, text: &str, word: &Arc<Word>) {
    if words.len() >= MOST_CACHED_WORDS {
        words.clear();
    }
    words.entry(text.into()).or_insert_with(|| word.clone());
}

struct Memo<K, V>(RefCell<FxHashMap<K, Arc<[V]>>>);

impl<K: Hash + Eq, V> Memo<K, V> {
    fn new() -> Self {
        Self(RefCell::default())
    }

    fn get(&self, key: K, load: impl FnOnce() -> Result<Vec<V>>) -> Result<Arc<[V]>> {
        if let Some(rows) = self.0.borrow().get(&key) {
            return Ok(rows.clone());
        }
        let rows = load()?.into();
        Ok(self.0.borrow_mut().entry(key).or_insert(rows).clone())
    }
}

/// A connection with its caches.
pub struct Store {
    pub(crate) data: Arc<LanguageData>,
    pub(crate) database: Database,
    /// In front of the shared one, which takes a lock.
    words: RefCell<Words>,
    grammars: Vec<OnceCell<Grammar>>,
    trigrams: Memo<(Unit, Tag), TrigramRow>,
    quadgrams: Memo<(usize, bool, Tag), QuadgramRow>,
}

impl Store {
    /// Opens another connection to a language's database.
    pub fn new(data: &Arc<LanguageData>) -> Result<Self> {
        Ok(Self {
            data: data.clone(),
            database: Database::connect(&data.database)?,
            words: RefCell::default(),
            grammars: vec![OnceCell::new(); data.rules.confusions.sets.len()],
            trigrams: Memo::new(),
            quadgrams: Memo::new(),
        })
    }

    /// All that is known about a token, apart from its context.
    pub fn word(&self, text: &str) -> Result<Arc<Word>> {
        if let Some(word) = self.words.borrow().get(text) {
            return Ok(word.clone());
        }
        let shared = || self.data.words.lock().unwrap_or_else(PoisonError::into_inner);
        let known = shared().get(text).cloned();
        let word = known.map_or_else(|| Word::load(self, text).map(Arc::new), Ok)?;
        if text.len() <= LONGEST_CACHED_WORD {
            remember(&mut shared(), text, &word);
            remember(&mut self.words.borrow_mut(), text, &word);
        }
        Ok(word)
    }

    /// Every form of every lemma of a word, the word itself included.
    pub(crate) fn forms(&self, word: &str) -> Result<Vec<Form>> {
        self.data.rules.lexicon.forms(&self.database, &self.data.models.ngrams.vocabulary, word)
    }

    pub(crate) fn speller(&self) -> Result<&Speller> {
        let models = &self.data.models;
        if let Some(speller) = models.speller.get() {
            return Ok(speller);
        }
        let speller = Speller::new(&models.ngrams.vocabulary, &dictionary::letter_edits(&self.database)?);
        Ok(models.speller.get_or_init(|| speller))
    }

    pub(crate) fn entry(&self, word: &str) -> Result<Entry> {
        let mut entry = dictionary::entry(&self.database, word)?;
        let is_rare_form =
            || entry.count == 0.0 && self.data.rules.settings.tagger_lists_words && self.data.models.tagger.knows(word);
        if entry.standing == Standing::Unlisted && (is_rare_form() || self.has_pronouns_attached(word)?) {
            entry.standing = Standing::Listed;
        }
        Ok(entry)
    }

    fn has_pronouns_attached(&self, word: &str) -> Result<bool> {
        let tagger = &self.data.models.tagger;
        for (host, wanted) in self.data.rules.morphology.hosts(word).filter(|(host, _)| tagger.knows(host)) {
            let forms = self.forms(&host)?;
            // A rare form has no rows. The tagger knows it, but also knows words that have their pronouns already.
            let is_bare = self.data.rules.morphology.hosts(&host).all(|(inner, _)| !tagger.knows(&inner));
            let readings = forms.iter().filter(|form| form.is_own).map(|form| form.tag);
            let mut tags = readings.chain(is_bare.then(|| tagger.likeliest_tag(&host)));
            if tags.any(|tag| wanted.matches(&host, tag)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(crate) fn grammar(&self, set: usize) -> Result<&Grammar> {
        match self.grammars[set].get() {
            Some(grammar) => Ok(grammar),
            None => self
                .data
                .rules
                .confusions
                .grammar(&self.database, set)
                .map(|grammar| self.grammars[set].get_or_init(|| grammar)),
        }
    }

    pub(crate) fn constructions(&self, head: &str, verb: Option<&str>) -> Result<Vec<Construction>> {
        constructions::load(&self.database, &self.data.rules.tagset, head, verb)
    }

    pub(crate) fn trigrams(&self, before: Unit, tag: Tag) -> Result<Arc<[TrigramRow]>> {
        self.trigrams.get((before, tag), || {
            let (kind, before) = match self.data.rules.tables.stop_word(before) {
                Some(word) => ("word", word.text.to_lowercase()),
                None => ("tag", self.data.rules.unit_name(before).to_owned()),
            };
            tables::trigrams(
                &self.database,
                &self.data.rules.tagset,
                [kind, &before, self.data.rules.unit_name(tag.into())],
            )
        })
    }

    /// `pair` is the first of the word's rows in the stop pairs.
    pub(crate) fn quadgrams(&self, pair: usize, is_left: bool, first: Tag) -> Result<Arc<[QuadgramRow]>> {
        self.quadgrams.get((pair, is_left, first), || {
            let Ruleset { tagset, tables, .. } = &self.data.rules;
            let first = if first == 0 && !is_left { "END" } else { self.data.rules.unit_name(first.into()) };
            let key = [&*tables.stop_pairs[pair].0, if is_left { "left" } else { "right" }, first];
            tables::quadgrams(&self.database, tagset, tables, key)
        })
    }
}
