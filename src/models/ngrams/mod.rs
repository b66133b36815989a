//! Counts of 1- to 5-grams, read in place, and the language models that they make.

mod model;
pub mod table;
mod vocabulary;

pub use model::{Model, State};
pub use vocabulary::{BOUNDARY, COMMON_WORDS, Id, NAME, RESERVED_WORDS, UNKNOWN, Vocabulary, class_of, key_of};

use crate::base::Result;
use crate::base::model_file::{Bytes, Format, damaged, u32_at};
use table::Table;

/// The frame of a `.ngrams` file. `docs/data.md` describes its sections.
pub const FORMAT: Format = Format { magic: *b"ngrm-cnt", name: "n-gram store", version: 1 };
/// The longest n-gram.
pub const ORDER: usize = 5;
/// What absolute discounting takes from each count.
pub const DISCOUNT: f32 = 0.9;

/// One of three readings of the corpus, each with counts of its own.
///
/// The numbers are the places of the streams in a `.ngrams` file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stream {
    /// Words, with rare names and numbers as classes.
    Words = 0,
    /// The commonest words, and tags for the rest.
    Classes = 1,
    /// Words, without adverbs and without the modifiers of nouns. This is the generalised query for thin counts.
    Heads = 2,
}

impl Stream {
    /// In the order of the file.
    pub const ALL: [Self; 3] = [Self::Words, Self::Classes, Self::Heads];
}

/// A store of counts.
pub struct Ngrams {
    /// The words that have a number.
    pub vocabulary: Vocabulary,
    /// For each stream: its total and scale, its unigrams, then the table of each higher order.
    sections: Vec<Bytes>,
    /// For each stream, the count that each code stands for.
    counts: [[f32; 256]; 3],
}

const SECTIONS_PER_STREAM: usize = 1 + ORDER;

impl Ngrams {
    /// Opens a store, which `file` names in errors.
    pub fn open(bytes: &Bytes, file: &str) -> Result<Self> {
        let [index, text, offsets, sections @ ..] = FORMAT.read::<{ 3 + 3 * SECTIONS_PER_STREAM }>(bytes, file)?;
        let vocabulary = Vocabulary::open(index, text, offsets).map_err(|cause| damaged(file, cause))?;
        let step = |stream: usize| f32::from_bits(u32_at(&sections[stream * SECTIONS_PER_STREAM], 1).unwrap_or(0));
        let counts = [0, 1, 2].map(|stream| std::array::from_fn(|code| table::decode_count(code as u8, step(stream))));
        Ok(Self { vocabulary, counts, sections: sections.into() })
    }

    /// The language model of a stream.
    pub fn model(&self, stream: Stream) -> Model<'_> {
        let sections = &self.sections[stream as usize * SECTIONS_PER_STREAM..];
        Model {
            total: f32::from_bits(u32_at(&sections[0], 0).unwrap_or(0)).max(1.0),
            counts: &self.counts[stream as usize],
            unigrams: sections[1].as_chunks().0,
            tables: std::array::from_fn(|index| Table::new(&sections[2 + index])),
        }
    }
}
