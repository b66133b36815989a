//! How much the context model prefers an edit to the text.

use std::ops::Range;

use super::Slot;
use crate::analysis::{Analysis, Piece};
use crate::ngrams::{Id, Stream, class_of};
use crate::tagger::Tag;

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
    pub(crate) fn slot(&self, range: Range<usize>) -> Option<Slot<'a>> {
        self.reading.slot(self.rules.context.as_ref()?, range)
    }

    /// The gain of one word, or none, in the place of one token or at a gap.
    pub(crate) fn context_gain(&self, range: Range<usize>, meant: Option<Piece<'_>>) -> Option<Gain> {
        let slot = self.slot(range.clone())?;
        let scores = |word: Option<(Id, Tag)>| {
            let Some((id, tag)) = word else { return [slot.nothing(); 2] };
            let class = slot.class_score(id, tag);
            [class, class + self.picking(id, tag).map_or(0.0, |bits| bits + slot.word_score(id))]
        };
        let own = self.pieces[range.clone()].first();
        let mut written = scores(own.map(|piece| (piece.id, piece.tag)));
        // The tagger goes by two words on each side, and the model may see that the writer meant another tag.
        if let Some((own, (tag, _))) = own.and_then(|own| Some((own, self.tagged[range.start].runner_up?)))
            && self.words[range.start].readings().any(|reading| reading.tag == tag)
        {
            written = std::cmp::max_by(written, scores(Some((own.id, tag))), |a, b| a[1].total_cmp(&b[1]));
        }
        let meant = scores(meant.map(|piece| (piece.id, piece.tag)));
        Some(Gain {
            whole: meant[1] - written[1],
            class: meant[0] - written[0],
            doubts: [written, meant].map(|it| slot.peak - it[0]),
        })
    }

    /// The logarithm of a word's share of its class, unless it is a class of its own.
    fn picking(&self, id: Id, tag: Tag) -> Option<f32> {
        let count = |stream, id| self.fit.track(stream).model.count(&[id]).max(1.0);
        let class = Some(class_of(id, tag)).filter(|&class| class != id)?;
        Some((count(Stream::Words, id) / count(Stream::Classes, class)).min(1.0).log2())
    }
}
