//! The chance of a state given the two before it, interpolated with ever coarser contexts.

use itertools::Itertools;
use ngrammar::internal::tagger::Tag;
use rustc_hash::FxHashMap;

use super::{cost, interpolate, normalized};

/// Chosen on the development part of the English treebank.
const SMOOTHING: f64 = 5.0;
const LEAST_CONTEXT_COUNT: f64 = 4.0;

pub(super) struct Transitions {
    pub priors: Vec<f64>,
    /// For each pair of states, the offset of its row in `costs`.
    pub rows: Vec<u8>,
    pub costs: Vec<u8>,
}

/// How often each outcome followed each context.
struct Counts {
    outcomes: usize,
    rows: FxHashMap<(usize, usize), Vec<f64>>,
}

impl Counts {
    fn add(&mut self, context: (usize, usize), outcome: usize) {
        self.rows.entry(context).or_insert_with(|| vec![0.0; self.outcomes])[outcome] += 1.0;
    }

    fn smooth(&self, context: (usize, usize), prior: Vec<f64>) -> Vec<f64> {
        self.rows.get(&context).map(|counts| interpolate(counts, &prior, SMOOTHING)).unwrap_or(prior)
    }
}

pub(super) fn estimate(paths: &[Vec<usize>], tags: &[Tag]) -> Transitions {
    let size = tags.len();
    let tag = |state: usize| usize::from(tags[state]);
    let [mut tag_pairs, mut tag_triples, mut pairs, mut mixed_triples, mut triples] =
        std::array::from_fn(|_| Counts { outcomes: size, rows: FxHashMap::default() });
    let mut totals = vec![1.0; size];
    for (first, second, third) in
        paths.iter().flat_map(|path| [0, 0].iter().chain(path).chain(&[0]).copied().tuple_windows())
    {
        totals[third] += 1.0;
        tag_pairs.add((0, tag(second)), tag(third));
        tag_triples.add((tag(first), tag(second)), tag(third));
        pairs.add((0, second), third);
        mixed_triples.add((tag(first), second), third);
        triples.add((first, second), third);
    }
    let priors = normalized(totals);
    let mut tag_priors = vec![0.0; size];
    (0..size).for_each(|state| tag_priors[tag(state)] += priors[state]);

    let (mut rows, mut costs, mut offsets) = (Vec::new(), Vec::new(), FxHashMap::default());
    for (first, second) in (0..size).cartesian_product(0..size) {
        let after_tag = tag_pairs.smooth((0, tag(second)), tag_priors.clone());
        let after_tags = tag_triples.smooth((tag(first), tag(second)), after_tag.clone());
        let spread = (0..size).map(|state| after_tag[tag(state)] * priors[state] / tag_priors[tag(state)]).collect();
        let after_state = pairs.smooth((0, second), spread);
        // What the nearer state says, corrected by what the farther tag adds to the nearer tag.
        let joined =
            (0..size).map(|state| after_state[state] * after_tags[tag(state)] / after_tag[tag(state)]).collect();
        let mut row = mixed_triples.smooth((tag(first), second), normalized(joined));
        if triples.rows.get(&(first, second)) != mixed_triples.rows.get(&(tag(first), second)) {
            row = triples.smooth((first, second), row);
        }
        // Rows for contexts that were hardly seen would be most of the file.
        let seen = mixed_triples.rows.get(&(tag(first), second)).map_or(0.0, |counts| counts.iter().sum());
        let row = if seen < LEAST_CONTEXT_COUNT { after_state } else { row };
        let offset = *offsets.entry(row.into_iter().map(cost).collect_vec()).or_insert_with_key(|row| {
            costs.extend(row);
            costs.len() - size
        });
        rows.extend((offset as u32).to_le_bytes());
    }
    Transitions { priors, rows, costs }
}
