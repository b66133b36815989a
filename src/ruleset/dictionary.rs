//! The word list, and the sounds that decide between forms such as "a" and "an".

use rustc_hash::FxHashMap;

use super::database::Database;
use crate::base::Result;
use crate::text::{is_all_capitals, lowercase};

/// How well a word is vouched for.
///
/// Fitted models store these numbers, so a new variant takes a new one.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// No word list has it.
    #[default]
    Unlisted = 0,
    /// Only a list of rare words has it.
    Rare = 1,
    /// A main word list has it.
    Listed = 2,
}

/// A row of the `words` table. The default is that of a word with no row.
#[derive(Debug, Clone, Default)]
pub struct Entry {
    /// Which lists have it.
    pub standing: Standing,
    /// How often the corpus has it.
    pub count: f32,
    /// The share of its uses inside a sentence that have a capital.
    pub capital_share: f32,
    /// How it is written, if the lists have it only with capitals.
    pub written: Option<Box<str>>,
    /// The variants of the language that spell it so, separated by spaces, unless all do.
    pub variant: Option<Box<str>>,
    /// The spelling of the other variants.
    pub counterpart: Option<Box<str>>,
}

/// Whether the `chosen` variant accepts a spelling of these `variants`. With none chosen, every spelling is right.
pub(crate) fn is_spelling_of(variants: Option<&str>, chosen: Option<&str>) -> bool {
    variants.zip(chosen).is_none_or(|(variants, chosen)| variants.split(' ').any(|variant| variant == chosen))
}

pub(crate) fn entry(database: &Database, word: &str) -> Result<Entry> {
    let sql = "SELECT standing, count, capital_percent, written, variant, counterpart FROM words WHERE word = ?";
    let read = |row: &rusqlite::Row<'_>| {
        let (standing, count, percent, written, variant, counterpart): (i64, _, f32, _, _, _) = row.try_into()?;
        let standing = [Standing::Unlisted, Standing::Rare, Standing::Listed][standing.clamp(0, 2) as usize];
        Ok(Entry { standing, count, capital_share: percent / 100.0, written, variant, counterpart })
    };
    Ok(database.rows(sql, [word], read)?.pop().unwrap_or_default())
}

/// The word as the `onsets` table spells it. Its prefixes are the keys.
pub fn onset_key(word: &str, plural_ending: &str) -> String {
    let first = word.split(['-', '/', ',']).next().unwrap_or(word);
    let is_spelled_out = is_all_capitals(first.trim_end_matches(plural_ending)) || !first.contains(char::is_lowercase);
    format!("{}$", if is_spelled_out { first.into() } else { lowercase(first) })
}

/// Words that take another form before certain sounds.
pub(crate) struct Sounds {
    /// Each word, with its variant.
    pairs: Vec<(String, String)>,
    onsets: FxHashMap<String, Option<bool>>,
    plural_ending: String,
}

impl Sounds {
    pub(super) fn load(database: &Database, plural_ending: &str) -> Result<Self> {
        let pairs = database.rows("SELECT word, variant FROM sound_variants", [], |row| row.try_into())?;
        let onsets = database.rows("SELECT prefix, takes_variant FROM onsets", [], |row| row.try_into())?;
        Ok(Self { pairs, onsets: onsets.into_iter().collect(), plural_ending: plural_ending.into() })
    }

    /// The other form of a word that has two.
    pub(crate) fn other_form(&self, word: &str) -> Option<&str> {
        let mut both_ways = self.pairs.iter().flat_map(|(plain, variant)| [(plain, variant), (variant, plain)]);
        both_ways.find(|(own, _)| *own == word).map(|(_, other)| &**other)
    }

    /// The form that `word` takes before `next`, if it has two and the sound is known.
    pub(crate) fn form_before(&self, word: &str, next: &str) -> Option<&str> {
        let (plain, variant) = self.pairs.iter().find(|(plain, variant)| plain == word || variant == word)?;
        let key = onset_key(next, &self.plural_ending);
        let takes_variant = (1..=key.len().min(24)).rev().find_map(|length| self.onsets.get(key.get(..length)?))?;
        takes_variant.map(|takes_variant| if takes_variant { &**variant } else { plain })
    }
}

/// What is written, what is meant, and the cost of that slip.
pub(crate) fn letter_edits(database: &Database) -> Result<Vec<(String, String, f32)>> {
    database.rows("SELECT written, meant, cost FROM letter_edits ORDER BY written, meant", [], |row| row.try_into())
}
