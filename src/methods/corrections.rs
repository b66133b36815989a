//! Edits that teachers made again and again in corrected essays.

use std::ops::Range;

use arrayvec::ArrayVec;
use itertools::{Itertools, Position};

use crate::analysis::Analysis;
use crate::base::Method;
use crate::edit::{Edit, Feature};
use crate::methods::Proposal;
use crate::ruleset::EDGE;
use crate::ruleset::corrections::CorrectionRow;

/// In bits: the least that the gain in the counts and the logarithm of the teachers' share must add up to.
const LEAST_WORTH: f32 = -6.5;
/// An edit that is made at this share of its chances is weighed whatever the counts say.
const USUAL_SHARE: f32 = 0.1;

pub(crate) fn propose<'a>(sentence: &Analysis<'a>, proposals: &mut Vec<Proposal<'a>>) {
    let at_edge = sentence.rules.opening_corrections.iter().map(|row| (0, row));
    let inside =
        sentence.words.iter().zip(1..).flat_map(|(word, next)| word.corrections.iter().map(move |row| (next, row)));
    // Each edit, with its rows: alone, after its left neighbour, and before its right one.
    let mut found: Vec<(Edit<'a>, [Option<&CorrectionRow>; 3])> = Vec::new();
    for (next, row) in at_edge.chain(inside) {
        let Some(range) = changed(sentence, next, row) else { continue };
        // The teacher's "a" or "an" suited the word that came next there.
        let sounded = |(place, word)| {
            if place == Position::Last || place == Position::Only { sentence.sounded(word, range.end) } else { word }
        };
        let edit = Edit::new(range.clone(), row.meant.iter().map(|word| word.piece()).with_position().map(sounded));
        if edit.words().iter().map(|word| word.text).eq(sentence.words[range].iter().map(|word| &*word.lower)) {
            continue;
        }
        let index = found.iter().position(|(other, _)| other.same_result(&edit)).unwrap_or(found.len());
        if index == found.len() {
            found.push((edit, [None; 3]));
        }
        found[index].1[row.kept[0] + 2 * row.kept[1]] = Some(row);
    }
    for (edit, rows) in found {
        let Some(best) = rows.into_iter().flatten().max_by(|a, b| a.share.total_cmp(&b.share)) else { continue };
        if best.share < USUAL_SHARE && sentence.is_hopeless_edit(&edit) {
            continue;
        }
        let ids: ArrayVec<_, 4> = edit.words().iter().map(|piece| piece.id).collect();
        let worth = sentence.counts.word_gain(edit.range.clone(), &ids) + best.share.log2();
        if worth < LEAST_WORTH && best.share < USUAL_SHARE {
            continue;
        }
        let detail = || "teachers made this edit in corrected essays".to_owned();
        let mut proposal = Proposal::new(Method::Corrections, edit, worth + 8.0)
            .signal(Feature::TaughtCount, best.count)
            .because(sentence, detail, &[("times", best.count), ("share_of_chances", best.share)]);
        for (feature, row) in [Feature::TaughtAlone, Feature::TaughtLeft, Feature::TaughtRight].into_iter().zip(rows) {
            proposal.signals.extend(row.map(|row| (feature, row.share)));
        }
        proposals.push(proposal);
    }
}

/// The tokens that a row changes, if the rest of it matches from the token `next` on.
fn changed(sentence: &Analysis<'_>, next: usize, row: &CorrectionRow) -> Option<Range<usize>> {
    let word = |index: usize| sentence.words.get(index).map_or(EDGE, |word| &word.lower);
    let range = (next + row.kept[0]).checked_sub(1)?..(next + row.rest.len()).checked_sub(row.kept[1])?;
    let fits = range.start <= range.end && range.end <= sentence.len() && !(range.is_empty() && row.meant.is_empty());
    (fits && row.rest.iter().zip(next..).all(|(wanted, index)| wanted == word(index))).then_some(range)
}
