//! How much more or less often than by chance two units are neighbours.

use anyhow::Result;
use itertools::Itertools;
use rusqlite::{Connection, params};

use super::counts::Unit;
use super::{Inputs, rounded};

/// Mutual information is unreliable for a unit that was seen less often than this.
const LEAST_COUNT_FOR_MI: f64 = 100.0;

pub(super) fn write(database: &Connection, inputs: &Inputs<'_>) -> Result<()> {
    let counts = inputs.counts;
    let total: u64 = counts.units.iter().filter(|(unit, _)| matches!(unit, Unit::Tag(_))).map(|(_, count)| count).sum();
    let mut insert = database.prepare("INSERT INTO bigrams VALUES (?, ?, ?, ?, ?, ?)")?;
    let units = counts.units.iter().sorted().collect_vec();
    for (&(&first, &firsts), &(&second, &seconds)) in units.iter().cartesian_product(&units) {
        let word = |index: u16| &*inputs.lists.words[usize::from(index)];
        let (kind, names) = match (first, second) {
            (Unit::Tag(first), Unit::Tag(second)) => ("tag-tag", [inputs.tag(first), inputs.tag_after(second)]),
            (Unit::Tag(first), Unit::Word(second)) => ("tag-word", [inputs.tag(first), word(second)]),
            (Unit::Word(first), Unit::Tag(second)) => ("word-tag", [word(first), inputs.tag_after(second)]),
            (Unit::Word(_), Unit::Word(_)) => continue,
        };
        let count = counts.bigrams.get(&(first, second)).copied().unwrap_or(0);
        let (likelihood, measure) = association(count as f64, firsts as f64, seconds as f64, total as f64);
        insert.execute(params![kind, names[0], names[1], count, rounded(likelihood), measure])?;
    }
    Ok(())
}

fn association(both: f64, firsts: f64, seconds: f64, total: f64) -> (f64, &'static str) {
    let expected = firsts * seconds / total;
    if firsts.min(seconds) >= LEAST_COUNT_FOR_MI {
        // Half a count on each side, so that a pair never seen is only as surprising as it was expected.
        (((both + 0.5) / (expected + 0.5)).log2(), "mi")
    } else {
        (
            g_squared([both, firsts - both, seconds - both, total - firsts - seconds + both]).copysign(both - expected),
            "ll",
        )
    }
}

/// Dunning's log-likelihood ratio of a two-by-two table, given row by row.
pub fn g_squared([a, b, c, d]: [f64; 4]) -> f64 {
    let entropy =
        |cells: &[f64]| cells.iter().filter(|&&count| count > 0.0).map(|count| count * count.ln()).sum::<f64>();
    2.0 * (entropy(&[a, b, c, d]) - entropy(&[a + b, c + d]) - entropy(&[a + c, b + d]) + entropy(&[a + b + c + d]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn common_units_get_mutual_information() {
        let (likelihood, measure) = association(4000.0, 10_000.0, 10_000.0, 100_000.0);
        assert_eq!((rounded(likelihood), measure), (2.0, "mi"));
    }

    #[test]
    fn a_rare_unit_gets_a_signed_log_likelihood() {
        // By hand: 2 Σ observed × ln(observed / expected) over the cells 0, 10, 50 and 40.
        let (likelihood, measure) = association(0.0, 10.0, 50.0, 100.0);
        assert_eq!((rounded(likelihood), measure), (-14.98, "ll"));
    }
}
