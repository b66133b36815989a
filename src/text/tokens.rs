//! The tokenizer.

use std::borrow::Cow;
use std::ops::Range;

use super::conventions::straighten;
use super::{AbbreviationKind, Conventions, NOUN_START, Token, TokenKind, is_capitalized, lowercase, nouns};

/// Appends the tokens of the first written word or mark in `text[rest]`, and moves `rest` past it.
/// Returns false where only white space is left.
pub(super) fn read<'t>(text: &'t str, rest: &mut Range<usize>, rules: &Conventions, out: &mut Vec<Token<'t>>) -> bool {
    let ahead = text[rest.clone()].trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let start = rest.end - ahead.len();
    rest.start = start;
    let Some(first) = ahead.chars().next() else { return false };
    let (length, kind) = match address_length(ahead) {
        Some(length) => (length, TokenKind::Code),
        None if is_option(ahead, &text[..start]) => (option_length(ahead), TokenKind::Code),
        None if first == NOUN_START => (0, TokenKind::Code),
        None if is_word_char(first) || is_prefixed_word(ahead, &text[..start]) => word_length(ahead, rules),
        None => (mark_length(ahead, first), TokenKind::Mark),
    };
    rest.start = start + length;
    let range = start..rest.start;
    if kind != TokenKind::Mark && nouns::is_next(&text[rest.clone()]) {
        nouns::read(text, start, rest, rules, out);
    } else if kind == TokenKind::Word {
        push_word(text, range, rules, out);
    } else {
        out.push(Token { text: straighten(&text[range.clone()]), range, kind, contracted: false });
    }
    true
}

fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || ('\u{300}'..='\u{36f}').contains(&c)
}

/// A mention, hashtag, dotfile or bare decimal.
fn is_prefixed_word(ahead: &str, before: &str) -> bool {
    ahead.strip_prefix(['@', '#', '.']).is_some_and(|rest| {
        // A stray space before a full stop is likelier than a capitalised dotfile.
        rest.starts_with(is_word_char)
            && !(ahead.starts_with('.') && is_capitalized(rest) && !rest.chars().nth(1).is_some_and(char::is_uppercase))
    }) && before.chars().next_back().is_none_or(|c| c.is_whitespace() || c == '(')
}

fn is_option(ahead: &str, before: &str) -> bool {
    ahead.strip_prefix("--").is_some_and(|name| name.starts_with(|c: char| c.is_ascii_lowercase()))
        && before.chars().next_back().is_none_or(|c| c.is_whitespace() || "(\"'“‘".contains(c))
}

fn option_length(ahead: &str) -> usize {
    let end = ahead.find(|c: char| !is_word_char(c) && !"-_=./".contains(c)).unwrap_or(ahead.len());
    ahead[..end].trim_end_matches('.').len()
}

/// The length of the line end, and of any indent, between a hyphen and the rest of its word.
fn break_length(after: &str) -> Option<usize> {
    let rest = after.strip_prefix("\r\n").or(after.strip_prefix(['\n', '\r']))?.trim_start_matches([' ', '\t']);
    rest.starts_with(char::is_lowercase).then_some(after.len() - rest.len())
}

fn address_length(ahead: &str) -> Option<usize> {
    let scheme = ahead.bytes().take(8).take_while(u8::is_ascii_alphabetic).count();
    if scheme == 0 || !(ahead[scheme..].starts_with("://") || ahead.starts_with("www.")) {
        return None;
    }
    let end = ahead.find(|c: char| c.is_whitespace() || c == NOUN_START || "<>\"“”".contains(c)).unwrap_or(ahead.len());
    Some(ahead[..end].trim_end_matches(|c| ".,;:!?)]}'’".contains(c)).len())
}

fn mark_length(ahead: &str, first: char) -> usize {
    match first {
        '!' | '?' => ahead.len() - ahead.trim_start_matches(['!', '?']).len(),
        '.' | '-' | '*' | '=' | '_' | '~' | '`' | '\'' => ahead.len() - ahead.trim_start_matches(first).len(),
        _ => first.len_utf8(),
    }
}

