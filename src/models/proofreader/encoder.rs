//! A BERT encoder that stops early on a sentence with nothing in doubt.

use super::matrix::{Cursor, Matrix};
use super::pieces::{SHAPES, WordPiece};
use super::vectors::{LANES, Norm, add, dot, gelu, largest, mix, softmax};
use crate::base::model_file::{Bytes, u32_at};
use crate::models::nn::kernel::{GROUP, Kernel};

/// A window has at most this many pieces.
const POSITIONS: usize = 128;
const LARGEST_SIZE: usize = 1 << 14;

#[derive(Clone, Copy)]
pub(super) struct Sizes {
    pub width: usize,
    heads: usize,
    inner: usize,
    layers: usize,
    positions: usize,
    /// How many layers come before the first exit.
    first_exit: usize,
}

impl Sizes {
    pub(super) fn read(bytes: &[u8]) -> Option<Self> {
        let size = |index| Some(u32_at(bytes, index)? as usize).filter(|size| (1..=LARGEST_SIZE).contains(size));
        let [width, heads, inner, layers, positions, first_exit] =
            [size(0)?, size(1)?, size(2)?, size(3)?, size(4)?, size(5)?];
        let is_whole =
            width.is_multiple_of(GROUP) && inner.is_multiple_of(GROUP) && width.is_multiple_of(heads * LANES);
        (is_whole && positions >= POSITIONS).then_some(Self { width, heads, inner, layers, positions, first_exit })
    }
}

struct Layer {
    attend: Matrix,
    merge: Matrix,
    first_norm: Norm,
    widen: Matrix,
    narrow: Matrix,
    second_norm: Norm,
}

/// Guesses, before a layer, where the last one will find errors.
struct Exit {
    weights: Vec<f32>,
    bias: f32,
    /// The log-odds that every piece must stay under.
    limit: f32,
}

pub(super) enum Encoded {
    /// A row for each piece.
    States(Vec<f32>),
    /// For each piece, the log-odds of an error there.
    LeftEarly(Vec<f32>),
}

pub(super) struct Encoder {
    sizes: Sizes,
    vectors: Bytes,
    vector_scales: Bytes,
    positions: Vec<f32>,
    shapes: Vec<f32>,
    norm: Norm,
    layers: Vec<Layer>,
    exits: Vec<Exit>,
}

impl Encoder {
    pub(super) fn open(sizes: Sizes, vectors: Bytes, pieces: usize, cursor: &mut Cursor) -> Option<Self> {
        let (Sizes { width, inner, .. }, mut vectors) = (sizes, Cursor::new(vectors));
        let layer = |cursor: &mut Cursor| {
            Some(Layer {
                attend: cursor.matrix(width, 3 * width)?,
                merge: cursor.matrix(width, width)?,
                first_norm: cursor.norm(width)?,
                widen: cursor.matrix(width, inner)?,
                narrow: cursor.matrix(inner, width)?,
                second_norm: cursor.norm(width)?,
            })
        };
        Some(Self {
            sizes,
            vectors: vectors.bytes(pieces.checked_mul(width)?)?,
            vector_scales: vectors.bytes(4 * pieces)?,
            positions: cursor.floats(sizes.positions * width)?,
            shapes: cursor.floats(SHAPES * width)?,
            norm: cursor.norm(width)?,
            layers: (0..sizes.layers).map(|_| layer(cursor)).collect::<Option<_>>()?,
            exits: Vec::new(),
        })
    }

    /// They stand last in the file.
    pub(super) fn open_exits(&mut self, cursor: &mut Cursor) -> Option<()> {
        for _ in self.sizes.first_exit..self.sizes.layers {
            self.exits.push(Exit { weights: cursor.floats(self.sizes.width)?, bias: cursor.floats(1)?[0], limit: 0.0 });
        }
        let limits = cursor.floats(self.exits.len())?;
        self.exits.iter_mut().zip(limits).for_each(|(exit, limit)| exit.limit = limit);
        Some(())
    }

    #[inline(always)]
    pub(super) fn encode(&self, kernel: impl Kernel, pieces: &[WordPiece]) -> Encoded {
        let mut states = self.embed(pieces);
        for (done, layer) in self.layers.iter().enumerate() {
            if let Some(exit) = done.checked_sub(self.sizes.first_exit).map(|number| &self.exits[number]) {
                let mut doubts = vec![f32::MIN; pieces.len().next_multiple_of(LANES)];
                for (doubt, state) in doubts.iter_mut().zip(states.chunks_exact(self.sizes.width)) {
                    *doubt = dot(state, &exit.weights) + exit.bias;
                }
                if largest(&doubts) < exit.limit {
                    return Encoded::LeftEarly(doubts);
                }
            }
            let attended = self.attention(&layer.attend.apply(kernel, &states));
            add(&mut states, &layer.merge.apply(kernel, &attended));
            layer.first_norm.apply(&mut states);
            let mut inner = layer.widen.apply(kernel, &states);
            gelu(&mut inner);
            add(&mut states, &layer.narrow.apply(kernel, &inner));
            layer.second_norm.apply(&mut states);
        }
        Encoded::States(states)
    }

    #[inline(always)]
    fn embed(&self, pieces: &[WordPiece]) -> Vec<f32> {
        let width = self.sizes.width;
        let mut states = self.positions[..pieces.len() * width].to_vec();
        for (state, piece) in states.chunks_exact_mut(width).zip(pieces) {
            let scale = f32::from_bits(u32_at(&self.vector_scales, piece.id).unwrap_or(0));
            for (value, &whole) in state.iter_mut().zip(&self.vectors[piece.id * width..]) {
                *value += f32::from(whole as i8) * scale;
            }
            add(state, &self.shapes[piece.shape * width..]);
        }
        self.norm.apply(&mut states);
        states
    }

    /// Each row has a piece's query, key and value.
    #[inline(always)]
    fn attention(&self, rows: &[f32]) -> Vec<f32> {
        let Sizes { width, heads, .. } = self.sizes;
        let (count, narrow) = (rows.len() / (3 * width), width / heads);
        let (padded, scale) = (count.next_multiple_of(LANES), 1.0 / (narrow as f32).sqrt());
        let (mut keys, mut scores) = (vec![0.0; narrow * padded], vec![0.0; padded]);
        let mut attended = vec![0.0; count * width];
        for head in (0..width).step_by(narrow) {
            // Turned, so that a query meets all keys side by side.
            for (piece, row) in rows.chunks_exact(3 * width).enumerate() {
                for (at, key) in row[width + head..][..narrow].iter().enumerate() {
                    keys[at * padded + piece] = key * scale;
                }
            }
            for (row, result) in rows.chunks_exact(3 * width).zip(attended.chunks_exact_mut(width)) {
                mix(&mut scores, &row[head..][..narrow], &keys, padded);
                scores[count..].fill(-1e9);
                softmax(&mut scores);
                mix(&mut result[head..][..narrow], &scores[..count], &rows[2 * width + head..], 3 * width);
            }
        }
        attended
    }
}
