//! The proofreader's reading of a sentence. Its indexes count written words, not tokens.

use std::ops::Range;

use itertools::Itertools;

use super::Analysis;
use crate::models::nn::logistic;
use crate::models::proofreader::{Head, Label, Place, Places, Proofreader};
use crate::text::{TokenKind, WrittenWord, written_words};

pub(crate) struct Proof<'a> {
    pub words: Vec<WrittenWord<'a>>,
    model: &'a Proofreader,
    places: Places,
}

/// What the proofreader says at one word or gap.
#[derive(Clone, Copy)]
pub(crate) struct Verdict<'p> {
    head: &'p Head,
    place: &'p Place,
}

impl<'a> Analysis<'a> {
    /// Has the language's proofreader read the sentence. That is most of a check's time, so it waits to be asked for.
    pub(crate) fn proofread(&self) {
        let Some(model) = &self.models.proofreader else { return };
        self.proof.get_or_init(|| {
            let words = written_words(self.text, self.tokens);
            let is_code = |word: &WrittenWord<'_>| self.tokens[word.tokens.start].kind == TokenKind::Code;
            let input = words.iter().map(|word| (!is_code(word)).then_some(&*word.text)).collect_vec();
            Proof { places: model.read(&input, self.instructions), model, words }
        });
    }

    /// The proofreader's reading, if it was asked for one.
    pub(crate) fn proof(&self) -> Option<&Proof<'a>> {
        self.proof.get()
    }
}

impl Proof<'_> {
    pub(crate) fn word(&self, word: usize) -> Verdict<'_> {
        Verdict { head: &self.model.words, place: &self.places.words[word] }
    }

    /// The gap before a word.
    pub(crate) fn gap(&self, word: usize) -> Verdict<'_> {
        Verdict { head: &self.model.gaps, place: &self.places.gaps[word] }
    }

    /// The tokens of some words, or of a gap.
    pub(crate) fn tokens(&self, words: Range<usize>) -> Range<usize> {
        let gap = |word: usize| word.checked_sub(1).map_or(0, |before| self.words[before].tokens.end);
        gap(words.start)..gap(words.end)
    }

    /// The first word that does not end before a token.
    pub(crate) fn word_at(&self, token: usize) -> usize {
        self.words.partition_point(|word| word.tokens.end <= token)
    }
}

impl<'p> Verdict<'p> {
    /// The chance that the place is wrong.
    pub(crate) fn doubt(self) -> f32 {
        logistic(self.place.doubt)
    }

    /// The chance of a label if the place is wrong, or `None` where the doubt was too slight to ask.
    pub(crate) fn share(self, label: &Label) -> Option<f32> {
        (!self.place.shares.is_empty()).then(|| self.head.share(self.place, label))
    }

    /// The chance that a label's edit is needed.
    pub(crate) fn chance(self, label: &Label) -> f32 {
        self.doubt() * self.share(label).unwrap_or(0.0)
    }

    /// The largest share of any label.
    pub(crate) fn best_share(self) -> f32 {
        self.place.shares.iter().fold(0.0, |best, &share| if share > best { share } else { best })
    }

    /// The labels with at least some chance, the likeliest first.
    pub(crate) fn likeliest(self, least: f32) -> impl Iterator<Item = (&'p Label, f32)> {
        let doubt = self.doubt();
        let shares = if doubt >= least { &self.place.shares[..] } else { &[] };
        let chances = self.head.labels.iter().zip(shares).map(move |(label, share)| (label, share * doubt));
        chances.filter(move |(_, chance)| *chance >= least).sorted_by(|a, b| b.1.total_cmp(&a.1))
    }
}
