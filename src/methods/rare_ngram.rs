//! Nazar and Renau's check: pairs and triples that the corpus lacks although their words are common.

use std::ops::Range;

use arrayvec::ArrayVec;

use crate::analysis::Analysis;
use crate::base::Method;
use crate::edit::{Edit, Feature, Piece};
use crate::methods::Proposal;
use crate::models::ngrams::{Stream, UNKNOWN};

/// A triple is pruned sooner than a pair, and its expected count is a rougher guess.
const TRIPLE_FACTOR: f32 = 3.0;
/// With no repair, an absence must be this much more surprising to be reported.
const UNEXPLAINED_FACTOR: f32 = 5.0;
/// In bits.
const LEAST_GAIN: f32 = 6.0;
const MOST_REPAIRS: usize = 3;

pub(crate) fn propose<'a>(sentence: &Analysis<'a>, proposals: &mut Vec<Proposal<'a>>) {
    let track = sentence.counts.track(Stream::Words);
    let least = sentence.rules.settings.least_expected;
    for last in 1..sentence.len() {
        let (before, here) = (&track.states[last], &track.states[last + 1]);
        // What chance alone would give: of a pair from its words, and of a triple from its two pairs.
        let (range, expected, least) = match here.length {
            1 => (last - 1..last + 1, before.counts[0] * here.counts[0] / track.model.total, least),
            2 if last > 1 => {
                (last - 2..last + 1, before.counts[1] * here.counts[1] / before.counts[0], least * TRIPLE_FACTOR)
            }
            _ => continue,
        };
        if expected < least
            || track.ids[range.clone()].contains(&UNKNOWN)
            || !range.clone().any(|index| sentence.is_plain_word(index))
        {
            continue;
        }
        let mut edits = repairs(sentence, range.clone());
        if edits.is_empty() && expected >= least * UNEXPLAINED_FACTOR {
            edits.push((Edit::unknown(range.clone()), f32::NAN));
        }
        for (edit, gain) in edits {
            let detail = || format!("“{}” is not in the counts", sentence.quote(range.clone()));
            proposals.push(
                Proposal::new(Method::RareNgram, edit, expected.log2())
                    .signal(Feature::RareLength, range.len() as f32)
                    .account("rare-ngram", range.clone(), ["", ""])
                    .because(sentence, detail, &[("expected", expected), ("repair_gain", gain)]),
            );
        }
    }
}

/// The best edits within some tokens, each with its gain: another form, another small word of the same class, a small
/// word dropped or added, or a swap.
fn repairs<'a>(sentence: &Analysis<'a>, tokens: Range<usize>) -> Vec<(Edit<'a>, f32)> {
    let (rules, mut found) = (sentence.rules, Vec::new());
    let mut weigh = |range: Range<usize>, meant: &[Piece<'a>]| {
        let gain =
            sentence.counts.word_gain(range.clone(), &meant.iter().map(|piece| piece.id).collect::<ArrayVec<_, 2>>());
        if gain >= LEAST_GAIN {
            found.push((Edit::new(range.clone(), meant.iter().map(|&piece| sentence.sounded(piece, range.end))), gain));
        }
    };
    let insertable = || rules.tables.stop_words.iter().filter(|word| word.insertable).map(|word| word.piece());
    for index in tokens.clone() {
        let (word, here) = (&sentence.words[index], index..index + 1);
        if index > tokens.start && !sentence.tokens[index].contracted {
            sentence
                .counts
                .promising(index..index, insertable(), LEAST_GAIN)
                .for_each(|word| weigh(index..index, &[word]));
        }
        if !sentence.is_plain_word(index) {
            continue;
        }
        sentence
            .counts
            .promising(
                here.clone(),
                word.forms
                    .iter()
                    .filter(|form| {
                        !form.is_own && !form.is_rare && rules.tagset.class(form.tag) == sentence.class(index)
                    })
                    .map(|form| form.piece()),
                LEAST_GAIN,
            )
            .for_each(|form| weigh(here.clone(), &[form]));
        if word.stop.and_then(|unit| rules.tables.stop_word(unit)).is_some_and(|word| word.insertable) {
            weigh(here.clone(), &[]);
            let kin = insertable().filter(|other| rules.tagset.class(other.tag) == sentence.class(index));
            sentence.counts.promising(here.clone(), kin, LEAST_GAIN).for_each(|other| weigh(here.clone(), &[other]));
        }
        if index + 1 < tokens.end
            && sentence.is_plain_word(index + 1)
            && sentence.whole_words(index..index + 2).len() == 2
            && !sentence.tokens[index + 1].contracted
        {
            weigh(index..index + 2, &[sentence.pieces[index + 1], sentence.pieces[index]]);
        }
    }
    found.sort_by(|a, b| b.1.total_cmp(&a.1));
    found.dedup_by(|a, b| a.0.same_result(&b.0));
    found.truncate(MOST_REPAIRS);
    found
}
