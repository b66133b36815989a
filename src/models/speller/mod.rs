//! Finds the words that are spelled nearly like another.

mod distance;

pub use distance::LONGEST_LETTER_EDIT;

use rapidfuzz::distance::osa;

use self::distance::Costs;
use super::ngrams::{Id, Ngrams, Stream, Vocabulary};

const LONGEST_WORD: usize = 30;
/// How many of the nearest and commonest words get their exact cost, and how many of those are kept.
const MOST_COSTED: usize = 8;
const MOST_KEPT: usize = 5;
/// In bits: what a slip costs roughly, and how far behind the best a neighbour may be.
const ROUGH_COST: f32 = 7.0;
const WIDEST_GAP: f32 = 9.0;
const MOST_LOOK_ALIKES: usize = 14;
/// A word that is not among this many of the commonest has no frequent phrase.
const LOOK_ALIKE_RANKS: Id = 25_000;

/// The words of one length. Their sets of letters rule most of them out in a few instructions.
#[derive(Clone, Default)]
struct Shelf {
    sets: Vec<u32>,
    ids: Vec<Id>,
    /// The words, end to end.
    letters: Vec<u8>,
}

pub(crate) struct Speller {
    by_length: Vec<Shelf>,
    costs: Costs,
}

/// A byte for each letter. Two letters may share one, which at worst lets a word through to be costed exactly.
fn bytes(word: &str) -> impl Iterator<Item = u8> + Clone {
    word.chars().map(|letter| letter as u8)
}

fn letter_set(word: &str) -> u32 {
    bytes(word).fold(0, |set, letter| set | 1 << (letter % 32))
}

impl Speller {
    /// `letter_edits` has what is written, what is meant and the cost of that slip.
    pub(crate) fn new(vocabulary: &Vocabulary, letter_edits: &[(String, String, f32)]) -> Self {
        let mut speller = Self { by_length: vec![Shelf::default(); LONGEST_WORD + 1], costs: Costs::default() };
        for (id, word) in vocabulary.ids().map(|id| (id, vocabulary.word(id))) {
            if let Some(shelf) =
                speller.by_length.get_mut(word.chars().count()).filter(|_| word.starts_with(char::is_alphabetic))
            {
                shelf.sets.push(letter_set(word));
                shelf.ids.push(id);
                shelf.letters.extend(bytes(word));
            }
        }
        letter_edits.iter().for_each(|(written, meant, cost)| speller.costs.add(written, meant, *cost));
        speller
    }

    /// The words within `reach` slips, each with a rough cost.
    fn within(&self, word: &str, reach: usize) -> Vec<(Id, f32)> {
        let (letters, set) = (word.chars().collect::<Vec<_>>(), letter_set(word));
        let comparator = osa::BatchComparator::new(bytes(word));
        let (mut near, mut passes) = (Vec::new(), Vec::new());
        for (length, shelf) in
            self.by_length.iter().enumerate().take(letters.len() + reach + 1).skip(letters.len().saturating_sub(reach))
        {
            // At most three letters differ: a third slip is nearly always a doubled or a dropped letter.
            let but_one = |bits: u32| bits & bits.wrapping_sub(1);
            let third = if reach > 1 { u32::MAX } else { 0 };
            passes.clear();
            passes.extend(
                shelf
                    .sets
                    .iter()
                    .map(|other| but_one(but_one(set ^ other)))
                    .map(|rest| u8::from(rest & (rest.wrapping_sub(1) | !third) == 0)),
            );
            for index in memchr::memchr_iter(1, &passes) {
                let other = &shelf.letters[index * length..][..length];
                let reach = if other[0] == letters[0] as u8 { reach } else { reach.saturating_sub(1).max(1) };
                if length.abs_diff(letters.len()) <= reach
                    && (reach > 1 || but_one(but_one(set ^ shelf.sets[index])) == 0)
                {
                    let distance = comparator.distance(other.iter().copied());
                    near.extend(
                        (1..=reach).contains(&distance).then(|| (shelf.ids[index], ROUGH_COST * distance as f32)),
                    );
                }
            }
        }
        near
    }

    /// The words that a right word is likeliest to be typed or heard for. Context must choose, so rare ones stay in.
    pub(crate) fn look_alikes(&self, ngrams: &Ngrams, word: &str) -> Vec<Id> {
        let letters: Vec<_> = word.chars().collect();
        let (cost_of, mut near) = (self.costs.towards(&letters), self.within(word, 1 + usize::from(letters.len() > 3)));
        near.retain(|&(id, _)| id < LOOK_ALIKE_RANKS);
        for (id, cost) in &mut near {
            *cost = cost_of(&ngrams.vocabulary.word(*id).chars().collect::<Vec<_>>()) + 0.5 * f32::from(*id).log2();
        }
        near.sort_by(|a, b| a.1.total_cmp(&b.1));
        near.into_iter().take(MOST_LOOK_ALIKES).map(|(id, _)| id).collect()
    }

    /// The likeliest words within `reach` slips, each with the cost of those slips.
    pub(crate) fn neighbours(&self, ngrams: &Ngrams, word: &str, reach: usize) -> Vec<(Id, f32)> {
        let (vocabulary, model) = (&ngrams.vocabulary, ngrams.model(Stream::Words));
        let (letters, mut near) = (word.chars().collect::<Vec<_>>(), self.within(word, reach));
        let rarity = |id: Id| -model.count(&[id]).max(1.0).log2();
        let keep_best = |near: &mut Vec<(Id, f32)>, most: usize| {
            near.sort_by_cached_key(|&(id, cost)| ((cost + rarity(id)) * 16.0) as i32);
            near.truncate(most);
        };
        keep_best(&mut near, MOST_COSTED);
        let cost_of = self.costs.towards(&letters);
        for (id, cost) in &mut near {
            *cost = cost_of(&vocabulary.word(*id).chars().collect::<Vec<_>>());
        }
        keep_best(&mut near, MOST_KEPT);
        let best = near.first().map_or(0.0, |&(id, cost)| cost + rarity(id));
        near.retain(|&(id, cost)| cost + rarity(id) <= best + WIDEST_GAP);
        near
    }
}
