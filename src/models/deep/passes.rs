//! Lays out all the edits of a sentence as one pass through the model, since each pass must fetch every weight.

use std::ops::Range;

use candle_core::Result;
use itertools::Itertools;

use super::Opinion;
use super::token_edit::TokenEdit;
use super::transformer::{Row, Transformer};

/// How many tokens after an edit are read from left to right. The effect on later ones is mostly noise.
const TOKENS_AFTER: usize = 5;
/// How many tokens a masked model sees on each side.
const TOKENS_AROUND: usize = 9;

/// The rows of a pass, and the tokens whose chance is wanted at some of them.
#[derive(Default)]
struct Pass {
    rows: Vec<Row>,
    wanted: Vec<(usize, u32)>,
}

impl Pass {
    /// Returns where the answers will be.
    fn want(&mut self, tokens: impl Iterator<Item = (usize, u32)>) -> Range<usize> {
        let first = self.wanted.len();
        self.wanted.extend(tokens);
        first..self.wanted.len()
    }
}

/// The sentence is read once, and each edit branches off it.
pub(super) fn left_to_right(
    model: &Transformer,
    written: &[u32],
    changes: &[Option<TokenEdit>],
) -> Result<Vec<Option<Opinion>>> {
    let after = |change: &TokenEdit| TOKENS_AFTER.min(written.len() - change.old.end);
    let trunk = changes.iter().flatten().map(|it| (it.old.end + after(it) - 1).max(it.old.start)).max().unwrap_or(0);
    let mut pass = Pass::default();
    pass.rows.extend((0..trunk).map(|at| Row { token: written[at], position: at, sees: [0..at + 1, 0..0] }));
    let mut lay_out = |change: &TokenEdit| {
        let (start, first) = (change.old.start, pass.rows.len());
        let branch = &change.meant[start..change.new.end + after(change)];
        for (step, &token) in branch[..branch.len().saturating_sub(1)].iter().enumerate() {
            pass.rows.push(Row { token, position: start + step, sees: [0..start, first..first + step + 1] });
        }
        let old = pass.want((start..change.old.end + after(change)).map(|at| (at - 1, written[at])));
        (old, pass.want([start - 1].into_iter().chain(first..).zip(branch.iter().copied())))
    };
    let places = changes.iter().map(|change| change.as_ref().map(|change| (change, lay_out(change)))).collect_vec();
    let bits = model.chances(&pass.rows, &pass.wanted)?;
    let opinion = |(change, (old, new)): (&TokenEdit, (Range<usize>, Range<usize>))| {
        // Where a side is empty, the token after the edit is the first to differ.
        let own = |range: &Range<usize>, length: usize| bits[range.clone()].iter().take(length.max(1)).sum();
        Opinion {
            written: own(&old, change.old.len()),
            meant: own(&new, change.new.len()),
            gain: bits[new].iter().sum::<f32>() - bits[old].iter().sum::<f32>(),
        }
    };
    Ok(places.into_iter().map(|place| place.map(opinion)).collect())
}

/// Each side of an edit is masked in a window of its own. Edits that leave the same window share it.
pub(super) fn masked(
    model: &Transformer,
    written: &[u32],
    changes: &[Option<TokenEdit>],
    mask: u32,
) -> Result<Vec<Option<Opinion>>> {
    let (mut pass, mut windows) = (Pass::default(), Vec::<(Vec<u32>, usize)>::new());
    let mut lay_out = |tokens: &[u32], range: &Range<usize>| {
        if range.is_empty() {
            return 0..0;
        }
        let last = tokens.len() - 1;
        let (start, end) = (range.start.saturating_sub(TOKENS_AROUND).max(1), (range.end + TOKENS_AROUND).min(last));
        let shown = [0].into_iter().chain(start..end).chain([last]);
        let window = shown.map(|at| if range.contains(&at) { mask } else { tokens[at] }).collect_vec();
        let first = windows.iter().find(|(known, _)| *known == window).map(|(_, first)| *first).unwrap_or_else(|| {
            let own = pass.rows.len()..pass.rows.len() + window.len();
            let row = |(position, &token)| Row { token, position, sees: [own.clone(), 0..0] };
            pass.rows.extend(window.iter().enumerate().map(row));
            windows.push((window, own.start));
            own.start
        });
        pass.want(range.clone().map(|at| (first + 1 + at - start, tokens[at])))
    };
    let mut both = |change: &TokenEdit| [lay_out(written, &change.old), lay_out(&change.meant, &change.new)];
    let places = changes.iter().map(|change| change.as_ref().map(&mut both)).collect_vec();
    let bits = model.chances(&pass.rows, &pass.wanted)?;
    let opinion = |places: [Range<usize>; 2]| {
        let [written, meant] = places.map(|place| bits[place].iter().sum::<f32>());
        Opinion { gain: meant - written, written, meant }
    };
    Ok(places.into_iter().map(|place| place.map(opinion)).collect())
}
