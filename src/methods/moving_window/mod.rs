//! The NTHU system: each of four modules tries the variants of a word against the n-grams that cover it.

pub(super) mod concord;
pub(super) mod determiner;
pub(super) mod noun;
pub(super) mod preposition;
pub(super) mod verb;

use crate::analysis::Analysis;
use crate::analysis::counts::Comparison;
use crate::base::Method;
use crate::edit::{Edit, Feature};
use crate::methods::Proposal;
use crate::models::ngrams::{ORDER, Stream};

/// The paper's λ: a variant this many times as common wins at once.
const WINNING_RATIO: f32 = 5.0;
/// The paper's ε: a variant less common than this loses at once. Between the two, the windows shrink by a word.
const LOSING_RATIO: f32 = 0.35;

/// The paper's back-off: the size of the windows at which the variant wins, or 0 if it does not.
fn winning_order(comparison: &Comparison) -> f32 {
    for order in (2..=ORDER).rev() {
        let ratio = (comparison.meant.sum(order) + 1.0) / (comparison.written.sum(order) + 1.0);
        if ratio > WINNING_RATIO {
            return order as f32;
        } else if ratio <= LOSING_RATIO {
            break;
        }
    }
    0.0
}

/// The windows that prefer the variant, less those that prefer the text.
fn votes(comparison: &Comparison) -> f32 {
    let windows = comparison.meant.counts.as_flattened().iter().zip(comparison.written.counts.as_flattened());
    windows.map(|(meant, written)| f32::from(meant > written) - f32::from(meant < written)).sum()
}

/// A proposal with the verdicts of the back-off and of the vote.
fn weigh<'a>(sentence: &Analysis<'a>, method: Method, edit: Edit<'a>) -> (Proposal<'a>, Comparison) {
    let words = sentence.counts.compare(Stream::Words, &edit).unwrap_or_default();
    // Where no window of three words has been seen, ask again without the modifiers.
    let is_thin = words.written.sum(3) + words.meant.sum(3) == 0.0;
    let general = is_thin.then(|| sentence.counts.compare(Stream::Heads, &edit)).flatten();
    let (order, votes) = (winning_order(general.as_ref().unwrap_or(&words)), votes(general.as_ref().unwrap_or(&words)));
    let detail = || if general.is_some() { "windows without modifiers" } else { "windows of 2 to 5 words" }.to_owned();
    let proposal = Proposal::new(method, edit, words.gain * sentence.counts.trust)
        .signal(Feature::WinningOrder, order)
        .signal(Feature::Votes, votes)
        .because(sentence, detail, &[("winning_size", order), ("votes", votes)]);
    (proposal, words)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn comparison(written: [f32; 4], meant: [f32; 4]) -> Comparison {
        let mut comparison = Comparison::default();
        (comparison.written.counts[0], comparison.meant.counts[0]) = (written, meant);
        comparison
    }

    #[test]
    fn the_windows_shrink_only_while_the_ratio_is_between_the_thresholds() {
        assert_eq!(winning_order(&comparison([900.0, 9.0, 0.0, 0.0], [100.0, 99.0, 2.0, 0.0])), 3.0);
        assert_eq!(winning_order(&comparison([9.0, 99.0, 0.0, 0.0], [900.0, 9.0, 0.0, 0.0])), 0.0);
    }

    #[test]
    fn each_window_has_one_vote() {
        assert_eq!(votes(&comparison([900.0, 9.0, 0.0, 0.0], [100.0, 99.0, 2.0, 0.0])), 1.0);
    }
}
