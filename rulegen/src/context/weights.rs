//! The context model's weights while it is trained, and how they become a file.

use std::ops::Range;

use fastrand::Rng;
use itertools::Itertools;
use ngrammar::internal::gru::{EMBEDDING, FORMAT, GATES, NOTHING, Rows, SMALL_WORDS, STATE};
use ngrammar::internal::nn::Layer;

use super::batch::GAP_EVERY;

/// A matrix among all the weights, with a row for each input.
#[derive(Clone, Copy)]
pub struct Matrix {
    start: usize,
    pub inputs: usize,
    pub outputs: usize,
}

impl Matrix {
    pub fn weights(self) -> Range<usize> {
        self.start..self.start + self.inputs * self.outputs
    }

    /// The biases follow as one more row.
    pub fn biases(self) -> Range<usize> {
        self.row(self.inputs)
    }

    pub fn row(self, index: usize) -> Range<usize> {
        self.start + index * self.outputs..self.start + (index + 1) * self.outputs
    }
}

#[derive(Clone, Copy)]
pub struct Direction {
    pub input: Matrix,
    pub recurrent: Matrix,
    pub output: Matrix,
}

/// Where each matrix is in one row of numbers.
pub struct Layout {
    pub directions: [Direction; 2],
    pub slot: Matrix,
    pub classes: Matrix,
    pub tags: Matrix,
    /// Last, since a batch changes only a few of its rows.
    pub words: Matrix,
}

impl Layout {
    pub fn new(words: usize, tags: usize, classes: usize) -> Self {
        let mut end = 0;
        let mut matrix = |inputs, outputs| {
            let matrix = Matrix { start: end, inputs, outputs };
            end = matrix.biases().end;
            matrix
        };
        let directions = [(); 2].map(|()| Direction {
            input: matrix(EMBEDDING, GATES),
            recurrent: matrix(STATE, GATES),
            output: matrix(STATE, STATE),
        });
        let (slot, classes) = (matrix(STATE, EMBEDDING), matrix(EMBEDDING, classes));
        Self { directions, slot, classes, tags: matrix(tags, EMBEDDING), words: matrix(words, EMBEDDING) }
    }

    /// How many weights every batch changes.
    pub fn dense(&self) -> usize {
        self.words.start
    }

    pub fn len(&self) -> usize {
        self.words.weights().end
    }

    pub fn random(&self) -> Vec<f32> {
        let (mut random, mut weights) = (Rng::with_seed(1), vec![0.0; self.len()]);
        let layers =
            self.directions.iter().flat_map(|it| [it.input, it.recurrent, it.output]).chain([self.slot, self.classes]);
        let spreads =
            layers.map(|it| (it, (1.5 / it.inputs as f32).sqrt())).chain([(self.tags, 0.4), (self.words, 0.1)]);
        for (matrix, spread) in spreads {
            weights[matrix.weights()].fill_with(|| (2.0 * random.f32() - 1.0) * spread);
        }
        weights
    }

    /// The bytes of a `.context` file.
    pub fn export(&self, weights: &[f32]) -> Vec<u8> {
        let weight = |matrix: Matrix| move |input, output| weights[matrix.row(input)][output];
        let bias = |matrix: Matrix| move |output| weights[matrix.biases()][output];
        // Most gaps were left out of the training.
        let class_bias = |class| {
            bias(self.classes)(class) + if class == usize::from(NOTHING) { (GAP_EVERY as f32).ln() } else { 0.0 }
        };
        let rows = |matrix: Matrix| {
            (0..matrix.inputs).flat_map(|row| Rows::write(&weights[matrix.row(row)], 0.0)).collect_vec()
        };
        let class = |class| {
            let column = (0..EMBEDDING).map(|input| weight(self.classes)(input, class)).collect_vec();
            Rows::write(&column, class_bias(class)).collect_vec()
        };
        let mut sections = vec![
            rows(self.words),
            rows(self.tags),
            (0..self.classes.outputs).flat_map(class).collect(),
            Layer::<STATE, EMBEDDING>::write(weight(self.slot), bias(self.slot)),
            Layer::<EMBEDDING, SMALL_WORDS>::write(weight(self.classes), class_bias),
        ];
        for it in self.directions {
            sections.push(Layer::<EMBEDDING, GATES>::write(weight(it.input), bias(it.input)));
            sections.push(Layer::<STATE, GATES>::write(weight(it.recurrent), bias(it.recurrent)));
            sections.push(Layer::<STATE, STATE>::write(weight(it.output), bias(it.output)));
        }
        FORMAT.write(&sections)
    }
}
