//! From the encoder's states to a doubt at each word or gap, and the edits that could mend it.

use rustc_hash::FxHashMap;

use super::label::Label;
use super::matrix::{Cursor, Matrix};
use super::vectors::{dot, gelu, softmax};
use crate::models::nn::kernel::Kernel;

/// In log-odds. The labels cost a tenth of the encoder, so they are only asked for where an error is this likely.
const LEAST_DOUBT: f32 = -5.5;

/// A word or a gap.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Place {
    /// The log-odds that it is wrong.
    pub doubt: f32,
    /// For each label, its chance if it is wrong. Empty where the doubt is slight.
    pub shares: Vec<f32>,
}

pub(crate) struct Head {
    pub labels: Vec<Label>,
    numbers: FxHashMap<Label, usize>,
    doubt_weights: Vec<f32>,
    doubt_bias: f32,
    hidden: Matrix,
    scores: Matrix,
}

impl Head {
    pub(super) fn open(width: usize, names: &[u8], cursor: &mut Cursor) -> Option<Self> {
        let labels: Vec<_> = str::from_utf8(names).ok()?.split('\n').map(Label::named).collect();
        Some(Self {
            numbers: labels.iter().cloned().zip(0..labels.len()).rev().collect(),
            doubt_weights: cursor.floats(2 * width)?,
            doubt_bias: cursor.floats(1)?[0],
            hidden: cursor.matrix(2 * width, width)?,
            scores: cursor.matrix(width, labels.len())?,
            labels,
        })
    }

    /// The chance of a label at a place that is wrong.
    pub(crate) fn share(&self, place: &Place, label: &Label) -> f32 {
        self.numbers.get(label).and_then(|&number| place.shares.get(number)).copied().unwrap_or(0.0)
    }

    /// Each place is read from the states of two pieces.
    #[inline(always)]
    pub(super) fn read(&self, kernel: impl Kernel, states: &[f32], ends: &[[usize; 2]]) -> Vec<Place> {
        let width = self.doubt_weights.len() / 2;
        let (mut places, mut doubted) = (Vec::new(), Vec::new());
        for ends in ends {
            let pair = ends.map(|piece| &states[piece * width..][..width]).concat();
            let doubt = dot(&pair, &self.doubt_weights) + self.doubt_bias;
            places.push(Place { doubt, shares: Vec::new() });
            if doubt >= LEAST_DOUBT {
                doubted.extend(pair);
            }
        }
        let mut hidden = self.hidden.apply(kernel, &doubted);
        gelu(&mut hidden);
        let mut scores = self.scores.apply(kernel, &hidden);
        let rows = scores.chunks_exact_mut(self.scores.outputs());
        for (place, row) in places.iter_mut().filter(|place| place.doubt >= LEAST_DOUBT).zip(rows) {
            row[self.labels.len()..].fill(-1e9);
            softmax(row);
            place.shares = row[..self.labels.len()].to_vec();
        }
        places
    }
}
