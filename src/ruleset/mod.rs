//! A language's data: the rule database and the models beside it.

pub(crate) mod confusions;
pub(crate) mod constructions;
pub(crate) mod corrections;
pub(crate) mod database;
mod dictionary;
pub mod eigenunits;
mod files;
mod lexicon;
mod morphology;
pub(crate) mod pattern;
mod roles;
mod settings;
mod store;
pub(crate) mod tables;
mod tagset;
mod usage;
mod word;
pub(crate) mod wording;

use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock};

pub use confusions::{Confusions, MOST_MEMBERS, Member};
pub use constructions::AFTER_OBJECT;
pub use corrections::EDGE;
pub use database::{SCHEMA, SCHEMA_VERSION};
pub use dictionary::{Entry, Standing, onset_key};
pub use files::{context_path, database_path, language_codes, ngrams_path, tagger_path, write_whole};
pub use lexicon::Form;
pub use morphology::Morphology;
pub use pattern::Slot;
pub use roles::Role;
pub use store::Store;
pub use tables::MOST_STOP_WORDS;
pub use tagset::{Class, Tagset, Trait, parse_name};
pub use usage::UsageRow;
pub use word::{OwnedPiece, Word};

pub(crate) use files::Files;

use self::database::Database;
use self::dictionary::Sounds;
use self::lexicon::Lexicon;
use self::roles::Roles;
use self::settings::Settings;
pub(crate) use self::settings::{Levels, optional_setting, setting};
use self::tables::{Tables, Unit};
use self::wording::Wording;
use crate::container::checksum;
use crate::context::ContextModel;
use crate::decide::Forest;
use crate::decide::second::SecondOpinion;
use crate::error::{Error, Result};
use crate::methods::Speller;
use crate::ngrams::Ngrams;
use crate::tagger::{Tag, Tagger};
use crate::text::Conventions;

/// The part of a language's data that is read at the start and shared by all threads. [`Store`] reads the rest.
pub struct Ruleset {
    /// The tokenizer's data.
    pub conventions: Conventions,
    /// The tagger.
    pub tagger: Tagger,
    /// What its tags mean.
    pub tagset: Tagset,
    /// The counts of words and classes.
    pub ngrams: Ngrams,
    /// The sets of words that writers mix up.
    pub confusions: Confusions,
    /// Regular conjugations and attached pronouns.
    pub morphology: Morphology,
    /// The learned corrections that start at the edge of a sentence.
    pub(crate) opening_corrections: Vec<corrections::CorrectionRow>,
    /// Runs of words that are right though they look wrong.
    pub(crate) spared: Vec<Vec<Slot>>,
    pub(crate) context: Option<ContextModel>,
    /// The words that the context model may add or drop.
    pub(crate) small_words: Vec<OwnedPiece>,
    /// Those that any thread has loaded.
    words: Mutex<store::Words>,
    /// Set once a pretrained model is loaded.
    pub(crate) second: OnceLock<SecondOpinion>,
    pub(crate) roles: Roles,
    pub(crate) sounds: Sounds,
    /// The rows of the usage table that add something at a gap.
    pub(crate) insertions: Vec<UsageRow>,
    has_corrections: bool,
    /// Without one, no word is taken for a misspelling.
    pub(crate) has_word_list: bool,
    /// Built when the first misspelling is met.
    pub(crate) speller: OnceLock<Speller>,
    pub(crate) forest: Forest,
    pub(crate) files: Files,
    pub(crate) settings: Settings,
    pub(crate) tables: Tables,
    pub(crate) wording: Wording,
    lexicon: Lexicon,
}

impl Ruleset {
    /// How many kinds of error it reports.
    pub fn rule_count(&self) -> usize {
        self.wording.rules.len()
    }

    pub(crate) fn second_opinion(&self) -> Result<&SecondOpinion> {
        self.second
            .get()
            .ok_or_else(|| Error::request("a deep check needs a pretrained model; call Checker::load_deep"))
    }

