//! Drops running heads, footers and page numbers.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::line::{Line, Page};

/// The share of a page's height, at the top and at the bottom, that can hold them.
const MARGIN: f64 = 0.17;
/// A head changes with the chapter, but keeps a height that this many pages have shown to be a head's.
const PAGES_TO_FIX_HEIGHT: usize = 4;

pub(super) fn drop_running_heads(pages: &mut [Page]) {
    let outer = |page: &Page| page.lines.iter().filter(in_margin(page)).map(key).unique().collect_vec();
    let counts = pages.iter().flat_map(outer).counts();
    let repeated = counts.iter().filter(|(_, count)| **count > 1).flat_map(|((_, y), &count)| [*y].repeat(count));
    let heights: FxHashSet<_> =
        repeated.counts().into_iter().filter(|it| it.1 >= PAGES_TO_FIX_HEIGHT).map(|it| it.0).collect();
    let body: FxHashSet<_> =
        pages.iter().flat_map(|page| &page.lines).filter(|it| is_prose(it)).map(|it| key(it).1).collect();
    for page in pages {
        let is_outer = in_margin(page);
        page.lines.retain(|line| {
            let key = key(line);
            let is_number = key.0.is_empty() || key.0.chars().all(|it| "ivx".contains(it));
            let is_at_head = heights.contains(&key.1) && !body.contains(&key.1);
            !(is_outer(&line) && (is_number || counts.get(&key) > Some(&1) || is_at_head))
        });
    }
}

/// Whether a line is in a margin, and has no more than one other between it and the edge.
fn in_margin(page: &Page) -> impl Fn(&&Line) -> bool + use<> {
    let rows = page.lines.iter().map(|line| line.y.round() as i64).sorted().dedup().collect_vec();
    let (top, bottom) = (MARGIN * page.height, (1.0 - MARGIN) * page.height);
    move |line| {
        let row = rows.partition_point(|&y| y < line.y.round() as i64);
        line.y < top && row < 2 || line.y > bottom && row + 2 >= rows.len()
    }
}

/// What stays the same from page to page: the letters and the height.
fn key(line: &Line) -> (String, i64) {
    (line.text.chars().filter(|it| it.is_alphabetic()).collect(), line.y.round() as i64)
}

/// No head is a long line that goes on from the one before it.
fn is_prose(line: &Line) -> bool {
    line.text.starts_with(char::is_lowercase) && line.text.split(' ').count() > 6
}
