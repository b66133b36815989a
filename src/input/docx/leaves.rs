//! Where each stretch of the text stands in the XML, and which of them a change falls on.

use std::ops::Range;

use itertools::Itertools;

use super::changes::{Change, shared_ends};
use super::lines::is_unwritten;

/// A child of a run that holds prose: a text, or one character such as a tab.
pub struct Leaf {
    pub text: Range<usize>,
    /// Which of the parts with text has it. The ranges below are bytes of that part.
    pub part: usize,
    pub element: Range<usize>,
    /// The start tag of its run, with the run's properties.
    pub run: Range<usize>,
    /// The start tag of the tracked insertion that holds the run.
    pub insertion: Option<Range<usize>>,
    pub is_text: bool,
    pub is_drop_cap: bool,
    /// For one in a text box or a note: how many leaves the body has before its anchor or its mark.
    pub aside: Option<usize>,
}

/// A change within one leaf.
pub struct Step {
    pub leaf: usize,
    pub old: Range<usize>,
    pub new: String,
}

/// A document's text, with its leaves in the same order.
pub struct Layout {
    pub text: String,
    pub leaves: Vec<Leaf>,
}

impl Layout {
    /// The leaves that hold some of a range.
    pub fn leaves_in(&self, range: &Range<usize>) -> Range<usize> {
        let first = self.leaves.partition_point(|leaf| leaf.text.end <= range.start);
        let end = self.leaves.partition_point(|leaf| leaf.text.start < range.end);
        first..if range.is_empty() { first } else { end }
    }

    /// The part of a range that a leaf holds.
    pub fn share(&self, leaf: usize, range: &Range<usize>) -> Range<usize> {
        let own = &self.leaves[leaf].text;
        own.start.max(range.start)..own.end.min(range.end)
    }

    /// How to make a change, unless it touches what is not prose. `format` gives what must be equal for two leaves
    /// to look alike.
    pub fn steps<F: PartialEq>(&self, change: &Change<'_>, format: impl Fn(&Leaf) -> F) -> Option<Vec<Step>> {
        let (mut old, mut new) = (change.old.clone(), change.new);
        let is_uniform = self.leaves[self.leaves_in(&old)].iter().map(format).all_equal();
        // Readers want whole words changed, but where the formatting changes inside one, each letter keeps its own.
        if !is_uniform {
            let (head, tail) = shared_ends(&self.text[old.clone()], new);
            (old, new) = (old.start + head..old.end - tail, &new[head..new.len() - tail]);
        }
        let (touched, new) = (self.leaves_in(&old), new.replace(is_unwritten, ""));
        let shares = touched.clone().map(|leaf| self.share(leaf, &old)).flat_map(|share| [share.start, share.end]);
        let mut gaps = [old.start].into_iter().chain(shares).chain([old.end]).tuples();
        if !gaps.all(|(start, end)| self.text[start..end].chars().all(is_unwritten)) {
            return None;
        }
        if touched.is_empty() {
            return if new.is_empty() { Some(Vec::new()) } else { Some(vec![self.insertion(old.start, new)?]) };
        }
        let mut letters = new.chars();
        let step = |leaf| {
            let old = self.share(leaf, &old);
            let count = if is_uniform { 0 } else { self.text[old.clone()].chars().count() };
            let new = letters.by_ref().take(if leaf + 1 == touched.end { usize::MAX } else { count }).collect();
            Step { leaf, old, new }
        };
        Some(touched.clone().map(step).collect())
    }

    /// New text looks like the space beside it, so that a comma joins no link and an article no bold word.
    fn insertion(&self, at: usize, new: String) -> Option<Step> {
        let after = self.text[at..].trim_start_matches(is_unwritten);
        let (end, start) = (self.text[..at].trim_end_matches(is_unwritten).len(), self.text.len() - after.len());
        let before = self.leaves_in(&(end.saturating_sub(1)..end)).next().map(|leaf| (leaf, end));
        let next = self.leaves_in(&(start..start + 1)).next().map(|leaf| (leaf, start));
        let (leaf, at) = if after.starts_with(' ') { next.or(before) } else { before.or(next) }?;
        Some(Step { leaf, old: at..at, new })
    }
}
