//! Adam, with its state in a checkpoint.

use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use itertools::{Itertools, izip};
use multiversion::multiversion;
use ngrammar::internal::base::write_whole;

use super::gradient::Gradient;
use super::weights::Layout;

const MOMENTUM: f32 = 0.9;
const MEMORY: f32 = 0.995;
/// A word's row is changed seldom, so by more, and with no momentum.
const WORD_FACTOR: f32 = 3.0;

pub struct Optimiser {
    pub steps: usize,
    pub weights: Vec<f32>,
    means: Vec<f32>,
    squares: Vec<f32>,
}

impl Optimiser {
    /// Goes on from a checkpoint, if there is one.
    pub fn resume(layout: &Layout, path: &Path) -> Result<Self> {
        let zeros = vec![0.0; layout.len()];
        if !path.exists() {
            return Ok(Self { steps: 0, weights: layout.random(), means: zeros.clone(), squares: zeros });
        }
        let bytes = std::fs::read(path).with_context(|| path.display().to_string())?;
        ensure!(bytes.len() == 4 + 12 * layout.len(), "{}: the checkpoint is damaged; remove it", path.display());
        let numbers = bytes.as_chunks::<4>().0;
        let part = |index: usize| {
            numbers[1 + index * layout.len()..][..layout.len()].iter().map(|&it| f32::from_le_bytes(it)).collect()
        };
        Ok(Self { steps: u32::from_le_bytes(numbers[0]) as usize, weights: part(0), means: part(1), squares: part(2) })
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        let numbers = [&self.weights, &self.means, &self.squares].into_iter().flatten().flat_map(|it| it.to_le_bytes());
        let bytes = (self.steps as u32).to_le_bytes().into_iter().chain(numbers).collect_vec();
        write_whole(path, &bytes).with_context(|| path.display().to_string())
    }

    pub fn step(&mut self, layout: &Layout, gradients: &[Gradient; 2], rate: f32) {
        self.steps += 1;
        descend(self, gradients, 0..layout.dense(), rate, MOMENTUM);
        for &row in gradients[0].rows.iter().merge(&gradients[1].rows).dedup() {
            descend(self, gradients, layout.words.row(row), rate * WORD_FACTOR, 0.0);
        }
    }
}

#[multiversion(targets = "simd")]
fn descend(it: &mut Optimiser, gradients: &[Gradient; 2], range: Range<usize>, rate: f32, momentum: f32) {
    let [first, second] = gradients.each_ref().map(|gradient| &gradient.slopes[range.clone()]);
    let state = izip!(&mut it.weights[range.clone()], &mut it.means[range.clone()], &mut it.squares[range]);
    for ((weight, mean, square), first, second) in izip!(state, first, second) {
        // The tiny terms keep idle weights clear of subnormal numbers, which are slow.
        let slope = first + second + 1e-12;
        *mean = momentum * *mean + (1.0 - momentum) * slope;
        *square = MEMORY * *square + (1.0 - MEMORY) * slope * slope;
        // A first step would be fourteen times too long, since the squares start at zero.
        *weight -= rate * (*mean / (square.sqrt() + 1e-4)).clamp(-3.0, 3.0);
    }
}
