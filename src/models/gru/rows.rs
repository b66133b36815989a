//! The vectors of words, tags and classes, in 8 bits.

use super::EMBEDDING;
use crate::base::model_file::Bytes;
use crate::models::nn::layer::{ROUNDER, WEIGHT_RANGE, scale_of};

/// Vectors that are looked up by number, each with a scale and a bias.
pub struct Rows(Bytes);

const ROW: usize = EMBEDDING + 8;

impl Rows {
    /// The bytes of one row.
    pub fn write(vector: &[f32], bias: f32) -> impl Iterator<Item = u8> {
        let scale = scale_of(vector.iter().copied());
        let wholes = vector.iter().map(move |value| (value / scale).round() as i8 as u8);
        wholes.chain([scale, bias].into_iter().flat_map(f32::to_le_bytes))
    }

    pub(super) fn open(bytes: Bytes) -> Self {
        Self(bytes)
    }

    pub(super) fn len(&self) -> usize {
        self.0.len() / ROW
    }

    /// The weights, their scale and the bias. A row that is not there is all zeros.
    #[inline(always)]
    fn row(&self, index: usize) -> (&[u8], f32, f32) {
        let row = self.0.as_chunks::<ROW>().0.get(index).unwrap_or(&[0; ROW]);
        let numbers = row[EMBEDDING..].as_chunks().0;
        (&row[..EMBEDDING], f32::from_le_bytes(numbers[0]), f32::from_le_bytes(numbers[1]))
    }

    #[inline(always)]
    pub(super) fn add_to(&self, index: usize, sum: &mut [f32; EMBEDDING]) {
        let (weights, scale, _) = self.row(index);
        for (sum, &weight) in sum.iter_mut().zip(weights) {
            *sum += f32::from(weight as i8) * scale;
        }
    }

    /// A row's product with a vector whose values from -1 to 1 are written from -127 to 127, plus its bias.
    pub(super) fn score(&self, index: usize, vector: &[i16; EMBEDDING]) -> f32 {
        let (weights, scale, bias) = self.row(index);
        let sum: i32 =
            weights.iter().zip(vector).map(|(&weight, &value)| i32::from(weight as i8) * i32::from(value)).sum();
        sum as f32 * scale / WEIGHT_RANGE + bias
    }
}

/// A value from -1 to 1, as [`Rows::score`] takes it.
#[inline(always)]
pub(super) fn to_whole(value: f32) -> i16 {
    (value * WEIGHT_RANGE + ROUNDER).to_bits() as i16
}
