//! The variants of a language, and which of them spell each word so.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::Result;
use itertools::Itertools;
use rusqlite::Connection;

use crate::database::set;
use crate::lexicon::for_each_line;
use crate::recipe::Recipe;

/// The spellings on a line of VarCon, each after its marks.
pub fn spellings(line: &str) -> impl Iterator<Item = (&str, String)> {
    let entries = line.split(['|', '#']).next().unwrap_or_default().split(" / ");
    entries.filter_map(|entry| entry.split_once(": ")).map(|(marks, word)| (marks, word.trim().to_lowercase()))
}

/// Needs only the table of words, and gives the same result however often it runs.
pub fn write(database: &Connection, recipe: &Recipe, dir: &Path) -> Result<()> {
    set(database, "variants", recipe.variants.join(" "))?;
    for (tag, name) in &recipe.names {
        set(database, &format!("name.{tag}"), name)?;
    }
    database.execute("DELETE FROM settings WHERE name LIKE 'regions.%'", [])?;
    for (tag, regions) in &recipe.regions {
        set(database, &format!("regions.{tag}"), regions.join(" "))?;
    }
    accept_everywhere(database, recipe, dir)?;
    add_marked(database, recipe, dir)
}

/// Frees the spellings that the recipe calls right everywhere, such as Oxford's "-ize", from their variant.
fn accept_everywhere(database: &Connection, recipe: &Recipe, dir: &Path) -> Result<()> {
    let wanted = &recipe.spelling.right_everywhere;
    let mut update = database.prepare("UPDATE words SET variant = NULL, counterpart = NULL WHERE word = ?")?;
    for_each_line(if wanted.is_empty() { &[] } else { &recipe.spelling.counterparts }, dir, |line| {
        for (marks, word) in spellings(line) {
            if wanted.iter().all(|mark| marks.split(' ').contains(&&**mark)) {
                update.execute([word])?;
            }
        }
        Ok(())
    })
}

/// A variant without a word list takes either spelling of a pair, unless VarCon prefers only the other.
fn add_marked(database: &Connection, recipe: &Recipe, dir: &Path) -> Result<()> {
    let mut preferences = Vec::new();
    for (tag, marks) in recipe.spelling.marks.iter().filter(|(tag, _)| recipe.variants.contains(tag)) {
        preferences.push((tag, preferred(recipe, dir, marks)?));
    }
    let mut select = database.prepare("SELECT word, variant, counterpart FROM words WHERE variant IS NOT NULL")?;
    let rows: Vec<(String, String, String)> = select.query_map([], |row| row.try_into())?.try_collect()?;
    let mut update = database.prepare("UPDATE words SET variant = ? WHERE word = ?")?;
    for (word, variants, counterpart) in rows {
        let marked = preferences.iter().filter(|(_, words)| words.contains(&word) || !words.contains(&counterpart));
        // The first is the variant whose list has the word.
        let variants = variants.split(' ').take(1).chain(marked.map(|(tag, _)| tag.as_str())).join(" ");
        update.execute([variants, word])?;
    }
    Ok(())
}

/// On each line, the spellings with the first of `wanted` that the line has at all. A dot means "just as good".
fn preferred(recipe: &Recipe, dir: &Path, wanted: &[String]) -> Result<BTreeSet<String>> {
    let mut words = BTreeSet::new();
    for_each_line(&recipe.spelling.counterparts, dir, |line| {
        let all = spellings(line).collect_vec();
        let is_on_line = |mark: &&String| all.iter().any(|(marks, _)| marks.split(' ').any(|it| it.starts_with(*mark)));
        if let Some(mark) = wanted.iter().find(is_on_line) {
            let is_preferred = |marks: &str| marks.split(' ').any(|it| it.trim_end_matches('.') == mark);
            words.extend(all.into_iter().filter(|(marks, _)| is_preferred(marks)).map(|(_, word)| word));
        }
        Ok(())
    })?;
    Ok(words)
}
