//! Reads the visible text of HTML.

use std::ops::Range;

use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};
use html5gum::{Span, Token, Tokenizer};

use super::Builder;
use super::elements::{Elements, Sight};

/// No entity has a longer name.
const LONGEST_ENTITY: usize = 32;

/// Anything but text.
pub(super) enum Tag {
    Start { name: String, sight: Sight, is_empty: bool },
    End(String),
    Comment(String),
    Doctype,
}

impl Tag {
    pub fn apply(&self, range: Range<usize>, elements: &mut Elements, out: &mut Builder<'_>) {
        match self {
            Self::Start { name, sight, is_empty } => elements.open(out, name, range, *sight, *is_empty),
            Self::End(name) => elements.close(out, name, range),
            Self::Comment(comment) => {
                out.switches.read(comment, out.source, range.end);
                out.omit();
            }
            Self::Doctype => {}
        }
    }
}

pub(super) fn read(out: &mut Builder<'_>, part: Range<usize>, language: &str) {
    let (source, mut elements, mut at) = (&out.source[..part.end], Elements::default(), part.start);
    for (tag, range) in tags(source, part, language) {
        if !elements.hide_text() {
            text(out, at..range.start);
        }
        at = range.end;
        tag.apply(range, &mut elements, out);
    }
    if !elements.hide_text() {
        // A tag that the end of the text cut short is not shown.
        let opens_tag = |pair: &[u8]| pair[0] == b'<' && (pair[1].is_ascii_alphabetic() || pair[1] == b'/');
        let cut = source.as_bytes()[at..].windows(2).position(opens_tag);
        text(out, at..cut.map_or(source.len(), |length| at + length));
    }
    elements.close_all(out, source.len());
}

/// The tags in a part of a text, with their ranges in the whole.
pub(super) fn tags(source: &str, part: Range<usize>, language: &str) -> impl Iterator<Item = (Tag, Range<usize>)> {
    let mut tags = tags_from(source, part.clone(), language);
    std::iter::from_fn(move || {
        let (tag, range) = tags.next()?;
        // The tokenizer would take all that follows `<script/>` for the script.
        if matches!(tag, Tag::Start { is_empty: true, .. }) {
            tags = tags_from(source, range.end..part.end, language);
        }
        Some((tag, range))
    })
}

fn tags_from(source: &str, part: Range<usize>, language: &str) -> impl Iterator<Item = (Tag, Range<usize>)> {
    let code = |tag: &str| tag.split(['-', '_']).next().unwrap_or_default().trim().to_lowercase();
    let (html, offset) = (&source[part.clone()], part.start);
    let owned = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let (mut opened, mut start, mut sight, mut is_language) = (String::new(), 0, Sight::Seen, false);
    let mut emitter = CallbackEmitter::new(move |event: CallbackEvent<'_>, span: Span<usize>| match event {
        CallbackEvent::OpenStartTag { name } => {
            (opened, start, sight) = (owned(name), span.start, Sight::Seen);
            None
        }
        CallbackEvent::AttributeName { name } => {
            sight = if name == b"hidden" { Sight::Hidden } else { sight };
            // A whole page often has its template's language. Its words then show whether it is ours.
            is_language = matches!(name, b"lang" | b"xml:lang") && !matches!(&*opened, "html" | "body");
            None
        }
        CallbackEvent::AttributeValue { value } if is_language && sight == Sight::Seen => {
            let (own, ours) = (code(&owned(value)), code(language));
            sight = if own.is_empty() || ours.is_empty() || own == ours { sight } else { Sight::Foreign };
            None
        }
        CallbackEvent::CloseStartTag { self_closing } => {
            Some((Tag::Start { name: std::mem::take(&mut opened), sight, is_empty: self_closing }, start..span.end))
        }
        CallbackEvent::EndTag { name } => Some((Tag::End(owned(name)), span.start..span.end)),
        CallbackEvent::Comment { value } => Some((Tag::Comment(owned(value)), span.start..span.end)),
        CallbackEvent::Doctype { .. } => Some((Tag::Doctype, span.start..span.end)),
        _ => None,
    });
    emitter.naively_switch_states(true);
    let place = move |at: usize| offset + html.floor_char_boundary(at);
    Tokenizer::new_with_emitter(html, emitter).flatten().map(move |(tag, it)| (tag, place(it.start)..place(it.end)))
}

fn text(out: &mut Builder<'_>, range: Range<usize>) {
    let Some(written) = out.source.get(range.clone()) else { return };
    let mut at = range.start;
    for (start, _) in written.match_indices('&') {
        if let Some((length, meant)) = entity(&written[start..]) {
            let start = range.start + start;
            out.copy(at..start);
            at = start + length;
            out.decoded(&meant, start..at);
        }
    }
    out.copy(at..range.end);
}

/// The length and meaning of the entity that starts a text.
fn entity(text: &str) -> Option<(usize, String)> {
    let is_name = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'#';
    let end = 1 + text.bytes().skip(1).take(LONGEST_ENTITY).take_while(is_name).count();
    let written = Some(&text[..end + usize::from(text[end..].starts_with(';'))]).filter(|_| end > 2)?;
    let meant = Tokenizer::new(written).flatten().find_map(|token| match token {
        Token::String(meant) => Some(String::from_utf8_lossy(&meant).into_owned()),
        _ => None,
    })?;
    // An entity with no semicolon may run into the word after it.
    let first = meant.chars().next()?.len_utf8();
    let rest = if written.ends_with(&meant[first..]) { meant.len() - first } else { 0 };
    (meant != written).then(|| (written.len() - rest, meant[..meant.len() - rest].into()))
}
