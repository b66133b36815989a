//! A layer's way forward and back, over rows of numbers.

use ndarray::linalg::general_mat_mul;
use ndarray::{ArrayView2, ArrayViewMut2};

use super::weights::Matrix;

fn view(numbers: &[f32], width: usize) -> ArrayView2<'_, f32> {
    ArrayView2::from_shape((numbers.len() / width, width), numbers).expect("the numbers are whole rows")
}

fn view_mut(numbers: &mut [f32], width: usize) -> ArrayViewMut2<'_, f32> {
    ArrayViewMut2::from_shape((numbers.len() / width, width), numbers).expect("the numbers are whole rows")
}

impl Matrix {
    /// Sets a row of `outputs` for each row of `inputs`.
    pub fn forward(self, weights: &[f32], inputs: &[f32], outputs: &mut Vec<f32>) {
        outputs.clear();
        (0..inputs.len() / self.inputs).for_each(|_| outputs.extend_from_slice(&weights[self.biases()]));
        let matrix = view(&weights[self.weights()], self.outputs);
        general_mat_mul(1.0, &view(inputs, self.inputs), &matrix, 1.0, &mut view_mut(outputs, self.outputs));
    }

    /// Adds to `at_inputs` what the slopes `at_outputs` make of them.
    pub fn backward(self, weights: &[f32], at_outputs: &[f32], at_inputs: &mut [f32]) {
        let matrix = view(&weights[self.weights()], self.outputs);
        general_mat_mul(1.0, &view(at_outputs, self.outputs), &matrix.t(), 1.0, &mut view_mut(at_inputs, self.inputs));
    }

    /// Adds to the slopes of the weights and the biases.
    pub fn learn(self, inputs: &[f32], at_outputs: &[f32], slopes: &mut [f32]) {
        let (inputs, mut own) = (view(inputs, self.inputs), view_mut(&mut slopes[self.weights()], self.outputs));
        general_mat_mul(1.0, &inputs.t(), &view(at_outputs, self.outputs), 1.0, &mut own);
        at_outputs.chunks(self.outputs).for_each(|row| add(&mut slopes[self.biases()], row, 1.0));
    }
}

#[inline(always)]
pub fn add(sum: &mut [f32], values: &[f32], factor: f32) {
    sum.iter_mut().zip(values).for_each(|(sum, value)| *sum += value * factor);
}

/// In sixteen sums side by side, so that it uses vector instructions. The lengths are multiples of 16.
#[inline(always)]
pub fn dot(left: &[f32], right: &[f32]) -> f32 {
    let mut sums = [0.0; 16];
    for (left, right) in left.as_chunks::<16>().0.iter().zip(right.as_chunks::<16>().0) {
        (0..16).for_each(|at| sums[at] += left[at] * right[at]);
    }
    sums.iter().sum()
}

/// Turns scores into the slopes of the loss, and returns that loss. The length is a multiple of 8.
#[inline(always)]
pub fn softmax(scores: &mut [f32], right: usize) -> f32 {
    let (mut peaks, mut sums) = ([f32::MIN; 8], [0.0; 8]);
    for chunk in scores.as_chunks::<8>().0 {
        (0..8).for_each(|at| peaks[at] = if chunk[at] > peaks[at] { chunk[at] } else { peaks[at] });
    }
    let peak = peaks.into_iter().fold(f32::MIN, f32::max);
    scores.iter_mut().for_each(|score| *score = exp(*score - peak));
    scores.as_chunks::<8>().0.iter().for_each(|chunk| add(&mut sums, chunk, 1.0));
    let factor = 1.0 / sums.iter().sum::<f32>();
    scores.iter_mut().for_each(|score| *score *= factor);
    let loss = -scores[right].log2();
    scores[right] -= 1.0;
    loss
}

/// For values up to 0, without a branch or a call.
#[inline(always)]
fn exp(value: f32) -> f32 {
    /// Adding this leaves a small number, rounded, in the lowest bits.
    const ROUNDER: f32 = 12_582_912.0;
    let bits = if value > -30.0 { value } else { -30.0 } * std::f32::consts::LOG2_E;
    let rounded = bits + ROUNDER;
    let rest = (bits - (rounded - ROUNDER)) * std::f32::consts::LN_2;
    let series = 1.0 + rest * (1.0 + rest * (0.5 + rest * (1.0 / 6.0 + rest * (1.0 / 24.0))));
    f32::from_bits(series.to_bits().wrapping_add(rounded.to_bits() << 23))
}
