//! Gradient boosting of small trees on histograms, for the logistic loss.
//!
//! It is written here because the model needs what no light crate offers together: splits on sets of categories,
//! soft labels, a start from an earlier model, and the same bytes on every run.

use itertools::Itertools;
use ngrammar::internal::decide::{CategorySet, Node, Tree};
use ngrammar::internal::edit::{CATEGORIES, Feature, Features, Scale, category_of};
use ngrammar::internal::nn::logistic;
use rayon::prelude::*;

const FEATURES: usize = Feature::ALL.len();
const AMOUNT_BINS: usize = 64;
/// The rarest categories share the last bin, which is never asked about.
const OTHER_BIN: u8 = u8::MAX;
/// A fixed number of parts keeps the sums the same on any number of cores.
const PARTS: usize = 4;

pub struct Settings {
    pub trees: usize,
    pub leaves: usize,
    /// The checker's time for a tree grows with this.
    pub depth: usize,
    pub rate: f32,
    /// Pulls a leaf towards zero, as this much evidence for no change would.
    pub shrinkage: f32,
    /// The least evidence, as a sum of second derivatives, in a leaf and in a category that is asked about.
    pub least_evidence: f32,
    /// The trees may ask about the network's log-odds.
    pub sees_network: bool,
}

pub type Bins = [u8; FEATURES];

pub struct Row {
    pub bins: Bins,
    pub label: f32,
    pub weight: f32,
    /// The log-odds so far.
    pub sum: f32,
}

/// For each feature, the upper edge of each bin, or the category of each bin.
pub struct Binning {
    edges: Vec<Vec<f32>>,
    bins_of_categories: Vec<[u8; CATEGORIES]>,
}

impl Binning {
    pub fn new(sample: &[&Features]) -> Self {
        let edges = |(feature, (_, scale)): (usize, &(&str, Scale))| {
            let values = sample.iter().map(|features| features.0[feature]);
            if *scale != Scale::Amount {
                let by_count = values
                    .map(category_of)
                    .counts()
                    .into_iter()
                    .sorted_by_key(|&(category, count)| (usize::MAX - count, category));
                return by_count.take(OTHER_BIN.into()).map(|(category, _)| category as f32).collect();
            }
            let mut sorted = values.sorted_by(f32::total_cmp).collect_vec();
            // One value, often the missing one, can fill most rows, and must not take most of the bins.
            let runs = sorted.iter().copied().dedup_with_count().collect_vec();
            let most = runs.iter().map(|(count, _)| *count).max().unwrap_or(0);
            let cap = ((sorted.len() - most) / AMOUNT_BINS * 2).max(1);
            sorted = runs.into_iter().flat_map(|(count, value)| std::iter::repeat_n(value, count.min(cap))).collect();
            sorted.iter().copied().step_by(sorted.len().div_ceil(AMOUNT_BINS).max(1)).dedup().collect()
        };
        let edges: Vec<Vec<f32>> = Feature::ALL.iter().enumerate().map(edges).collect();
        let bins = |edges: &Vec<f32>| {
            std::array::from_fn(|category| {
                edges.iter().position(|&edge| edge == category as f32).map_or(OTHER_BIN, |bin| bin as u8)
            })
        };
        Self { bins_of_categories: edges.iter().map(bins).collect(), edges }
    }

    pub fn bins(&self, features: &Features) -> Bins {
        std::array::from_fn(|feature| match Feature::ALL[feature].1 {
            Scale::Amount => self.edges[feature].partition_point(|&edge| edge < features.0[feature]) as u8,
            _ => self.bins_of_categories[feature][category_of(features.0[feature])],
        })
    }

    /// The tree as the checker reads it.
    pub fn export(&self, tree: &BinTree) -> Tree {
        let mut sets = Vec::new();
        let node = |node: &BinNode| match *node {
            BinNode::Leaf(value) => Node::Leaf(value),
            BinNode::Split { feature, ref yes, children } => {
                let (edges, children) = (&self.edges[feature], children as u16);
                if Feature::ALL[feature].1 == Scale::Amount {
                    let last_no = yes.iter().position(|&yes| yes).unwrap_or(1) - 1;
                    return Node::Above { feature: feature as u8, threshold: edges[last_no], children };
                }
                let mut set = CategorySet::default();
                let categories =
                    edges.iter().zip(yes.iter()).filter(|(_, yes)| **yes).map(|(&category, _)| category as usize);
                categories.for_each(|category| set[category / 64] |= 1 << (category % 64));
                sets.push(set);
                Node::Among { feature: feature as u8, set: sets.len() as u16 - 1, children }
            }
        };
        Tree { nodes: tree.0.iter().map(node).collect(), sets }
    }
}

enum BinNode {
    Leaf(f32),
    Split { feature: usize, yes: Box<[bool; 256]>, children: usize },
}

