//! Reads the comments and docstrings of a program. The prose of each is copied out and read as Markdown.

mod code;
mod extent;
mod identifiers;
mod layout;
mod lexer;

use super::cursor::run;
use super::lines::{Line, Lines};
use super::{Builder, islands, markdown};
use crate::base::{Markup, Result};
use layout::Excerpt;
use lexer::{Comment, Kind};

pub(super) fn read(out: &mut Builder<'_>, markup: Markup, language: &str) -> Result<()> {
    let source = out.source;
    let (comments, names) = lexer::read(source, markup);
    out.names = names;
    for group in comments.chunk_by(|above, below| continues(source, above, below)) {
        let mut lines: Vec<_> = group.iter().flat_map(|comment| lines_of(source, comment)).collect();
        for line in &mut lines {
            if line.text.starts_with("ngrammar-") {
                out.switches.read(line.text, source, line.end());
                line.text = "";
            } else if line.text.starts_with('#') && line.text.trim_start_matches('#').starts_with(' ') {
                out.headings.push(line.range());
            }
        }
        // A licence must stay word for word.
        if !lines.iter().any(|line| ["SPDX-", "Copyright ", "©"].iter().any(|it| line.text.starts_with(it))) {
            read_excerpt(out, &Excerpt::of(&lines), markup, language)?;
        }
    }
    Ok(())
}

fn read_excerpt(out: &mut Builder<'_>, excerpt: &Excerpt, markup: Markup, language: &str) -> Result<()> {
    let text = &excerpt.text;
    markdown::check_limits(text)?;
    let (islands, mut masked) = islands::find(text, Markup::Markdown);
    // In Go, a comment opens with the name that it describes.
    let opens_with_name =
        |word: &str| markup == Markup::Go && out.names.contains(&word.to_lowercase()) && word.len() > 1;
    let islands = identifiers::add(islands, masked.to_mut(), opens_with_name);
    let mut inner = Builder::new(text, islands);
    markdown::read(&mut inner, &masked, language);
    out.absorb(&inner.finish(Markup::Markdown), |offset| excerpt.in_source(offset));
    Ok(())
}

/// Whether two line comments are one text: they have the same mark, one right above the other.
fn continues(source: &str, above: &Comment, below: &Comment) -> bool {
    if (above.kind, below.kind) != (Kind::Line, Kind::Line) {
        return false;
    }
    let between = &source[above.inside.end..below.inside.start];
    let mark = |comment: &Comment| source[comment.inside.clone()].chars().next().filter(|it| "/!".contains(*it));
    let before = |comment: &Comment| source[..comment.inside.start].rsplit(['\n', '\r']).next().map_or(0, str::len);
    Lines::new(between, 0..between.len()).count() == 2
        && matches!(between.trim(), "//" | "#")
        && mark(above) == mark(below)
        && before(above) == before(below)
}

/// Without the marks that open each, and with their indents counted from there.
fn lines_of<'t>(source: &'t str, comment: &Comment) -> Vec<Line<'t>> {
    let (start, end) = (comment.inside.start, comment.inside.end);
    let inside = &source[start..end];
    if comment.kind == Kind::Line {
        // A `!` right after `#` opens the name of an interpreter.
        let is_shebang = start == 1 && inside.starts_with('!');
        let marks = if is_shebang { inside.len() } else { run(inside, |it| "/!#:<".contains(it)) };
        return vec![Line::at(source, start + marks..end)];
    }
    let is_block = comment.kind == Kind::Block;
    let start = start + run(inside, |it| is_block && "*!<".contains(it));
    let end = end - run_back(&source[start..end], is_block);
    let mut lines: Vec<_> = Lines::new(source, start..end).collect();
    let Some((first, others)) = lines.split_first_mut() else { return lines };
    if is_block && others.iter().all(|line| line.is_blank() || line.text.starts_with('*')) {
        for line in others.iter_mut() {
            *line = Line::at(source, line.start + run(line.text, |it| it == '*')..line.end());
        }
    }
    // The first line starts right after the opener, wherever the others do.
    first.indent = others.iter().filter(|line| !line.is_blank()).map(|line| line.indent).min().unwrap_or(0);
    lines
}

/// The length of the stars before the end of a block.
fn run_back(inside: &str, is_block: bool) -> usize {
    inside.len() - inside.trim_end_matches(|it| is_block && it == '*').len()
}
