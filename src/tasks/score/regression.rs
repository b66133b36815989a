//! Fits a formula to graded essays, and says how well it would do on new ones.

use itertools::{Itertools, izip};
use serde::Serialize;

use super::essay::Essay;
use super::formula::{Formula, Scale, Term};
use super::measure::MEASURES;
use crate::base::{Error, Result, rounded};

const FEWEST_ESSAYS: usize = 20;
const FOLDS: usize = 10;
/// Shrinks the weights as this many essays with no trend would, which keeps a small class from fitting noise.
const SHRINKAGE: f64 = 20.0;
/// The share of the essays at each end of a measure that all earn the same.
const TAIL: f64 = 0.02;
const SWEEPS: usize = 200;

/// How scores compare with the teachers' grades.
#[derive(Serialize)]
pub struct Agreement {
    pub correlation: f64,
    /// Quadratic weighted kappa, on unrounded scores.
    pub kappa: f64,
    pub mean_error: f64,
}

pub struct Fitted {
    pub formula: Formula,
    pub cross_validated: Agreement,
    /// Of the default formula, stretched to the same scale.
    pub standard: Agreement,
}

pub(super) fn fit(graded: &[(Essay, f64)], standard: &Formula) -> Result<Fitted> {
    if graded.len() < FEWEST_ESSAYS {
        let cause = format!("fitting needs {FEWEST_ESSAYS} graded essays, and there are {}", graded.len());
        return Err(Error::request(cause));
    }
    let grades = graded.iter().map(|&(_, grade)| grade).collect_vec();
    let (min, max) = grades.iter().copied().minmax().into_option().unwrap_or_default();
    if min >= max {
        return Err(Error::request("every essay has the same grade, so there is nothing to fit"));
    }
    let scale = Scale { min, max };
    let without = |fold: usize| {
        let kept = graded.iter().enumerate().filter(|(index, _)| index % FOLDS != fold).map(|(_, it)| it);
        regress(&kept.collect_vec(), standard, scale)
    };
    let folds = (0..FOLDS).map(without).collect_vec();
    let held_out = graded.iter().zip(folds.iter().cycle()).map(|((essay, _), formula)| super::capped(formula, essay));
    let stretched = graded.iter().map(|(essay, _)| scale.at((super::capped(standard, essay) - 1.0) / 4.0));
    Ok(Fitted {
        formula: regress(&graded.iter().collect_vec(), standard, scale),
        cross_validated: agreement(&held_out.collect_vec(), &grades),
        standard: agreement(&stretched.collect_vec(), &grades),
    })
}

/// Ridge regression by coordinate descent. No weight is negative, so following the advice never lowers a score.
fn regress(graded: &[&(Essay, f64)], standard: &Formula, scale: Scale) -> Formula {
    let anchored = |(index, usual): (usize, Term)| {
        let sorted = graded.iter().map(|(essay, _)| essay.values[index]).sorted_by(f64::total_cmp).collect_vec();
        let tail = (sorted.len() as f64 * TAIL) as usize;
        let [low, high] = [tail, sorted.len() - 1 - tail].map(|at| rounded(sorted[at], 3));
        let (worst, best) = if usual.worst < usual.best { (low, high) } else { (high, low) };
        // Counts and rates have long tails, and logarithms do not.
        Term { worst, best, points: 0.0, root: !MEASURES[index].id.ends_with("_bits") }
    };
    let mut terms = standard.terms().enumerate().map(anchored).collect_vec();
    let column = |index: usize| centred(graded.iter().map(|(essay, _)| terms[index].earned(essay.values[index])));
    let columns = (0..MEASURES.len()).map(column).collect_vec();
    let (mean_grade, mut residuals) = centred(graded.iter().map(|(_, grade)| *grade));
    for _ in 0..SWEEPS {
        for (term, (_, column)) in terms.iter_mut().zip(&columns) {
            let spread = dot(column, column);
            let penalised = (spread * (1.0 + SHRINKAGE / graded.len() as f64)).max(f64::MIN_POSITIVE);
            let points = ((dot(column, &residuals) + term.points * spread) / penalised).max(0.0);
            residuals.iter_mut().zip(column).for_each(|(residual, value)| *residual -= (points - term.points) * value);
            term.points = points;
        }
    }
    terms.iter_mut().for_each(|term| term.points = rounded(term.points, 4));
    let base = mean_grade - terms.iter().zip(&columns).map(|(term, (mean, _))| term.points * mean).sum::<f64>();
    Formula::new(&standard.language, standard.proofread, rounded(base, 4), scale, terms)
}

fn agreement(scores: &[f64], grades: &[f64]) -> Agreement {
    let [(our_mean, ours), (their_mean, theirs)] = [scores, grades].map(|it| centred(it.iter().copied()));
    let (shared, count) = (dot(&ours, &theirs), scores.len() as f64);
    let [our_spread, their_spread] = [&ours, &theirs].map(|it| dot(it, it));
    Agreement {
        correlation: rounded(shared / (our_spread * their_spread).sqrt().max(f64::MIN_POSITIVE), 3),
        kappa: rounded(2.0 * shared / (our_spread + their_spread + count * (our_mean - their_mean).powi(2)), 3),
        mean_error: rounded(izip!(scores, grades).map(|(score, grade)| (score - grade).abs()).sum::<f64>() / count, 3),
    }
}

/// The mean, and the values less the mean.
fn centred(values: impl Iterator<Item = f64>) -> (f64, Vec<f64>) {
    let values = values.collect_vec();
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    (mean, values.into_iter().map(|value| value - mean).collect())
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn kappa_punishes_a_shift_that_correlation_ignores() {
        let found = agreement(&[2.0, 3.0, 4.0], &[1.0, 2.0, 3.0]);
        assert_eq!((found.correlation, found.kappa, found.mean_error), (1.0, 0.571, 1.0));
    }
}
