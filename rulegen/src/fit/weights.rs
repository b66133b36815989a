//! Logistic regression on a few terms, with weights for all rules and corrections for each.

use itertools::Itertools;
use ngrammar::internal::nn::logistic;

const SWEEPS: usize = 40;
/// Pulls a rule's own weights towards zero, as this much evidence would.
const SHRINKAGE: f32 = 12.0;

pub struct Point {
    pub terms: Vec<f32>,
    pub rule: usize,
    pub label: f32,
    pub weight: f32,
}

pub struct Weights {
    pub shared: Vec<f32>,
    pub by_rule: Vec<Vec<f32>>,
}

impl Weights {
    /// By Newton's steps on one weight at a time.
    pub fn fit(points: &[Point], terms: usize, rules: usize) -> Self {
        let mut fitted = Self { shared: vec![0.0; terms], by_rule: vec![vec![0.0; terms]; rules] };
        let groups =
            (0..rules).map(|rule| points.iter().positions(|point| point.rule == rule).collect_vec()).collect_vec();
        let (all, mut sums) = ((0..points.len()).collect_vec(), vec![0.0; points.len()]);
        let mut step = |weights: &mut [f32], members: &[usize], shrinkage: f32| {
            for (term, weight) in weights.iter_mut().enumerate() {
                let (mut slope, mut curve) = (-shrinkage * *weight, shrinkage);
                for &at in members {
                    let (point, chance) = (&points[at], logistic(sums[at]));
                    slope += point.weight * (point.label - chance) * point.terms[term];
                    curve += point.weight * chance * (1.0 - chance) * point.terms[term].powi(2);
                }
                let change = (slope / curve).clamp(-1.0, 1.0);
                *weight += change;
                members.iter().for_each(|&at| sums[at] += change * points[at].terms[term]);
            }
        };
        for sweep in 0..2 * SWEEPS {
            step(&mut fitted.shared, &all, 0.5);
            // The shared weights settle first, or the rules' own would take up what is theirs.
            for (weights, members) in fitted.by_rule.iter_mut().zip(&groups).filter(|_| sweep >= SWEEPS) {
                step(weights, members, SHRINKAGE);
            }
        }
        fitted
    }

    pub fn log_odds(&self, point: &Point) -> f32 {
        (0..self.shared.len())
            .map(|term| point.terms[term] * (self.shared[term] + self.by_rule[point.rule][term]))
            .sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_weights_that_made_the_labels_are_found() {
        let point = |number: usize| {
            let (mut terms, rule) = (vec![0.0; 3], number % 2);
            (terms[0], terms[2]) = (1.0, (number % 9) as f32 / 2.0 - 2.0);
            Point { label: logistic(rule as f32 - 1.0 + 1.5 * terms[2]), terms, rule, weight: 20.0 }
        };
        let points = (0..900).map(point).collect_vec();
        let weights = Weights::fit(&points, 3, 2);
        assert!(points.iter().all(|point| (logistic(weights.log_odds(point)) - point.label).abs() < 0.01));
    }
}
