//! The rows of the `phrases` and `jargon` tables, which only a language with a proofreader has.

use std::ops::Range;

use super::database::{Database, text};
use crate::base::Result;

/// A wrong wording of a fixed phrase.
#[derive(Debug)]
pub(crate) struct PhraseRow {
    /// All its written words, in small letters.
    pub words: Vec<String>,
    /// Which of them the row is filed under, and which change.
    pub key: usize,
    pub changed: Range<usize>,
    pub meant: String,
    /// It is hardly ever right.
    pub is_sure: bool,
    pub right_count: f32,
    pub wrong_count: f32,
}

/// The rows that are filed under a word.
pub(crate) fn load(database: &Database, word: &str) -> Result<Vec<PhraseRow>> {
    let sql = "SELECT before, written, after, meant, is_sure, right_count, wrong_count FROM phrases WHERE word = ?";
    let rows = database.rows(sql, [word], |row| {
        let parts = [text(row, 0)?, text(row, 1)?, text(row, 2)?].map(str::split_whitespace);
        let [before, written, _] = parts.clone().map(Iterator::count);
        let words: Vec<_> = parts.into_iter().flatten().map(str::to_lowercase).collect();
        let Some(key) = words.iter().position(|own| own == word) else { return Ok(None) };
        Ok(Some(PhraseRow {
            words,
            key,
            changed: before..before + written,
            meant: row.get(3)?,
            is_sure: row.get(4)?,
            right_count: row.get(5)?,
            wrong_count: row.get(6)?,
        }))
    })?;
    Ok(rows.into_iter().flatten().collect())
}

/// How often the clean text that the proofreader learned from has a word that no main list has.
pub(crate) fn jargon_count(database: &Database, word: &str) -> Result<f32> {
    Ok(database.rows("SELECT count FROM jargon WHERE word = ?", [word], |row| row.get(0))?.pop().unwrap_or(0.0))
}
