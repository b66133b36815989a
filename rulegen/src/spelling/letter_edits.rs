//! The costs of slips: from the keyboard, from sound, and from real misspellings.

use std::collections::BTreeMap;

use anyhow::Result;
use itertools::Itertools;
use ngrammar::internal::speller::LONGEST_LETTER_EDIT;
use rusqlite::{Connection, params};

use crate::recipe::Recipe;
use crate::tables::rounded;

/// In bits.
const NEIGHBOURING_KEY: f64 = 9.0;
const SAME_SOUND: f64 = 7.0;
const DOUBLING: f64 = 6.0;
const LEAST_SIGHTINGS: usize = 2;

pub fn write(database: &Connection, recipe: &Recipe, misspellings: &[(String, String)]) -> Result<()> {
    let mut costs: BTreeMap<(String, String), f64> = BTreeMap::new();
    let mut add = |written: String, meant: String, cost: f64| {
        let known = costs.entry((written, meant)).or_insert(cost);
        *known = known.min(cost);
    };
    for (written, meant) in neighbouring_keys(recipe) {
        add(written.into(), meant.into(), NEIGHBOURING_KEY);
    }
    for letter in recipe.spelling.keyboard.iter().flat_map(|row| row.chars()) {
        add(letter.into(), [letter; 2].iter().collect(), DOUBLING);
        add([letter; 2].iter().collect(), letter.into(), DOUBLING + 1.0);
    }
    for pair in recipe.spelling.sound_alike.iter().flat_map(|group| group.iter().permutations(2)) {
        add(pair[0].clone(), pair[1].clone(), SAME_SOUND);
    }
    // A slip's chance is how often it was made out of how often it could have been.
    for ((written, meant), sightings) in misspellings.iter().flat_map(|(written, meant)| slips(written, meant)).counts()
    {
        if sightings >= LEAST_SIGHTINGS {
            let chances: usize = misspellings.iter().map(|(_, word)| word.matches(&meant).count()).sum();
            add(written, meant, ((chances + 30) as f64 / (sightings as f64 - 0.7)).log2());
        }
    }
    for ((written, meant), cost) in costs {
        database.execute("INSERT INTO letter_edits VALUES (?, ?, ?)", params![written, meant, rounded(cost)])?;
    }
    Ok(())
}

/// Each key with each key beside, above or below it.
pub fn neighbouring_keys(recipe: &Recipe) -> Vec<(char, char)> {
    let rows = recipe.spelling.keyboard.iter().zip(0_i32..);
    // Each row starts half a key to the right of the one above.
    let keys = rows
        .flat_map(|(keys, row)| keys.chars().zip(0..).map(move |(key, column)| (key, row, 2 * column + row)))
        .collect_vec();
    let pairs = keys.iter().cartesian_product(&keys);
    pairs
        .filter(|(a, b)| a.0 != b.0 && (a.1 - b.1).abs() <= 1 && (a.2 - b.2).abs() <= 2)
        .map(|(a, b)| (a.0, b.0))
        .collect()
}

/// The letters that differ, alone and with a letter of context on either side.
fn slips(written: &str, meant: &str) -> Vec<(String, String)> {
    let (written, meant) = (written.chars().collect_vec(), meant.chars().collect_vec());
    let start = written.iter().zip(&meant).take_while(|(a, b)| a == b).count();
    let end = written[start..].iter().rev().zip(meant[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    let widen = |(left, right): (usize, usize)| {
        let (start, end) = (start.checked_sub(left)?, end.checked_sub(right)?);
        let sides = [&written[start..written.len() - end], &meant[start..meant.len() - end]];
        let fits = !sides[1].is_empty() && sides.iter().all(|side| side.len() <= LONGEST_LETTER_EDIT);
        fits.then(|| (sides[0].iter().collect(), sides[1].iter().collect()))
    };
    [(0, 0), (1, 0), (0, 1), (1, 1)].into_iter().filter_map(widen).collect()
}
