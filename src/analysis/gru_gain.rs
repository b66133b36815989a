//! How much the context model prefers an edit to the text.

use std::ops::Range;

use super::Analysis;
use crate::edit::{Edit, Piece};
use crate::models::gru::Blank;
use crate::models::ngrams::{COMMON_WORDS, Id, Stream, class_of};
use crate::models::tagger::{Class, Tag};

/// In bits. Dropping the edits that gain less moved F0.5 on learners' essays by under half a point.
const HOPELESS: f32 = -1.5;
const HOPELESS_TO_ADD: f32 = -2.5;

/// In bits: of a word's class, and of the word.
type Scores = [f32; 2];

/// In bits.
#[derive(Clone, Copy)]
pub(crate) struct Gain {
    pub whole: f32,
    /// The part that is due to the class of the words, whichever words they are.
    pub class: f32,
    /// How far the best small word, or none, is ahead of the text, and of the edit.
    pub doubts: [f32; 2],
}

impl<'a> Analysis<'a> {
    /// `None` without a model, or for more than one token.
    pub(crate) fn blank(&self, range: Range<usize>) -> Option<Blank<'a>> {
        self.reading.blank(self.models.gru.as_ref()?, range)
    }

    /// For each token, its own scores.
    pub(crate) fn written_scores(&self) -> Vec<Scores> {
        let scores = |(index, own): (usize, &Piece<'_>)| {
            let blank = self.blank(index..index + 1)?;
            // The tagger can explain "have ate" away with a tag that the word does not have.
            let kin = || self.words[index].readings().filter(|it| self.rules.tagset.class(it.tag) == Class::Verb);
            let is_unlisted = self.class(index) == Class::Verb && kin().all(|it| it.tag != own.tag);
            let tagged = self.scores(blank, own.id, kin().find(|_| is_unlisted).map_or(own.tag, |it| it.tag));
            // The tagger goes by two words on each side, and the model may see that the writer meant another tag.
            let other = self.tagged[index].runner_up.map(|(tag, _)| tag);
            let other =
                other.filter(|&tag| own.id >= COMMON_WORDS && self.words[index].readings().any(|it| it.tag == tag));
            Some(other.map(|tag| self.scores(blank, own.id, tag)).filter(|it| it[1] > tagged[1]).unwrap_or(tagged))
        };
        self.pieces.iter().enumerate().map_while(scores).collect()
    }

    /// The gain of one word, or none, in the place of one token or at a gap.
    pub(crate) fn gru_gain(&self, range: Range<usize>, meant: Option<Piece<'_>>) -> Option<Gain> {
        let blank = self.blank(range.clone())?;
        let written = if range.is_empty() { [blank.nothing(); 2] } else { self.written[range.start] };
        let meant = meant.map_or([blank.nothing(); 2], |piece| self.scores(blank, piece.id, piece.tag));
        Some(Gain {
            whole: meant[1] - written[1],
            class: meant[0] - written[0],
            doubts: [written, meant].map(|it| blank.peak - it[0]),
        })
    }

    /// Whether the model is so much against an edit that it is not worth weighing. Far cheaper than the counts.
    pub(crate) fn is_hopeless(&self, range: Range<usize>, meant: Option<Piece<'_>>) -> bool {
        let least = match meant {
            _ if range.len() > 1 => return false,
            Some(_) if range.is_empty() => HOPELESS_TO_ADD,
            // The model cannot tell two spellings of a word apart, or two words that it does not know.
            Some(piece) if piece.id == self.pieces[range.start].id => return false,
            _ => HOPELESS,
        };
        // A verb's irregular forms are rare words beside common ones, which the score of a word ranks poorly.
        let is_verb = !range.is_empty() && meant.is_some_and(|piece| self.rules.tagset.class(piece.tag) == Class::Verb);
        self.gru_gain(range, meant).is_some_and(|gain| gain.whole < least && !(is_verb && gain.class >= least))
    }

    /// The same for any edit. The model has no view on one of several words.
    pub(crate) fn is_hopeless_edit(&self, edit: &Edit<'_>) -> bool {
        edit.is_of_one_word() && self.is_hopeless(edit.range.clone(), edit.words().first().copied())
    }

    fn scores(&self, blank: Blank<'_>, id: Id, tag: Tag) -> Scores {
        let class = blank.class_score(id, tag);
        [class, class + self.picking(id, tag).map_or(0.0, |bits| bits + blank.word_score(id))]
    }

    /// The logarithm of a word's share of its class, unless it is a class of its own.
    fn picking(&self, id: Id, tag: Tag) -> Option<f32> {
        let count = |stream, id| self.counts.track(stream).model.count(&[id]).max(1.0);
        let class = Some(class_of(id, tag)).filter(|&class| class != id)?;
        Some((count(Stream::Words, id) / count(Stream::Classes, class)).min(1.0).log2())
    }
}
