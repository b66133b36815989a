//! Powers's differential grammars: a real word in place of another of its confusion set.

use std::ops::Range;

use crate::analysis::Analysis;
use crate::decide::Feature;
use crate::error::Result;
use crate::methods::{Edit, Proposal};
use crate::options::Method;
use crate::ruleset::confusions::Grammar;
use crate::ruleset::eigenunits::{Context, Environment};
use crate::ruleset::{Class, MOST_MEMBERS};

/// In bits. An environment knows only syntax, so the words themselves must not object.
const LEAST_GAIN: f32 = 0.0;

/// What the largest environment that matches says.
struct Verdict {
    diameter: usize,
    shape: [usize; 2],
    counts: [f32; MOST_MEMBERS],
    /// The share of the member that was written.
    share: f32,
}

pub(crate) fn propose<'a>(sentence: &Analysis<'a>, proposals: &mut Vec<Proposal<'a>>) -> Result<()> {
    let confusions = &sentence.rules.confusions;
    for index in (0..sentence.len())
        .filter(|&index| !sentence.tokens[index].contracted && (index == 0 || sentence.class(index) != Class::Name))
    {
        for &(set, own) in &sentence.words[index].confusions {
            let members = &confusions.sets[set].1;
            let range = index..index + members[own].words.len();
            // A member of two tokens is a contraction, and one of a single token is not the start of one.
            let rest = || members[own].words.iter().zip(&sentence.words[range.clone()]).skip(1);
            if sentence.whole_words(index..index + 1) != range || !rest().all(|(piece, word)| piece.text == word.small)
            {
                continue;
            }
            let context = context(sentence, range.clone());
            let Some(verdict) = judge(sentence.store.grammar(set)?, &context, own) else { continue };
            if 1.0 - verdict.share <= threshold(confusions.precision, verdict.diameter) {
                continue;
            }
            let rivals = members
                .iter()
                .zip(verdict.counts)
                .enumerate()
                .filter(|(other, (_, count))| *other != own && *count > 0.0);
            for (_, (member, count)) in rivals {
                let mut edit = Edit::new(range.clone(), member.words.iter().map(|word| word.piece()));
                edit.spelling = (member.words.len() > 1).then_some(&member.written);
                let ids: arrayvec::ArrayVec<_, 4> = member.words.iter().map(|word| word.id).collect();
                if sentence.fit.word_gain(range.clone(), &ids) < LEAST_GAIN {
                    continue;
                }
                let strength = ((count + 0.5) / (verdict.counts[own] + 0.5)).log2();
                let detail = || confusions.eigenunits.spell(Environment::new(&context, verdict.shape));
                let values =
                    [("diameter", verdict.diameter as f32), ("written", verdict.counts[own]), ("replacement", count)];
                proposals.push(
                    Proposal::new(Method::Differential, edit, strength)
                        .signal(Feature::Diameter, verdict.diameter as f32)
                        .signal(Feature::DifferentialLift, strength - (member.count / members[own].count).log2())
                        .account(
                            "differential",
                            index.saturating_sub(verdict.shape[0])..range.end + verdict.shape[1],
                            ["", ""],
                        )
                        .because(sentence, detail, &values),
                );
            }
        }
    }
    Ok(())
}

fn context(sentence: &Analysis<'_>, range: Range<usize>) -> Context {
    let unit = |index: usize| sentence.words.get(index).map_or(0, |word| word.eigenunit);
    [
        std::array::from_fn(|back| unit(range.start.wrapping_sub(back + 1))),
        std::array::from_fn(|on| unit(range.end + on)),
    ]
}

/// Grows the diameter while an environment is stored. Where a left and a right one are, the lower share counts.
fn judge(grammar: &Grammar, context: &Context, own: usize) -> Option<Verdict> {
    let at = |(shapes, diameter): (&[[usize; 2]], usize)| {
        let verdict = |&shape: &[usize; 2]| {
            let counts = *grammar.get(&Environment::new(context, shape))?;
            Some(Verdict { diameter, shape, counts, share: counts[own] / counts.iter().sum::<f32>().max(1.0) })
        };
        shapes.iter().filter_map(verdict).min_by(|a, b| a.share.total_cmp(&b.share))
    };
    Environment::SHAPES.into_iter().zip(1..).map_while(at).last()
}

/// The paper's θ: a small environment must be surer than a large one.
fn threshold(precision: f32, diameter: usize) -> f32 {
    precision + (1.0 - precision) / (2.0 * diameter as f32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lower_side_counts_until_a_larger_environment_overrules_it() {
        let context = [[5, 6, 7], [8, 9, 10]];
        let row = |shape, own, other| (Environment::new(&context, shape), [own, other, 0.0, 0.0]);
        let mut grammar: Grammar =
            [row([1, 0], 90.0, 10.0), row([0, 1], 20.0, 80.0), row([2, 2], 0.0, 50.0)].into_iter().collect();
        let verdict = |grammar: &Grammar| judge(grammar, &context, 0).map(|it| (it.diameter, it.share));
        assert_eq!(verdict(&grammar), Some((1, 0.2)));
        grammar.extend([row([1, 1], 30.0, 0.0)]);
        assert_eq!(verdict(&grammar), Some((2, 1.0)));
    }

    #[test]
    fn the_threshold_falls_towards_the_precision() {
        assert_eq!([1, 2].map(|diameter| threshold(0.75, diameter)), [0.875, 0.8125]);
    }
}
