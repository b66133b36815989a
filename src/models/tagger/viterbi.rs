//! Beam Viterbi decoding, with a runner-up for each token.

use super::{BOUNDARY, COST_PER_BIT, Candidate, Tag, Tagger};

/// Paths this much dearer than the best are dropped.
const BEAM: i32 = 11 * COST_PER_BIT as i32;

/// The tagger's verdict on one token.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Tagged {
    /// The tag on the best path.
    pub tag: Tag,
    /// The next best tag between the same neighbours, and by how many bits it lost. A model of correct text explains
    /// an error away by choosing another tag, so the tag that the writer meant is often this one.
    pub runner_up: Option<(Tag, f32)>,
    pub(crate) state: u8,
}

/// Working memory, kept between sentences to save allocation.
#[derive(Default)]
pub struct Lattice {
    nodes: Vec<Node>,
}

#[derive(Clone, Copy)]
struct Node {
    previous: u8,
    state: u8,
    cost: i32,
    parent: u32,
}

impl Tagger {
    /// Tags a sentence, given each token's [`Tagger::candidates`].
    pub fn decode(&self, tokens: &[&[Candidate]], lattice: &mut Lattice) -> Vec<Tagged> {
        let transitions: &[u8] = &self.transitions;
        let step = |first: u8, second: u8, third: u8| {
            let row = self.rows[usize::from(first) * self.states.len() + usize::from(second)];
            i32::from(transitions[row as usize + usize::from(third)])
        };
        let nodes = &mut lattice.nodes;
        nodes.clear();
        nodes.push(Node { previous: BOUNDARY, state: BOUNDARY, cost: 0, parent: 0 });
        let (mut column, mut best) = (0..1, 0);
        for candidates in tokens {
            let limit = std::mem::replace(&mut best, i32::MAX).saturating_add(BEAM);
            for candidate in *candidates {
                let first = nodes.len();
                for parent in column.clone() {
                    let from = nodes[parent];
                    if from.cost > limit {
                        continue;
                    }
                    let cost =
                        from.cost.saturating_add(step(from.previous, from.state, candidate.state) + candidate.cost);
                    let node = Node { previous: from.state, state: candidate.state, cost, parent: parent as u32 };
                    best = best.min(cost);
                    // A column is grouped by state, so the paths that merge here arrive one after another.
                    match nodes[first..].last_mut().filter(|last| last.previous == from.state) {
                        Some(last) if cost < last.cost => *last = node,
                        Some(_) => {}
                        None => nodes.push(node),
                    }
                }
            }
            column = column.end..nodes.len();
        }
        let ended = |&index: &usize| {
            nodes[index].cost.saturating_add(step(nodes[index].previous, nodes[index].state, BOUNDARY))
        };
        let mut at = column.min_by_key(ended).unwrap_or(0);
        let mut path = vec![BOUNDARY; tokens.len() + 4];
        for state in path[2..tokens.len() + 2].iter_mut().rev() {
            *state = nodes[at].state;
            at = nodes[at].parent as usize;
        }
        let verdict = |(around, candidates): (&[u8], &&[Candidate])| {
            let (state, tag) = (around[2], self.tag_of(around[2]));
            let cost = |other: &Candidate| {
                let onward = if around[3] == BOUNDARY { 0 } else { step(other.state, around[3], around[4]) };
                other.cost + step(around[0], around[1], other.state) + step(around[1], other.state, around[3]) + onward
            };
            let rivals = candidates.iter().filter(|other| self.tag_of(other.state) != tag);
            let runner_up = rivals.map(|other| (cost(other), other.state)).min().map(|(dearer, other)| {
                let own = candidates.iter().find(|own| own.state == state).map_or(dearer, cost);
                (self.tag_of(other), (dearer - own) as f32 / COST_PER_BIT)
            });
            Tagged { tag, runner_up, state }
        };
        path.windows(5).zip(tokens).map(verdict).collect()
    }
}