    /// Opens a language in a data folder.
    pub fn in_dir(dir: &Path, code: &str) -> Result<Arc<Self>> {
        Self::open(Files::in_dir(dir, code)?)
    }

    pub(crate) fn open(files: Files) -> Result<Arc<Self>> {
        let database = Database::open(&files.database)?;
        let tagger = Tagger::open(&files.tagger.bytes, &files.tagger.name)?;
        let settings = Settings::load(&database)?;
        let ngrams = Ngrams::open(&files.ngrams.bytes, &files.ngrams.name)?;
        let context = settings.checksums[2].map(|_| files.context()).transpose()?;
        for (model, expected) in [&files.tagger, &files.ngrams].into_iter().chain(&context).zip(settings.checksums) {
            if Some(checksum(&model.bytes)) != expected {
                return Err(Error::data(&model.name, "it is not from the same build as the rule database"));
            }
        }
        let (tagset, vocabulary) = (Tagset::load(&database, &tagger)?, &ngrams.vocabulary);
        let mut rules = Self {
            conventions: settings::conventions(&database)?,
            tables: Tables::load(&database, &tagset, vocabulary)?,
            wording: Wording::load(&database, &tagset)?,
            lexicon: Lexicon::load(&database, &tagset)?,
            roles: Roles::load(&database, &tagset, vocabulary)?,
            confusions: Confusions::load(&database, &tagset, vocabulary)?,
            morphology: Morphology::load(&database, &tagset)?,
            opening_corrections: corrections::load(&database, &tagset, vocabulary, EDGE)?,
            spared: pattern::spared(&database, &tagset)?,
            context: context.map(|model| ContextModel::open(&model.bytes, &model.name)).transpose()?,
            small_words: usage::small_words(&database, &tagset, vocabulary)?,
            words: Mutex::default(),
            second: OnceLock::new(),
            sounds: Sounds::load(&database)?,
            insertions: usage::load(&database, &tagset, vocabulary, "")?,
            has_corrections: !database.rows("SELECT 1 FROM corrections LIMIT 1", [], |_| Ok(()))?.is_empty(),
            has_word_list: !database.rows("SELECT 1 FROM words WHERE standing > 0 LIMIT 1", [], |_| Ok(()))?.is_empty(),
            speller: OnceLock::new(),
            forest: Forest::default(),
            settings,
            tagger,
            tagset,
            ngrams,
            files,
        };
        rules.forest = Forest::load(&database, &rules)?;
        Ok(Arc::new(rules))
    }

    pub(crate) fn forms(&self, database: &Database, word: &str) -> Result<Vec<Form>> {
        self.lexicon.forms(database, &self.ngrams.vocabulary, word)
    }

    pub(crate) fn regular_tags(&self, ending: &str) -> &[Tag] {
        self.lexicon.regular_tags(ending)
    }

    /// The words that have a role, from the commonest.
    pub fn words_in_role(&self, role: Role) -> impl Iterator<Item = &OwnedPiece> {
        self.roles.words(role)
    }

    /// The ending that the most paradigms add to a lemma for a tag.
    pub fn commonest_ending(&self, tag: Tag) -> Option<&str> {
        self.lexicon.commonest_ending(tag)
    }

    /// How a word is written, if it always has a capital.
    pub(crate) fn written_form<'a>(&'a self, word: &'a Word) -> Option<&'a str> {
        let stop_word = word.stop.and_then(|unit| self.tables.stop_word(unit)).map(|stop_word| &*stop_word.text);
        stop_word.or(word.entry.written.as_deref()).filter(|written| **written != *word.small)
    }

    /// A stop word, or a tag's name.
    pub(crate) fn unit_name(&self, unit: Unit) -> &str {
        match self.tables.stop_word(unit) {
            Some(word) => &word.text,
            None => self.tagger.tags().get(usize::from(unit)).map_or("", String::as_str),
        }
    }
}
