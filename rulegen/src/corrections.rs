//! Learns replacement rules from corrected essays: the edits that teachers made again and again.

use std::collections::BTreeMap;

use anyhow::Result;
use itertools::{Itertools, chain};
use ngrammar::internal::analysis::LanguageData;
use ngrammar::internal::corpus::M2Sentence;
use ngrammar::internal::ruleset::EDGE;
use ngrammar::internal::text::{TokenKind, sentences};
use rusqlite::{Connection, params};
use rustc_hash::FxHashMap;

const LEAST_COUNT: u32 = 3;
/// An edit that is made at a smaller share of its chances says nothing.
const LEAST_SHARE: f32 = 0.002;
const LONGEST_SIDE: usize = 3;

/// The written tokens with any neighbour, which side that is on, and the tokens that are meant.
type Rule = (Vec<String>, &'static str, Vec<String>);

/// Fills the `corrections` table anew.
pub fn write(database: &Connection, essays: &[&M2Sentence], data: &LanguageData) -> Result<()> {
    let respelled =
        |tokens: Vec<&str>| data.rules.conventions.respell(&tokens).iter().map(|it| it.to_lowercase()).collect_vec();
    let padded = |it: &&M2Sentence| {
        chain!([EDGE.into()], respelled(it.tokens.iter().map(String::as_str).collect()), [EDGE.into()]).collect_vec()
    };
    let written = essays.iter().map(padded).collect_vec();
    let mut counts = BTreeMap::<Rule, u32>::new();
    for (essay, tokens) in essays.iter().zip(&written) {
        for edit in
            essay.annotators.iter().take(1).flatten().filter(|it| it.start <= it.end && it.end < tokens.len() - 1)
        {
            let Some(meant) = edit.corrections.first().map(|it| respelled(it.split_whitespace().collect())) else {
                continue;
            };
            views(tokens, edit.start + 1, edit.end + 1, &meant).for_each(|rule| *counts.entry(rule).or_default() += 1);
        }
    }
    counts.retain(|(_, _, meant), count| *count >= LEAST_COUNT && meant.iter().all(|word| is_plain(word, data)));
    let mut chances: FxHashMap<&[String], u32> = counts.keys().map(|(tokens, ..)| (&tokens[..], 0)).collect();
    for run in written.iter().flat_map(|tokens| (1..=LONGEST_SIDE + 1).flat_map(|length| tokens.windows(length))) {
        chances.entry(run).and_modify(|chances| *chances += 1);
    }

    database.execute("DELETE FROM corrections", [])?;
    let mut insert = database.prepare("INSERT INTO corrections VALUES (?, ?, ?, ?, ?, ?, ?)")?;
    for ((tokens, neighbour, meant), &count) in &counts {
        let chances = chances[&tokens[..]];
        if count as f32 >= LEAST_SHARE * chances as f32 {
            let meant: Vec<_> = meant.iter().map(|word| as_written(database, word)).try_collect()?;
            let tags = meant
                .iter()
                .map(|word| &data.models.tagger.tags()[usize::from(data.models.tagger.likeliest_tag(word))])
                .join(" ");
            insert.execute(params![
                tokens[0],
                tokens[1..].join(" "),
                neighbour,
                meant.join(" "),
                tags,
                count,
                chances
            ])?;
        }
    }
    Ok(())
}

/// An edit without the words that it leaves as they were: alone, and with each of its neighbours.
fn views(tokens: &[String], mut start: usize, mut end: usize, mut meant: &[String]) -> impl Iterator<Item = Rule> {
    while start < end && meant.last() == Some(&tokens[end - 1]) {
        (end, meant) = (end - 1, &meant[..meant.len() - 1]);
    }
    while start < end && meant.first() == Some(&tokens[start]) {
        (start, meant) = (start + 1, &meant[1..]);
    }
    let is_small = (1..=LONGEST_SIDE).contains(&meant.len().max(end - start));
    let views = [(start..end, "none"), (start - 1..end, "left"), (start..end + 1, "right")].into_iter();
    views
        .filter(move |(range, _)| is_small && !range.is_empty())
        .map(move |(range, side)| (tokens[range].to_vec(), side, meant.to_vec()))
}

/// A word or a mark that stands alone. Quotes and brackets come in pairs, which one edit cannot give.
fn is_plain(word: &str, data: &LanguageData) -> bool {
    let tokens = sentences(word, &data.rules.conventions).flat_map(|sentence| sentence.tokens).collect_vec();
    matches!(&tokens[..], [only] if only.text == word && (only.kind == TokenKind::Word || matches!(word, "," | ";" | ":")))
}

fn as_written(database: &Connection, word: &str) -> rusqlite::Result<String> {
    let sql = "SELECT coalesce((SELECT written FROM words WHERE word = ?1), ?1)";
    database.prepare_cached(sql)?.query_row([word], |row| row.get(0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edit_is_trimmed_and_seen_with_each_neighbour() {
        let tokens = [EDGE, "ella", "es", "alta"].map(String::from);
        let meant = ["es".into()];
        let seen = views(&tokens, 1, 3, &meant).map(|(tokens, side, meant)| (tokens.join(" "), side, meant.len()));
        assert_eq!(
            seen.collect_vec(),
            [("ella".into(), "none", 0), ("<s> ella".into(), "left", 0), ("ella es".into(), "right", 0)]
        );
    }
}
