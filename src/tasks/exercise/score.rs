//! How likely a filled exercise is, in bits.

use std::ops::Range;

use super::parse::{Exercise, Filled};
use crate::analysis::chunks::{Link, number_of};
use crate::analysis::{Analysis, Analyzer};
use crate::base::Result;
use crate::models::ngrams::{NAME, Stream, UNKNOWN};
use crate::models::tagger::Class;
use crate::ruleset::Trait;
use crate::text::sentences;

/// The counts cannot tell the forms of a word such as "a" apart, and the sound leaves no doubt.
const WRONG_SOUND: f32 = -20.0;
/// No window is wide enough to see that a whole sentence lacks a finite verb.
const NO_VERB: f32 = -3.0;
/// What a verb loses by disagreeing with its subject, by how far the way to the subject can be trusted.
const SURE_CLASH: f32 = -10.0;
const LIKELY_CLASH: f32 = -4.0;
const DOUBTFUL_CLASH: f32 = -1.0;
/// The part of that which a verb gains by agreeing across a noun of the other number, which the counts hold against it.
const MISLED_SHARE: f32 = 0.3;

/// The mean of the streams, since each is a model of the whole text, and what sound and agreement add.
pub(super) fn score(analyzer: &mut Analyzer, exercise: &Exercise<'_>, answers: &[String]) -> Result<f32> {
    let (filled, data) = (exercise.fill(answers), analyzer.data());
    let adapts = |byte| exercise.gaps.iter().zip(&filled.spans).any(|(gap, span)| gap.adapts && span.contains(&byte));
    let score_sentence = |sentence: &Analysis<'_>| {
        let tokens = 0..sentence.len();
        let wrong_sounds =
            tokens.clone().filter(|&at| has_wrong_sound(sentence, at) && !adapts(sentence.tokens[at].range.start));
        Ok(stream_bits(sentence).iter().sum::<f32>() / Stream::ALL.len() as f32
            + if sentence.is_fragment || has_finite_verb(sentence) { 0.0 } else { NO_VERB }
            + wrong_sounds.count() as f32 * WRONG_SOUND
            + tokens.filter_map(|verb| agreement(sentence, verb)).sum::<f32>())
    };
    sentences(&filled.text, &data.rules.conventions)
        .map(|sentence| analyzer.analyze(&filled.text, &sentence, false, score_sentence))
        .sum()
}

/// Shows `then` the sentence of a gap, and the tokens of its answer. `None` if the gap is in no sentence.
pub(super) fn at_gap<T>(
    analyzer: &mut Analyzer,
    filled: &Filled,
    gap: usize,
    then: impl FnOnce(&Analysis<'_>, Range<usize>) -> T,
) -> Result<Option<T>> {
    let (span, data) = (&filled.spans[gap], analyzer.data());
    let Some(sentence) = sentences(&filled.text, &data.rules.conventions).find(|it| it.range().end > span.start) else {
        return Ok(None);
    };
    let start = sentence.tokens.partition_point(|token| token.range.end <= span.start);
    let end = sentence.tokens.partition_point(|token| token.range.start < span.end).max(start);
    analyzer.analyze(&filled.text, &sentence, false, |analysis| Ok(Some(then(analysis, start..end))))
}

/// The logarithm of the sentence's chance in each stream.
pub(super) fn stream_bits(sentence: &Analysis<'_>) -> [f32; 3] {
    let tracks = Stream::ALL.map(|stream| sentence.counts.track(stream));
    let mut bits = tracks.map(|track| track.states[1..].iter().map(|state| state.chance.log2()).sum::<f32>());
    let [words, classes, _] = tracks;
    let tags: Vec<_> = sentence.pieces.iter().map(|piece| piece.tag).collect();
    let is_head = sentence.chunks.heads(&tags, &sentence.rules.tagset, |index| sentence.words[index].stop.is_some());
    for (index, piece) in sentence.pieces.iter().enumerate() {
        let shared = words.model.count(&[piece.id]).max(1.0);
        let own = if matches!(piece.id, UNKNOWN | NAME) { sentence.words[index].entry.count.max(0.5) } else { shared };
        // An id or a class that stands for many words must also pay for picking this one.
        let picking = |among: f32| (own / among.max(1.0)).min(1.0).log2();
        bits[Stream::Words as usize] += picking(shared);
        bits[Stream::Classes as usize] += picking(classes.model.count(&[classes.ids[index]]));
        // A modifier would otherwise cost nothing among the heads, and win every blank.
        let skipped = if is_head[index] { 0.0 } else { words.states[index + 1].chance.log2() };
        bits[Stream::Heads as usize] += picking(shared) + skipped;
    }
    bits
}

pub(super) fn has_wrong_sound(sentence: &Analysis<'_>, index: usize) -> bool {
    let piece = sentence.pieces[index];
    sentence.sounded(piece, index + 1).text != piece.text
}

fn has_finite_verb(sentence: &Analysis<'_>) -> bool {
    (0..sentence.len()).any(|index| sentence.has(index, Trait::Finite))
}

/// What a token gains or loses as a finite verb, where both it and its subject have a number.
pub(super) fn agreement(sentence: &Analysis<'_>, verb: usize) -> Option<f32> {
    let subject = sentence.subjects[verb]?;
    let number_at = |index: usize| number_of(sentence, &sentence.words[index].lower, sentence.tag(index));
    let is_finite = sentence.has(verb, Trait::Finite);
    let own = if is_finite {
        number_at(verb)?
    } else if has_finite_verb(sentence) {
        return None;
    } else {
        // The tagger explains a clash away by reading the only verb as something else.
        let mut finite = sentence.words[verb].readings().filter(|it| sentence.rules.tagset.has(it.tag, Trait::Finite));
        finite.find_map(|form| number_of(sentence, &form.text, form.tag))?
    };
    let clash = match subject.link {
        Link::Object | Link::AfterConjunction | Link::LikelyAntecedent => DOUBTFUL_CLASH,
        Link::Adjacent | Link::Shared | Link::Existential | Link::Question => LIKELY_CLASH,
        _ => SURE_CLASH,
    };
    if own == subject.number? {
        let nearest = (subject.head + 1..verb).rfind(|&at| matches!(sentence.class(at), Class::Noun | Class::Name));
        let is_misled = is_finite && nearest.and_then(number_at).is_some_and(|number| number != own);
        return Some(if is_misled { -clash * MISLED_SHARE } else { 0.0 });
    }
    // Pronouns differ in person too, which only the counts know.
    let model = &sentence.counts.track(Stream::Words).model;
    let pair = [subject.head, verb].map(|index| sentence.pieces[index].id);
    let is_usual = sentence.class(subject.head) == Class::Pronoun
        && subject.number == number_at(subject.head)
        && model.count(&pair) / model.count(&pair[..1]) > 2.0 * model.count(&pair[1..]) / model.total;
    (!is_usual).then_some(clash)
}
