//! The rows of the `corrections` table: edits that teachers made again and again.

use super::Tagset;
use super::database::{Database, text};
use crate::base::Result;
use crate::edit::OwnedPiece;
use crate::models::ngrams::Vocabulary;

/// What stands for the edge of the sentence, as a neighbour.
pub const EDGE: &str = "<s>";

/// One edit, alone or beside one neighbour.
#[derive(Debug)]
pub(crate) struct CorrectionRow {
    /// The tokens that must follow the first, and how many of all are neighbours that stay, at each end.
    pub rest: Vec<String>,
    pub kept: [usize; 2],
    pub meant: Vec<OwnedPiece>,
    /// How often a teacher made the edit, and in what share of the places where it could be made.
    pub count: f32,
    pub share: f32,
}

/// The rows that start with a word.
pub(crate) fn load(
    database: &Database,
    tagset: &Tagset,
    vocabulary: &Vocabulary,
    word: &str,
) -> Result<Vec<CorrectionRow>> {
    let sql = "SELECT rest, neighbour, meant, tags, count, chances FROM corrections WHERE word = ?";
    let rows = database.rows(sql, [word], |row| {
        let (neighbour, count, chances): (_, f32, f32) = (text(row, 1)?, row.get(4)?, row.get(5)?);
        Ok(CorrectionRow {
            rest: text(row, 0)?.split_whitespace().map(String::from).collect(),
            kept: ["left", "right"].map(|side| usize::from(neighbour == side)),
            meant: super::pieces(text(row, 2)?, text(row, 3)?, tagset, vocabulary),
            share: (count - 1.0).max(0.1) / (chances.max(count) + 2.0),
            count,
        })
    })?;
    Ok(rows)
}
