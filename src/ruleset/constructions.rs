//! The rows of the serial tables: the ways in which a head takes a verb as its complement.

use super::Tagset;
use super::database::{Database, text};
use crate::base::Result;
use crate::models::tagger::Tag;

/// Follows a head in the back-off table where its object comes before the complement.
pub const AFTER_OBJECT: &str = " _";

/// A preposition, or none, and the verb's form after it.
#[derive(Debug)]
pub(crate) struct Construction {
    pub link: Box<str>,
    pub tag: Tag,
    pub count: f32,
}

/// With a verb's base form, the phrase table's rows; without, the back-off table's.
pub(crate) fn load(database: &Database, tagset: &Tagset, head: &str, verb: Option<&str>) -> Result<Vec<Construction>> {
    let read = |row: &rusqlite::Row<'_>| {
        let (link, count) = (row.get(0)?, row.get(2)?);
        Ok(tagset.named(text(row, 1)?).map(|tag| Construction { link, tag, count }))
    };
    let rows = match verb {
        Some(verb) => {
            database.rows("SELECT link, tag, count FROM serial_phrases WHERE head = ? AND verb = ?", [head, verb], read)
        }
        None => database.rows("SELECT link, tag, count FROM serial_backoff WHERE head = ?", [head], read),
    };
    Ok(rows?.into_iter().flatten().collect())
}
