//! The replacements of an own rule, with matched words filled in and with capitals and spaces right.

use std::ops::Range;

use super::pattern::Match;
use crate::analysis::Analysis;
use crate::text::{TokenKind, capitalize, is_capitalized, lowercase};

enum Part<'a> {
    Text(&'a str),
    /// An index into the pattern's words.
    Word(usize),
}

pub(super) struct Template<'a>(Vec<Part<'a>>);

impl<'a> Template<'a> {
    /// Reads a replacement for a pattern of so many words.
    pub(super) fn parse(text: &'a str, words: usize) -> Result<Self, String> {
        let (mut parts, mut rest) = (Vec::new(), text);
        while let Some((before, after)) = rest.split_once('$') {
            let digits;
            (digits, rest) = after.split_at(after.bytes().take_while(u8::is_ascii_digit).count());
            parts.push(Part::Text(before));
            if digits.is_empty() {
                parts.push(Part::Text("$"));
                rest = rest.strip_prefix('$').unwrap_or(rest);
            } else {
                let number = digits.parse::<usize>().ok().filter(|number| (1..=words).contains(number));
                let missing = || format!("“{text}”: the pattern has no word {digits}; write $$ for a dollar sign");
                parts.push(Part::Word(number.ok_or_else(missing)? - 1));
            }
        }
        parts.push(Part::Text(rest));
        Ok(Self(parts))
    }

    /// What takes the place of the marked words.
    pub(super) fn fill(&self, sentence: &Analysis<'_>, found: &Match) -> String {
        let part = |part: &Part<'_>| match *part {
            Part::Text(text) => text.to_owned(),
            Part::Word(index) => movable(sentence, found.words[index].clone()),
        };
        let filled: String = self.0.iter().map(part).collect();
        let written = &sentence.text[sentence.span(found.marked.clone())];
        let is_sentence_case = opens_sentence(sentence, found.marked.start) && capitalize(&filled) == written;
        // A rule that is about capitals, or a name with capitals inside it, is taken at its word.
        let has_own_case = filled.split(' ').next().is_some_and(|first| first.contains(char::is_uppercase))
            || lowercase(&filled) == lowercase(written) && self.0.len() == 1 && !is_sentence_case;
        if leads_with_capital(sentence, found.marked.start) && !has_own_case { capitalize(&filled) } else { filled }
    }
}

/// Matched tokens as they would be written anywhere in a sentence.
fn movable(sentence: &Analysis<'_>, tokens: Range<usize>) -> String {
    let (first, piece) = (&sentence.tokens[tokens.start], sentence.pieces[tokens.start].text);
    if tokens.len() == 1 && sentence.whole_words(tokens.clone()) != tokens {
        return piece.to_owned();
    }
    let written = &sentence.text[sentence.span(tokens)];
    if is_capitalized(&first.text) && !is_capitalized(piece) { written.to_lowercase() } else { written.to_owned() }
}

/// Whether a token has a capital that its replacement should have. That of an acronym is its own.
fn leads_with_capital(sentence: &Analysis<'_>, index: usize) -> bool {
    let word = &sentence.tokens[index].text;
    is_capitalized(word) && (word.contains(char::is_lowercase) || opens_sentence(sentence, index))
}

fn opens_sentence(sentence: &Analysis<'_>, index: usize) -> bool {
    sentence.tokens[..index].iter().all(|token| token.kind == TokenKind::Mark)
}

/// The span of some tokens. If a replacement removes them, it takes in a space, or the word that inherits their
/// capital, and the replacements are widened to match.
pub(super) fn place(sentence: &Analysis<'_>, tokens: Range<usize>, replacements: &mut [String]) -> Range<usize> {
    let (text, span) = (sentence.text, sentence.span(tokens.clone()));
    if !replacements.iter().any(String::is_empty) {
        return span;
    }
    let first = &sentence.tokens[tokens.start];
    let before = tokens.start.checked_sub(1).map_or(span.start, |index| sentence.tokens[index].range.end);
    let next = sentence.tokens.get(tokens.end);
    let heir = next.filter(|next| {
        next.kind == TokenKind::Word && is_capitalized(&first.text) && opens_sentence(sentence, tokens.start)
    });
    let (wide, left_over) = match (heir, next) {
        (Some(heir), _) => (span.start..heir.range.end, capitalize(&text[heir.range.clone()])),
        _ if before < span.start => (before..span.end, String::new()),
        (_, Some(next)) if first.kind != TokenKind::Mark => (span.start..next.range.start, String::new()),
        _ => (span.clone(), String::new()),
    };
    for replacement in replacements {
        *replacement = if replacement.is_empty() {
            left_over.clone()
        } else {
            [&text[wide.start..span.start], replacement, &text[span.end..wide.end]].concat()
        };
    }
    wide
}
