//! How well a sentence fits the n-gram counts, and how an edit changes that.

use std::ops::Range;

use arrayvec::ArrayVec;

use crate::edit::{Edit, Piece};
use crate::models::ngrams::{BOUNDARY, Id, Model, Ngrams, ORDER, State, Stream, class_of};

/// An edit has at most four words, and four more words see it.
const MOST_STEPS: usize = 8;

/// In bits: how much longer contexts are allowed to add to what pairs of words say.
const PAIR_SLACK: f32 = 3.0;

/// The size of a corpus whose counts are believed in full.
const TRUSTED_TOKENS: f32 = 1e7;

/// The n-grams that cover some words, or that span a gap.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Windows {
    /// For each word from the first changed one, the counts of the 2- to 5-grams that end there.
    pub counts: [[f32; ORDER - 1]; MOST_STEPS],
    /// Over the changed words and the next, the least factor by which its context makes a word likelier.
    pub weakest_pull: f32,
}

impl Windows {
    fn record(&mut self, step: usize, changed: usize, state: &State, total: f32) {
        if step <= changed {
            let pull = state.chance * total / state.counts[0];
            self.weakest_pull = if step == 0 { pull } else { self.weakest_pull.min(pull) };
        }
        // An n-gram that ends after the change must be long enough to reach back to it, or across the gap.
        let shortest = (step + 1).saturating_sub(changed).max(1);
        if let Some(counts) = self.counts.get_mut(step).filter(|_| shortest < ORDER) {
            counts[shortest - 1..].copy_from_slice(&state.counts[shortest..]);
        }
    }

    /// The count of the n-gram that ends so many words after the first changed one.
    pub(crate) fn at(&self, step: usize, order: usize) -> f32 {
        self.counts.get(step).map_or(0.0, |counts| counts[order - 2])
    }

    /// The sum of the counts of one order.
    pub(crate) fn sum(&self, order: usize) -> f32 {
        self.counts.iter().map(|counts| counts[order - 2]).sum()
    }

    /// How many of the n-grams the store has.
    pub(crate) fn found(&self) -> f32 {
        self.counts.as_flattened().iter().filter(|&&count| count > 0.0).count() as f32
    }
}

/// The text against the text with an edit.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Comparison {
    /// By how many bits the edit makes the sentence likelier.
    pub gain: f32,
    /// The part of that which falls on the changed words. The rest falls on the words after them.
    pub own_gain: f32,
    pub written: Windows,
    pub meant: Windows,
}

/// One stream's reading of the sentence.
pub(crate) struct Track<'a> {
    pub model: Model<'a>,
    /// The ids, then the boundary.
    pub ids: Vec<Id>,
    /// The state before each id, and the one after the last.
    pub states: Vec<State>,
}

impl<'a> Track<'a> {
    /// `order` is the longest n-gram that is likely to be found.
    fn new(model: Model<'a>, order: usize, ids: impl Iterator<Item = Id>) -> Self {
        let ids: Vec<_> = ids.chain([BOUNDARY]).collect();
        let mut states = Vec::with_capacity(ids.len() + 1);
        states.push(model.start());
        model.prefetch(&states[0], ids.iter().copied(), order);
        for (index, &id) in ids.iter().enumerate() {
            states.push(model.step(&states[index], id));
        }
        Self { model, ids, states }
    }

    /// Scores `meant` in the place of `range`, showing each new state to `see`. Returns the whole gain and the own one.
    #[inline]
    fn walk(&self, range: Range<usize>, meant: &[Id], mut see: impl FnMut(usize, &State)) -> (f64, f64) {
        let mut state = self.states[range.start];
        let mut ratio =
            1.0 / self.states[range.start + 1..=range.end].iter().map(|old| f64::from(old.chance)).product::<f64>();
        for (step, &id) in meant.iter().enumerate() {
            state = self.model.step(&state, id);
            ratio *= f64::from(state.chance);
            see(step, &state);
        }
        let own = ratio;
        for (after, index) in (range.end..self.ids.len()).take(ORDER - 1).enumerate() {
            // Once neither context reaches back to the edit, the rest of the sentence scores the same.
            if after > 0 && state.length <= after && self.states[index].length <= after {
                break;
            }
            state = self.model.step(&state, self.ids[index]);
            ratio *= f64::from(state.chance / self.states[index + 1].chance);
            see(meant.len() + after, &state);
        }
        (ratio, own)
    }

    #[inline]
    fn prefetch(&self, range: Range<usize>, meant: &[Id], after: usize, order: usize) {
        self.model.prefetch(
            &self.states[range.start],
            meant.iter().chain(self.ids[range.end..].iter().take(after)).copied(),
            order,
        );
    }