pub struct BinTree(Vec<BinNode>);

impl BinTree {
    pub fn constant(value: f32) -> Self {
        Self(vec![BinNode::Leaf(value)])
    }

    pub fn value(&self, bins: &Bins) -> f32 {
        let mut at = 0;
        loop {
            match &self.0[at] {
                BinNode::Leaf(value) => return *value,
                BinNode::Split { feature, yes, children } => {
                    at = children + usize::from(yes[usize::from(bins[*feature])])
                }
            }
        }
    }
}

/// What the trees add together.
pub fn sum(trees: &[BinTree], bins: &Bins) -> f32 {
    trees.iter().map(|tree| tree.value(bins)).sum()
}

/// Adds trees that correct the rows' sums, and updates those.
pub fn boost(rows: &mut [Row], settings: &Settings, seed: u64, mut tick: impl FnMut()) -> Vec<BinTree> {
    let mut random = fastrand::Rng::with_seed(seed);
    let grow_one = |_| {
        // A row that is already right says little, so it is drawn seldom and weighted up.
        let draw = |row: &Row| {
            let chance = logistic(row.sum);
            let (slope, curve) = (row.label - chance, chance * (1.0 - chance));
            let kept = (row.weight * (slope.abs() + curve) * 8.0).min(0.6);
            (random.f32() < kept).then(|| (row.bins, Sums(slope * row.weight / kept, curve * row.weight / kept)))
        };
        let sample = rows.iter().filter_map(draw).collect();
        let is_asked = |&feature: &usize| match feature {
            _ if feature == Feature::Network as usize => settings.sees_network,
            _ => feature == Feature::Rule as usize || !settings.sees_network || random.f32() < 0.6,
        };
        let features = (0..FEATURES).filter(is_asked).collect_vec();
        let tree = grow(sample, &features, settings);
        rows.par_iter_mut().for_each(|row| row.sum += tree.value(&row.bins));
        tick();
        tree
    };
    (0..settings.trees).map(grow_one).collect()
}

/// The first and second derivatives of the likelihood.
#[derive(Clone, Copy, Default)]
struct Sums(f32, f32);

impl Sums {
    fn plus(self, other: Self, sign: f32) -> Self {
        Self(self.0 + sign * other.0, self.1 + sign * other.1)
    }
}

type Histogram = Vec<[Sums; 256]>;

fn histogram(rows: &[(Bins, Sums)], features: &[usize]) -> Histogram {
    let part = |rows: &[(Bins, Sums)]| {
        let mut histogram = vec![[Sums::default(); 256]; features.len()];
        for (bins, sums) in rows {
            for (cells, &feature) in histogram.iter_mut().zip(features) {
                let cell = &mut cells[usize::from(bins[feature])];
                *cell = cell.plus(*sums, 1.0);
            }
        }
        histogram
    };
    let parts: Vec<_> = rows.par_chunks(rows.len().div_ceil(PARTS).max(4096)).map(part).collect();
    parts.into_iter().reduce(|sum, part| combine(sum, &part, 1.0)).unwrap_or_else(|| part(&[]))
}

fn combine(mut sum: Histogram, other: &Histogram, sign: f32) -> Histogram {
    sum.as_flattened_mut()
        .iter_mut()
        .zip(other.as_flattened())
        .for_each(|(cell, other)| *cell = cell.plus(*other, sign));
    sum
}

struct Leaf {
    node: usize,
    depth: usize,
    rows: Vec<(Bins, Sums)>,
    histogram: Histogram,
    /// Its gain, its feature and the bins that answer yes.
    split: Option<(f32, usize, Box<[bool; 256]>)>,
}

