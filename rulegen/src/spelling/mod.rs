//! The word list, the costs of slips, and the sounds that words begin with.

pub mod letter_edits;
pub mod onsets;
pub mod variants;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Context, Result};
use itertools::Itertools;
use rusqlite::{Connection, params};

use crate::lexicon::{for_each_line, for_each_line_of};
use crate::recipe::Recipe;
use crate::tables::Counts;

/// A word that no list has gets a row if the corpus has it this often.
const LEAST_UNLISTED_COUNT: u64 = 8;

#[derive(Default)]
struct Listing {
    is_in_main_list: bool,
    /// The ways that the lists write it. One in small letters sorts last.
    spellings: BTreeSet<String>,
    variants: BTreeSet<String>,
}

pub struct WordList {
    words: BTreeMap<String, Listing>,
    counterparts: BTreeMap<String, String>,
}

impl WordList {
    pub fn read(recipe: &Recipe, dir: &Path) -> Result<Self> {
        let mut words: BTreeMap<String, Listing> = BTreeMap::new();
        for list in &recipe.spelling.lists {
            for_each_line_of(&list.paths, dir, |word| {
                // The tokenizer splits these, so they are never looked up whole.
                if !recipe.text.endings.keys().any(|ending| word.ends_with(ending)) {
                    let listing = words.entry(word.trim().to_lowercase()).or_default();
                    if !(list.rare && listing.is_in_main_list) {
                        listing.spellings.insert(word.trim().into());
                    }
                    listing.is_in_main_list |= !list.rare;
                    listing.variants.extend((!list.rare).then(|| list.variant.clone()));
                }
                Ok(())
            })?;
        }
        for_each_line(if recipe.spelling.from_lexicon { &recipe.lexicon.forms } else { &[] }, dir, |line| {
            let form = line.split('\t').next().unwrap_or_default();
            let listing = words.entry(form.to_lowercase()).or_default();
            listing.spellings.insert(form.into());
            listing.is_in_main_list = true;
            Ok(())
        })?;
        // A dictionary of forms can lack contractions and the like.
        for word in recipe.words.stop.iter().filter(|_| recipe.spelling.from_lexicon) {
            let listing = words.entry(word.to_lowercase()).or_default();
            listing.spellings.insert(word.clone());
            listing.is_in_main_list = true;
        }
        let mut counterparts = BTreeMap::new();
        for_each_line(&recipe.spelling.counterparts, dir, |line| {
            let spellings = variants::spellings(line).map(|(_, word)| word).collect_vec();
            let variant_of =
                |word: &String| words.get(word).and_then(|listing| listing.variants.iter().exactly_one().ok());
            for (word, variant) in spellings.iter().filter_map(|word| Some((word, variant_of(word)?))) {
                let is_other =
                    |other: &&String| words.get(*other).is_some_and(|it| it.variants.iter().any(|its| its != variant));
                if let Some(other) = spellings.iter().find(is_other) {
                    counterparts.entry(word.clone()).or_insert_with(|| other.clone());
                }
            }
            Ok(())
        })?;
        Ok(Self { words, counterparts })
    }

    /// Whether a main list has the word without a capital.
    pub fn has_common_word(&self, word: &str) -> bool {
        self.words.get(word).is_some_and(|listing| listing.is_in_main_list && listing.spellings.contains(word))
    }

    pub fn is_of_one_variant(&self, word: &str) -> bool {
        self.counterparts.contains_key(word)
    }

    pub fn write(&self, database: &Connection, counts: &Counts, recipe: &Recipe) -> Result<()> {
        let mut insert = database.prepare("INSERT INTO words VALUES (?, ?, ?, ?, ?, ?, ?)")?;
        let is_common =
            |word: &&String| counts.of_word(word) >= LEAST_UNLISTED_COUNT && word.chars().all(char::is_alphabetic);
        let least = if recipe.spelling.from_lexicon { recipe.lexicon.least_count } else { 0 };
        let listed = self.words.keys().filter(|word| counts.of_word(word) >= least);
        for word in listed.merge(counts.words.keys().filter(is_common).sorted()).dedup() {
            let listing = self.words.get(word);
            let standing = listing.map_or(0, |listing| 1 + u8::from(listing.is_in_main_list));
            let (inner, capitalized) = counts.capitals.get(word).copied().unwrap_or_default();
            let written = listing.and_then(|listing| listing.spellings.last()).filter(|&written| written != word);
            let percent = (100 * capitalized).checked_div(inner).unwrap_or(100 * u64::from(written.is_some()));
            // The lists have many names that are also written in small letters, such as those of programs.
            let written = written.filter(|_| percent >= 80);
            let counterpart = self.counterparts.get(word);
            let variant = counterpart.and(listing).and_then(|listing| listing.variants.first());
            insert.execute(params![word, standing, counts.of_word(word), percent, written, variant, counterpart])?;
        }
        Ok(())
    }
}

/// The misspellings of the recipe's lists, each with its correction.
pub fn misspellings(recipe: &Recipe, dir: &Path) -> Result<Vec<(String, String)>> {
    let mut pairs = Vec::new();
    for path in recipe.spelling.misspellings.iter().flat_map(|files| &files.paths) {
        let mut columns = None;
        for_each_line_of(std::slice::from_ref(path), dir, |line| {
            let fields = line.split('\t').map(|field| field.trim().to_lowercase()).collect_vec();
            let Some((written, meant)) = columns else {
                let column = |name: &str| {
                    fields
                        .iter()
                        .position(|field| field == name)
                        .with_context(|| format!("the header has no column “{name}”"))
                };
                columns = Some((column("misspelling")?, column("correction")?));
                return Ok(());
            };
            let (written, meant) =
                fields.get(written).zip(fields.get(meant)).context("the line has too few columns")?;
            if written != meant
                && [written, meant].iter().all(|word| !word.is_empty() && word.chars().all(char::is_alphabetic))
            {
                pairs.push((written.clone(), meant.clone()));
            }
            Ok(())
        })?;
    }
    Ok(pairs)
}
