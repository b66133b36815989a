//! Which beginnings of words call for a variant such as "an": from a pronouncing dictionary, and from the corpus,
//! which also knows how acronyms and numbers are said.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Result;
use ngrammar::internal::ruleset::onset_key;
use rusqlite::{Connection, params};

use crate::lexicon::for_each_line;
use crate::recipe::Recipe;
use crate::tables::Counts;

/// A word or a prefix is settled if this share of the evidence agrees.
const LEAST_AGREEMENT: f64 = 0.85;
/// How often the corpus must show a word to outweigh the dictionary.
const LEAST_SIGHTINGS: u64 = 4;

fn verdict([plain, variant]: [u64; 2]) -> Option<bool> {
    let share = variant as f64 / (plain + variant) as f64;
    (share.max(1.0 - share) >= LEAST_AGREEMENT).then_some(share > 0.5)
}

pub fn write(database: &Connection, recipe: &Recipe, dir: &Path, counts: &Counts) -> Result<()> {
    for pair in &recipe.sounds.variants {
        database.execute("INSERT INTO sound_variants VALUES (?, ?)", pair)?;
    }
    let plural_ending = recipe.text.orthography().plural_ending;
    let mut words: BTreeMap<String, [u64; 2]> = BTreeMap::new();
    for_each_line(&recipe.sounds.pronunciations, dir, |line| {
        let mut fields = line.split_whitespace();
        if let Some((word, phone)) =
            fields.next().zip(fields.next()).filter(|(word, _)| word.starts_with(char::is_alphabetic))
        {
            let takes_variant =
                recipe.sounds.phones.iter().any(|listed| listed == phone.trim_end_matches(char::is_numeric));
            let word = word.split('(').next().unwrap_or(word).to_lowercase();
            words.entry(onset_key(&word, &plural_ending)).or_default()[usize::from(takes_variant)] += 1;
        }
        Ok(())
    })?;
    for (key, &seen) in counts.onsets.iter().filter(|(_, seen)| seen[0] + seen[1] >= LEAST_SIGHTINGS) {
        // Real text has slips, so a mixed record overrules the dictionary only if it leans the other way.
        let leaning = seen[1] > seen[0];
        if words.get(key).is_none_or(|&said| verdict(said) != Some(leaning)) {
            words.insert(key.clone(), seen);
        }
    }
    // Each word has one vote in each of its prefixes, and an unsettled word votes both ways.
    let mut prefixes: BTreeMap<&str, [u64; 2]> = BTreeMap::new();
    for (key, &seen) in &words {
        for (at, letter) in key.char_indices() {
            let votes = prefixes.entry(&key[..at + letter.len_utf8()]).or_default();
            [false, true]
                .into_iter()
                .filter(|&way| verdict(seen) != Some(!way))
                .for_each(|way| votes[usize::from(way)] += 1);
        }
    }
    // A row is needed only where it overrules a shorter one. One word does not speak for all that begin like it.
    let mut kept: BTreeMap<&str, Option<bool>> = BTreeMap::new();
    for (prefix, votes) in
        prefixes.into_iter().filter(|(prefix, votes)| prefix.ends_with('$') || votes[0] + votes[1] > 1)
    {
        let inherited = prefix.char_indices().rev().find_map(|(at, _)| kept.get(&prefix[..at])).copied().flatten();
        if verdict(votes) != inherited {
            kept.insert(prefix, verdict(votes));
            database.execute("INSERT INTO onsets VALUES (?, ?)", params![prefix, verdict(votes)])?;
        }
    }
    Ok(())
}
