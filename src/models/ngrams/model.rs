//! A language model over one stream, by absolute discounting with back-off.

use super::table::{self, Hash, Table};
use super::{BOUNDARY, DISCOUNT, Id, ORDER};

/// The n-grams that end at one word.
#[derive(Debug, Clone, Copy, Default)]
pub struct State {
    /// The counts of orders 1 to 5, and 0 for those that the store lacks.
    pub counts: [f32; ORDER],
    /// How many of them the store has.
    pub length: usize,
    /// The chance of the word after those before it.
    pub chance: f32,
    weights: [f32; ORDER],
    /// The last four ids.
    history: u64,
}

/// A view of one stream's counts.
#[derive(Clone, Copy)]
pub struct Model<'a> {
    /// How many tokens were counted.
    pub total: f32,
    pub(super) counts: &'a [f32; 256],
    pub(super) unigrams: &'a [[u8; 4]],
    pub(super) tables: [Table<'a>; ORDER - 1],
}

impl Model<'_> {
    /// The state before a sentence.
    pub fn start(&self) -> State {
        self.step(&State::default(), BOUNDARY)
    }

    /// The state after one more word.
    #[inline]
    pub fn step(&self, before: &State, id: Id) -> State {
        let unigram = self.unigram(id);
        let packed = u128::from(before.history) << 16 | u128::from(id);
        let mut state = State { history: packed as u64, length: 1, ..State::default() };
        state.counts[0] = table::unigram_count(unigram).max(0.5);
        state.weights[0] = table::weight(unigram);
        let mut chance = state.counts[0] / self.total;
        for context in 0..before.length.min(ORDER - 1) {
            // An n-gram is kept only if both of its shorter parts are, which saves most lookups.
            if state.length > context
                && let entry @ 1.. = self.tables[context].find(Hash::of(packed, context + 2))
            {
                let count = self.counts[table::count_code(entry)];
                (state.counts[context + 1], state.weights[context + 1]) = (count, table::weight(entry));
                state.length += 1;
                chance = (count - DISCOUNT) / before.counts[context];
            } else {
                chance *= before.weights[context];
            }
        }
        state.chance = chance.clamp(1e-12, 1.0);
        state
    }

    /// The chance of a word given only the one before it.
    #[inline]
    pub(crate) fn pair_chance(&self, first: Id, second: Id) -> f32 {
        let (entry, pair) = (self.unigram(first), self.count(&[first, second]));
        let unseen = table::weight(entry) * self.count(&[second]).max(0.5) / self.total;
        if pair > 0.0 { (pair - DISCOUNT) / table::unigram_count(entry).max(0.5) } else { unseen }
    }

    #[inline]
    fn unigram(&self, id: Id) -> u32 {
        self.unigrams.get(usize::from(id)).map_or(0, |entry| u32::from_le_bytes(*entry))
    }

    /// Says that the n-grams up to an order will soon be looked up, along `ids` after a state.
    #[inline]
    pub(crate) fn prefetch(&self, before: &State, ids: impl IntoIterator<Item = Id>, order: usize) {
        let mut packed = u128::from(before.history);
        for id in ids {
            packed = packed << 16 | u128::from(id);
            (2..=order).for_each(|order| self.tables[order - 2].prefetch(Hash::of(packed, order)));
        }
    }

    /// How often an n-gram was seen, or 0 if too seldom to be kept.
    #[inline]
    pub fn count(&self, ids: &[Id]) -> f32 {
        match ids {
            [id] => table::unigram_count(self.unigram(*id)),
            _ => {
                let table = self.tables.get(ids.len().wrapping_sub(2));
                table.map_or(0.0, |table| {
                    self.counts[table::count_code(table.find(Hash::of(table::pack(ids), ids.len())))]
                })
            }
        }
    }
}
