//! Trees laid out for speed. A walk down one tree waits on each step and guesses each branch wrong half the time, so
//! several trees are walked side by side, without branches, for as many steps as the deepest needs.

use super::confidence::{CategorySet, Node, Tree};
use crate::edit::{CATEGORIES, Features, category_of};

const LANES: usize = 6;

/// Asks both kinds of question, one of which always answers no. A leaf answers no to both and leads to itself.
#[derive(Clone, Copy)]
struct Step {
    threshold: f32,
    children: u32,
    set: u32,
    feature: u8,
}

#[derive(Default)]
pub(super) struct Packed {
    steps: Vec<Step>,
    /// What each step adds, if it is a leaf.
    values: Vec<f32>,
    sets: Vec<CategorySet>,
    /// The roots of some trees, and their greatest depth.
    groups: Vec<([u32; LANES], usize)>,
}

impl Packed {
    /// In each tree, a child must come after its parent.
    pub(super) fn new(trees: &[Tree]) -> Self {
        // The first step is a leaf that adds nothing, for the spare lanes, and the first set is empty.
        let leaf = |at: usize| Step { threshold: f32::INFINITY, children: at as u32, set: 0, feature: 0 };
        let mut packed =
            Self { steps: vec![leaf(0)], values: vec![0.0], sets: vec![CategorySet::default()], groups: Vec::new() };
        for group in trees.chunks(LANES) {
            let (mut roots, mut deepest) = ([0; LANES], 0);
            for (root, tree) in roots.iter_mut().zip(group) {
                let (first, first_set) = (packed.steps.len(), packed.sets.len() as u32);
                let mut depths = vec![0; tree.nodes.len()];
                *root = first as u32;
                packed.sets.extend(&tree.sets);
                for (at, node) in tree.nodes.iter().enumerate() {
                    let (step, value) = match *node {
                        Node::Leaf(value) => (leaf(first + at), value),
                        Node::Above { feature, threshold, children } => {
                            (Step { feature, threshold, ..leaf(first + usize::from(children)) }, 0.0)
                        }
                        Node::Among { feature, set, children } => (
                            Step { feature, set: first_set + u32::from(set), ..leaf(first + usize::from(children)) },
                            0.0,
                        ),
                    };
                    let child = step.children as usize - first;
                    if child != at {
                        (depths[child], depths[child + 1]) = (depths[at] + 1, depths[at] + 1);
                        deepest = deepest.max(depths[child]);
                    }
                    packed.steps.push(step);
                    packed.values.push(value);
                }
            }
            packed.groups.push((roots, deepest));
        }
        packed
    }

    pub(super) fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    pub(super) fn sum(&self, features: &Features) -> f32 {
        let categories = features.0.map(|value| category_of(value) as u16);
        let mut sum = 0.0;
        for &(mut lanes, depth) in &self.groups {
            for _ in 0..depth {
                for at in &mut lanes {
                    let step = self.steps[*at as usize];
                    let value = features.0[usize::from(step.feature)];
                    let category = usize::from(categories[usize::from(step.feature)]) % CATEGORIES;
                    let is_among = (self.sets[step.set as usize][category / 64] >> (category % 64)) as u32 & 1;
                    *at = step.children + (u32::from(value > step.threshold) | is_among);
                }
            }
            sum += lanes.iter().map(|&at| self.values[at as usize]).sum::<f32>();
        }
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packed_trees_give_what_each_gives_alone() {
        let mut set = CategorySet::default();
        set[1] = 1 << 6;
        let nodes = vec![
            Node::Above { feature: 1, threshold: 2.0, children: 1 },
            Node::Leaf(0.5),
            Node::Among { feature: 0, set: 0, children: 3 },
            Node::Leaf(-1.0),
            Node::Leaf(4.0),
        ];
        let trees = vec![Tree { nodes, sets: vec![set] }; LANES + 1];
        for (category, amount, each) in [(70.0, 2.0, 0.5), (70.0, 3.0, 4.0), (6.0, 3.0, -1.0)] {
            let mut features = Features::default();
            (features.0[0], features.0[1]) = (category, amount);
            assert_eq!((trees[0].value(&features), Packed::new(&trees).sum(&features)), (each, each * 7.0));
        }
    }
}
