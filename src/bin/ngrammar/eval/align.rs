//! Reads the difference between a sentence and its correction as edits, in the way that agrees with an annotator.
//!
//! This follows the idea of MaxMatch (Dahlmeier and Ng, 2012). A gold edit was made if it lies on a cheapest way from
//! the one token sequence to the other. What differs between such edits is wrong.

use std::ops::Range;

use itertools::Itertools;
use ngrammar::internal::corpus::M2Edit;

/// Changes with no more than this many untouched tokens among them count as one edit.
const MAX_UNTOUCHED: usize = 2;
/// At 1 a replaced token is a single step. At 2 it may also be read as a deletion and an insertion.
const SUBSTITUTION_COSTS: [usize; 2] = [1, 2];

/// One edit that the checker made.
#[derive(Debug, PartialEq)]
pub struct Difference<'a> {
    /// The source tokens that it replaces.
    pub tokens: Range<usize>,
    /// The annotator's edit, if this is one of them.
    pub gold: Option<&'a M2Edit>,
}

pub fn changes<'a>(source: &[&str], output: &[&str], gold: &'a [M2Edit]) -> Vec<Difference<'a>> {
    let mut changes = Vec::new();
    let (mut source_done, mut output_done) = (0, 0);
    for edit in gold.iter().sorted_by_key(|edit| (edit.start, edit.end)) {
        if edit.start < source_done || edit.end > source.len() {
            continue;
        }
        let (source_left, output_left) = (&source[source_done..], &output[output_done..]);
        let span = edit.start - source_done..edit.end - source_done;
        let made = edit.corrections.iter().find_map(|correction| locate(source_left, &span, correction, output_left));
        if let Some(made) = made {
            changes.extend(wrong_changes(&source_left[..span.start], &output_left[..made.start], source_done));
            changes.push(Difference { tokens: edit.start..edit.end, gold: Some(edit) });
            (source_done, output_done) = (edit.end, output_done + made.end);
        }
    }
    changes.extend(wrong_changes(&source[source_done..], &output[output_done..], source_done));
    changes
}

/// Where in the output the `correction` has taken the place of `span`, if it has.
fn locate(source: &[&str], span: &Range<usize>, correction: &str, output: &[&str]) -> Option<Range<usize>> {
    let correction = correction.split_whitespace().collect_vec();
    let (before, replaced) = (&source[..span.start], &source[span.clone()]);
    if source == output || replaced == correction {
        return None;
    }
    SUBSTITUTION_COSTS.into_iter().find_map(|substitution| {
        let rest = costs_to_end(source, output, substitution);
        let own = costs_to_end(replaced, &correction, substitution)[0][0];
        // Read backwards, the cost of reaching the end is the cost of getting here from the start.
        let so_far = costs_to_end(&reversed(before), &reversed(output), substitution).swap_remove(0);
        (0..=output.len()).map(|start| start..start + correction.len()).find(|place| {
            output.get(place.clone()) == Some(&correction[..])
                && so_far[output.len() - place.start] + own + rest[span.end][place.end] == rest[0][0]
        })
    })
}

fn reversed<'a>(tokens: &[&'a str]) -> Vec<&'a str> {
    tokens.iter().rev().copied().collect()
}

/// At `[i][j]`, the edit distance from `source[i..]` to `output[j..]`.
fn costs_to_end(source: &[&str], output: &[&str], substitution: usize) -> Vec<Vec<usize>> {
    let mut costs = vec![vec![0; output.len() + 1]; source.len() + 1];
    for i in (0..=source.len()).rev() {
        for j in (0..=output.len()).rev() {
            costs[i][j] = match (source.get(i), output.get(j)) {
                (Some(old), Some(new)) if old == new => costs[i + 1][j + 1],
                (Some(_), Some(_)) => {
                    (costs[i + 1][j + 1] + substitution).min(costs[i + 1][j].min(costs[i][j + 1]) + 1)
                }
                _ => (source.len() - i) + (output.len() - j),
            };
        }
    }
    costs
}

/// The differences in a stretch that has no gold edit, and that starts at token `offset` of the sentence.
fn wrong_changes(source: &[&str], output: &[&str], offset: usize) -> Vec<Difference<'static>> {
    let costs = costs_to_end(source, output, 1);
    let mut changes: Vec<Difference<'_>> = Vec::new();
    let (mut i, mut j, mut untouched) = (0, 0, 0);
    while costs[i][j] > 0 {
        if source.get(i) == output.get(j) {
            (i, j, untouched) = (i + 1, j + 1, untouched + 1);
            continue;
        }
        let start = offset + i;
        let is_cheaper = |&(p, q): &(usize, usize)| p <= source.len() && q <= output.len() && costs[p][q] < costs[i][j];
        (i, j) = [(i + 1, j + 1), (i + 1, j)].into_iter().find(is_cheaper).unwrap_or((i, j + 1));
        match changes.last_mut() {
            Some(last) if untouched <= MAX_UNTOUCHED => last.tokens.end = offset + i,
            _ => {
                changes.push(Difference { tokens: start..offset + i, gold: None });
                untouched = 0;
            }
        }
    }
    changes
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each change's tokens, and whether it is right.
    fn read(source: &str, output: &str, gold: &[(usize, usize, &str)]) -> Vec<(Range<usize>, bool)> {
        let edit = |&(start, end, text): &(usize, usize, &str)| M2Edit {
            start,
            end,
            kind: String::new(),
            corrections: vec![text.to_owned()],
        };
        let gold = gold.iter().map(edit).collect_vec();
        let found = changes(&source.split(' ').collect_vec(), &output.split(' ').collect_vec(), &gold);
        found.into_iter().map(|change| (change.tokens, change.gold.is_some())).collect()
    }

    #[test]
    fn a_gold_edit_matches_however_it_is_drawn() {
        assert_eq!(read("I saw cat", "I saw a cat", &[(2, 2, "a")]), [(2..2, true)]);
        assert_eq!(read("I saw cat", "I saw a cat", &[(2, 3, "a cat")]), [(2..3, true)]);
        assert_eq!(read("in the the box", "in the box", &[(1, 2, "")]), [(1..2, true)]);
        assert_eq!(read("in the the box", "in the box", &[(2, 3, "")]), [(2..3, true)]);
        assert_eq!(read("he go often", "he often go", &[(1, 1, "often"), (2, 3, "")]), [(1..1, true), (2..3, true)]);
    }

    #[test]
    fn words_that_were_already_there_earn_nothing() {
        assert_eq!(read("a dog saw cat", "a dog sees cat", &[(3, 3, "a"), (9, 9, "x")]), [(2..3, false)]);
    }

    #[test]
    fn wrong_changes_close_together_are_one() {
        assert_eq!(read("a b c d e f g h", "A b c D e f g H", &[]), [(0..4, false), (7..8, false)]);
    }
}
