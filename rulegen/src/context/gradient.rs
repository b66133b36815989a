//! The loss of one batch, and its slope for every weight.

use itertools::izip;
use multiversion::multiversion;
use ngrammar::internal::gru::{EMBEDDING, GATES, STATE};
use ngrammar::internal::nn::{gate, squash};

use super::algebra::{add, dot, softmax};
use super::batch::Batch;
use super::weights::{Direction, Layout};

/// The slopes of one batch. It keeps its memory from one to the next.
#[derive(Default)]
pub struct Gradient {
    /// Those of the words' rows are zero except at `rows`.
    pub slopes: Vec<f32>,
    pub rows: Vec<usize>,
    /// In bits, summed over the slots.
    pub loss: f32,
    passes: [Pass; 2],
    joined: Vec<f32>,
    vectors: Vec<f32>,
    scores: Vec<f32>,
}

/// One direction's reading. Each list has a row for each sentence at each step.
#[derive(Default)]
struct Pass {
    inputs: Vec<f32>,
    /// The two gates and the candidate; on the way back, the slopes of their input.
    gates: Vec<f32>,
    /// What the state added to those; on the way back, its slopes.
    recurrent: Vec<f32>,
    /// Starts with the zeros before the first step.
    states: Vec<f32>,
    /// On the way back, their slopes.
    outputs: Vec<f32>,
    scratch: Vec<f32>,
}

impl Gradient {
    pub fn compute(&mut self, layout: &Layout, weights: &[f32], batch: &Batch) {
        self.slopes.resize(layout.len(), 0.0);
        self.slopes[..layout.dense()].fill(0.0);
        self.rows.drain(..).for_each(|row| self.slopes[layout.words.row(row)].fill(0.0));
        for (side, pass) in self.passes.iter_mut().enumerate() {
            pass.inputs.clear();
            for (word, tag) in batch.inputs(side) {
                let start = pass.inputs.len();
                pass.inputs.extend(&weights[layout.words.row(word)]);
                add(&mut pass.inputs[start..], &weights[layout.tags.row(tag)], 1.0);
            }
            forward(pass, layout.directions[side], weights, batch.size);
        }
        slots(self, layout, weights, batch);
        for (side, pass) in self.passes.iter_mut().enumerate() {
            backward(pass, layout.directions[side], weights, batch.size, &mut self.slopes);
            for ((word, tag), slopes) in batch.inputs(side).zip(pass.scratch.chunks(EMBEDDING)) {
                add(&mut self.slopes[layout.words.row(word)], slopes, 1.0);
                add(&mut self.slopes[layout.tags.row(tag)], slopes, 1.0);
                self.rows.push(word);
            }
        }
        self.rows.sort_unstable();
        self.rows.dedup();
    }
}

#[multiversion(targets = "simd")]
fn forward(pass: &mut Pass, direction: Direction, weights: &[f32], size: usize) {
    direction.input.forward(weights, &pass.inputs, &mut pass.gates);
    pass.recurrent.clear();
    pass.states.clear();
    pass.states.resize(size * STATE + pass.gates.len() / 3, 0.0);
    for (step, gates) in pass.gates.chunks_mut(size * GATES).enumerate() {
        let (before, after) = pass.states[step * size * STATE..].split_at_mut(size * STATE);
        direction.recurrent.forward(weights, before, &mut pass.scratch);
        pass.recurrent.extend(&pass.scratch);
        let (gates, added) = (gates.as_chunks_mut::<GATES>().0, pass.scratch.as_chunks::<GATES>().0);
        for (gates, added, before, after) in
            izip!(gates, added, before.as_chunks::<STATE>().0, after.as_chunks_mut::<STATE>().0)
        {
            for at in 0..2 * STATE {
                gates[at] = gate(gates[at] + added[at]);
            }
            for at in 0..STATE {
                let candidate = squash(gates[2 * STATE + at] + gates[at] * added[2 * STATE + at]);
                gates[2 * STATE + at] = candidate;
                after[at] = candidate + gates[STATE + at] * (before[at] - candidate);
            }
        }
    }
    direction.output.forward(weights, &pass.states[size * STATE..], &mut pass.outputs);
}

