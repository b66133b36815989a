//! What the context model makes of one sentence.

use std::f32::consts::LOG2_E;
use std::ops::Range;

use super::rows::to_whole;
use super::{Direction, EMBEDDING, GATES, Gru, NOTHING, SMALL_WORDS, STATE, is_told_apart, row_of};
use crate::models::ngrams::{BOUNDARY, Id, class_of};
use crate::models::nn::kernel::{Instructions, Kernel, Work};
use crate::models::nn::{gate, squash};
use crate::models::tagger::Tag;

/// How many tokens' gates are kept, at 3 kB each.
const REMEMBERED: usize = 1024;

/// The verdicts on each gap and each token. It keeps its memory from one sentence to the next, so it serves one model.
#[derive(Default)]
pub(crate) struct Reading {
    /// A gap, the token after it, the next gap, and so on.
    vectors: Vec<[i16; EMBEDDING]>,
    small_words: Vec<[f32; SMALL_WORDS]>,
    /// For each, the highest score of a small word.
    peaks: Vec<f32>,
    embeddings: Vec<[f32; EMBEDDING]>,
    gates: Vec<[[f32; GATES]; 2]>,
    /// The gates of recent tokens, which are a third of the work, and by a token's hash, its key and their place.
    remembered: Vec<[[f32; GATES]; 2]>,
    places: Vec<(u32, u16)>,
    states: Vec<[f32; STATE]>,
    sides: [Vec<[f32; STATE]>; 2],
}

/// One gap or one token. Scores are in bits, and only their differences mean anything.
#[derive(Clone, Copy)]
pub(crate) struct Blank<'a> {
    model: &'a Gru,
    vector: &'a [i16; EMBEDDING],
    small_words: &'a [f32; SMALL_WORDS],
    pub peak: f32,
}

impl Blank<'_> {
    /// The score of a word's class: the word itself if it is common, and otherwise its tag.
    #[inline]
    pub(crate) fn class_score(&self, id: Id, tag: Tag) -> f32 {
        let class = usize::from(class_of(id, tag));
        LOG2_E * self.small_words.get(class).copied().unwrap_or_else(|| self.model.classes.score(class, self.vector))
    }

    pub(crate) fn nothing(&self) -> f32 {
        self.class_score(NOTHING, 0)
    }

    /// By how much the context prefers a word to the others of its class.
    pub(crate) fn word_score(&self, id: Id) -> f32 {
        let words = &self.model.words;
        if is_told_apart(id, words.len()) { LOG2_E * words.score(id.into(), self.vector) } else { 0.0 }
    }
}

impl Reading {
    pub(crate) fn read(&mut self, model: &Gru, tokens: impl Iterator<Item = (Id, Tag)>, with: Instructions) {
        with.run(Read { reading: self, model, tokens });
    }

    /// The blank of a gap or of a single token.
    pub(crate) fn blank<'a>(&'a self, model: &'a Gru, range: Range<usize>) -> Option<Blank<'a>> {
        let at = Some(range.start + range.end).filter(|_| range.len() < 2)?;
        Some(Blank {
            model,
            vector: self.vectors.get(at)?,
            small_words: &self.small_words[at],
            peak: LOG2_E * self.peaks[at],
        })
    }

    /// Leaves in `gates` what each token feeds to both directions.
    #[inline(always)]
    fn look_up(&mut self, kernel: impl Kernel, model: &Gru, tokens: impl Iterator<Item = (Id, Tag)>) {
        self.places.resize(REMEMBERED, (u32::MAX, u16::MAX));
        self.gates.clear();
        for (id, tag) in tokens {
            let row = row_of(id, model.words.len());
            let key = (row as u32) << 8 | u32::from(tag);
            let (known, place) = &mut self.places[(key.wrapping_mul(0x9e37_79b1) >> 16) as usize % REMEMBERED];
            if usize::from(*place) >= self.remembered.len() {
                *place = self.remembered.len() as u16;
                self.remembered.push([[0.0; GATES]; 2]);
            }
            let gates = &mut self.remembered[usize::from(*place)];
            if std::mem::replace(known, key) != key {
                let mut sum = [0.0; EMBEDDING];
                model.words.add_to(row, &mut sum);
                model.tags.add_to(tag.into(), &mut sum);
                for (direction, gates) in model.directions.iter().zip(gates.iter_mut()) {
                    direction.input.apply(kernel, &[sum], std::array::from_mut(gates));
                }
            }
            self.gates.push(*gates);
        }
    }

