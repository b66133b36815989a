//! Finds what stands in a text but is not its prose, and that no parser here knows: template syntax, directives, wiki
//! links and the JavaScript of MDX. One pass, in linear time.

use std::borrow::Cow;
use std::ops::Range;

use crate::base::Markup;

/// In bytes. An opener with no closer this near is only a stray mark.
const LONGEST_ISLAND: usize = 2000;
/// Each opener, its closer, and whether a reader sees a value there.
const TEMPLATES: [(&str, &str, Kind); 7] = [
    ("{{%", "%}}", Kind::Unseen),
    ("{{", "}}", Kind::Noun),
    ("{%", "%}", Kind::Unseen),
    ("{#", "#}", Kind::Unseen),
    ("${", "}", Kind::Noun),
    ("[[", "]]", Kind::Noun),
    ("<%", "%>", Kind::Noun),
];
/// A list item whose content starts in the same column as an admonition's body, and is an empty heading.
const ADMONITION: &str = "-   #";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Noun,
    Unseen,
    /// It may hold a switch.
    Comment,
}

pub(super) struct Island {
    pub range: Range<usize>,
    pub kind: Kind,
}

/// The islands in order, and a text of the same length in which they look harmless to a Markdown parser.
pub(super) fn find(source: &str, markup: Markup) -> (Vec<Island>, Cow<'_, str>) {
    let mut scan = Scan { source, markup, islands: Vec::new(), masked: source.into(), fence: None, hopeless_until: 0 };
    let mut at = 0;
    while let Some(first) = source[at..].chars().next() {
        let opens_line = at == 0 || source[..at].ends_with(['\n', '\r']);
        let end = (opens_line && markup.is_markdown()).then(|| scan.line(at)).flatten();
        at = end.or_else(|| scan.inline(at, first)).unwrap_or(at + first.len_utf8());
    }
    (scan.islands, scan.masked)
}

struct Scan<'t> {
    source: &'t str,
    markup: Markup,
    islands: Vec<Island>,
    masked: Cow<'t, str>,
    /// What opened the block of code that the scan is in.
    fence: Option<&'t str>,
    /// An opener was just left open, and those right after it are not tried.
    hopeless_until: usize,
}

/// Each step gives the end of what it took.
impl<'t> Scan<'t> {
    fn line(&mut self, start: usize) -> Option<usize> {
        let rest = &self.source[start..];
        let line = &rest[..rest.find(['\n', '\r']).unwrap_or(rest.len())];
        let (body, end) = (line.trim_start_matches([' ', '\t', '>', '\u{feff}']), start + line.len());
        let marks = |mark: char| &body[..body.len() - body.trim_start_matches(mark).len()];
        let fence = [marks('`'), marks('~')].into_iter().find(|it| it.len() > 2 && !body[it.len()..].contains('`'));
        let range = end - body.len()..end;
        match self.fence {
            _ if line.is_empty() => return None,
            Some(open) => {
                self.fence = Some(open).filter(|_| !(body.starts_with(open) && fence == Some(body.trim_end())))
            }
            None if fence.is_some() => self.fence = fence,
            None if body.starts_with(":::") => self.take(range, Kind::Unseen, " "),
            None if ["!!! ", "??? ", "???+ ", "=== \""]
                .iter()
                .any(|marker| body.starts_with(marker) && body.len() > 4) =>
            {
                self.take(range.clone(), Kind::Unseen, " ");
                self.masked.to_mut().replace_range(range.start..range.start + ADMONITION.len(), ADMONITION);
            }
            None if self.markup == Markup::Mdx && (line.starts_with("import ") || line.starts_with("export ")) => {
                let end = start + paragraph_length(rest);
                self.take(start..end, Kind::Unseen, " ");
                return Some(end);
            }
            None => return None,
        }
        Some(end)
    }

    fn inline(&mut self, at: usize, first: char) -> Option<usize> {
        if !matches!(first, '`' | '{' | '$' | '[' | '<' | '.') || at < self.hopeless_until {
            return None;
        }
        let (before, rest) = (&self.source[..at], &self.source[at..]);
        let ahead = &rest[..rest.floor_char_boundary(LONGEST_ISLAND)];
        let (length, kind) = match first {
            '.' => return self.dotted_name(at),
            _ if self.markup.is_markdown() && before.ends_with('\\') => return None,
            '`' => return self.code(at, ahead),
            '{' if self.markup == Markup::Mdx => {
                (self.closed(at, expression(ahead))?, if ahead.starts_with("{/*") { Kind::Comment } else { Kind::Noun })
            }
            '<' if self.markup == Markup::Mdx
                && ahead.trim_start_matches(['<', '/']).starts_with(char::is_uppercase) =>
            {
                let length = self.closed(at, expression(ahead))?;
                (length, if ahead[..length].ends_with("/>") { Kind::Noun } else { Kind::Unseen })
            }
            _ => match TEMPLATES.iter().find(|(opener, ..)| ahead.starts_with(opener)) {
                Some(&(opener, closer, kind)) => {
                    let end = ahead[opener.len()..].find(closer).map(|end| opener.len() + end + closer.len());
                    let is_whole = |end: &usize| !ahead[..*end].contains('`') && !has_blank_line(&ahead[..*end]);
                    (self.closed(at, end.filter(is_whole))?, kind)
                }
                None if self.markup.is_markdown() && first == '{' => (attributes(ahead)?, Kind::Unseen),
                None => return None,
            },
        };
        let is_edge = |next: Option<char>| next.is_none_or(|it| "\n\r".contains(it));
        let is_alone = is_edge(before.trim_end_matches(' ').chars().next_back())
            && is_edge(rest[length..].trim_start_matches(' ').chars().next());
        let is_block = is_alone && (kind != Kind::Noun || first != '[' && self.markup.is_markdown());
        self.take(
            at..at + length,
            if is_block && kind == Kind::Noun { Kind::Unseen } else { kind },
            if is_block { " " } else { "x" },
        );
        Some(at + length)
    }

