//! Finds the words that could be written for each other.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::Result;
use itertools::Itertools;
use ngrammar::internal::ruleset::MOST_MEMBERS;

use crate::lexicon::for_each_line;
use crate::spelling::WordList;
use crate::spelling::letter_edits::neighbouring_keys;
use crate::tables::{Inputs, lookalikes};

/// A word must be seen this many times the recipe's least count.
const LEAST_COUNT_FACTOR: u64 = 10;
/// A word of this rank or commoner comes to the fingers in place of a rarer one.
const FREQUENT_RANK: usize = 400;
/// Each set costs time wherever its words stand.
const MOST_SETS_OF_A_WORD: usize = 5;

/// Each set's members as they are typed, with where it comes from.
pub fn gather(inputs: &Inputs<'_>, word_list: &WordList, dir: &Path) -> Result<Vec<(Vec<String>, &'static str)>> {
    let Inputs { recipe, counts, .. } = inputs;
    let lemmas = inputs.lexicon.lemmas_by_word();
    let is_word = |word: &&String| {
        let is_listed = word_list.has_common_word(word) || recipe.spelling.lists.is_empty();
        let is_name = counts.capitals.get(*word).is_some_and(|(inner, capitalized)| 2 * capitalized > *inner);
        let is_known =
            lemmas.contains_key(word.as_str()) && word.len() > 2 || recipe.words.stop.contains(word) && word.len() > 1;
        counts.of_word(word) >= LEAST_COUNT_FACTOR * recipe.tables.least_count && is_listed && is_known && !is_name
    };
    let by_count = |word: &&str| (std::cmp::Reverse(counts.of_word(word)), word.to_string());
    let words = counts.words.keys().filter(is_word).map(String::as_str).sorted_by_cached_key(by_count).collect_vec();
    let ranks: BTreeMap<_, _> = words.iter().copied().zip(0..).collect();

    let mut by_sound: BTreeMap<String, BTreeSet<&str>> = BTreeMap::new();
    for_each_line(&recipe.sounds.pronunciations, dir, |line| {
        if let Some(((word, _), phones)) =
            line.split_once(' ').and_then(|(word, phones)| Some((ranks.get_key_value(word)?, phones)))
        {
            by_sound.entry(phones.replace(char::is_numeric, "")).or_default().insert(word);
        }
        Ok(())
    })?;
    let sounds = by_sound
        .into_values()
        .map(|group| group.into_iter().filter(|word| !word_list.is_of_one_variant(word)).collect_vec());
    let mut generated = sounds.filter(|group| group.len() > 1).map(|group| (group, "sound")).collect_vec();
    let keys = neighbouring_keys(recipe);
    for (word, others) in lookalikes(&words, 2) {
        for other in others.into_iter().filter(|&other| ranks[word] < ranks[other]) {
            let differences = word.chars().zip(other.chars()).filter(|(a, b)| a != b).collect_vec();
            let is_slip = word.chars().count() == other.chars().count()
                && (differences.len() == 2 || keys.contains(&differences[0]));
            let source = match lemmas.get(word).zip(lemmas.get(other)).is_some_and(|(a, b)| !a.is_disjoint(b)) {
                // A regular ending is the other methods' business.
                true if word.starts_with(other)
                    || other.starts_with(word)
                    || word.chars().last() != other.chars().last() =>
                {
                    continue;
                }
                true => "inflection",
                false if word_list.is_of_one_variant(word) || word_list.is_of_one_variant(other) => continue,
                false if is_slip => "keyboard",
                false if ranks[word] < FREQUENT_RANK && word.len() != other.len() => "frequency",
                false => continue,
            };
            generated.push((vec![word, other], source));
        }
    }
    // A set is as good as its rarest member is common.
    generated.sort_by_key(|(group, source)| (*source != "sound", group.iter().map(|word| ranks[word]).max()));

    let listed = recipe
        .words
        .confusions
        .iter()
        .chain(&recipe.words.stop_pairs)
        .map(|set| (set.iter().map(String::as_str).collect_vec(), "listed"));
    let mut sets: Vec<(Vec<String>, _)> = Vec::new();
    let mut memberships: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for (mut group, source) in listed.chain(generated) {
        group.truncate(MOST_MEMBERS);
        let sets_of = |word: &str| memberships.get(word).map_or(&[][..], Vec::as_slice);
        let is_covered = group
            .first()
            .is_none_or(|first| sets_of(first).iter().any(|set| group.iter().all(|word| sets_of(word).contains(set))));
        if group.len() > 1
            && !is_covered
            && (source == "listed" || group.iter().all(|word| sets_of(word).len() < MOST_SETS_OF_A_WORD))
        {
            group.iter().for_each(|word| memberships.entry(word).or_default().push(sets.len()));
            sets.push((group.into_iter().map(String::from).collect(), source));
        }
    }
    Ok(sets)
}