/// Splits the leaf that gains most, again and again.
fn grow(rows: Vec<(Bins, Sums)>, features: &[usize], settings: &Settings) -> BinTree {
    let leaf = |node, depth, rows, histogram: Histogram| {
        let split = (depth < settings.depth).then(|| best_split(&histogram, features, settings)).flatten();
        Leaf { node, depth, rows, histogram, split }
    };
    let root = histogram(&rows, features);
    let (mut nodes, mut leaves) = (vec![BinNode::Leaf(0.0)], vec![leaf(0, 0, rows, root)]);
    while leaves.len() < settings.leaves {
        let gains = leaves.iter().enumerate().filter_map(|(index, leaf)| Some((index, leaf.split.as_ref()?.0)));
        let Some((index, _)) = gains.max_by(|a, b| a.1.total_cmp(&b.1)) else { break };
        let Leaf { node, depth, rows, histogram: whole, split: Some((_, feature, yes)) } = leaves.swap_remove(index)
        else {
            break;
        };
        let (yes_rows, no_rows): (Vec<_>, Vec<_>) =
            rows.into_iter().partition(|(bins, _)| yes[usize::from(bins[feature])]);
        let yes_is_smaller = yes_rows.len() < no_rows.len();
        let smaller = histogram(if yes_is_smaller { &yes_rows } else { &no_rows }, features);
        let larger = combine(whole, &smaller, -1.0);
        let (no_histogram, yes_histogram) = if yes_is_smaller { (larger, smaller) } else { (smaller, larger) };
        let children = nodes.len();
        nodes[node] = BinNode::Split { feature, yes, children };
        nodes.extend([BinNode::Leaf(0.0), BinNode::Leaf(0.0)]);
        leaves.extend([
            leaf(children, depth + 1, no_rows, no_histogram),
            leaf(children + 1, depth + 1, yes_rows, yes_histogram),
        ]);
    }
    for Leaf { node, histogram, .. } in leaves {
        let Sums(slope, curve) = total(&histogram[0]);
        let value = settings.rate * (slope / (curve + settings.shrinkage)).clamp(-3.0, 3.0);
        nodes[node] = BinNode::Leaf((value * 1e4).round() / 1e4);
    }
    BinTree(nodes)
}

fn total(cells: &[Sums]) -> Sums {
    cells.iter().fold(Sums::default(), |sum, cell| sum.plus(*cell, 1.0))
}

fn best_split(
    histogram: &Histogram,
    features: &[usize],
    settings: &Settings,
) -> Option<(f32, usize, Box<[bool; 256]>)> {
    let worth = |Sums(slope, curve): Sums| slope * slope / (curve + settings.shrinkage);
    let mut best = (0.0, 0, Vec::new());
    for (cells, &feature) in histogram.iter().zip(features) {
        let whole = total(cells);
        // The bins in the order in which they join the yes side.
        let orders = if Feature::ALL[feature].1 == Scale::Amount {
            vec![(1..=AMOUNT_BINS + 1).rev().collect_vec()]
        } else {
            let mean = whole.0 / (whole.1 + settings.shrinkage);
            let lean =
                |bin: usize| (cells[bin].0 - mean * cells[bin].1) / (cells[bin].1 + 2.0 * settings.least_evidence);
            let known = (0..usize::from(OTHER_BIN)).filter(|&bin| cells[bin].1 >= settings.least_evidence);
            let rising = known.sorted_by(|&a, &b| lean(a).total_cmp(&lean(b))).collect_vec();
            vec![rising.iter().rev().copied().take(24).collect(), rising.into_iter().take(24).collect()]
        };
        for order in orders {
            let mut yes = Sums::default();
            for (taken, &bin) in order.iter().enumerate() {
                yes = yes.plus(cells[bin], 1.0);
                let no = whole.plus(yes, -1.0);
                // Choosing among many categories finds some gain by chance alone.
                let chance_gain = if Feature::ALL[feature].1 == Scale::Amount { 0.0 } else { (taken + 1) as f32 * 2.0 };
                let gain = worth(yes) + worth(no) - worth(whole) - chance_gain;
                if gain > best.0 && yes.1.min(no.1) >= settings.least_evidence {
                    best = (gain, feature, order[..=taken].to_vec());
                }
            }
        }
    }
    let (gain, feature, bins) = best;
    let is_amount = Feature::ALL[feature].1 == Scale::Amount;
    let lowest = *bins.last()?;
    Some((
        gain,
        feature,
        Box::new(std::array::from_fn(|bin| if is_amount { bin >= lowest } else { bins.contains(&bin) })),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exported_trees_recover_the_rates_of_an_amount_within_a_category() {
        let case = |number: usize| {
            let (mut features, gain, rule) = (Features::default(), (number % 10) as f32, (number / 10 % 3) as f32);
            (features.0[Feature::WordGain as usize], features.0[Feature::Rule as usize]) = (gain, rule);
            (features, if gain > 6.0 && rule == 1.0 { 0.8 } else { 0.1 })
        };
        let cases = (0..6000).map(case).collect_vec();
        let binning = Binning::new(&cases.iter().map(|(features, _)| features).collect_vec());
        let mut rows = cases
            .iter()
            .map(|(features, label)| Row { bins: binning.bins(features), label: *label, weight: 1.0, sum: 0.0 })
            .collect_vec();
        let settings = Settings {
            trees: 60,
            leaves: 4,
            depth: 3,
            rate: 0.3,
            shrinkage: 1.0,
            least_evidence: 1.0,
            sees_network: false,
        };
        let trees = boost(&mut rows, &settings, 1, || ()).iter().map(|tree| binning.export(tree)).collect_vec();
        for (features, rate) in &cases[..30] {
            let chance = logistic(trees.iter().map(|tree| tree.value(features)).sum());
            assert!((chance - rate).abs() < 0.03, "{chance} for {rate}");
        }
    }
}
