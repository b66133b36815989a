//! Powers's differential grammars: a real word in place of another of its confusion set.

use std::ops::Range;

use arrayvec::ArrayVec;

use crate::analysis::Analysis;
use crate::base::{Method, Result};
use crate::edit::{Edit, Feature};
use crate::methods::Proposal;
use crate::models::tagger::Class;
use crate::ruleset::MOST_MEMBERS;
use crate::ruleset::confusions::Grammar;
use crate::ruleset::eigenunits::{Environment, Surroundings};

/// In bits. An environment knows only syntax, so the words themselves must not object.
const LEAST_GAIN: f32 = 0.0;
/// It cannot tell two words of one part of speech apart. Where it does not object, the words must insist.
const LEAST_GAIN_UNAIDED: f32 = 6.0;

/// What the largest environment that matches says.
struct KnownEnvironment {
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
            if sentence.whole_words(index..index + 1) != range || !rest().all(|(piece, word)| piece.text == word.lower)
            {
                continue;
            }
            consider(sentence, range, set, own, proposals)?;
        }
    }
    Ok(())
}

/// Proposes the other members of a set in the place of the one that is written at `range`.
fn consider<'a>(
    sentence: &Analysis<'a>,
    range: Range<usize>,
    set: usize,
    own: usize,
    proposals: &mut Vec<Proposal<'a>>,
) -> Result<()> {
    let confusions = &sentence.rules.confusions;
    let (members, context) = (&confusions.sets[set].1, context(sentence, range.clone()));
    let verdict = judge(sentence.store.grammar(set)?, &context, own);
    let objects = verdict.as_ref().is_some_and(|it| 1.0 - it.share > threshold(confusions.precision, it.diameter));
    if !objects && (sentence.is_attested(range.clone()) || sentence.is_settled(range.start)) {
        return Ok(());
    }
    let least = if objects { LEAST_GAIN } else { LEAST_GAIN_UNAIDED };
    for (other, member) in members.iter().enumerate().filter(|(other, _)| *other != own) {
        let words = || member.words.iter().map(|word| word.piece());
        let is_hopeless = member.words.len() == 1
            && (sentence.is_hopeless(range.clone(), words().next())
                || sentence.counts.promising(range.clone(), words(), least).next().is_none());
        if is_hopeless
            || sentence.counts.word_gain(range.clone(), &words().map(|word| word.id).collect::<ArrayVec<_, 4>>())
                < least
        {
            continue;
        }
        let edit =
            Edit { spelling: (member.words.len() > 1).then_some(&member.written), ..Edit::new(range.clone(), words()) };
        // With no environment, the counts are those of diameter 0.
        let overall = [members[own].count, member.count];
        let (diameter, shape, [written, meant]) = verdict
            .as_ref()
            .map_or((0, [0, 0], overall), |it| (it.diameter, it.shape, [it.counts[own], it.counts[other]]));
        let strength = ((meant + 0.5) / (written + 0.5)).log2();
        let [left, right] = if objects { shape } else { [1, 1] };
        let detail = || confusions.eigenunits.spell(Environment::new(&context, shape));
        proposals.push(
            Proposal::new(Method::Differential, edit, strength)
                .signal(Feature::Diameter, diameter as f32)
                .signal(Feature::DifferentialLift, strength - (overall[1] / overall[0]).log2())
                .account("differential", range.start.saturating_sub(left)..range.end + right, ["", ""])
                .because(
                    sentence,
                    detail,
                    &[("diameter", diameter as f32), ("written", written), ("replacement", meant)],
                ),
        );
    }
    Ok(())
}

fn context(sentence: &Analysis<'_>, range: Range<usize>) -> Surroundings {
    let unit = |index: usize| sentence.words.get(index).map_or(0, |word| word.eigenunit);
    [
        std::array::from_fn(|back| unit(range.start.wrapping_sub(back + 1))),
        std::array::from_fn(|on| unit(range.end + on)),
    ]
}

/// Grows the diameter while an environment is stored. Where a left and a right one are, the lower share counts.
fn judge(grammar: &Grammar, context: &Surroundings, own: usize) -> Option<KnownEnvironment> {
    let at = |(shapes, diameter): (&[[usize; 2]], usize)| {
        let verdict = |&shape: &[usize; 2]| {
            let counts = *grammar.get(&Environment::new(context, shape))?;
            Some(KnownEnvironment { diameter, shape, counts, share: counts[own] / counts.iter().sum::<f32>().max(1.0) })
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
