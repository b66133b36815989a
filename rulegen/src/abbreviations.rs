//! Learns the abbreviations that only a small letter or a number after them shows to be one, such as "max." in English.

use std::path::Path;

use anyhow::Result;
use ngrammar::internal::corpus::lines;
use rusqlite::Connection;
use rustc_hash::FxHashMap;

use crate::recipe::Recipe;

const LONGEST: usize = 6;
/// Of a word's full stops, so many and this share must stand inside a sentence.
const LEAST_COUNT: u32 = 2;
const LEAST_SHARE: f32 = 0.25;

pub fn write(database: &Connection, recipe: &Recipe, dir: &Path) -> Result<()> {
    database.execute("DELETE FROM abbreviations WHERE kind = 'inside'", [])?;
    let mut stops = FxHashMap::<String, [u32; 2]>::default();
    for path in recipe.corpora.plain.iter().flat_map(|files| &files.paths).filter(|_| recipe.text.learn_abbreviations) {
        for line in lines(&dir.join(path))? {
            let (_, line) = line?;
            for (at, _) in line.match_indices('.') {
                let (word, after) = (line[..at].rsplit([' ', '(']).next().unwrap_or_default(), &line[at + 1..]);
                if (2..=LONGEST).contains(&word.len())
                    && word.chars().all(char::is_lowercase)
                    && !after.starts_with(char::is_alphanumeric)
                {
                    let goes_on = after
                        .strip_prefix(' ')
                        .is_some_and(|next| next.starts_with(|it: char| it.is_lowercase() || it.is_numeric()));
                    stops.entry(word.into()).or_default()[usize::from(goes_on || after.starts_with(','))] += 1;
                }
            }
        }
    }
    for (word, [ends, inside]) in stops {
        if !recipe.words.stop.contains(&word)
            && inside >= LEAST_COUNT
            && inside as f32 >= LEAST_SHARE * (ends + inside) as f32
        {
            database.execute("INSERT OR IGNORE INTO abbreviations VALUES (?, 'inside')", [word])?;
        }
    }
    Ok(())
}
