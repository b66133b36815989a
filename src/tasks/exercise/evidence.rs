//! The counts and scores behind an answer.

use std::ops::Range;

use itertools::Itertools;

use super::score::{agreement, has_wrong_sound, stream_bits};
use crate::analysis::Analysis;
use crate::base::Evidence;
use crate::models::ngrams::{NAME, ORDER, Stream, UNKNOWN};

const MOST_NGRAMS: usize = 2;

/// `answer` is a range of tokens. `adapts` says that it will be given the right form for the next sound.
pub(super) fn evidence(sentence: &Analysis<'_>, answer: Range<usize>, adapts: bool) -> Vec<Evidence> {
    let mut found = Vec::new();
    for index in answer.start.saturating_sub(1)..answer.end {
        if has_wrong_sound(sentence, index) && !(adapts && answer.contains(&index)) {
            let detail = format!("“{}” has the wrong form for the sound", sentence.quote(index..index + 2));
            found.push(Evidence::new("sound", detail, &[]));
        }
    }
    for verb in 0..sentence.len() {
        if let Some((subject, bits)) = sentence.subjects[verb].zip(agreement(sentence, verb))
            && (answer.contains(&verb) || answer.contains(&subject.head))
            && (bits != 0.0 || sentence.has_distant_subject(verb))
        {
            let [verb, head] = [verb, subject.head].map(|index| sentence.quote(index..index + 1));
            let detail = format!("“{verb}” {} with “{head}”", if bits < 0.0 { "disagrees" } else { "agrees" });
            found.push(Evidence::new("chunker", detail, &[("bits", bits)]));
        }
    }
    let ngrams = (2..=ORDER).rev().filter_map(|order| commonest(sentence, &answer, order));
    found.extend(ngrams.take(MOST_NGRAMS));
    let [words, classes, heads] = stream_bits(sentence);
    let values = [("words", words), ("classes", classes), ("heads", heads)];
    found.push(Evidence::new("model", "the sentence's log chance in each stream, in bits".into(), &values));
    found
}

/// The commonest n-gram of an order that takes in the answer, or that spans the gap where the answer is empty.
fn commonest(sentence: &Analysis<'_>, answer: &Range<usize>, order: usize) -> Option<Evidence> {
    let track = sentence.counts.track(Stream::Words);
    // Such a count is that of all rare words together.
    if track.ids[answer.clone()].iter().any(|id| matches!(*id, UNKNOWN | NAME)) {
        return None;
    }
    let covers = |window: &Range<usize>| match answer.is_empty() {
        true => window.start < answer.start && answer.end < window.end,
        false => window.start <= answer.start && answer.end <= window.end,
    };
    let windows = (order..=sentence.len()).map(|end| end - order..end).filter(covers);
    let counted = windows.map(|window| (track.states[window.end].counts[order - 1], window));
    let (count, window) = counted.filter(|(count, _)| *count > 0.0).max_by(|a, b| a.0.total_cmp(&b.0))?;
    // A name or a number is shown as the class that was counted.
    let shown = |index: usize| match sentence.models.ngrams.vocabulary.word(track.ids[index]) {
        class if class.starts_with('<') => class,
        _ => sentence.sounded(sentence.pieces[index], index + 1).text,
    };
    Some(Evidence::new("ngrams", window.map(shown).join(" "), &[("count", count)]))
}
