//! A language's data: the rule database and the models beside it.

mod database;
mod files;
mod lexicon;
pub(crate) mod pattern;
mod settings;
mod store;
pub(crate) mod tables;
mod tagset;
mod word;
pub(crate) mod wording;

use std::path::Path;
use std::sync::Arc;

pub use database::{SCHEMA, SCHEMA_VERSION};
pub use files::{database_path, tagger_path, write_whole};
pub use lexicon::Form;
pub use store::Store;
pub use tables::MOST_STOP_WORDS;
pub use tagset::{Class, Tagset, Trait, parse_name};
pub use word::Word;

pub(crate) use files::Files;

use self::database::Database;
use self::lexicon::Lexicon;
use self::settings::Settings;
use self::tables::{Tables, Unit};
use self::wording::Wording;
use crate::container::checksum;
use crate::error::{Error, Result};
use crate::tagger::Tagger;
use crate::text::Conventions;

/// The part of a language's data that is read at the start and shared by all threads. [`Store`] reads the rest.
pub struct Ruleset {
    /// The tokenizer's data.
    pub conventions: Conventions,
    /// The tagger.
    pub tagger: Tagger,
    /// What its tags mean.
    pub tagset: Tagset,
    pub(crate) files: Files,
    pub(crate) settings: Settings,
    pub(crate) tables: Tables,
    pub(crate) wording: Wording,
    lexicon: Lexicon,
}

impl Ruleset {
    /// Opens a language in a data folder.
    pub fn in_dir(dir: &Path, code: &str) -> Result<Arc<Self>> {
        Self::open(Files::in_dir(dir, code)?)
    }

    pub(crate) fn open(files: Files) -> Result<Arc<Self>> {
        let database = Database::open(&files.database)?;
        let tagger = Tagger::open(&files.tagger.bytes, &files.tagger.name)?;
        let settings = Settings::load(&database)?;
        if settings.tagger_checksum != checksum(&files.tagger.bytes) {
            return Err(Error::data(&files.tagger.name, "it is not from the same build as the rule database"));
        }
        let tagset = Tagset::load(&database, &tagger)?;
        Ok(Arc::new(Self {
            conventions: settings::conventions(&database)?,
            tables: Tables::load(&database, &tagset)?,
            wording: Wording::load(&database, &tagset)?,
            lexicon: Lexicon::load(&database, &tagset)?,
            settings,
            tagger,
            tagset,
            files,
        }))
    }

    /// A stop word, or a tag's name.
    pub(crate) fn unit_name(&self, unit: Unit) -> &str {
        match self.tables.stop_word(unit) {
            Some(word) => &word.text,
            None => self.tagger.tags().get(usize::from(unit)).map_or("", String::as_str),
        }
    }
}
