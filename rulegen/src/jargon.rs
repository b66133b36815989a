//! Fills the `jargon` table with the unlisted words of the proofreader's clean text that the counts were not made from.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::Result;
use ngrammar::internal::corpus::lines;
use rusqlite::{Connection, params};

use crate::shards::HeldOut;

/// Edited text has few misspellings that come back so often.
const LEAST_COUNT: u32 = 3;

pub fn write(database: &Connection, files: &[PathBuf]) -> Result<()> {
    let mut counts = BTreeMap::<String, u32>::new();
    for file in files {
        for line in lines(file)? {
            let (number, line) = line?;
            let words = line.split(|letter: char| !letter.is_alphabetic()).filter(|word| word.len() > 1);
            for word in words.filter(|_| !HeldOut::may_take(number)) {
                *counts.entry(word.to_lowercase()).or_default() += 1;
            }
        }
    }
    let is_listed = "SELECT 1 FROM words WHERE word = ?1 AND standing = 2 AND written IS NULL";
    let mut insert = database.prepare(&format!("INSERT INTO jargon SELECT ?1, ?2 WHERE NOT EXISTS ({is_listed})"))?;
    for (word, count) in counts.iter().filter(|(_, count)| **count >= LEAST_COUNT) {
        insert.execute(params![word, count])?;
    }
    Ok(())
}
