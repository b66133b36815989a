//! How unlikely one spelling is as an attempt at another, from the costs in the `letter_edits` table.

use rustc_hash::FxHashMap;

/// In bits, for the slips that the table does not list.
const WRONG_LETTER: f32 = 12.0;
const EXTRA_LETTER: f32 = 11.0;
const MISSING_LETTER: f32 = 8.5;
const SWAPPED_LETTERS: f32 = 8.0;
/// Writers rarely get the first letter wrong.
const FIRST_LETTER: f32 = 2.5;
/// A path is not followed once it costs more bits, or strays more letters from the diagonal.
const HOPELESS: f32 = 26.0;
const BAND: usize = 3;
/// The most letters on either side of a row.
pub const LONGEST_LETTER_EDIT: usize = 4;

/// For each run of written letters, the runs that it can stand for and at what cost.
#[derive(Default)]
pub(super) struct Costs(FxHashMap<Vec<char>, Vec<Row>>);

/// Letters that were meant, and the cost. A list of them is in order.
type Row = (Vec<char>, f32);

impl Costs {
    pub(super) fn add(&mut self, written: &str, meant: &str, cost: f32) {
        self.0.entry(written.chars().collect()).or_default().push((meant.chars().collect(), cost));
    }

    /// Gives, for any `meant`, the cost of the cheapest row of slips that turns it into `written`.
    pub(super) fn towards<'a>(&'a self, written: &'a [char]) -> impl Fn(&[char]) -> f32 + 'a {
        let listed_at = |from: usize| {
            let lengths = 0..=LONGEST_LETTER_EDIT.min(written.len() - from);
            lengths.filter_map(|length| Some((length, &**self.0.get(&written[from..from + length])?))).collect()
        };
        let listed: Vec<_> = (0..=written.len()).map(listed_at).collect();
        move |meant| cheapest(written, &listed, meant)
    }
}

/// `listed` has, for each place in `written`, the rows of each length of run that starts there.
fn cheapest(written: &[char], listed: &[Vec<(usize, &[Row])>], meant: &[char]) -> f32 {
    let width = meant.len() + 1;
    let mut costs = vec![f32::INFINITY; (written.len() + 1) * width];
    costs[0] = 0.0;
    for from in 0..=written.len() {
        for to in from.saturating_sub(BAND)..=meant.len().min(from + BAND) {
            let here = costs[from * width + to];
            if here > HOPELESS {
                continue;
            }
            let mut step = |used: usize, made: usize, cost: f32| {
                if from + used <= written.len() && to + made <= meant.len() {
                    let cell = &mut costs[(from + used) * width + to + made];
                    *cell = cell.min(here + cost);
                }
            };
            step(1, 1, if written.get(from) == meant.get(to) { 0.0 } else { WRONG_LETTER });
            step(1, 0, EXTRA_LETTER);
            step(0, 1, MISSING_LETTER);
            if written.get(from) == meant.get(to + 1) && written.get(from + 1) == meant.get(to) {
                step(2, 2, SWAPPED_LETTERS);
            }
            for (used, rows) in &listed[from] {
                let rows = &rows[rows.partition_point(|(letters, _)| letters.first() < meant.get(to))..];
                rows.iter()
                    .take_while(|(letters, _)| letters.first() == meant.get(to))
                    .filter(|(letters, _)| meant[to..].iter().take(letters.len()).eq(letters))
                    .for_each(|(letters, cost)| step(*used, letters.len(), *cost));
            }
        }
    }
    costs[costs.len() - 1].min(2.0 * HOPELESS) + if written.first() == meant.first() { 0.0 } else { FIRST_LETTER }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_listed_slip_is_cheaper_than_the_same_letters_changed_one_by_one() {
        let letters = |word: &str| word.chars().collect::<Vec<_>>();
        let mut costs = Costs::default();
        assert_eq!(costs.towards(&letters("grafic"))(&letters("graphic")), WRONG_LETTER + MISSING_LETTER);
        costs.add("f", "ph", 5.0);
        assert_eq!(costs.towards(&letters("grafic"))(&letters("graphic")), 5.0);
        assert_eq!(costs.towards(&letters("wrod"))(&letters("word")), SWAPPED_LETTERS);
    }
}
