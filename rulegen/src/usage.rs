//! Fills the `roles` and `usage` tables.

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use ngrammar::internal::base::parse_name;
use ngrammar::internal::ruleset::Role;
use ngrammar::internal::tagger::Tagger;
use ngrammar::internal::text::{sentences, without_accents};
use rusqlite::{Connection, params};

use crate::recipe::Recipe;

/// In bits.
const LEAST_GAIN_TO_DERIVE: f64 = 4.0;
const LEAST_GAIN_TO_CONFUSE: f64 = 3.0;
const LEAST_GAIN_TO_ACCENT: f64 = -1.0;
/// Shorter stems make unrelated words look related.
const SHORTEST_STEM: usize = 3;

const INSERT: &str = "INSERT OR IGNORE INTO usage VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)";

/// The `words` and `lexicon` tables must be filled already.
pub fn write(database: &Connection, recipe: &Recipe, tagger: &Tagger) -> Result<()> {
    let tag_of = |word: &str| &tagger.tags()[usize::from(tagger.likeliest_tag(word))];
    for (role, words) in &recipe.roles {
        parse_name::<Role>(role).context("roles")?;
        for word in words.iter() {
            database
                .execute("INSERT OR IGNORE INTO roles VALUES (?, ?, ?)", [role, &word.to_lowercase(), tag_of(word)])?;
        }
    }
    let conventions = recipe.conventions()?;
    let tokens = |text: &str| {
        sentences(text, &conventions).flat_map(|it| it.tokens).map(|token| token.text.into_owned()).collect_vec()
    };
    let add = |written: &str, meant: &str, before: &str, after: &str, least_gain: f64| {
        let (old, new) = (tokens(&written.to_lowercase()), tokens(meant));
        ensure!(
            new.len() <= 4 && old != new,
            "usage: “{written}” to “{meant}” must change something, into at most four words"
        );
        let contracted = (new.len() > 1 && !meant.contains(' ')).then_some(meant);
        let (word, rest) = old.split_first().map_or(("", String::new()), |(word, rest)| (word, rest.join(" ")));
        let tags = new.iter().map(|word| tag_of(word)).join(" ");
        database
            .execute(INSERT, params![word, rest, new.join(" "), before, after, tags, contracted, least_gain, false])?;
        Ok(())
    };
    for edit in &recipe.usage {
        for (written, meant) in edit.written.split('|').cartesian_product(edit.meant.split('|')).filter(|(a, b)| a != b)
        {
            add(written, meant, &edit.before, &edit.after, edit.least_gain)?;
        }
    }
    for pair in recipe.words.confusions.iter().flat_map(|set| set.iter().permutations(2)) {
        add(pair[0], pair[1], "", "", LEAST_GAIN_TO_CONFUSE)?;
    }
    // Words that differ only in their accents.
    let sql = "SELECT word FROM words WHERE standing = 2 AND written IS NULL AND count > 0 ORDER BY word";
    let words: Vec<String> = database.prepare(sql)?.query_map([], |row| row.get(0))?.try_collect()?;
    let alike = words.iter().into_group_map_by(|word| without_accents(word));
    for pair in alike.values().flat_map(|group| group.iter().permutations(2)).sorted() {
        add(pair[0], pair[1], "", "", LEAST_GAIN_TO_ACCENT)?;
    }
    derivations(database, recipe, tagger)
}

/// Pairs of common words that differ by two of the recipe's suffixes and have different parts of speech.
fn derivations(database: &Connection, recipe: &Recipe, tagger: &Tagger) -> Result<()> {
    let sql = "SELECT word FROM words WHERE standing = 2 AND count >= ? AND capital_percent < 80 ORDER BY word";
    let words: Vec<String> =
        database.prepare(sql)?.query_map([2 * recipe.tables.least_count], |row| row.get(0))?.try_collect()?;
    let mut insert = database.prepare(INSERT)?;
    let suffixes = recipe
        .words
        .derivations
        .iter()
        .flat_map(|family| family.iter().map(|suffix| suffix.trim_start_matches('-')).permutations(2));
    for pair in suffixes.unique() {
        for (word, stem) in words.iter().filter_map(|word| Some((word, word.strip_suffix(pair[0])?))) {
            let other = [stem, pair[1]].concat();
            if stem.chars().count() >= SHORTEST_STEM
                && words.binary_search(&other).is_ok()
                && !recipe.words.stop.contains(word)
            {
                let (own, tag) = (tagger.likeliest_tag(word), tagger.likeliest_tag(&other));
                if own != tag && !recipe.words.stop.contains(&other) {
                    insert.execute(params![
                        word,
                        "",
                        other,
                        "",
                        "",
                        tagger.tags()[usize::from(tag)],
                        None::<&str>,
                        LEAST_GAIN_TO_DERIVE,
                        true
                    ])?;
                }
            }
        }
    }
    Ok(())
}
