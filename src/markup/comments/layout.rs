//! Lays the prose of a comment out as Markdown: without its code and its tags, and with its paragraphs set apart.

use super::code::{Listings, is_code};
use crate::markup::cursor::run;
use crate::markup::lines::Line;

/// Tags of Javadoc, JSDoc and Doxygen whose prose follows a name.
const NAMING_TAGS: &str = "arg argument exception param prop property retval template throw throws tparam";
/// Those whose prose follows at once. Any other tag has none.
const PROSE_TAGS: &str = "apiNote brief deprecated desc description details implNote implSpec note post pre remark \
                          remarks return returns summary todo warning yields";
/// No one wraps comments narrower than this.
const NARROWEST_WRAP: usize = 50;

/// The Markdown, and the way back to the program.
#[derive(Default)]
pub(super) struct Excerpt {
    pub text: String,
    /// Where the words of each line start here and in the program, and their length.
    places: Vec<(usize, usize, usize)>,
}

impl Excerpt {
    pub fn of(lines: &[Line<'_>]) -> Self {
        let mut listings = Listings::default();
        let lines: Vec<_> =
            lines.iter().map(|&it| if listings.hold(it) { Line { text: "", ..it } } else { it }).collect();
        let written = || lines.iter().filter(|line| !line.is_blank());
        let margin = written().map(|line| line.indent).min().unwrap_or(0);
        let width = written().map(|line| line.indent + line.text.len()).max().unwrap_or(0).max(NARROWEST_WRAP);
        let mut excerpt = Self::default();
        for paragraph in lines.split(|line| line.is_blank()) {
            if 2 * paragraph.iter().filter(|line| is_code(line.text)).count() <= paragraph.len() {
                excerpt.add_paragraph(paragraph, margin, width);
            }
        }
        excerpt
    }

    fn add_paragraph(&mut self, lines: &[Line<'_>], margin: usize, width: usize) {
        let (mut above, mut is_listed) = (None::<Line<'_>>, false);
        for &line in lines {
            let may_open =
                above.is_none_or(|it| it.text.ends_with([':', '.']) || it.indent != line.indent || is_listed);
            let tag = tag_length(line.text).or_else(|| name_length(line.text).filter(|_| may_open));
            let prose = line.after(tag.unwrap_or(0));
            let is_prose = !prose.is_blank() && !is_code(prose.text);
            if is_prose {
                let word = run(prose.text, |it| !it.is_whitespace());
                let had_room = |it: Line<'_>| it.indent + it.text.len() + word + 10 < width;
                let is_ended = |it: Line<'_>| had_room(it) && prose.text.starts_with(char::is_uppercase);
                let opens = tag.is_some() || above.is_none_or(is_ended);
                // Only a whole paragraph that is indented is a listing.
                let is_flush = tag.is_some() && line.indent < margin + 8 || opens && line.start != lines[0].start;
                self.push(prose, if is_flush { 0 } else { line.indent - margin }, opens);
            }
            is_listed |= tag.is_some();
            above = is_prose.then_some(line);
        }
    }

    fn push(&mut self, line: Line<'_>, indent: usize, opens_paragraph: bool) {
        if !self.text.is_empty() {
            self.text += if opens_paragraph { "\n\n" } else { "\n" };
        }
        self.text.extend(std::iter::repeat_n(' ', indent));
        self.places.push((self.text.len(), line.start, line.text.len()));
        self.text += line.text;
    }

    /// An offset between two lines stands for the end of the first.
    pub fn in_source(&self, offset: usize) -> usize {
        let line = self.places.partition_point(|place| place.0 <= offset).saturating_sub(1);
        self.places.get(line).map_or(0, |&(here, there, length)| there + offset.saturating_sub(here).min(length))
    }
}

/// The length of a tag such as `@param {Type} name -`, or of a field such as `:param name:`.
fn tag_length(text: &str) -> Option<usize> {
    if let Some(field) = text.strip_prefix(':') {
        let (name, rest) = field.split_once(':').filter(|(_, rest)| !rest.starts_with('`'))?;
        return Some(text.len() - if name.contains("type") { 0 } else { rest.len() });
    }
    let tag = text.strip_prefix(['@', '\\'])?;
    let name = &tag[..run(tag, |it| it.is_ascii_alphabetic())];
    let is_in = |names: &str| names.split(' ').any(|it| it == name);
    let past_word =
        |rest: &str| text.len() - rest.trim_start_matches(|it: char| !it.is_whitespace()).trim_start().len();
    let mut rest = &text[past_word(tag)..];
    if rest.starts_with('{') && !rest.starts_with("{@") {
        rest = rest.split_once("} ").map_or("", |(_, after)| after.trim_start());
    }
    if is_in(NAMING_TAGS) {
        rest = &text[past_word(rest)..];
    } else if name.len() < 2 {
        return None;
    } else if !is_in(PROSE_TAGS) && !tag[name.len()..].starts_with(':') {
        rest = "";
    }
    Some(text.len() - rest.strip_prefix("- ").unwrap_or(rest).len())
}

/// The length of a name that opens a line to be described, as in `size (int): …`, `size -- …` or `TODO: …`.
fn name_length(text: &str) -> Option<usize> {
    let stars = run(text, |it| it == '*');
    let name = Some(run(&text[stars..], |it| it.is_alphanumeric() || it == '_')).filter(|&length| length > 0)?;
    let rest = &text[stars + name..];
    if rest.starts_with(" : ") {
        return Some(text.len());
    }
    let kind = rest.trim_start().strip_prefix('(').and_then(|it| it.split_once(')'));
    let rest = kind.map_or(rest, |(_, after)| after);
    let after = rest.strip_prefix(':').or_else(|| rest.trim_start().strip_prefix("--"))?;
    (after.is_empty() || after.starts_with(' ')).then_some(text.len() - after.len())
}
