//! Turns "write this text in place of these words" into an edit of tokens, in the shape that the other methods give it.

use std::ops::Range;

use itertools::Itertools;

use super::mechanics::respell;
use super::spelling::{likeliest_piece, listed};
use crate::analysis::Analysis;
use crate::base::Result;
use crate::edit::{Edit, MOST_WORDS, Piece};
use crate::text::{Token, capitalize, is_capitalized, lowercase, sentences};

/// `range` is the tokens of whole written words, or a gap. Gives `None` for a text that no edit can hold.
pub(super) fn rewrite<'a>(sentence: &Analysis<'a>, mut range: Range<usize>, text: &str) -> Result<Option<Edit<'a>>> {
    let mut tokens = sentences(text, &sentence.rules.conventions).flat_map(|it| it.tokens).collect_vec();
    if tokens.len() > MOST_WORDS || range.is_empty() && tokens.is_empty() {
        return Ok(None);
    }
    if !range.is_empty() && sentence.quote(range.clone()).replace('’', "'").to_lowercase() == text.to_lowercase() {
        return Ok((range.len() <= MOST_WORDS).then(|| respell(sentence, range, text)));
    }
    // The other methods leave out the words that stay, and drop the second of two equal ones.
    let is_whole = |index: usize| sentence.whole_words(index..index + 1).len() == 1;
    while let Some(first) = tokens.first().filter(|_| !range.is_empty() && is_whole(range.start))
        && first.text == *sentence.words[range.start].lower
        && tokens.get(1).is_none_or(|next| next.range.start > first.range.end)
    {
        range.start += 1;
        tokens.remove(0);
    }
    let is_doubled =
        |index: usize| sentence.words.get(index + 1).is_some_and(|it| it.lower == sentence.words[index].lower);
    if tokens.is_empty() && range.len() == 1 && is_doubled(range.start) && is_whole(range.end) {
        range = range.end..range.end + 1;
    }
    // From "don't" to "doesn't", only the verb changes.
    if let ([_, old], [_, new]) = (&sentence.tokens[range.clone()], &tokens[..])
        && old.contracted
        && new.contracted
        && old.text == new.text
    {
        range.end -= 1;
        tokens.pop();
    }
    let mut pieces: Vec<_> = tokens.iter().map(|token| piece(sentence, range.clone(), token)).try_collect()?;
    if let Some(last) = pieces.last_mut() {
        *last = sentence.sounded(*last, range.end);
    }
    let is_joined = |pair: &[Token<'_>]| pair[0].range.end == pair[1].range.start;
    let spelling = (!range.is_empty() && tokens.windows(2).any(is_joined)).then(|| {
        &*sentence.arena.alloc_str(&if is_capitalized(pieces[0].text) { capitalize(text) } else { text.into() })
    });
    Ok(Some(Edit { spelling, ..Edit::new(range, pieces) }))
}

/// A word keeps its tag if it stays, and a form has the one that the lexicon gives it.
fn piece<'a>(sentence: &Analysis<'a>, range: Range<usize>, token: &Token<'_>) -> Result<Piece<'a>> {
    let lower = lowercase(&token.text);
    if let Some(kept) = range.clone().find(|&index| *sentence.words[index].lower == *lower) {
        return Ok(sentence.pieces[kept]);
    }
    let likeliest = likeliest_piece(sentence.store, &token.text);
    let forms = sentence.words[range].iter().flat_map(|word| word.other_forms()).filter(|form| *form.text == *lower);
    if let Some(form) = forms.min_by_key(|form| form.tag != likeliest.tag) {
        return Ok(form.piece());
    }
    let known = if is_capitalized(&token.text) { None } else { listed(sentence.store, &lower)? }.unwrap_or(likeliest);
    Ok(sentence.piece(&known.text, known.tag))
}
