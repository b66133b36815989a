//! The proofreader: a small transformer that labels each word and each gap of a sentence with an edit.

mod encoder;
mod head;
mod label;
mod matrix;
mod pieces;
#[cfg(test)]
mod tests;
mod vectors;

pub(crate) use head::{Head, Place};
pub(crate) use label::Label;

use std::ops::Range;

use self::encoder::{Encoded, Encoder, Sizes};
use self::matrix::Cursor;
use self::pieces::{Input, Vocabulary};
use super::nn::Instructions;
use super::nn::kernel::{Kernel, Work};
use crate::base::Result;
use crate::base::model_file::{Bytes, Format, damaged};

/// The frame of a `.proofreader` file. `docs/data.md` describes its sections.
const FORMAT: Format = Format { magic: *b"ngrm-prf", name: "proofreader", version: 1 };
/// In pieces. Attention is quadratic, and the model has seen few longer sentences, so those are read in windows.
const LONGEST_WHOLE: usize = 80;
const WINDOW_CORE: usize = 48;
const WINDOW_MARGIN: usize = 12;

pub(crate) struct Proofreader {
    vocabulary: Vocabulary,
    encoder: Encoder,
    pub words: Head,
    pub gaps: Head,
}

/// What the proofreader makes of a sentence.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Places {
    pub words: Vec<Place>,
    /// The one before each word, and the one after the last.
    pub gaps: Vec<Place>,
}

impl Proofreader {
    /// Opens a model, which `file` names in errors.
    pub(crate) fn open(bytes: &Bytes, file: &str) -> Result<Self> {
        let [sizes, text, starts, sorted, vectors, word_labels, gap_labels, weights] = FORMAT.read(bytes, file)?;
        let open = || {
            let (sizes, vocabulary) = (Sizes::read(&sizes)?, Vocabulary::open(text, starts, sorted)?);
            let mut cursor = Cursor::new(weights);
            let mut encoder = Encoder::open(sizes, vectors, vocabulary.len(), &mut cursor)?;
            let words = Head::open(sizes.width, &word_labels, &mut cursor)?;
            let gaps = Head::open(sizes.width, &gap_labels, &mut cursor)?;
            encoder.open_exits(&mut cursor)?;
            cursor.is_at_end().then_some(Self { vocabulary, encoder, words, gaps })
        };
        open().ok_or_else(|| damaged(file, "its sections do not match its sizes"))
    }

    /// Reads the written words of one sentence, with `None` for code.
    pub(crate) fn read(&self, words: &[Option<&str>], instructions: Instructions) -> Places {
        let input = self.vocabulary.split(words);
        let (starts, mut places) = (&input.starts, Places::default());
        let word_at = |piece: usize| starts.partition_point(|&start| start < piece).min(words.len());
        while places.words.len() < words.len() {
            let first = places.words.len();
            let is_whole = first == 0 && input.pieces.len() <= LONGEST_WHOLE;
            let core = first..if is_whole { words.len() } else { word_at(starts[first] + WINDOW_CORE) };
            let seen = word_at(starts[first].saturating_sub(WINDOW_MARGIN))..word_at(starts[core.end] + WINDOW_MARGIN);
            let Places { words, gaps } = instructions.run(Window { model: self, input: &input, seen, core });
            places.words.extend(words);
            places.gaps.truncate(first);
            places.gaps.extend(gaps);
        }
        places
    }
}

/// Some words to label, among those that are read.
struct Window<'a> {
    model: &'a Proofreader,
    input: &'a Input,
    seen: Range<usize>,
    core: Range<usize>,
}

impl Work for Window<'_> {
    type Output = Places;

    #[inline(always)]
    fn run(self, kernel: impl Kernel) -> Places {
        let Self { model, input: Input { pieces, starts }, seen, core } = self;
        let pieces = model.vocabulary.framed(&pieces[starts[seen.start]..starts[seen.end]]);
        let first = |word: usize| 1 + starts[word] - starts[seen.start];
        match model.encoder.encode(kernel, &pieces) {
            Encoded::States(states) => {
                let words: Vec<_> = core.clone().map(|word| [first(word), first(word + 1) - 1]).collect();
                let gaps: Vec<_> = (core.start..=core.end).map(|word| [first(word) - 1, first(word)]).collect();
                Places {
                    words: model.words.read(kernel, &states, &words),
                    gaps: model.gaps.read(kernel, &states, &gaps),
                }
            }
            // An exit has one doubt for a word and the gap before it.
            Encoded::LeftEarly(doubts) => {
                let place = |word| Place { doubt: doubts[first(word)], shares: Vec::new() };
                Places { words: core.clone().map(place).collect(), gaps: (core.start..=core.end).map(place).collect() }
            }
        }
    }
}
