//! Grows one set's grammar, a diameter at a time, while the environments are significant.

use std::collections::BTreeMap;

use itertools::Itertools;
use ngrammar::internal::ruleset::{Environment, MOST_MEMBERS, Surroundings};
use rustc_hash::FxHashMap;

use crate::tables::g_squared;

const SIGNIFICANCE: f64 = 0.95;
/// G² at that level, with one degree of freedom.
const CRITICAL_G_SQUARED: f64 = 3.84;
/// With a smaller expected count in any cell, G² is unreliable and Fisher's test is used.
const LEAST_EXPECTED: f64 = 5.0;
/// A set is of use only if each of two members has an environment where it has this share.
const DISCRIMINATING_SHARE: f64 = 0.75;

pub type Tally = [u32; MOST_MEMBERS];

/// A member's contexts, of which each stands for `weight` uses.
pub struct Uses {
    pub contexts: Vec<Surroundings>,
    pub weight: u32,
}

struct Row {
    tally: Tally,
    /// How much it adds to the environment that it grew from.
    worth: f64,
    parent: Option<Environment>,
}

/// The `most` best environments with those that they grew from, or none if the members cannot be told apart.
pub fn grow(members: &[&Uses], most: usize) -> BTreeMap<Environment, Tally> {
    let whole: Tally =
        std::array::from_fn(|member| members.get(member).map_or(0, |uses| uses.contexts.len() as u32 * uses.weight));
    let mut live = members
        .iter()
        .enumerate()
        .flat_map(|(member, uses)| uses.contexts.iter().map(move |&context| (context, member as u8)))
        .collect_vec();
    let mut rows: FxHashMap<Environment, Row> = FxHashMap::default();
    let mut smaller: &[[usize; 2]] = &[];
    for shapes in Environment::SHAPES {
        for &shape in shapes {
            let mut tallies: FxHashMap<Environment, (Tally, Surroundings)> = FxHashMap::default();
            for &(context, member) in &live {
                tallies.entry(Environment::new(&context, shape)).or_insert((Tally::default(), context)).0
                    [usize::from(member)] += members[usize::from(member)].weight;
            }
            for (environment, (tally, context)) in
                tallies.into_iter().filter(|(_, (tally, _))| passes_laplace_bound(tally))
            {
                let parents = smaller
                    .iter()
                    .map(|&shape| Environment::new(&context, shape))
                    .filter_map(|parent| Some((Some(parent), rows.get(&parent)?.tally)));
                let parents = parents.chain(smaller.is_empty().then_some((None, whole)));
                let least = parents
                    .map(|(parent, within)| (difference(&tally, &within), parent))
                    .min_by(|a, b| a.0.total_cmp(&b.0));
                if let Some((worth, parent)) = least.filter(|(worth, _)| *worth > 0.0) {
                    rows.insert(environment, Row { tally, worth, parent });
                }
            }
        }
        live.retain(|(context, _)| shapes.iter().any(|&shape| rows.contains_key(&Environment::new(context, shape))));
        smaller = shapes;
    }
    let mut kept = BTreeMap::new();
    for (&best, _) in rows.iter().sorted_by(|a, b| b.1.worth.total_cmp(&a.1.worth).then(a.0.cmp(b.0))).take(most) {
        kept.extend(
            std::iter::successors(Some(best), |environment| rows[environment].parent)
                .map(|environment| (environment, rows[&environment].tally)),
        );
    }
    let wins =
        |member: usize| kept.values().any(|tally| f64::from(tally[member]) >= DISCRIMINATING_SHARE * total(tally));
    if (0..members.len()).filter(|&member| wins(member)).count() < 2 { BTreeMap::new() } else { kept }
}

fn total(tally: &Tally) -> f64 {
    tally.iter().copied().map(f64::from).sum()
}

/// With fewer uses, even a unanimous environment could not reach the significance level.
fn passes_laplace_bound(tally: &Tally) -> bool {
    total(tally) >= (1.0 / (1.0 - SIGNIFICANCE) - 2.0).round()
}

/// The greatest G² among the members whose share differs significantly from that in the rest of `within`, or 0.
fn difference(tally: &Tally, within: &Tally) -> f64 {
    let of_member = |(&inside, &all): (&u32, &u32)| {
        let (inside, all) = (f64::from(inside), f64::from(all));
        let table = [inside, total(tally) - inside, all - inside, total(within) - total(tally) - (all - inside)];
        let least_expected =
            total(tally).min(total(within) - total(tally)) * all.min(total(within) - all) / total(within);
        let statistic = g_squared(table);
        let is_significant =
            statistic >= CRITICAL_G_SQUARED && (least_expected >= LEAST_EXPECTED || fisher(table) < 1.0 - SIGNIFICANCE);
        if is_significant { statistic } else { 0.0 }
    };
    tally.iter().zip(within).map(of_member).fold(0.0, f64::max)
}

/// Fisher's exact test: the chance of a table at least this lopsided, in the direction that it leans.
fn fisher([a, b, c, d]: [f64; 4]) -> f64 {
    let [mut a, mut b, mut c, mut d] = if a * d < b * c { [a, b, c, d] } else { [b, a, d, c] };
    let log_factorials = |numbers: &[f64]| numbers.iter().map(|number| libm::lgamma(number + 1.0)).sum::<f64>();
    let mut chance =
        (log_factorials(&[a + b, c + d, a + c, b + d]) - log_factorials(&[a, b, c, d, a + b + c + d])).exp();
    let mut sum = chance;
    while a > 0.0 && d > 0.0 && chance > sum * 1e-6 {
        chance *= a * d / ((b + 1.0) * (c + 1.0));
        (a, b, c, d) = (a - 1.0, b + 1.0, c + 1.0, d - 1.0);
        sum += chance;
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fisher_gives_the_tea_tasters_chance() {
        assert!((fisher([3.0, 1.0, 1.0, 3.0]) - 17.0 / 70.0).abs() < 1e-9);
    }

    #[test]
    fn a_smaller_sample_with_the_same_lean_adds_nothing() {
        assert_eq!(difference(&[47, 1, 0, 0], &[1105, 5, 0, 0]), 0.0);
        assert!(difference(&[20, 5, 0, 0], &[1105, 5, 0, 0]) > 0.0);
    }

    #[test]
    fn the_diameter_grows_only_while_it_tells_the_members_apart() {
        let uses = |left: u8, count: usize| Uses {
            contexts: (0..count).map(|n| [[left, 9, 9], [(n % 2) as u8, 9, 9]]).collect(),
            weight: 1,
        };
        let grammar = grow(&[&uses(2, 60), &uses(3, 40)], 100);
        assert_eq!(grammar.into_values().collect_vec(), [[60, 0, 0, 0], [0, 40, 0, 0]]);
        assert!(grow(&[&uses(2, 60), &uses(2, 40)], 100).is_empty());
        assert!(grow(&[&uses(2, 60), &uses(3, 17)], 100).is_empty());
    }
}
