//! Matrices of whole numbers whose sizes the file gives, and the reading of one weight after another.

use super::vectors::{Norm, ROUNDER, fold, largest};
use crate::base::model_file::Bytes;
use crate::models::nn::kernel::{Block, GROUP, Kernel};

const INPUT_RANGE: f32 = 127.0;
/// How many rows share one pass over the weights.
const TOGETHER: usize = 4;

/// A matrix with a bias. Its outputs are padded to a whole group.
pub(super) struct Matrix {
    weights: Bytes,
    /// For each input. They even out the few inputs that are far larger than the others.
    factors: Vec<f32>,
    /// For each output, as are the rest.
    scales: Vec<f32>,
    biases: Vec<f32>,
    weight_sums: Vec<f32>,
}

/// A row of inputs as whole numbers from 0 to 127, each `step` above the one before, from `least`.
struct Rounded {
    wholes: Vec<u8>,
    least: f32,
    step: f32,
}

impl Matrix {
    pub(super) fn outputs(&self) -> usize {
        self.scales.len()
    }

    /// A row of outputs for each row of inputs.
    #[inline(always)]
    pub(super) fn apply(&self, kernel: impl Kernel, inputs: &[f32]) -> Vec<f32> {
        let (mut rows, mut scaled) = (Vec::new(), vec![0.0; self.factors.len()]);
        for row in inputs.chunks_exact(self.factors.len()) {
            rows.push(self.round(row, &mut scaled));
        }
        let mut outputs = vec![0.0; rows.len() * self.outputs()];
        let (together, rest) = rows.as_chunks::<TOGETHER>();
        let blocks: &[Block] = self.weights.as_chunks().0;
        // One group's weights stay in the nearest cache while all rows pass.
        for (group, blocks) in blocks.chunks_exact(self.factors.len() / 4).enumerate() {
            let mut results = outputs.chunks_exact_mut(self.outputs());
            for rows in together {
                let sums = kernel.narrow_group(blocks, rows.each_ref().map(|row| row.wholes.as_chunks().0));
                for ((row, sums), result) in rows.iter().zip(&sums).zip(&mut results) {
                    self.finish(group, row, sums, result);
                }
            }
            for (row, result) in rest.iter().zip(results) {
                self.finish(group, row, &kernel.narrow_group(blocks, [row.wholes.as_chunks().0])[0], result);
            }
        }
        outputs
    }

    #[inline(always)]
    fn round(&self, row: &[f32], scaled: &mut [f32]) -> Rounded {
        for ((scaled, value), factor) in scaled.iter_mut().zip(row).zip(&self.factors) {
            *scaled = value * factor;
        }
        let least = fold(scaled, f32::MAX, |a, b| if a < b { a } else { b });
        let step = (largest(scaled) - least).max(1e-6) / INPUT_RANGE;
        let (factor, mut wholes) = (1.0 / step, vec![0; row.len()]);
        for (whole, value) in wholes.iter_mut().zip(scaled) {
            *whole = ((*value - least) * factor + ROUNDER).to_bits() as u8 & 127;
        }
        Rounded { wholes, least, step }
    }

    #[inline(always)]
    fn finish(&self, group: usize, row: &Rounded, sums: &[i32; GROUP], result: &mut [f32]) {
        let of_group = |all: &[f32]| all.as_chunks::<GROUP>().0[group];
        let (scales, biases, weight_sums) =
            (of_group(&self.scales), of_group(&self.biases), of_group(&self.weight_sums));
        for (at, result) in result.as_chunks_mut::<GROUP>().0[group].iter_mut().enumerate() {
            *result = (sums[at] as f32 * row.step + weight_sums[at] * row.least) * scales[at] + biases[at];
        }
    }
}

/// Reads the section of weights from its start. Each step gives `None` where the section is too short.
pub(super) struct Cursor {
    bytes: Bytes,
    at: usize,
}

impl Cursor {
    pub(super) fn new(bytes: Bytes) -> Self {
        Self { bytes, at: 0 }
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.at == self.bytes.len()
    }

    pub(super) fn bytes(&mut self, length: usize) -> Option<Bytes> {
        let range = self.at..self.at.checked_add(length).filter(|&end| end <= self.bytes.len())?;
        self.at = range.end;
        Some(self.bytes.slice(range))
    }

    pub(super) fn floats(&mut self, count: usize) -> Option<Vec<f32>> {
        Some(
            self.bytes(count.checked_mul(4)?)?.as_chunks().0.iter().map(|&digits| f32::from_le_bytes(digits)).collect(),
        )
    }

    pub(super) fn norm(&mut self, width: usize) -> Option<Norm> {
        Some(Norm { weights: self.floats(width)?, biases: self.floats(width)? })
    }

    pub(super) fn matrix(&mut self, inputs: usize, outputs: usize) -> Option<Matrix> {
        let outputs = outputs.next_multiple_of(GROUP);
        Some(Matrix {
            weights: self.bytes(inputs.checked_mul(outputs)?)?,
            factors: self.floats(inputs)?,
            scales: self.floats(outputs)?,
            biases: self.floats(outputs)?,
            weight_sums: self.floats(outputs)?,
        })
    }
}
