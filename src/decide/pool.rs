//! Rival repairs of one word share their chance. "He go" is surely wrong, though neither "goes" nor "went" is sure.

/// Rivals were weighed apart, so their sum can overshoot.
const SUREST: f32 = 0.85;
/// The proofreader's pools take in unlike repairs, so the first is less often the right one.
const SUREST_PROOFREAD: f32 = 0.78;
/// And many poor guesses do not make a good one, so they raise the first by at most this factor.
const MOST_PROOFREAD_GAIN: f32 = 1.6;

/// What the edits that share their chance have in common.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pool {
    /// Any number that tells their word from the others.
    pub place: usize,
    pub(super) is_proofread: bool,
}

/// Gives the likeliest edit of each pool the sum of its confidences. `pools` has the pool of each edit that is in one.
pub fn pool(pools: &[Option<Pool>], confidences: &mut [f32]) {
    for (first, own) in pools.iter().enumerate().filter(|(at, own)| own.is_some() && !pools[..*at].contains(own)) {
        let members = || (first..pools.len()).filter(|&at| pools[at] == *own);
        let sum: f32 = members().map(|at| confidences[at]).sum();
        let best = members().max_by(|&a, &b| confidences[a].total_cmp(&confidences[b])).unwrap_or(first);
        let surest = if own.is_some_and(|pool| pool.is_proofread) {
            SUREST_PROOFREAD.min(MOST_PROOFREAD_GAIN * confidences[best])
        } else {
            SUREST
        };
        confidences[best] = confidences[best].max(sum.min(surest));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_likeliest_of_a_pool_gains() {
        let mut confidences = [0.25, 0.5, 0.5, 0.125, 0.9, 0.75];
        let pool = |place: Option<usize>| place.map(|place| super::Pool { place, is_proofread: false });
        super::pool(&[Some(1), None, Some(1), Some(2), Some(7), Some(7)].map(pool), &mut confidences);
        assert_eq!(confidences, [0.25, 0.5, 0.75, 0.125, 0.9, 0.75]);
    }
}
