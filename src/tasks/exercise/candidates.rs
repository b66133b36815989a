//! The answers that are worth scoring in full.

use std::ops::Range;

use itertools::Itertools;

use super::parse::{Exercise, PLACEHOLDER};
use super::score::at_gap;
use crate::analysis::{Analysis, Analyzer};
use crate::base::{Error, Result};
use crate::models::ngrams::{BOUNDARY, Id, Stream};
use crate::text::capitalize;

const SHORTLIST: usize = 40;
/// Words with a lower id are tried even where the corpus never has them beside the gap's neighbours.
const ALWAYS_TRIED: Id = 2000;
/// A word with a capital in more of its uses than this is offered with one.
const NAME_SHARE: f32 = 0.9;

/// The options of a gap, and the words of its categories that best fit among the other gaps' answers. Never empty.
pub(super) fn candidates(
    analyzer: &mut Analyzer,
    exercise: &Exercise<'_>,
    answers: &[String],
    index: usize,
) -> Result<Vec<String>> {
    let gap = &exercise.gaps[index];
    let mut found = gap.options.clone();
    if !gap.categories.is_empty() {
        let mut answers = answers.to_vec();
        answers[index] = PLACEHOLDER.into();
        let ids = at_gap(analyzer, &exercise.fill(&answers), index, ranked)?.unwrap_or_default();
        let (store, data) = (&analyzer.store, &*analyzer.store.data);
        // Marks, clitics and the shapes of numbers cannot be written as a word of their own.
        let fits = |word: &&str| {
            word.starts_with(char::is_alphabetic) && gap.categories.iter().any(|it| it.contains(word, data))
        };
        for text in ids.into_iter().map(|id| data.models.ngrams.vocabulary.word(id)).filter(fits).take(SHORTLIST) {
            let word = store.word(text)?;
            found.push(match word.written_form(&data.rules) {
                Some(written) => written.into(),
                None if word.entry.capital_share > NAME_SHARE => capitalize(text),
                None => text.into(),
            });
        }
    }
    if found.is_empty() {
        return Err(Error::request(format!("no word can fill gap {}", index + 1)));
    }
    Ok(found)
}

/// The whole vocabulary: the words that could stand in the place of some tokens by their fit, then the rest.
fn ranked(sentence: &Analysis<'_>, range: Range<usize>) -> Vec<Id> {
    let track = sentence.counts.track(Stream::Words);
    let (before, after) = (range.start.checked_sub(1).map_or(BOUNDARY, |index| track.ids[index]), track.ids[range.end]);
    let is_likely =
        |&id: &Id| id < ALWAYS_TRIED || track.model.count(&[before, id]) > 0.0 && track.model.count(&[id, after]) > 0.0;
    let (likely, rest): (Vec<_>, Vec<_>) = sentence.models.ngrams.vocabulary.ids().partition(is_likely);
    let gains = likely.into_iter().map(|id| (id, sentence.counts.word_gain(range.clone(), &[id])));
    gains.sorted_by(|a, b| b.1.total_cmp(&a.1)).map(|(id, _)| id).chain(rest).collect()
}
