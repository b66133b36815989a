//! Joins lines into paragraphs, across columns and pages, and the halves of words that a hyphen parts.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::line::{CODE, Line, Page};
use crate::input::part::PageStart;

const SOFT_HYPHEN: char = '\u{ad}';
/// In bytes.
const LONGEST_WORD: usize = 100;
/// How many lines on each side show where a column ends.
const NEIGHBOURS: usize = 6;
/// Sizes that differ by a smaller share are the same.
const SIZE_TOLERANCE: f64 = 0.06;

/// A line, and its page from 1.
type Placed = (Line, usize);

/// The body comes first and then the footnotes, as in a Word document.
pub(super) fn join(mut pages: Vec<Page>) -> (String, Vec<PageStart>) {
    quote_code(&mut pages);
    let sizes = pages
        .iter()
        .flat_map(|page| &page.lines)
        .map(|line| (line.size, if line.has_prose { line.text.len() } else { 1 }));
    let (size, mut lines, mut notes) = (commonest(sizes), Vec::new(), Vec::new());
    for (number, mut page) in (1..).zip(pages) {
        let last_of_body = page.lines.iter().rposition(|it| it.has_prose && it.size > (1.0 - SIZE_TOLERANCE) * size);
        let body = last_of_body.and_then(|last| (last + 1..page.lines.len()).find(|&it| page.lines[it].has_prose));
        // Code is often set smaller than the sentence that it is in.
        page.lines.iter_mut().take(body.unwrap_or(usize::MAX)).filter(|it| !it.has_prose).for_each(|it| it.size = size);
        let mut placed = page.lines.into_iter().map(|line| (line, number));
        lines.extend(placed.by_ref().take(body.unwrap_or(usize::MAX)));
        notes.extend(placed.map(|(line, page)| (as_item(line), page)));
    }
    lines.append(&mut notes);

    // Within a sentence the step from line to line is never that between paragraphs.
    let wrapped = lines.iter().tuple_windows().filter(|(_, (below, _))| below.text.starts_with(char::is_lowercase));
    let leading =
        commonest(wrapped.map(|((above, _), (below, _))| (10.0 * (below.y - above.y) / below.size, 1))) / 10.0;
    let words =
        lines.iter().flat_map(|(line, _)| line.text.split(' ')).filter(|it| !it.ends_with('-')).map(bare).collect();
    let (mut text, mut starts) = (String::new(), Vec::<PageStart>::new());
    for (index, (line, page)) in lines.iter().enumerate() {
        if index > 0 && continues(&lines, index, leading.max(1.2)) {
            attach(&mut text, &line.text, &words);
        } else if index > 0 {
            text.push('\n');
        }
        if starts.last().is_none_or(|last| last.page != *page) {
            starts.push(PageStart { offset: text.len(), page: *page });
        }
        text += &line.text;
    }
    (text + "\n", starts)
}

/// Gives a full stop to the number that opens a note, so that it is not read as a word of it.
fn as_item(mut line: Line) -> Line {
    if let Some((number, rest)) = line.text.split_once(' ')
        && number.parse::<u8>().is_ok()
        && rest.starts_with(char::is_uppercase)
    {
        line.text.insert(number.len(), '.');
    }
    line
}

/// The value, to a tenth, that has the most weight.
fn commonest(values: impl Iterator<Item = (f64, usize)>) -> f64 {
    let weights = values.map(|(value, weight)| ((10.0 * value).round() as i64, weight)).into_grouping_map().sum();
    weights.into_iter().max_by_key(|&(value, weight)| (weight, value)).map_or(0.0, |(value, _)| value as f64 / 10.0)
}