    fn compare(&self, range: Range<usize>, meant: &[Id]) -> Comparison {
        let mut comparison = Comparison::default();
        self.prefetch(range.clone(), meant, 2, 4);
        let (whole, own) = self.walk(range.clone(), meant, |step, state| {
            comparison.meant.record(step, meant.len(), state, self.model.total)
        });
        for (step, state) in self.states[range.start + 1..].iter().take(range.len() + ORDER - 1).enumerate() {
            comparison.written.record(step, range.len(), state, self.model.total);
        }
        (comparison.gain, comparison.own_gain) = ((whole as f32).log2(), (own as f32).log2());
        comparison
    }
}

/// A sentence in each stream.
pub(crate) struct Counts<'a> {
    tracks: [Track<'a>; 3],
    /// For each gap, how many tokens before it are in the stream of heads.
    head_positions: Vec<usize>,
    /// From 0 to 1: how far a gain can be believed. A small corpus lacks most of what is right.
    pub trust: f32,
}

impl<'a> Counts<'a> {
    pub(crate) fn new(ngrams: &'a Ngrams, pieces: &[Piece<'_>], is_head: &[bool]) -> Self {
        let heads = pieces.iter().zip(is_head).filter(|(_, is_head)| **is_head).map(|(piece, _)| piece.id);
        let tracks = [
            Track::new(ngrams.model(Stream::Words), 4, pieces.iter().map(|piece| piece.id)),
            Track::new(ngrams.model(Stream::Classes), 5, pieces.iter().map(|piece| class_of(piece.id, piece.tag))),
            Track::new(ngrams.model(Stream::Heads), 3, heads),
        ];
        let mut head_positions = vec![0; pieces.len() + 1];
        for (index, &is_head) in is_head.iter().enumerate() {
            head_positions[index + 1] = head_positions[index] + usize::from(is_head);
        }
        let trust = (tracks[0].model.total.max(1.0).log2() / TRUSTED_TOKENS.log2()).min(1.0);
        Self { tracks, head_positions, trust }
    }

    pub(crate) fn track(&self, stream: Stream) -> &Track<'a> {
        &self.tracks[stream as usize]
    }

    /// By how many bits an edit makes the words likelier. Cheaper than [`Counts::compare`].
    pub(crate) fn word_gain(&self, range: Range<usize>, meant: &[Id]) -> f32 {
        let track = self.track(Stream::Words);
        track.prefetch(range.clone(), meant, 1, 3);
        (track.walk(range, meant, |_, _| ()).0 as f32).log2()
    }

    /// Those of some words that, judged by their two neighbours alone, could gain nearly `least` bits in the place of
    /// `range`. Far cheaper than [`Counts::word_gain`], for trying many words at one place.
    pub(crate) fn promising<'p>(
        &self,
        range: Range<usize>,
        words: impl Iterator<Item = Piece<'p>>,
        least: f32,
    ) -> impl Iterator<Item = Piece<'p>> {
        let Track { model, ids, .. } = self.track(Stream::Words);
        let (before, after) = (range.start.checked_sub(1).map_or(BOUNDARY, |index| ids[index]), ids[range.end]);
        let mut bar = None;
        words.filter(move |word| {
            let bar = *bar.get_or_insert_with(|| {
                let written = (range.start..=range.end)
                    .map(|index| model.pair_chance(index.checked_sub(1).map_or(BOUNDARY, |at| ids[at]), ids[index]));
                written.product::<f32>() * (least - PAIR_SLACK).exp2()
            });
            model.pair_chance(before, word.id) * model.pair_chance(word.id, after) >= bar
        })
    }

    /// How often the corpus has some tokens together with the token on each side, or for a gap the two on its left and
    /// the one on its right.
    pub(crate) fn support(&self, range: Range<usize>) -> f32 {
        self.track(Stream::Words).states[range.end + 1].counts[(range.len() + 1).clamp(2, ORDER - 1)]
    }

    /// `None` where the stream lacks a token that the edit changes.
    pub(crate) fn compare(&self, stream: Stream, edit: &Edit<'_>) -> Option<Comparison> {
        let (track, mut range) = (self.track(stream), edit.range.clone());
        let id = |piece: &Piece<'_>| if stream == Stream::Classes { class_of(piece.id, piece.tag) } else { piece.id };
        let meant: ArrayVec<_, 4> = edit.words().iter().map(id).collect();
        if stream == Stream::Heads {
            range = self.head_positions[range.start]..self.head_positions[range.end];
        }
        let mut comparison = (range.len() == edit.range.len()).then(|| track.compare(range.clone(), &meant))?;
        if stream == Stream::Classes {
            // A class stands for many words, so each must also pay for being picked from its class.
            let words = self.track(Stream::Words);
            let picking = |word: Id, class: Id| {
                (words.model.count(&[word]).max(1.0) / track.model.count(&[class]).max(1.0)).min(1.0)
            };
            let meant: f32 = edit.words().iter().zip(&meant).map(|(piece, &class)| picking(piece.id, class)).product();
            let written: f32 = range.map(|index| picking(words.ids[index], track.ids[index])).product();
            comparison.gain += (meant / written).log2();
            comparison.own_gain += (meant / written).log2();
        }
        Some(comparison)
    }
}
