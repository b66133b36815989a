//! One word of a fixed phrase that is wrong: by the rows of the `phrases` table, and by the counts.

use std::ops::Range;

use itertools::Itertools;

use super::rewrite::rewrite;
use super::spelling::{likeliest_piece, listed};
use crate::analysis::Analysis;
use crate::analysis::proof::Proof;
use crate::base::{Method, Result};
use crate::edit::{Edit, Feature, OwnedPiece};
use crate::methods::Proposal;
use crate::models::ngrams::{Stream, UNKNOWN};
use crate::models::proofreader::Label;
use crate::ruleset::Standing;
use crate::ruleset::phrases::PhraseRow;
use crate::text::{TokenKind, is_all_capitals, is_capitalized, lowercase};

/// Words that look alike are tried where the proofreader has this much doubt.
const LEAST_DOUBT: f32 = 0.01;
/// And where a pair of words is this many times too rare.
const ODD_PAIR: f32 = 6.0;
/// A phrase of three words or more is frequent from this count.
const FREQUENT: f32 = 8.0;
/// In bits.
const LEAST_GAIN: f32 = 5.0;
/// Where the proofreader is this sure that a like word is meant, or that the word is wrong, any gain will do.
const SURE_OF_NEAR: f32 = 0.02;
const SURE_OF_ERROR: f32 = 0.3;

pub(crate) fn propose<'a>(sentence: &Analysis<'a>, proposals: &mut Vec<Proposal<'a>>) -> Result<()> {
    let Some(proof) = sentence.proof() else { return Ok(()) };
    for (at, word) in proof.words.iter().enumerate() {
        if sentence.tokens[word.tokens.start].kind != TokenKind::Word {
            continue;
        }
        for row in sentence.store.word(&word.text)?.phrases(sentence.store)? {
            proposals.extend(by_row(sentence, proof, at, row)?);
        }
        if word.tokens.len() == 1
            && (proof.word(at).doubt() >= LEAST_DOUBT || is_in_odd_pair(sentence, word.tokens.start))
        {
            let is_asked_for =
                proof.word(at).chance(&Label::Near) >= SURE_OF_NEAR || proof.word(at).doubt() >= SURE_OF_ERROR;
            for edit in near_edits(sentence, word.tokens.start)? {
                proposals.extend(by_counts(sentence, edit, is_asked_for));
            }
        }
    }
    Ok(())
}

/// Whether the token and a neighbour are common, and far rarer together than chance would have it.
fn is_in_odd_pair(sentence: &Analysis<'_>, index: usize) -> bool {
    let track = sentence.counts.track(Stream::Words);
    track.ids[index.saturating_sub(1)..index + 2].windows(2).any(|pair| {
        let expected = track.model.count(&pair[..1]) * track.model.count(&pair[1..]) / track.model.total;
        !pair.contains(&UNKNOWN) && expected > ODD_PAIR * (track.model.count(pair) + 1.0)
    })
}

/// `key` is the word that the row is filed under.
fn by_row<'a>(sentence: &Analysis<'a>, proof: &Proof<'_>, key: usize, row: &PhraseRow) -> Result<Option<Proposal<'a>>> {
    let Some(start) = key.checked_sub(row.key) else { return Ok(None) };
    let (whole, changed) = (start..start + row.words.len(), start + row.changed.start..start + row.changed.end);
    let texts = |words: Range<usize>| proof.words.get(words).unwrap_or_default().iter().map(|word| &*word.text);
    // A capital that the place does not call for makes it a name.
    let is_name = |at: usize| {
        let index = proof.words[at].tokens.start;
        let text = sentence.pieces[index].text;
        is_all_capitals(text) || at > 0 && is_capitalized(text) && sentence.words[index].stop.is_none()
    };
    if !texts(whole.clone()).map(lowercase).eq(row.words.iter().map(String::as_str))
        || changed.clone().any(is_name) && !row.meant.contains(char::is_uppercase)
        || texts(changed.clone()).eq(row.meant.split_whitespace())
    {
        return Ok(None);
    }
    let detail = || format!("“{}” is a known slip in a fixed phrase", row.words.join(" "));
    let proposal = |edit| {
        Proposal::new(Method::Phrases, edit, if row.is_sure { 10.0 } else { 6.0 })
            .signal(Feature::ListedIsSure, row.is_sure.into())
            .signal(Feature::ListedLead, ((row.right_count + 1.0) / (row.wrong_count + 1.0)).log2())
            .signal(Feature::ListedWrongCount, row.wrong_count)
            .signal(Feature::ListedLength, row.words.len() as f32)
            .because(sentence, detail, &[("written", row.wrong_count), ("replacement", row.right_count)])
    };
    let mut proposal = rewrite(sentence, proof.tokens(changed.clone()), &row.meant)?.map(proposal);
    if whole != changed {
        proposal = proposal.map(|it| it.account("phrase", proof.tokens(whole), ["", ""]));
    }
    Ok(proposal)
}

/// A word that looks or sounds like the token, or the token as two words.
fn near_edits<'a>(sentence: &Analysis<'a>, index: usize) -> Result<Vec<Edit<'a>>> {
    let (word, store, ngrams) = (&sentence.words[index], sentence.store, &sentence.models.ngrams);
    if word.entry.standing == Standing::Unlisted || is_capitalized(sentence.pieces[index].text) {
        return Ok(Vec::new());
    }
    let near = match word.look_alikes.get() {
        Some(near) => near,
        None => {
            let mut near: Vec<Vec<OwnedPiece>> = Vec::new();
            for other in
                store.speller()?.look_alikes(ngrams, &word.lower).into_iter().map(|id| ngrams.vocabulary.word(id))
            {
                let entry = store.entry(other)?;
                let is_form = word.forms.iter().any(|form| *form.text == *other);
                if entry.standing == Standing::Listed && entry.written.is_none() && entry.variant.is_none() && !is_form
                {
                    near.push(vec![likeliest_piece(store, other)]);
                }
            }
            for (first, second) in word.lower.char_indices().skip(1).map(|(at, _)| word.lower.split_at(at)) {
                let ids = [first, second].map(|half| ngrams.vocabulary.id(half));
                if !ids.contains(&UNKNOWN) && ngrams.model(Stream::Words).count(&ids) >= FREQUENT {
                    near.extend(listed(store, first)?.zip(listed(store, second)?).map(|(a, b)| vec![a, b]));
                }
            }
            word.look_alikes.get_or_init(|| near)
        }
    };
    Ok(near.iter().map(|words| Edit::new(index..index + 1, words.iter().map(OwnedPiece::piece))).collect())
}

fn by_counts<'a>(sentence: &Analysis<'a>, edit: Edit<'a>, is_asked_for: bool) -> Option<Proposal<'a>> {
    let ids = edit.words().iter().map(|word| word.id).collect_vec();
    let gain = sentence.counts.word_gain(edit.range.clone(), &ids);
    if gain < if is_asked_for { 1.0 } else { LEAST_GAIN } {
        return None;
    }
    let counts = sentence.counts.compare(Stream::Words, &edit)?;
    let count = counts.meant.sum(3) / (counts.written.sum(3) + 1.0);
    (is_asked_for || count >= FREQUENT)
        .then(|| Proposal::new(Method::Phrases, edit, gain).signal(Feature::PhraseCount, (count + 1.0).log2()))
}
