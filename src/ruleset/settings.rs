//! The single values of a rule database, and the tokenizer's data.

use itertools::Itertools;
use rusqlite::types::FromSql;

use super::database::Database;
use super::variants::Variants;
use crate::base::{Error, Result, Strictness, parse_name};
use crate::models::deep::Pretrained;
use crate::text::{Conventions, Orthography};

/// The least confidence of each of [`Strictness::ALL`].
pub(crate) struct Levels(Vec<f32>);

pub(crate) struct Settings {
    pub levels: Levels,
    /// How often chance alone must have given a pair of words for its absence to count.
    pub least_expected: f32,
    pub variants: Variants,
    /// Marks such as “?”, each after the one that must open it.
    pub paired_marks: Vec<(String, String)>,
    /// The rare words of the lexicon have no rows, and only the tagger model lists them.
    pub tagger_lists_words: bool,
    /// The checksums of the tagger model, the n-gram store, and any context model and proofreader of the same build.
    pub checksums: [Option<u32>; 4],
}

impl Settings {
    pub(crate) fn load(database: &Database) -> Result<Self> {
        Ok(Self {
            levels: Levels::load(database, "confidence")?,
            least_expected: setting(database, "rare-ngram.least-expected")?,
            variants: Variants::load(database)?,
            paired_marks: setting::<String>(database, "paired-marks")?
                .split_whitespace()
                .map(String::from)
                .tuples()
                .collect(),
            tagger_lists_words: setting(database, "spelling.tagger-lists-words")?,
            checksums: [
                Some(setting(database, "checksum.tagger")?),
                Some(setting(database, "checksum.ngrams")?),
                optional_setting(database, "checksum.context")?,
                optional_setting(database, "checksum.proofreader")?,
            ],
        })
    }
}

impl Levels {
    pub(crate) fn load(database: &Database, prefix: &str) -> Result<Self> {
        let level = |level| setting(database, &format!("{prefix}.{level}"));
        Strictness::ALL.iter().map(level).collect::<Result<_>>().map(Self)
    }

    pub(crate) fn least_confidence(&self, level: Strictness) -> f32 {
        self.0[level as usize]
    }

    pub(crate) fn level_of(&self, confidence: f32) -> Strictness {
        let first = Strictness::ALL.iter().find(|&&level| confidence >= self.least_confidence(level));
        first.copied().unwrap_or(Strictness::VeryStrict)
    }
}

pub(crate) fn setting<T: FromSql>(database: &Database, name: &str) -> Result<T> {
    optional_setting(database, name)?.ok_or_else(|| database.invalid("settings", format!("“{name}” is missing")))
}

pub(crate) fn optional_setting<T: FromSql>(database: &Database, name: &str) -> Result<Option<T>> {
    Ok(database.rows("SELECT value FROM settings WHERE name = ?", [name], |row| row.get(0))?.pop())
}

/// The pretrained model of a language, or an error that says that it has none.
pub(crate) fn pretrained(database: &Database, language: &str) -> Result<Pretrained> {
    let none = || Error::request(format!("the language “{language}” has no pretrained model for a deep check"));
    Ok(Pretrained {
        model: optional_setting(database, "deep.model")?.ok_or_else(none)?,
        revision: setting(database, "deep.revision")?,
        bytes: setting(database, "deep.bytes")?,
        sha256: setting(database, "deep.sha256")?,
    })
}

fn orthography(database: &Database) -> Result<Orthography> {
    let (default, text) = (Orthography::default(), |name| optional_setting::<String>(database, name));
    let words = |list: String| list.split_whitespace().map(String::from).collect();
    Ok(Orthography {
        plural_ending: text("plural-ending")?.unwrap_or(default.plural_ending),
        accented_vowels: text("accented-vowels")?.unwrap_or(default.accented_vowels),
        corpus_clitics: text("corpus-clitics")?.map_or(default.corpus_clitics, words),
    })
}

pub(super) fn conventions(database: &Database) -> Result<Conventions> {
    let mut conventions = Conventions { orthography: orthography(database)?, ..Conventions::default() };
    let pairs = |sql| database.rows(sql, [], |row| <(String, String)>::try_from(row));
    for (word, kind) in pairs("SELECT word, kind FROM abbreviations")? {
        let kind = parse_name(&kind).map_err(|cause| database.invalid("abbreviations", cause))?;
        conventions.abbreviations.insert(word, kind);
    }
    for (written, words) in pairs("SELECT written, words FROM contractions WHERE NOT is_ending AND trim(words) <> ''")?
    {
        conventions.contractions.insert(written, words.split(' ').map(String::from).collect());
    }
    conventions.clitics = pairs("SELECT written, words FROM contractions WHERE is_ending AND written <> ''")?;
    let stop_words = database.rows("SELECT word FROM stop_words", [], |row| row.get::<_, String>(0))?;
    conventions.stop_words = stop_words.iter().map(|word| word.to_lowercase()).collect();
    Ok(conventions)
}