    fn closed(&mut self, at: usize, length: Option<usize>) -> Option<usize> {
        self.hopeless_until = if length.is_none() { at + 32 } else { 0 };
        length
    }

    /// Code between backticks. Some writers use one for an apostrophe, and two to open a quotation.
    fn code(&mut self, at: usize, ahead: &str) -> Option<usize> {
        let inside = ahead.trim_start_matches('`');
        let ticks = &ahead[..ahead.len() - inside.len()];
        let Some(length) = self.closed(at, inside.find(ticks)) else { return Some(at + ticks.len()) };
        let (code, end) = (&inside[..length], at + 2 * ticks.len() + length);
        let is_apart = !self.source[..at].ends_with(char::is_alphanumeric)
            && !self.source[end..].starts_with(char::is_alphanumeric);
        let has_tag = code.contains('<') && self.markup != Markup::Paragraphs;
        if has_blank_line(code)
            || !self.markup.is_markdown()
                && (!is_apart || has_tag || code.contains(['\n', '\r']) || code.contains("''"))
        {
            return Some(at + ticks.len());
        }
        // A Markdown parser finds it too, but not in a block of HTML.
        self.islands.push(Island { range: at..end, kind: Kind::Noun });
        Some(end)
    }

    /// In markup, `shop.Cart` is far likelier to be a name than two sentences with no space between them.
    fn dotted_name(&mut self, dot: usize) -> Option<usize> {
        let (before, after) = (&self.source[..dot], &self.source[dot + 1..]);
        let is_letters = |text: &str| text.len() == 2 && text.bytes().all(|byte| byte.is_ascii_alphanumeric());
        let is_name = after.starts_with(char::is_uppercase)
            && is_letters(after.get(..2)?)
            && is_letters(before.get(dot.checked_sub(2)?..)?);
        if !(is_name && self.markup.is_markdown()) {
            return None;
        }
        let is_part = |it: char| it.is_ascii_alphanumeric() || it == '.';
        let free = self.islands.last().map_or(0, |last| last.range.end).min(dot);
        let start = free + before[free..].trim_end_matches(is_part).len();
        let end = dot + 1 + after[..after.len() - after.trim_start_matches(is_part).len()].trim_end_matches('.').len();
        self.islands.push(Island { range: start..end, kind: Kind::Noun });
        Some(end)
    }

    fn take(&mut self, range: Range<usize>, kind: Kind, filler: &str) {
        if self.markup.is_markdown() {
            let fill = |byte: u8| if byte == b'\n' && filler == " " { "\n" } else { filler };
            self.masked
                .to_mut()
                .replace_range(range.clone(), &self.source[range.clone()].bytes().map(fill).collect::<String>());
        }
        self.islands.push(Island { range, kind });
    }
}

/// The length of a text up to its first blank line, however its lines end.
fn paragraph_length(text: &str) -> usize {
    let opens_blank_line = |&(at, end): &(usize, &str)| {
        let next = &text[at + 1..];
        !(end == "\r" && next.starts_with('\n')) && next.trim_start_matches([' ', '\t']).starts_with(['\n', '\r'])
    };
    text.match_indices(['\n', '\r']).find(opens_blank_line).map_or(text.len(), |(at, _)| at + 1)
}

fn has_blank_line(text: &str) -> bool {
    paragraph_length(text) < text.len()
}

/// The length of the JavaScript in braces, or of the component's tag, that opens a text.
fn expression(text: &str) -> Option<usize> {
    if text.starts_with("{/*") {
        return text.find("*/}").map(|end| end + 3);
    }
    let (is_tag, mut depth, mut quote) = (text.starts_with('<'), 0, None);
    for (at, mark) in text.char_indices() {
        match (quote, mark) {
            (Some(open), _) => quote = Some(open).filter(|_| mark != open),
            (_, '"' | '`') => quote = Some(mark),
            (_, '{') => depth += 1,
            (_, '}') if depth == 1 && !is_tag => return Some(at + 1),
            (_, '}') => depth -= 1,
            (_, '>') if depth == 0 => return Some(at + 1),
            _ => {}
        }
    }
    None
}

/// The length of attributes such as `{.wide}`, or of a role such as `{ref}` before code, that open a text.
fn attributes(text: &str) -> Option<usize> {
    let length =
        text[..text.floor_char_boundary(200)].find(['}', '\n']).filter(|&end| text[end..].starts_with('}'))? + 1;
    let is_role = text[length..].starts_with('`') && !text[..length].contains(' ');
    (is_role || text[1..].starts_with(['.', ':'])).then_some(length)
}
