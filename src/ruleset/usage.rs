//! The rows of the `usage` table: small edits that are worth trying wherever their words and neighbours match.

use itertools::Itertools;

use super::Tagset;
use super::database::{Database, text};
use super::pattern::Slot;
use crate::base::Result;
use crate::edit::OwnedPiece;
use crate::models::ngrams::Vocabulary;

/// One edit to try.
#[derive(Debug)]
pub struct UsageRow {
    /// The words after the first that it replaces.
    pub rest: Vec<String>,
    /// What takes their place.
    pub meant: Vec<OwnedPiece>,
    /// `meant` is another part of speech from the same root.
    pub is_derivation: bool,
    /// How `meant` is written, if as one word.
    pub(crate) contracted: Option<String>,
    pub(crate) before: Slot,
    pub(crate) after: Slot,
    pub(crate) least_gain: f32,
}

/// The rows that start with a word. Those of the empty word add something at a gap.
pub(crate) fn load(database: &Database, tagset: &Tagset, vocabulary: &Vocabulary, word: &str) -> Result<Vec<UsageRow>> {
    type Columns = (String, String, String, Option<String>, String, String, f32, bool);
    let sql =
        "SELECT rest, meant, tags, contracted, before, after, least_gain, is_derivation FROM usage WHERE word = ?";
    let parse = |(rest, meant, tags, contracted, before, after, least_gain, is_derivation): Columns| {
        let invalid = |cause| database.invalid("usage", format!("“{word}” to “{meant}”: {cause}"));
        Ok(UsageRow {
            rest: rest.split_whitespace().map(String::from).collect(),
            meant: super::pieces(&meant, &tags, tagset, vocabulary),
            before: Slot::parse(&before, tagset).map_err(invalid)?,
            after: Slot::parse(&after, tagset).map_err(invalid)?,
            contracted,
            least_gain,
            is_derivation,
        })
    };
    database.rows(sql, [word], |row| row.try_into())?.into_iter().map(parse).collect()
}

/// The words that some repair adds alone: insertable stop words, articles, prepositions, and those of the usage table.
pub(super) fn small_words(database: &Database, tagset: &Tagset, vocabulary: &Vocabulary) -> Result<Vec<OwnedPiece>> {
    let sql = "SELECT word, tag FROM stop_words WHERE insertable \
               UNION SELECT word, tag FROM roles WHERE role IN ('article', 'preposition') \
               UNION SELECT meant, tags FROM usage WHERE word = '' AND instr(meant, ' ') = 0";
    let rows = database.rows(sql, [], |row| Ok(super::pieces(text(row, 0)?, text(row, 1)?, tagset, vocabulary)))?;
    Ok(rows.into_iter().flatten().unique_by(|word| word.id).collect())
}
