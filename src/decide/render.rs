//! Turns an edit of tokens into a span of the text and its replacement, with spaces, capitals and contractions right.

use std::ops::Range;

use crate::analysis::Analysis;
use crate::edit::{Change, Edit};
use crate::text::{OPENING_MARKS, TokenKind, capitalize, is_all_capitals, is_capitalized, leans_left};

/// The span, which is never empty, and what takes its place, if that is known.
pub fn render(sentence: &Analysis<'_>, edit: &Edit<'_>) -> (Range<usize>, Option<String>) {
    let mut covered = sentence.whole_words(edit.range.clone());
    if edit.change == Change::Unknown {
        return (sentence.span(covered), None);
    }
    if let Some(spelling) = edit.spelling.filter(|_| !covered.is_empty() && covered == edit.range) {
        return spelled(sentence, edit, spelling);
    }
    if covered.is_empty() {
        let beside = if attaches_left(sentence, edit) { covered.start - 1 } else { covered.start };
        covered = sentence.whole_words(beside..beside + 1);
    }
    let opens_sentence = has_initial_capital(sentence, covered.start) || starts_sentence(sentence, covered.start);
    if edit.words().is_empty() && covered == edit.range {
        let passes_capital_on =
            opens_sentence && sentence.tokens.get(covered.end).is_some_and(|next| next.kind == TokenKind::Word);
        if !passes_capital_on {
            return removal(sentence, covered);
        }
        covered = sentence.whole_words(covered.start..covered.end + 1);
    }
    let span = sentence.span(covered.clone());
    let written = &sentence.text[span.clone()];
    let mut replacement = with_apostrophes(sentence, written, join(sentence, edit, covered.clone()));

    let is_shouted = |index: usize| sentence.tokens.get(index).is_some_and(|token| is_all_capitals(&token.text));
    if is_all_capitals(written)
        && (!edit.range.is_empty() || is_shouted(covered.end) && is_shouted(covered.start.wrapping_sub(1)))
    {
        replacement = replacement.to_uppercase();
    } else if opens_sentence
        || edit.range.len() == 1 && is_capitalized(written) && !always_capital(sentence, covered.start)
    {
        replacement = capitalize(&replacement);
    }
    (span, Some(replacement))
}

/// What takes the place of the written words that an edit touches, with no regard for where they stand.
pub(super) fn new_text(sentence: &Analysis<'_>, edit: &Edit<'_>) -> String {
    let covered = sentence.whole_words(edit.range.clone());
    edit.spelling.filter(|_| covered == edit.range).map_or_else(|| join(sentence, edit, covered), String::from)
}

fn spelled(sentence: &Analysis<'_>, edit: &Edit<'_>, spelling: &str) -> (Range<usize>, Option<String>) {
    let (first, mut span) = (edit.range.start, sentence.span(edit.range.clone()));
    let written = &sentence.text[span.clone()];
    let keeps_capital = is_capitalized(written) && written.to_lowercase() != spelling.to_lowercase();
    if edit.takes_space_before {
        span.start = sentence.tokens[first - 1].range.end;
    }
    let spelling = if keeps_capital { capitalize(spelling) } else { spelling.into() };
    (span, Some(with_apostrophes(sentence, written, spelling)))
}

/// Curls the apostrophes of a replacement if the writer's are curled.
fn with_apostrophes(sentence: &Analysis<'_>, written: &str, replacement: String) -> String {
    let curls = || {
        written.contains('’')
            || !written.contains('\'') && sentence.text[sentence.span(0..sentence.len())].contains('’')
    };
    if replacement.contains('\'') && curls() { replacement.replace('\'', "’") } else { replacement }
}

/// Whether an insertion goes with the word before it, not the one after.
pub(super) fn attaches_left(sentence: &Analysis<'_>, edit: &Edit<'_>) -> bool {
    let gap = edit.range.start;
    let is_bound = edit.words().first().is_some_and(|piece| leans_left(piece.text) || piece.text.starts_with('\''));
    let leans = sentence.tokens.get(gap).is_none_or(|next| leans_left(&next.text));
    gap > 0 && (is_bound || leans || makes_room(sentence, gap))
}

