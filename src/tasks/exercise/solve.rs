//! Finds the answers that are best together, by a beam search that revisits each gap in turn.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::candidates::candidates;
use super::evidence::evidence;
use super::parse::{Exercise, PLACEHOLDER};
use super::score::{at_gap, has_wrong_sound, score};
use super::{Answer, Gap};
use crate::analysis::Analyzer;
use crate::base::Result;
use crate::text::{capitalize, is_capitalized};

/// Keeping runners-up lets two gaps change together, as a noun and its verb must.
const BEAM: usize = 4;
const MOST_SWEEPS: usize = 4;

/// An answer for each gap.
type Filling = Vec<String>;

struct Solver<'s> {
    analyzer: &'s mut Analyzer,
    exercise: &'s Exercise<'s>,
    scores: FxHashMap<Filling, f32>,
}

pub(super) fn solve(analyzer: &mut Analyzer, exercise: &Exercise<'_>) -> Result<Vec<Gap>> {
    let mut solver = Solver { analyzer, exercise, scores: FxHashMap::default() };
    let best = solver.best()?;
    (0..best.len()).map(|gap| solver.rank(&best, gap)).collect()
}

impl Solver<'_> {
    fn best(&mut self) -> Result<Filling> {
        let gaps = self.exercise.gaps.len();
        let mut beam = vec![vec![PLACEHOLDER.to_owned(); gaps]];
        // A lone gap needs no search, since ranking tries all its candidates.
        for _ in 0..if gaps > 1 { MOST_SWEEPS } else { 0 } {
            let before = beam[0].clone();
            for gap in 0..gaps {
                beam = self.vary(&beam, gap)?.into_iter().take(BEAM).map(|(filling, _)| filling).collect();
            }
            if beam[0] == before {
                break;
            }
        }
        Ok(beam.swap_remove(0))
    }

    /// Each filling with each candidate in one gap, and its score, best first. Never empty.
    fn vary(&mut self, fillings: &[Filling], gap: usize) -> Result<Vec<(Filling, f32)>> {
        let mut varied = Vec::new();
        for filling in fillings {
            // The present answer may have dropped off the shortlist, and still be the best.
            let present = Some(filling[gap].clone()).filter(|answer| answer != PLACEHOLDER);
            for candidate in candidates(self.analyzer, self.exercise, filling, gap)?.into_iter().chain(present) {
                let mut filling = filling.clone();
                filling[gap] = candidate;
                if !self.scores.contains_key(&filling) {
                    self.scores.insert(filling.clone(), score(self.analyzer, self.exercise, &filling)?);
                }
                varied.push(filling);
            }
        }
        let scored = varied.into_iter().unique().map(|filling| (self.scores[&filling], filling));
        Ok(scored.sorted_by(|a, b| b.0.total_cmp(&a.0)).map(|(bits, filling)| (filling, bits)).collect())
    }

    fn rank(&mut self, best: &Filling, gap: usize) -> Result<Gap> {
        let varied = self.vary(std::slice::from_ref(best), gap)?;
        let mut answers: Vec<Answer> = Vec::new();
        for (filling, bits) in &varied {
            let answer = self.answer(filling, gap, (bits - varied[0].1).exp2())?;
            // Two candidates can end up alike, by their capital or their sound.
            if answers.iter().all(|other| other.text != answer.text) {
                answers.push(answer);
            }
        }
        let total: f32 = answers.iter().map(|answer| answer.probability).sum();
        answers.iter_mut().for_each(|answer| answer.probability /= total);
        Ok(Gap { span: self.exercise.gaps[gap].span.clone(), answers })
    }

    fn answer(&mut self, filling: &Filling, gap: usize, probability: f32) -> Result<Answer> {
        let (filled, adapts) = (self.exercise.fill(filling), self.exercise.gaps[gap].adapts);
        let span = filled.spans[gap].clone();
        let mut text = filled.text[span.clone()].to_owned();
        let evidence = at_gap(self.analyzer, &filled, gap, |sentence, tokens| {
            for index in tokens.clone().rev().filter(|&index| adapts && has_wrong_sound(sentence, index)) {
                let (token, form) = (&sentence.tokens[index], sentence.sounded(sentence.pieces[index], index + 1).text);
                if span.start <= token.range.start && token.range.end <= span.end {
                    let form = if is_capitalized(&token.text) { capitalize(form) } else { form.to_owned() };
                    text.replace_range(token.range.start - span.start..token.range.end - span.start, &form);
                }
            }
            evidence(sentence, tokens, adapts)
        })?;
        Ok(Answer { text, probability, evidence: evidence.unwrap_or_default() })
    }
}
