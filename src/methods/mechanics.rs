//! What can be seen without counts: doubled words, forms chosen by sound, capitals, and spaces around punctuation.

use crate::analysis::Analysis;
use crate::base::Method;
use crate::edit::{Edit, Piece};
use crate::methods::Proposal;
use crate::ruleset::Standing;
use crate::text::{OPENING_MARKS, TokenKind, capitalize, is_all_capitals, is_capitalized};

/// In bits, for a language with no confidence model.
const SURE: f32 = 10.0;
const DOUBTFUL: f32 = 5.0;
/// A word with a capital in more of its uses than this may need one, and a word with fewer than the next may not.
const MOSTLY_CAPITALIZED: f32 = 0.85;
const RARELY_CAPITALIZED: f32 = 0.1;

pub(crate) fn propose<'a>(sentence: &Analysis<'a>, proposals: &mut Vec<Proposal<'a>>) {
    for index in 0..sentence.len() {
        proposals.extend(opening_marks(sentence, index).map(|edit| Proposal::new(Method::Mechanics, edit, SURE)));
        let found = match sentence.tokens[index].kind {
            TokenKind::Word => [doubled(sentence, index), sound(sentence, index), capital(sentence, index)],
            TokenKind::Mark => [doubled(sentence, index), spacing(sentence, index), None],
            TokenKind::Number | TokenKind::Code => continue,
        };
        proposals.extend(
            found.into_iter().flatten().map(|(edit, strength)| Proposal::new(Method::Mechanics, edit, strength)),
        );
    }
}

fn doubled<'a>(sentence: &Analysis<'a>, index: usize) -> Option<(Edit<'a>, f32)> {
    let (token, word) = (&sentence.tokens[index], &sentence.words[index]);
    let repeats = sentence.words.get(index.checked_sub(1)?)?.lower == word.lower;
    let counts = token.kind == TokenKind::Word || matches!(&*token.text, "," | ";");
    (repeats && counts).then(|| (Edit::new(index..index + 1, []), SURE))
}

fn sound<'a>(sentence: &Analysis<'a>, index: usize) -> Option<(Edit<'a>, f32)> {
    let (word, piece) = (&sentence.words[index], sentence.pieces[index]);
    // A capital inside a sentence makes it a letter, as in "plan A is".
    if word.stop.is_none() || is_capitalized(piece.text) {
        return None;
    }
    let sounded = sentence.sounded(piece, index + 1);
    (*sounded.text != *word.lower).then(|| (Edit::new(index..index + 1, [sounded]), SURE))
}

fn capital<'a>(sentence: &Analysis<'a>, index: usize) -> Option<(Edit<'a>, f32)> {
    let (token, word) = (&sentence.tokens[index], &sentence.words[index]);
    let opens = index == 0 || index == 1 && sentence.tokens[0].text.starts_with(OPENING_MARKS);
    let is_first = opens && !sentence.is_fragment;
    let (meant, strength) = if token.contracted || is_all_capitals(&token.text) {
        return None;
    } else if token.text != *word.lower {
        let is_inner =
            index > 0 && (sentence.tokens[index - 1].kind != TokenKind::Mark || sentence.tokens[index - 1].text == ",");
        let stands_alone = [index.wrapping_sub(1), index + 1]
            .iter()
            .all(|&at| at == 0 || sentence.tokens.get(at).is_none_or(|it| !is_capitalized(&it.text)));
        let is_common = word.entry.standing == Standing::Listed
            && word.entry.written.is_none()
            && word.entry.capital_share < RARELY_CAPITALIZED;
        (is_inner && stands_alone && is_common && !sentence.is_fragment && word.lower.len() > 1)
            .then(|| (word.lower.to_string(), DOUBTFUL))?
    } else if let Some(written) = word.written_form(sentence.rules) {
        (written.to_owned(), SURE)
    } else if is_first || word.entry.capital_share > MOSTLY_CAPITALIZED && word.entry.standing == Standing::Listed {
        (capitalize(&token.text), if is_first { SURE } else { DOUBTFUL })
    } else {
        return None;
    };
    // The rest of a contraction stays as it was written.
    let range = sentence.whole_words(index..index + 1);
    let written = &sentence.text[sentence.span(range.clone())];
    let spelling = match range.len() {
        1 => meant,
        _ if is_capitalized(&meant) => capitalize(written),
        _ => written.to_lowercase(),
    };
    (spelling != written).then(|| (respell(sentence, range, &spelling), strength))
}

/// A mark whose opening half, such as “¿”, is missing. That goes at the start, or after the last comma.
fn opening_marks<'a>(sentence: &Analysis<'a>, index: usize) -> impl Iterator<Item = Edit<'a>> {
    let tokens = &sentence.tokens[..=index];
    let pair = sentence.rules.settings.paired_marks.iter().find(|(_, closing)| tokens[index].text.starts_with(closing));
    let lacking = pair.filter(|_| !tokens.iter().any(|token| token.text.starts_with(OPENING_MARKS)));
    lacking.into_iter().flat_map(move |(opening, _)| {
        let after =
            |marks: &[&str]| tokens.iter().rposition(|token| marks.contains(&&*token.text)).map_or(0, |at| at + 1);
        let (start, clause) = (after(&[":", "\"", "«", "(", "--", "-"]), after(&[",", ";"]));
        let mark = sentence.piece(opening, sentence.models.tagger.likeliest_tag(opening));
        let gaps = [Some(start), (clause > start).then_some(clause)].into_iter().flatten();
        gaps.filter(move |&gap| gap < index).map(move |gap| Edit::new(gap..gap, [mark]))
    })
}

/// A space before a mark that takes none, or none after it.
fn spacing<'a>(sentence: &Analysis<'a>, index: usize) -> Option<(Edit<'a>, f32)> {
    let (tokens, mark) = (sentence.tokens, &sentence.tokens[index]);
    let previous =
        tokens.get(index.checked_sub(1)?).filter(|_| matches!(&*mark.text, "," | "." | ";" | ":" | "?" | "!"))?;
    let gap = &sentence.text[previous.range.end..mark.range.start];
    let after = &sentence.text[mark.range.end..];
    // Writers keep a mark away from an address, so that it does not become part of the link.
    let is_address = previous.kind == TokenKind::Code && previous.text.contains(['/', '@']);
    let has_stray_space =
        !gap.is_empty() && gap.bytes().all(|byte| byte == b' ') && previous.kind != TokenKind::Mark && !is_address;
    let lacks_space = after.starts_with(char::is_alphabetic)
        && previous.kind != TokenKind::Mark
        && (previous.text.len() > 1 || mark.text == ",");
    // Spaced dots are an ellipsis.
    if !(has_stray_space || lacks_space) || after.trim_start().starts_with('.') {
        return None;
    }
    let spelling = sentence.arena.alloc_str(&[&*mark.text, if lacks_space { " " } else { "" }].concat());
    let edit = Edit::new(index..index + 1, [sentence.pieces[index]]);
    Some((Edit { spelling: Some(spelling), takes_space_before: has_stray_space, ..edit }, SURE))
}

/// The same words, written another way.
pub(super) fn respell<'a>(sentence: &Analysis<'a>, range: std::ops::Range<usize>, spelling: &str) -> Edit<'a> {
    let same: &[Piece<'a>] = &sentence.pieces[range.clone()];
    Edit { spelling: Some(sentence.arena.alloc_str(spelling)), ..Edit::new(range, same.iter().copied()) }
}
