//! The forms of a verb share their chance. "He go" is surely wrong, though neither "goes" nor "went" is sure.

/// Rivals were weighed apart, so their sum can overshoot.
const SUREST_POOL: f32 = 0.85;

/// Gives the likeliest edit of each pool the sum of its confidences. `pools` has the pool of each edit that is in one.
pub fn pool(pools: &[Option<usize>], confidences: &mut [f32]) {
    for (first, own) in pools.iter().enumerate().filter(|(at, own)| own.is_some() && !pools[..*at].contains(own)) {
        let members = || (first..pools.len()).filter(|&at| pools[at] == *own);
        let sum: f32 = members().map(|at| confidences[at]).sum();
        let best = members().max_by(|&a, &b| confidences[a].total_cmp(&confidences[b])).unwrap_or(first);
        confidences[best] = confidences[best].max(sum.min(SUREST_POOL));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_likeliest_of_a_pool_gains() {
        let mut confidences = [0.25, 0.5, 0.5, 0.125, 0.9, 0.75];
        super::pool(&[Some(1), None, Some(1), Some(2), Some(7), Some(7)], &mut confidences);
        assert_eq!(confidences, [0.25, 0.5, 0.75, 0.125, 0.9, 0.75]);
    }
}
