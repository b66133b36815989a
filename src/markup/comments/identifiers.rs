//! Finds the names of code that a comment uses with no backticks around them.

use itertools::Itertools;

use crate::markup::cursor::{first_line, run};
use crate::markup::islands::{Island, Kind};

/// In bytes. No call or inline tag that a sentence names is longer.
const LONGEST_NAME: usize = 160;
/// The HTML that comments use. Any other word in angle brackets is a placeholder.
const TAGS: &str = "b blockquote br cite code dd div dl dt em h1 h2 h3 h4 h5 h6 hr i kbd li ol p pre strong sub sup table \
                    tbody td th thead tr tt u ul var";

/// Adds them to the islands of a text, and masks them in it so that their marks are not taken for Markdown.
pub(super) fn add(
    mut islands: Vec<Island>,
    masked: &mut String,
    opens_with_name: impl Fn(&str) -> bool,
) -> Vec<Island> {
    let (mut at, mut found) = (0, Vec::new());
    while let Some(first) = masked[at..].chars().next() {
        let (before, rest) = masked.split_at(at);
        let word = run(rest, is_in_word);
        let is_subject = at == 0 && opens_with_name(&rest[..word]) && rest[word..].starts_with(' ');
        let near = first_line(&rest[..rest.floor_char_boundary(LONGEST_NAME.max(word))]);
        let length = match first {
            // The targets of links are no prose already.
            '(' | '[' if before.ends_with(']') => {
                at += near.find([')', ']']).unwrap_or(1);
                continue;
            }
            _ if is_subject => Some(word),
            // A path, or a method without its receiver.
            '/' | '.'
                if before.ends_with([' ', '\n']) && near.trim_start_matches(['/', '.']).starts_with(is_in_word) =>
            {
                Some(near[..run(near, |it| is_in_word(it) || "/.-()".contains(it))].trim_end_matches('.').len())
            }
            _ => marked_length(near, first).or_else(|| name_length(near)),
        };
        found.extend(length.map(|length| at..at + length));
        at += length.unwrap_or(word).max(first.len_utf8());
    }
    let code = islands.iter().map(|island| island.range.clone()).collect_vec();
    for range in found {
        // What reaches into an island, or lies in one, is left to it. A link may hold one whole.
        let next = code.get(code.partition_point(|it| it.end <= range.start));
        if next.is_none_or(|it| range.end <= it.start || range.start < it.start && it.end <= range.end) {
            masked.replace_range(range.clone(), &"x".repeat(range.len()));
            islands.push(Island { range, kind: Kind::Noun });
        }
    }
    islands.sort_by_key(|island| island.range.start);
    islands
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// The length of a name that marks set apart: `{@link a}`, `[a]`, ``:class:`a` ``, `\p a`, `'a'`, `<a>`, `*args` or `%s`.
fn marked_length(text: &str, first: char) -> Option<usize> {
    let inside = text.get(1..).filter(|_| first.is_ascii_punctuation())?;
    let word = run(inside, is_in_word);
    match first {
        '{' => text.find('}').map(|end| end + 1),
        '[' => {
            let (name, after) = inside.split_once(']')?;
            let is_name = !name.contains(' ') || name.starts_with('`') && name.ends_with('`');
            (is_name && !after.starts_with(['(', '[', ':'])).then_some(name.len() + 2)
        }
        ':' => {
            let role = Some(run(inside, |it| it.is_ascii_lowercase() || it == ':')).filter(|&length| length > 1)?;
            Some(role + 3 + inside[role..].strip_prefix('`')?.find('`')?)
        }
        '\\' | '@' if word == 1 && inside.starts_with(['a', 'c', 'p']) && inside[1..].starts_with(' ') => {
            Some(3 + run(&inside[2..], is_in_word))
        }
        '\'' | '"' | '|' => {
            let (name, after) = inside.split_once(first)?;
            (!name.contains(' ') && !name.ends_with(['.', ',']) && !after.starts_with(char::is_alphanumeric))
                .then_some(name.len() + 2)
        }
        '`' if word > 0 && inside[word..].starts_with('\'') && !inside.contains('`') => Some(word + 2),
        '<' => {
            let name = inside.split_once('>')?.0;
            let is_tag =
                name.starts_with('/') || TAGS.split(' ').any(|it| it.eq_ignore_ascii_case(name.trim_end_matches('/')));
            (word > 0 && !is_tag && !name.contains(' ')).then_some(name.len() + 2)
        }
        '*' if word > 0 && !inside.contains('*') => Some(1 + word),
        '\\' | '@' | '$' | '%' | '&' if word > 0 && !inside[word..].starts_with(';') => Some(1 + word),
        _ => None,
    }
}

/// The length of a name that its shape gives away: `a_b`, `aB`, `a::b`, `a->b`, `a(b)`, `a[0]` or `A<B>`.
fn name_length(text: &str) -> Option<usize> {
    let word = &text[..run(text, is_in_word)];
    let mut length = Some(word.len()).filter(|&length| length > 0)?;
    loop {
        let rest = &text[length..];
        let joined = ["::", "->", ".", "#", "="].iter().find_map(|mark| rest.strip_prefix(mark));
        let closer = [('(', ')'), ('[', ']'), ('<', '>')].iter().find(|(opener, _)| rest.starts_with(*opener));
        length += match (joined, closer) {
            (Some(after), _) if after.starts_with(is_in_word) => rest.len() - after.len() + run(after, is_in_word),
            (_, Some(&(opener, closer))) if !rest.starts_with("</") && !rest.starts_with("[^") => {
                let mut depth = 0;
                let is_closed = |it: char| {
                    depth += i32::from(it == opener) - i32::from(it == closer);
                    depth == 0
                };
                let Some(end) = rest.find(is_closed) else { break };
                end + 1
            }
            _ => break,
        };
    }
    // Letters with full stops between them are an abbreviation.
    let is_joined = length > word.len() && !text[..length].split('.').all(|part| part.len() == 1);
    let has_hump = word.chars().tuple_windows().any(|(left, right)| left.is_lowercase() && right.is_uppercase());
    let is_emphasis = word.matches('_').count() <= 2 && !word.trim_matches('_').contains('_') && !word.contains("__");
    let is_private =
        word.starts_with('_') && !text[1..].contains("_ ") && !text[1..].contains("_.") && !text.ends_with('_');
    (is_joined || has_hump || !is_emphasis || is_private).then_some(length)
}