/// Puts backticks around code, mathematics and words with unknown glyphs, unless the whole text is typewritten.
fn quote_code(pages: &mut [Page]) {
    let letters = || pages.iter().flat_map(|page| &page.lines).flat_map(|line| line.text.chars());
    let is_typewritten = 3 * letters().filter(|&it| it == CODE).count() > letters().count();
    let quote = |word: &str| {
        let start = word.len() - word.trim_start_matches(['(', '[', '“', '‘', '"']).len();
        let end = word.trim_end_matches(['.', ',', ';', ':', ')', ']', '”', '’', '"']).len().max(start);
        let (core, after) =
            if word[..end].ends_with(CODE) { (&word[start..], "") } else { word[start..].split_at(end - start) };
        match core.contains(char::REPLACEMENT_CHARACTER) || core.contains(CODE) && !is_typewritten {
            true => format!("{}`{}`{after}", &word[..start], core.replace('`', "'").replace('<', "‹")),
            false => word.into(),
        }
    };
    for page in pages {
        for line in &mut page.lines {
            line.text = line.text.split_whitespace().map(quote).join(" ").replace("` `", " ").replace(CODE, "");
        }
        // A table of contents only repeats the headings.
        page.lines.retain(|line| !line.text.is_empty() && !line.text.replace(' ', "").contains("......"));
    }
}

/// Whether a line belongs to the paragraph of the one before it. `leading` is the usual step between lines, in ems.
fn continues(lines: &[Placed], index: usize, leading: f64) -> bool {
    let ((above, page), (line, next_page)) = (&lines[index - 1], &lines[index]);
    let step = if page == next_page { (line.y - above.y) / line.size } else { f64::NEG_INFINITY };
    let first_word = line.text.split(' ').next().unwrap_or_default();
    let is_beside = step.abs() < 0.5;
    if (above.size - line.size).abs() > SIZE_TOLERANCE * line.size
        || is_beside
        || step > 1.2 * leading
        || first_word == "•"
    {
        return false;
    }
    let near = &lines[index.saturating_sub(NEIGHBOURS + 1)..lines.len().min(index + NEIGHBOURS)];
    let column = near.iter().filter(|(it, _)| it.left < above.right && above.left < it.right);
    let room = column.map(|(it, _)| it.right - above.right).fold(0.0, f64::max);
    let letter = (line.right - line.left) / line.text.chars().count() as f64;
    let spare = (room - 1.3 * letter * (first_word.chars().count() + 1) as f64) / line.size;
    let is_closed = above.text.trim_end_matches(['”', '’', '"', ')']).ends_with(['.', '!', '?', ':']);
    let is_indented = step > 0.0 && line.left > above.left + 0.8 * line.size;
    let is_numbered = first_word.strip_suffix(['.', ')']).is_some_and(|number| number.parse::<u8>().is_ok());
    match is_closed {
        true => spare < 1.0 && !is_indented && !is_numbered,
        // A sentence goes on in a narrower line, as beside a picture or in a quotation.
        false if line.text.starts_with(char::is_lowercase) => spare < 3.0 || above.text.split(' ').count() > 4,
        false => spare < 3.0,
    }
}

/// Readies the text for the next line of its paragraph. The document's other words show whether a hyphen at the end
/// of a line is the word's own. Where they do not, it becomes a soft hyphen, and the checker allows both readings.
fn attach(text: &mut String, next: &str, words: &FxHashSet<String>) {
    let end = &text[text.ceil_char_boundary(text.len().saturating_sub(LONGEST_WORD))..];
    let last = end.rsplit([' ', '\n']).next().unwrap_or_default();
    let Some(first_half) = last.strip_suffix(['-', '‐', SOFT_HYPHEN]).filter(|it| it.ends_with(char::is_alphanumeric))
    else {
        let is_tight = last.len() > 3 && last.ends_with(['—', '–', '/']);
        return text.extend((!is_tight).then_some(' '));
    };
    let (left, right) = (bare(first_half), bare(next.split(' ').next().unwrap_or_default()));
    let is_whole = last.ends_with(SOFT_HYPHEN) || words.contains(&format!("{left}{right}"));
    let is_compound = words.contains(&format!("{left}-{right}"))
        || !next.starts_with(char::is_lowercase)
        || !first_half.ends_with(char::is_lowercase)
        || left.contains('-');
    if is_whole || !is_compound {
        text.pop();
        text.extend((!is_whole).then_some(SOFT_HYPHEN));
    }
}

fn bare(word: &str) -> String {
    word.trim_matches(|it: char| !it.is_alphanumeric()).to_lowercase()
}
