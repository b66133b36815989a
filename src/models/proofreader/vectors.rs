//! Arithmetic on rows of floats. Sums are taken in a fixed order and without fused products, so that the compiler can
//! use vector instructions and every processor still gets the same result.

use crate::models::nn::squash;

/// Every row's length is a multiple of this.
pub(super) const LANES: usize = 8;
/// Adding this leaves a small number, rounded, in the lowest bits.
pub(super) const ROUNDER: f32 = 12_582_912.0;

#[inline(always)]
pub(super) fn fold(row: &[f32], first: f32, join: impl Fn(f32, f32) -> f32) -> f32 {
    let mut lanes = [first; LANES];
    for values in row.as_chunks::<LANES>().0 {
        for (lane, &value) in lanes.iter_mut().zip(values) {
            *lane = join(*lane, value);
        }
    }
    lanes.into_iter().fold(first, join)
}

#[inline(always)]
pub(super) fn largest(row: &[f32]) -> f32 {
    fold(row, f32::MIN, |a, b| if a > b { a } else { b })
}

#[inline(always)]
pub(super) fn dot(a: &[f32], b: &[f32]) -> f32 {
    let mut lanes = [0.0; LANES];
    for (a, b) in a.as_chunks::<LANES>().0.iter().zip(b.as_chunks::<LANES>().0) {
        for at in 0..LANES {
            lanes[at] += a[at] * b[at];
        }
    }
    lanes.into_iter().sum()
}

#[inline(always)]
pub(super) fn add(sum: &mut [f32], row: &[f32]) {
    for (sum, value) in sum.iter_mut().zip(row) {
        *sum += value;
    }
}

/// Sets `sum` to the rows that start `stride` apart in `rows`, each times its weight.
#[inline(always)]
pub(super) fn mix(sum: &mut [f32], weights: &[f32], rows: &[f32], stride: usize) {
    // Wide runs keep several sums in flight.
    let (wide, rest) = sum.as_chunks_mut::<{ 4 * LANES }>();
    for (number, sum) in wide.iter_mut().enumerate() {
        *sum = mix_run(weights, &rows[number * 4 * LANES..], stride);
    }
    for (number, sum) in rest.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
        *sum = mix_run(weights, &rows[(wide.len() * 4 + number) * LANES..], stride);
    }
}

#[inline(always)]
fn mix_run<const N: usize>(weights: &[f32], rows: &[f32], stride: usize) -> [f32; N] {
    let mut sum = [0.0; N];
    for (number, weight) in weights.iter().enumerate() {
        for (sum, value) in sum.iter_mut().zip(&rows[number * stride..][..N]) {
            *sum += weight * value;
        }
    }
    sum
}

#[inline(always)]
pub(super) fn gelu(values: &mut [f32]) {
    for value in values {
        *value *= 0.5 + 0.5002 * squash(*value * (0.797_884_6 + 0.035_677_4 * *value * *value)).clamp(-0.9996, 0.9996);
    }
}

#[inline(always)]
pub(super) fn softmax(row: &mut [f32]) {
    let peak = largest(row);
    for value in row.iter_mut() {
        // 2 to the power of the whole part goes into the exponent, and a polynomial does the rest.
        let power = ((*value - peak) * std::f32::consts::LOG2_E).max(-60.0);
        let (whole, rest) = ((power + ROUNDER).to_bits(), power - (power + ROUNDER - ROUNDER));
        let near_one = 1.0 + rest * (0.693_121 + rest * (0.240_223_5 + rest * (0.055_922 + rest * 0.009_666_4)));
        *value = f32::from_bits(near_one.to_bits().wrapping_add(whole << 23));
    }
    let factor = 1.0 / fold(row, 0.0, |a, b| a + b);
    for value in row {
        *value *= factor;
    }
}

/// Layer normalisation.
pub(super) struct Norm {
    pub weights: Vec<f32>,
    pub biases: Vec<f32>,
}

impl Norm {
    #[inline(always)]
    pub(super) fn apply(&self, rows: &mut [f32]) {
        let width = self.weights.len();
        for row in rows.chunks_exact_mut(width) {
            let mean = fold(row, 0.0, |a, b| a + b) / width as f32;
            for value in row.iter_mut() {
                *value -= mean;
            }
            let factor = 1.0 / (dot(row, row) / width as f32 + 1e-12).sqrt();
            for ((value, weight), bias) in row.iter_mut().zip(&self.weights).zip(&self.biases) {
                *value = *value * factor * weight + bias;
            }
        }
    }
}