    /// Leaves in `sides[side]` what a direction says after each number of tokens.
    #[inline(always)]
    fn pass(&mut self, kernel: impl Kernel, direction: &Direction, side: usize) {
        let steps = self.gates.len() - 1;
        let (mut state, mut recurrent) = ([[0.0; STATE]], [[0.0; GATES]]);
        self.states.clear();
        for step in 0..steps {
            let input = &self.gates[if side == 0 { step } else { steps - step }][side];
            direction.recurrent.apply(kernel, &state, &mut recurrent);
            let ([state], [recurrent]) = (&mut state, &recurrent);
            for (at, unit) in state.iter_mut().enumerate() {
                let (reset, keep) = (gate(input[at] + recurrent[at]), gate(input[STATE + at] + recurrent[STATE + at]));
                let candidate = squash(input[2 * STATE + at] + reset * recurrent[2 * STATE + at]);
                *unit = candidate + keep * (*unit - candidate);
            }
            self.states.push(*state);
        }
        self.sides[side].resize(steps, [0.0; STATE]);
        direction.output.apply(kernel, &self.states, &mut self.sides[side]);
    }
}

struct Read<'a, I> {
    reading: &'a mut Reading,
    model: &'a Gru,
    tokens: I,
}

impl<I: Iterator<Item = (Id, Tag)>> Work for Read<'_, I> {
    type Output = ();

    #[inline(always)]
    fn run(self, kernel: impl Kernel) {
        let Self { reading: it, model, tokens } = self;
        it.look_up(kernel, model, [(BOUNDARY, 0)].into_iter().chain(tokens).chain([(BOUNDARY, 0)]));
        let length = it.gates.len() - 2;
        for (side, direction) in model.directions.iter().enumerate() {
            it.pass(kernel, direction, side);
        }

        let slots = 2 * length + 1;
        it.states.resize(slots, [0.0; STATE]);
        for (at, joined) in it.states.iter_mut().enumerate() {
            let (left, right) = (&it.sides[0][at / 2], &it.sides[1][length - at.div_ceil(2)]);
            for ((joined, left), right) in joined.iter_mut().zip(left).zip(right) {
                *joined = (left + right).max(0.0);
            }
        }
        it.embeddings.resize(slots, [0.0; EMBEDDING]);
        model.blank.apply(kernel, &it.states, &mut it.embeddings);
        it.vectors.resize(slots, [0; EMBEDDING]);
        for (value, whole) in it.embeddings.as_flattened_mut().iter_mut().zip(it.vectors.as_flattened_mut()) {
            *value = squash(*value);
            *whole = to_whole(*value);
        }
        it.small_words.resize(slots, [0.0; SMALL_WORDS]);
        model.small_words.apply(kernel, &it.embeddings, &mut it.small_words);
        it.peaks.clear();
        for scores in &it.small_words {
            // Sixteen maxima side by side, since a single one would be a chain of 128 steps.
            let mut lanes = [f32::MIN; 16];
            for chunk in scores.as_chunks::<16>().0 {
                for (lane, &score) in lanes.iter_mut().zip(chunk) {
                    *lane = if score > *lane { score } else { *lane };
                }
            }
            it.peaks.push(lanes.into_iter().fold(f32::MIN, |peak, lane| if lane > peak { lane } else { peak }));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::model_file::Bytes;

    #[test]
    fn every_set_of_instructions_gives_the_very_same_scores() {
        let file = Bytes::map(concat!(env!("CARGO_MANIFEST_DIR"), "/ruleset/en.context").as_ref()).unwrap();
        let model = &Gru::open(&file, "en.context").unwrap();
        let read = |instructions, length: usize| {
            let mut reading = Reading::default();
            reading.read(model, (0..length).map(|at| ((at * at * 37 % 20_000) as Id, (at % 40) as Tag)), instructions);
            (reading.vectors, reading.small_words)
        };
        for length in [0, 1, 6, 57] {
            let portable = read(Instructions::available().last().unwrap(), length);
            assert!(portable.1.len() == 2 * length + 1 && portable.1[0][4] != portable.1[0][5]);
            for instructions in Instructions::available() {
                assert!(read(instructions, length) == portable, "{instructions:?} on {length} tokens");
            }
        }
    }
}
