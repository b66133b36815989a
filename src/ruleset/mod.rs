//! The SQLite database of a language: its tables, lexicon and wording. It holds rows, not models.

pub(crate) mod confusions;
pub(crate) mod constructions;
pub(crate) mod corrections;
pub(crate) mod database;
pub(crate) mod dictionary;
pub(crate) mod eigenunits;
pub(crate) mod explanations;
pub(crate) mod lexicon;
mod morphology;
pub(crate) mod pattern;
pub(crate) mod phrases;
pub(crate) mod roles;
pub(crate) mod settings;
pub(crate) mod tables;
mod tagset;
pub(crate) mod usage;
pub(crate) mod variants;
pub(crate) mod wording;

pub use confusions::{Confusions, MOST_MEMBERS};
pub use constructions::AFTER_OBJECT;
pub use corrections::EDGE;
pub use database::{SCHEMA, SCHEMA_VERSION};
pub use dictionary::{Entry, Standing, onset_key};
pub use lexicon::Form;
pub use morphology::Morphology;
pub use pattern::Slot;
pub use roles::Role;
pub(crate) use settings::{Levels, optional_setting};
pub use tables::MOST_STOP_WORDS;
pub use tagset::{Tagset, Trait};
pub use usage::UsageRow;

use self::database::Database;
use self::dictionary::Sounds;
use self::lexicon::Lexicon;
use self::roles::Roles;
use self::settings::Settings;
use self::tables::{Tables, Unit};
use self::wording::Wording;
use crate::base::Result;
use crate::edit::OwnedPiece;
use crate::models::ngrams::Vocabulary;
use crate::models::tagger::Tag;
use crate::text::Conventions;

/// The rows that are read at the start and shared by all threads. The rest are read as words call for them.
pub struct Ruleset {
    /// The tokenizer's data.
    pub conventions: Conventions,
    /// What the tags mean.
    pub tagset: Tagset,
    /// The sets of words that writers mix up.
    pub confusions: Confusions,
    /// Regular conjugations and attached pronouns.
    pub morphology: Morphology,
    /// The learned corrections that start at the edge of a sentence.
    pub(crate) opening_corrections: Vec<corrections::CorrectionRow>,
    /// Runs of words that are right though they look wrong.
    pub(crate) spared: Vec<Vec<Slot>>,
    /// The words that the context model may add or drop.
    pub(crate) small_words: Vec<OwnedPiece>,
    pub(crate) roles: Roles,
    pub(crate) sounds: Sounds,
    /// The rows of the usage table that add something at a gap.
    pub(crate) insertions: Vec<UsageRow>,
    pub(crate) has_corrections: bool,
    /// Without one, no word is taken for a misspelling.
    pub(crate) has_word_list: bool,
    pub(crate) settings: Settings,
    pub(crate) tables: Tables,
    pub(crate) wording: Wording,
    pub(crate) lexicon: Lexicon,
}

impl Ruleset {
    /// How many kinds of error it reports.
    pub fn rule_count(&self) -> usize {
        self.wording.rules.len()
    }

    /// `tags` and `vocabulary` are those of the models that the database was built with.
    pub(crate) fn load(
        database: &Database,
        settings: Settings,
        tags: &[String],
        vocabulary: &Vocabulary,
    ) -> Result<Self> {
        let tagset = Tagset::load(database, tags)?;
        let conventions = settings::conventions(database)?;
        Ok(Self {
            tables: Tables::load(database, &tagset, vocabulary)?,
            wording: Wording::load(database, &tagset)?,
            lexicon: Lexicon::load(database, &tagset)?,
            roles: Roles::load(database, &tagset, vocabulary)?,
            confusions: Confusions::load(database, &tagset, vocabulary)?,
            morphology: Morphology::load(database, &tagset)?,
            opening_corrections: corrections::load(database, &tagset, vocabulary, EDGE)?,
            spared: pattern::spared(database, &tagset)?,
            small_words: usage::small_words(database, &tagset, vocabulary)?,
            sounds: Sounds::load(database, &conventions.orthography.plural_ending)?,
            insertions: usage::load(database, &tagset, vocabulary, "")?,
            has_corrections: !database.rows("SELECT 1 FROM corrections LIMIT 1", [], |_| Ok(()))?.is_empty(),
            has_word_list: !database.rows("SELECT 1 FROM words WHERE standing > 0 LIMIT 1", [], |_| Ok(()))?.is_empty(),
            conventions,
            settings,
            tagset,
        })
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

    /// A stop word, or a tag's name.
    pub(crate) fn unit_name(&self, unit: Unit) -> &str {
        match self.tables.stop_word(unit) {
            Some(word) => &word.text,
            None => self.tagset.name(unit.into()),
        }
    }
}

/// The pieces of a row's words and tags, both separated by spaces.
fn pieces(words: &str, tags: &str, tagset: &Tagset, vocabulary: &Vocabulary) -> Vec<OwnedPiece> {
    let tags = tags.split_whitespace().map(|tag| tagset.named(tag).unwrap_or_default()).chain(std::iter::repeat(0));
    words.split_whitespace().zip(tags).map(|(word, tag)| OwnedPiece::new(word, tag, vocabulary)).collect()
}