fn word_length(ahead: &str, rules: &Conventions) -> (usize, TokenKind) {
    let mut chars = ahead.char_indices();
    let mut previous = chars.next().map_or(' ', |(_, first)| first);
    let mut is_code = !is_word_char(previous);
    let (mut end, mut dots, mut past_break) = (ahead.len(), 0, 0);
    for (at, c) in chars {
        if !is_word_char(c) && at >= past_break {
            let after = &ahead[at + c.len_utf8()..];
            let joins = match c {
                '-' if previous.is_lowercase()
                    && let Some(length) = break_length(after) =>
                {
                    past_break = at + 1 + length;
                    true
                }
                '-' | '\'' | '’' | '/' | '&' | '@' | '\\' => after.starts_with(is_word_char),
                '_' => after.starts_with(|next| is_word_char(next) || next == '_'),
                ',' | ':' => previous.is_ascii_digit() && after.starts_with(|next: char| next.is_ascii_digit()),
                '.' => {
                    after.starts_with(is_word_char)
                        && (is_code || dots > 0 || !starts_sentence(&ahead[..at], after, rules))
                }
                _ => false,
            };
            if !joins {
                end = at;
                break;
            }
            dots += usize::from(c == '.');
            is_code |= matches!(c, '/' | '&' | '@' | '\\' | '_');
        }
        previous = c;
    }
    let (word, after) = ahead.split_at(end);
    if word.trim_start_matches('.').starts_with(|c: char| c.is_ascii_digit()) {
        (end, TokenKind::Number)
    } else if !is_code && after.starts_with('.') && !after.starts_with("...") && is_abbreviation(word, after, rules) {
        (end + 1, TokenKind::Word)
    } else {
        (end, if is_code || dots > 0 { TokenKind::Code } else { TokenKind::Word })
    }
}

/// Whether a full stop with no space after it still ends a sentence, as in `home.Then`.
fn starts_sentence(before: &str, after: &str, rules: &Conventions) -> bool {
    let letters = after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len());
    let next = &after[..letters];
    let follows_word = before.chars().rev().take(2).filter(|c| c.is_lowercase() || c.is_ascii_digit()).count() == 2;
    let is_plain = next.chars().skip(1).all(char::is_lowercase) && !after[letters..].starts_with(['(', '_', '@']);
    let has_more = after[letters..].strip_prefix('.').is_some_and(|more| more.starts_with(char::is_alphabetic));
    follows_word && is_capitalized(next) && is_plain && !has_more && (next.len() > 1 || rules.is_stop_word(next))
}

fn is_abbreviation(word: &str, after: &str, rules: &Conventions) -> bool {
    let goes_on = after[1..].trim_start().starts_with(|c: char| c.is_lowercase() || c.is_numeric() || c == ',');
    match rules.abbreviations.get(&*lowercase(word)) {
        Some(AbbreviationKind::Leading | AbbreviationKind::General) => true,
        Some(AbbreviationKind::Never) => false,
        Some(AbbreviationKind::BeforeNumber) if after[1..].trim_start().starts_with(char::is_numeric) => true,
        Some(AbbreviationKind::Inside) if goes_on => true,
        _ if goes_on
            && word.len() <= 5
            && word.chars().skip(1).any(char::is_uppercase)
            && !rules.is_stop_word(word) =>
        {
            true
        }
        _ if word.contains('.') => word.split('.').all(|part| part.chars().nth(2).is_none()),
        _ => is_capitalized(word) && word.chars().nth(1).is_none(),
    }
}

fn push_word<'t>(text: &'t str, mut range: Range<usize>, rules: &Conventions, out: &mut Vec<Token<'t>>) {
    /// No real word has more, and the limit keeps a long run of them linear.
    const MOST_CLITICS: usize = 3;
    let first = out.len();
    let part = |text: Cow<'t, str>, range| Token { text, range, kind: TokenKind::Word, contracted: true };
    // Parts are found from the right, then put in order.
    loop {
        let written = &text[range.clone()];
        let word = match written.contains(char::is_whitespace) {
            true => straighten(written).split_whitespace().collect::<String>().into(),
            false => straighten(written),
        };
        if let Some(words) = rules.expand(&word) {
            let ending = rules.clitic_of(&word).map(|(ending, _)| ending.chars().count());
            let mut end = range.end;
            for (index, meant) in words.into_iter().enumerate().rev() {
                let length = ending.unwrap_or_else(|| meant.chars().count().min(written.chars().count() / 2));
                let start = if index == 0 { range.start } else { back(text, range.start..end, length) };
                out.push(part(meant.into(), start..end));
                end = start;
            }
            break;
        }
        match rules.clitic_of(&word).filter(|(ending, _)| ending.len() < word.len()) {
            Some((ending, meant)) if out.len() - first < MOST_CLITICS => {
                let start = back(text, range.clone(), ending.chars().count());
                out.push(part(meant.clone().into(), start..range.end));
                range.end = start;
            }
            _ => {
                out.push(part(word, range));
                break;
            }
        }
    }
    out[first..].reverse();
    out[first].contracted = false;
}

/// The offset `count` characters before the end of `range`.
fn back(text: &str, range: Range<usize>, count: usize) -> usize {
    range.start + text[range].char_indices().rev().take(count.max(1)).last().map_or(0, |(at, _)| at)
}
