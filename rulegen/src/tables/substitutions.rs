//! The trigram and quadgram tables: contexts in which a substitute is much likelier than what was written.

use anyhow::Result;
use itertools::Itertools;
use rusqlite::{Connection, params};

use super::counts::Unit;
use super::{Inputs, rounded};

/// In bits. A weaker preference would never be reported.
const LEAST_LIKELIHOOD: f64 = 2.5;

/// Each side is a count in the context and a count in all. Gives nothing where the row would be of no use.
fn likelihood(inputs: &Inputs<'_>, written: (u64, u64), substitute: (u64, u64)) -> Option<f64> {
    // The context's rate under the substitute sets how often the written unit should have been seen in it.
    let expected = substitute.0 as f64 * written.1 as f64 / substitute.1 as f64;
    // A common unit may well be right where it is merely rarer than usual, so the plain ratio caps the result.
    let likelihood = (expected.min(4.0 * substitute.0 as f64) / (written.0 as f64 + 0.5)).log2();
    (substitute.0 >= inputs.recipe.tables.least_count && likelihood >= LEAST_LIKELIHOOD).then(|| rounded(likelihood))
}

pub(super) fn write_trigrams(database: &Connection, inputs: &Inputs<'_>) -> Result<()> {
    let counts = inputs.counts;
    let mut insert = database.prepare("INSERT INTO trigrams VALUES (?, ?, ?, ?, ?, ?, ?, ?)")?;
    for (&(before, substitute, after), &others) in counts.trigrams.iter().sorted() {
        let (kind, name) = match before {
            Unit::Tag(tag) => ("tag", inputs.tag(tag)),
            Unit::Word(index) => ("word", &*inputs.lists.words[usize::from(index)]),
        };
        for &(tag, _) in inputs.lists.tags.iter().filter(|pair| pair.1 == substitute) {
            let count = counts.trigrams.get(&(before, tag, after)).copied().unwrap_or(0);
            if let Some(likelihood) =
                likelihood(inputs, (count, counts.of_tag(tag)), (others, counts.of_tag(substitute)))
            {
                let (tag, after, substitute) = (inputs.tag(tag), inputs.tag_after(after), inputs.tag(substitute));
                insert.execute(params![kind, name, tag, after, substitute, count, others, likelihood])?;
            }
        }
    }
    Ok(())
}

pub(super) fn write_quadgrams(database: &Connection, inputs: &Inputs<'_>) -> Result<()> {
    let (counts, words) = (inputs.counts, &inputs.lists.paired);
    let totals = words.iter().map(|word| counts.of_word(word)).collect_vec();
    let mut insert = database.prepare("INSERT INTO quadgrams VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)")?;
    for (&(substitute, is_left, tags), &others) in counts.quadgrams.iter().sorted() {
        for &(word, _) in inputs.lists.pairs.iter().filter(|pair| pair.1 == substitute) {
            let count = counts.quadgrams.get(&(word, is_left, tags)).copied().unwrap_or(0);
            if let Some(likelihood) = likelihood(inputs, (count, totals[word]), (others, totals[substitute])) {
                let [first, second, third] =
                    tags.map(|tag| if is_left { inputs.tag(tag) } else { inputs.tag_after(tag) });
                let side = if is_left { "left" } else { "right" };
                insert.execute(params![
                    words[word],
                    side,
                    first,
                    second,
                    third,
                    words[substitute],
                    count,
                    others,
                    likelihood
                ])?;
            }
        }
    }
    Ok(())
}
