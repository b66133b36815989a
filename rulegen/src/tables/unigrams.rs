//! Tags that a word rarely has, each with the word that was probably meant.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use itertools::Itertools;
use rusqlite::{Connection, params};

use super::{Inputs, rounded};

const RAREST_USUAL_SHARE: f64 = 0.05;
/// A word is blamed for a tag only if at least this share of its own uses have it.
const LEAST_BLAME_SHARE: f64 = 0.3;
/// Shorter words are one letter away from too many others.
const SHORTEST_LOOKALIKE: usize = 4;

pub(super) fn write(database: &Connection, inputs: &Inputs<'_>) -> Result<()> {
    let Inputs { recipe, counts, .. } = inputs;
    let lemmas = inputs.lexicon.lemmas_by_word();
    let listed = recipe.words.confusions.iter().flat_map(|set| set.iter()).collect::<BTreeSet<_>>();
    let is_word = |word: &&String| {
        lemmas.contains_key(word.as_str()) || listed.contains(word) || inputs.lists.words.contains(word)
    };
    let is_common = |word: &&String| counts.of_word(word) >= 4 * recipe.tables.least_count;
    let words = counts.words.keys().filter(is_common).filter(is_word).map(String::as_str).sorted().collect_vec();
    let lookalikes = lookalikes(&words, SHORTEST_LOOKALIKE);
    let mut insert = database.prepare("INSERT INTO unigrams VALUES (?, ?, ?, ?, ?)")?;
    for &word in &words {
        let (tags, total) = (&counts.words[word], counts.of_word(word));
        let is_inflection =
            |other: &str| lemmas.get(word).zip(lemmas.get(other)).is_some_and(|(a, b)| !a.is_disjoint(b));
        // A slip gives a rarer word more often than the reverse.
        let similar = lookalikes
            .get(word)
            .into_iter()
            .flatten()
            .filter(|other| counts.of_word(other) > total && !is_inflection(other));
        let sets = recipe.words.confusions.iter().filter(|set| set.iter().any(|member| member == word));
        let confused = sets.flat_map(|set| set.iter()).map(String::as_str).filter(|&other| other != word);
        let mut blamed: BTreeMap<_, _> = tags.keys().map(|&tag| (tag, None)).collect();
        // Later words win: the commonest lookalike, then the recipe's own.
        for other in similar.copied().sorted_by_key(|other| counts.of_word(other)).chain(confused) {
            let least = LEAST_BLAME_SHARE * counts.of_word(other) as f64;
            let usual = counts.words.get(other).into_iter().flatten().filter(|(_, count)| **count as f64 >= least);
            blamed.extend(usual.map(|(&tag, _)| (tag, Some(other))));
        }
        for (tag, confused_with) in blamed {
            let count = tags.get(&tag).copied().unwrap_or(0);
            let is_name = recipe.tags.get(inputs.tag(tag)).is_some_and(|meaning| meaning.class == "name");
            if (count as f64) < RAREST_USUAL_SHARE * total as f64 && !is_name {
                let likelihood = ((count as f64).max(0.5) / total as f64).log2();
                insert.execute(params![word, inputs.tag(tag), count, rounded(likelihood), confused_with])?;
            }
        }
    }
    Ok(())
}

/// For each word, those that are one slip away: a letter added, dropped, changed or swapped.
pub fn lookalikes<'a>(words: &[&'a str], shortest: usize) -> BTreeMap<&'a str, BTreeSet<&'a str>> {
    // Two such words always share a key: the whole of one, or what is left when a letter is dropped.
    let mut by_key: BTreeMap<String, Vec<&str>> = BTreeMap::new();
    for &word in words.iter().filter(|word| word.chars().count() >= shortest) {
        let shortened = word.char_indices().map(|(at, c)| [&word[..at], &word[at + c.len_utf8()..]].concat());
        shortened.chain([word.to_owned()]).for_each(|key| by_key.entry(key).or_default().push(word));
    }
    let mut found: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
    for (&word, &other) in by_key.values().flat_map(|group| group.iter().cartesian_product(group)) {
        if strsim::osa_distance(word, other) == 1 {
            found.entry(word).or_default().insert(other);
        }
    }
    found
}
