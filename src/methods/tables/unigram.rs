//! A word in a part of speech that it rarely has.

use super::bigram::Item;
use crate::analysis::Analysis;
use crate::base::Method;
use crate::edit::Edit;
use crate::methods::Proposal;

/// By how many bits the neighbours must prefer a rare tag that the tagger did not choose.
const LEAST_PULL: f32 = 3.0;
/// What weaker evidence counts for: a rare tag with no word to blame, or one that only the neighbours ask for.
const INDIRECT_SHARE: f32 = 0.5;

pub(crate) fn propose<'a>(sentence: &Analysis<'a>, proposals: &mut Vec<Proposal<'a>>) {
    for index in (0..sentence.len()).filter(|&index| sentence.is_plain_word(index)) {
        let word = &sentence.words[index];
        for row in &word.unigrams {
            let meant = row.confused_with.as_deref();
            let strength = match meant {
                None if row.tag == sentence.tag(index) => -row.likelihood * INDIRECT_SHARE,
                Some(_) if row.tag == sentence.tag(index) => -row.likelihood,
                // The tagger all but never picks a tag that it has not seen on the word, so ask the neighbours.
                Some(meant) => match pull(sentence, index, Item::of(sentence, meant, row.tag)) {
                    pull if pull >= LEAST_PULL => (pull * INDIRECT_SHARE).min(-row.likelihood),
                    _ => continue,
                },
                None => continue,
            };
            let range = index..index + 1;
            let edit = match meant {
                Some(meant) => Edit::new(range.clone(), [sentence.piece(meant, row.tag)]),
                None => Edit::unknown(range.clone()),
            };
            let detail = || format!("{} as {}", word.lower, sentence.rules.unit_name(row.tag.into()));
            proposals.push(
                Proposal::new(Method::Unigram, edit, strength)
                    .account("unigram", range, [sentence.rules.tagset.description(row.tag), ""])
                    .because(sentence, detail, &[("count", row.count), ("likelihood", row.likelihood)]),
            );
        }
    }
}

/// By how many bits another word fits between the neighbours better than the one written.
fn pull(sentence: &Analysis<'_>, index: usize, meant: Item) -> f32 {
    let [before, written, after] = [index.wrapping_sub(1), index, index + 1].map(|index| Item::at(sentence, index));
    let score = |item: Item| before.pair_score(item, sentence) + item.pair_score(after, sentence);
    score(meant) - score(written)
}