/// Scores each slot, and leaves the slopes of both passes' outputs in their place.
#[multiversion(targets = "simd")]
fn slots(it: &mut Gradient, layout: &Layout, weights: &[f32], batch: &Batch) {
    it.joined.clear();
    for slot in &batch.slots {
        let [left, right] = [0, 1].map(|side| &it.passes[side].outputs[slot.rows[side] * STATE..][..STATE]);
        it.joined.extend(left.iter().zip(right).map(|(left, right)| (left + right).max(0.0)));
    }
    layout.slot.forward(weights, &it.joined, &mut it.vectors);
    it.vectors.iter_mut().for_each(|value| *value = squash(*value));
    layout.classes.forward(weights, &it.vectors, &mut it.scores);
    it.loss = 0.0;
    for (scores, slot) in it.scores.chunks_mut(layout.classes.outputs).zip(&batch.slots) {
        it.loss += softmax(scores, slot.class);
    }
    layout.classes.learn(&it.vectors, &it.scores, &mut it.slopes);
    let mut at_vectors = vec![0.0; it.vectors.len()];
    layout.classes.backward(weights, &it.scores, &mut at_vectors);
    for (slot, vector, slopes) in izip!(&batch.slots, it.vectors.chunks(EMBEDDING), at_vectors.chunks_mut(EMBEDDING)) {
        if let Some(words) = slot.words {
            let mut scores = words.map(|word| dot(vector, &weights[layout.words.row(word)]));
            it.loss += softmax(&mut scores, 0);
            for (word, slope) in words.into_iter().zip(scores) {
                add(slopes, &weights[layout.words.row(word)], slope);
                add(&mut it.slopes[layout.words.row(word)], vector, slope);
            }
            it.rows.extend(words);
        }
        slopes.iter_mut().zip(vector).for_each(|(slope, value)| *slope *= 1.0 - value * value);
    }
    layout.slot.learn(&it.joined, &at_vectors, &mut it.slopes);
    let mut at_joined = vec![0.0; it.joined.len()];
    layout.slot.backward(weights, &at_vectors, &mut at_joined);
    at_joined.iter_mut().zip(&it.joined).for_each(|(slope, &value)| *slope = if value > 0.0 { *slope } else { 0.0 });
    for (side, pass) in it.passes.iter_mut().enumerate() {
        pass.outputs.fill(0.0);
        for (slot, slopes) in batch.slots.iter().zip(at_joined.chunks(STATE)) {
            add(&mut pass.outputs[slot.rows[side] * STATE..], slopes, 1.0);
        }
    }
}

/// Leaves the slopes of the inputs in the scratch.
#[multiversion(targets = "simd")]
fn backward(pass: &mut Pass, direction: Direction, weights: &[f32], size: usize, slopes: &mut [f32]) {
    let Pass { inputs, gates, recurrent, states, outputs, scratch } = pass;
    direction.output.learn(&states[size * STATE..], outputs, slopes);
    scratch.clear();
    scratch.resize(states.len(), 0.0);
    direction.output.backward(weights, outputs, &mut scratch[size * STATE..]);
    for (step, (gates, added)) in
        gates.chunks_mut(size * GATES).zip(recurrent.chunks_mut(size * GATES)).enumerate().rev()
    {
        let (at_before, at_after) = scratch[step * size * STATE..].split_at_mut(size * STATE);
        let befores = states[step * size * STATE..].as_chunks::<STATE>().0;
        let own = izip!(gates.as_chunks_mut::<GATES>().0, added.as_chunks_mut::<GATES>().0);
        let around = izip!(befores, at_before.as_chunks_mut::<STATE>().0, at_after.as_chunks::<STATE>().0);
        for ((gates, added), (before, at_before, at_after)) in own.zip(around) {
            for at in 0..STATE {
                let (reset, keep, candidate) = (gates[at], gates[STATE + at], gates[2 * STATE + at]);
                let at_candidate = at_after[at] * (1.0 - keep) * (1.0 - candidate * candidate);
                let at_keep = at_after[at] * (before[at] - candidate) * keep * (1.0 - keep);
                let at_reset = at_candidate * added[2 * STATE + at] * reset * (1.0 - reset);
                at_before[at] += at_after[at] * keep;
                (gates[at], gates[STATE + at], gates[2 * STATE + at]) = (at_reset, at_keep, at_candidate);
                (added[at], added[STATE + at], added[2 * STATE + at]) = (at_reset, at_keep, at_candidate * reset);
            }
        }
        direction.recurrent.backward(weights, added, at_before);
    }
    direction.recurrent.learn(&states[..states.len() - size * STATE], recurrent, slopes);
    direction.input.learn(inputs, gates, slopes);
    scratch.clear();
    scratch.resize(inputs.len(), 0.0);
    direction.input.backward(weights, gates, scratch);
}

#[cfg(test)]
mod tests {
    use super::super::batch::Slot;
    use super::*;

    #[test]
    fn the_slopes_are_those_of_the_loss() {
        let layout = Layout::new(12, 3, 16);
        let slot = |rows, class, words| Slot { rows, class, words };
        let batch = Batch {
            size: 1,
            tokens: vec![(1, 0), (4, 1), (5, 2), (6, 1), (1, 0)],
            slots: vec![
                slot([2, 0], 6, Some([6, 4, 5, 7, 8, 9, 10, 11])),
                slot([0, 2], 4, None),
                slot([1, 2], 0, None),
            ],
        };
        let (weights, mut gradient) = (layout.random(), Gradient::default());
        gradient.compute(&layout, &weights, &batch);
        let slopes = gradient.slopes.clone();
        let layers = layout.directions.iter().flat_map(|it| [it.input, it.recurrent, it.output]);
        for matrix in layers.chain([layout.slot, layout.classes, layout.tags, layout.words]) {
            let (range, step) = (matrix.weights(), 0.01);
            let length = slopes[range.clone()].iter().map(|slope| slope * slope).sum::<f32>().sqrt();
            let [ahead, behind] = [step, -step].map(|step| {
                let mut moved = weights.clone();
                add(&mut moved[range.clone()], &slopes[range.clone()], step / length);
                gradient.compute(&layout, &moved, &batch);
                gradient.loss * std::f32::consts::LN_2
            });
            let measured = (ahead - behind) / (2.0 * step);
            assert!((measured / length - 1.0).abs() < 0.05, "{range:?}: {measured} against {length}");
        }
    }
}
