//! Weights in 8 bits: how they are written, and how they are applied.

use super::kernel::{Block, GROUP, Kernel};
use crate::base::model_file::Bytes;

/// An input is a whole number this far from [`ZERO`], at most.
const INPUT_RANGE: f32 = 63.0;
const ZERO: f32 = 64.0;
pub(crate) const WEIGHT_RANGE: f32 = 127.0;
/// Adding this leaves a small number, rounded, in the lowest bits.
pub(crate) const ROUNDER: f32 = 12_582_912.0;
/// How many inputs share one pass over the weights.
const TOGETHER: usize = 4;

/// A matrix with a bias. Both sizes are multiples of 32.
pub struct Layer<const IN: usize, const OUT: usize> {
    weights: Bytes,
    scales: [f32; OUT],
    biases: [f32; OUT],
    /// What an input of all zeros sums to.
    offsets: [i32; OUT],
}

impl<const IN: usize, const OUT: usize> Layer<IN, OUT> {
    /// The bytes of a section, from the weight of each input for each output, and each output's bias.
    pub fn write(weight: impl Fn(usize, usize) -> f32, bias: impl Fn(usize) -> f32) -> Vec<u8> {
        let scales: [f32; OUT] = std::array::from_fn(|output| scale_of((0..IN).map(|input| weight(input, output))));
        let (mut bytes, mut offsets) = (vec![0; IN * OUT], [0; OUT]);
        for (input, output) in (0..IN).flat_map(|input| (0..OUT).map(move |output| (input, output))) {
            let whole = (weight(input, output) / scales[output]).round() as i8;
            bytes[output / GROUP * GROUP * IN + input / 4 * 4 * GROUP + output % GROUP * 4 + input % 4] = whole as u8;
            offsets[output] += i32::from(whole) * ZERO as i32;
        }
        bytes.extend(scales.into_iter().chain((0..OUT).map(bias)).flat_map(f32::to_le_bytes));
        bytes.extend(offsets.into_iter().flat_map(i32::to_le_bytes));
        bytes
    }

    pub(crate) fn open(bytes: &Bytes) -> Option<Self> {
        let numbers = bytes.get(IN * OUT..).filter(|rest| rest.len() == 12 * OUT)?.as_chunks::<4>().0;
        let floats = |first: usize| std::array::from_fn(|output| f32::from_le_bytes(numbers[first + output]));
        let offsets = std::array::from_fn(|output| i32::from_le_bytes(numbers[2 * OUT + output]));
        Some(Self { weights: bytes.clone(), scales: floats(0), biases: floats(OUT), offsets })
    }

    /// Gives each input its outputs.
    #[inline(always)]
    pub(crate) fn apply(&self, kernel: impl Kernel, inputs: &[[f32; IN]], outputs: &mut [[f32; OUT]]) {
        let ((groups, rest), (results, last)) = (inputs.as_chunks::<TOGETHER>(), outputs.as_chunks_mut::<TOGETHER>());
        for (inputs, outputs) in groups.iter().zip(results) {
            self.apply_together(kernel, inputs, outputs);
        }
        for (input, output) in rest.iter().zip(last) {
            self.apply_together(kernel, std::array::from_ref(input), std::array::from_mut(output));
        }
    }

    #[inline(always)]
    fn apply_together<const N: usize>(
        &self,
        kernel: impl Kernel,
        inputs: &[[f32; IN]; N],
        outputs: &mut [[f32; OUT]; N],
    ) {
        let (mut wholes, mut steps) = ([[0; IN]; N], [0.0; N]);
        for ((whole, step), input) in wholes.iter_mut().zip(&mut steps).zip(inputs) {
            // The bits of a number's size sort as the size does, and whole numbers are compared many at a time.
            let largest = input.iter().fold(1e-6_f32.to_bits(), |largest, value| largest.max(value.abs().to_bits()));
            *step = f32::from_bits(largest) / INPUT_RANGE;
            let factor = 1.0 / *step;
            for (whole, value) in whole.iter_mut().zip(input) {
                *whole = (value * factor + (ZERO + ROUNDER)).to_bits() as u8 & 127;
            }
        }
        let blocks: &[Block] = self.weights[..IN * OUT].as_chunks().0;
        for (group, blocks) in blocks.chunks_exact(IN / 4).enumerate() {
            let sums = kernel.group(blocks, wholes.each_ref().map(|whole| whole.as_chunks().0));
            for ((output, sums), step) in outputs.iter_mut().zip(&sums).zip(steps) {
                for (at, sum) in (group * GROUP..OUT).zip(sums) {
                    output[at] = sum.wrapping_sub(self.offsets[at]) as f32 * (step * self.scales[at]) + self.biases[at];
                }
            }
        }
    }
}

pub(crate) fn scale_of(weights: impl Iterator<Item = f32>) -> f32 {
    weights.fold(1e-9_f32, |largest, weight| largest.max(weight.abs())) / WEIGHT_RANGE
}