/// Whether the word after a gap is likely to get a finding of its own, and the one before it is not. Spans never overlap.
fn makes_room(sentence: &Analysis<'_>, gap: usize) -> bool {
    let is_doubted = |token| sentence.proof().is_some_and(|proof| proof.word(proof.word_at(token)).doubt() > 0.5);
    is_doubted(gap) && !is_doubted(gap - 1) && sentence.tokens[gap - 1].kind == TokenKind::Word
}

/// Whether the token has a capital only because of where it stands.
fn has_initial_capital(sentence: &Analysis<'_>, index: usize) -> bool {
    is_capitalized(&sentence.tokens[index].text) && !is_capitalized(sentence.pieces[index].text)
}

fn starts_sentence(sentence: &Analysis<'_>, index: usize) -> bool {
    is_capitalized(&sentence.tokens[index].text)
        && sentence.tokens[..index].iter().all(|token| token.kind == TokenKind::Mark)
}

fn always_capital(sentence: &Analysis<'_>, index: usize) -> bool {
    let stop_word = sentence.words[index].stop.and_then(|unit| sentence.rules.tables.stop_word(unit));
    stop_word.is_some_and(|word| is_capitalized(&word.text))
}

/// Removes tokens with the space on one side, leaving line ends where they are.
fn removal(sentence: &Analysis<'_>, range: Range<usize>) -> (Range<usize>, Option<String>) {
    let span = sentence.span(range.clone());
    let before = range.start.checked_sub(1).map_or(span.start, |index| sentence.tokens[index].range.end)..span.start;
    let after = span.end..sentence.tokens.get(range.end).map_or(span.end, |next| next.range.start);
    let breaks_line = sentence.text[after.clone()].contains(['\n', '\r']);
    let is_mark = sentence.tokens[range.start].kind == TokenKind::Mark;
    let (span, replacement) = match (before.is_empty(), after.is_empty()) {
        (true, true) if is_mark && range.start > 0 && range.end < sentence.len() => (span, " "),
        (true, _) | (_, true) if is_mark => (span, ""),
        (false, _) if after.is_empty() || breaks_line => (before.start..span.end, ""),
        _ => (span.start..after.end, ""),
    };
    (span, Some(replacement.into()))
}

/// The covered tokens with the edit made.
fn join(sentence: &Analysis<'_>, edit: &Edit<'_>, covered: Range<usize>) -> String {
    let kept = |range: Range<usize>| sentence.pieces[range].iter();
    let pieces = kept(covered.start..edit.range.start).chain(edit.words()).chain(kept(edit.range.end..covered.end));
    // Only what was written contracted is contracted again.
    let was_contracted = |text: &str| {
        covered.clone().any(|index| sentence.tokens[index].contracted && sentence.pieces[index].text == text)
    };
    let replaces_ending = edit.range.len() == 1 && sentence.tokens[edit.range.start].contracted;
    let mut words: Vec<String> = Vec::new();
    for (index, piece) in pieces.enumerate() {
        let may_contract = was_contracted(piece.text)
            && (!edit.range.is_empty() || covered.start + index != edit.range.start + edit.words().len())
            || replaces_ending && piece.text.starts_with('\'');
        let contraction = words
            .last()
            .filter(|_| may_contract)
            .and_then(|last| sentence.rules.conventions.contract(last, piece.text));
        match (words.last_mut(), contraction) {
            (Some(last), Some(contraction)) => *last = contraction,
            (Some(last), None)
                if leans_left(piece.text) || piece.text.starts_with('\'') || last.ends_with(OPENING_MARKS) =>
            {
                last.push_str(piece.text)
            }
            _ => words.push(piece.text.into()),
        }
    }
    words.join(" ")
}
