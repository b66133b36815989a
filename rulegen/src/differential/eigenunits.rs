//! Derives the eigenunits from the corpus, so that each language gets its own.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::tables::Counts;

const WORDS: usize = 170;
const SUFFIXES: usize = 16;
const LONGEST_SUFFIX: usize = 4;
/// Suffixes and vowels are learned from this many of the commonest words.
const SAMPLE: usize = 30_000;

/// The commonest words and marks, the suffixes, and the vowels.
pub fn derive(counts: &Counts) -> [Vec<String>; 3] {
    let ranked = counts.words.keys().sorted_by_cached_key(|word| (std::cmp::Reverse(counts.of_word(word)), *word));
    let mut ranked = ranked.filter(|word| !word.contains(|c: char| c.is_ascii_digit() || c == '_')).cloned();
    let words = ranked.by_ref().take(WORDS).sorted().collect_vec();
    let rest = ranked.filter(|word| word.chars().all(char::is_alphabetic)).take(SAMPLE).sorted().collect_vec();
    let vowels = vowels(words.iter().chain(&rest));
    [words, suffixes(&rest), vowels]
}

/// The endings that most often leave another word when they are taken off. As in the paper, an ending is discounted by
/// the longer ones that were chosen: it gets no credit for their words.
fn suffixes(words: &[String]) -> Vec<String> {
    let mut users: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for word in words {
        for (at, _) in word.char_indices().rev().take(LONGEST_SUFFIX).filter(|(at, _)| *at > 2) {
            if words.binary_search_by(|other| other.as_str().cmp(&word[..at])).is_ok() {
                users.entry(&word[at..]).or_default().push(word);
            }
        }
    }
    let mut chosen: Vec<&str> = Vec::new();
    while chosen.len() < SUFFIXES {
        let credit = |(suffix, users): (&&str, &Vec<&str>)| {
            users
                .iter()
                .filter(|word| !chosen.iter().any(|longer| longer.len() >= suffix.len() && word.ends_with(longer)))
                .count()
        };
        let Some((suffix, _)) = users.iter().filter(|&entry| credit(entry) > 1).max_by_key(|&entry| credit(entry))
        else {
            break;
        };
        chosen.push(suffix);
    }
    chosen.into_iter().sorted().map(String::from).collect()
}

/// Sukhotin's method: vowels are the letters that stand next to consonants more than next to each other.
fn vowels<'a>(words: impl Iterator<Item = &'a String>) -> Vec<String> {
    let pairs =
        words.flat_map(|word| word.chars().filter(|c| c.is_alphabetic()).tuple_windows()).filter(|(a, b)| a != b);
    let neighbours = pairs.flat_map(|(a, b)| [(a, b), (b, a)]).counts();
    let mut sums: BTreeMap<char, i64> = BTreeMap::new();
    neighbours.iter().for_each(|((letter, _), count)| *sums.entry(*letter).or_default() += *count as i64);
    let mut vowels = Vec::new();
    while let Some((&vowel, _)) = sums.iter().filter(|(_, sum)| **sum > 0).max_by_key(|(_, sum)| **sum) {
        sums.remove(&vowel);
        sums.iter_mut()
            .for_each(|(letter, sum)| *sum -= 2 * neighbours.get(&(*letter, vowel)).map_or(0, |&count| count as i64));
        vowels.push(vowel.to_string());
    }
    vowels.sort();
    vowels
}

#[cfg(test)]
mod tests {
    use super::*;

    fn list(words: &str) -> Vec<String> {
        words.split(' ').map(String::from).sorted().collect()
    }

    #[test]
    fn suffixes_and_vowels_come_from_the_words_alone() {
        assert_eq!(suffixes(&list("talk talks talking walk walks walking ring bus")), list("ing s"));
        assert_eq!(vowels(list("banana tomato bonobo manat").iter()), list("a o"));
    }
}
