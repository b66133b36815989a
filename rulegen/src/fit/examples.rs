//! Runs the methods over samples, and labels what they propose.

use std::ops::Range;
use std::sync::Arc;

use anyhow::Result;
use fastrand::Rng;
use ngrammar::Methods;
use ngrammar::internal::analysis::{Analysis, Analyzer, LanguageData};
use ngrammar::internal::decide::{Candidate, Claim, Pool, candidates, render};
use ngrammar::internal::edit::Features;
use ngrammar::internal::text::sentences;
use rayon::prelude::*;

use super::samples::Sample;

pub struct Example {
    pub features: Features,
    pub span: Range<usize>,
    pub claim: Claim,
    pub label: f32,
    /// The bytes of its sentence.
    pub sentence: Range<usize>,
    pub replacement: Option<String>,
    /// Its place is the byte at which the word starts.
    pub pool: Option<Pool>,
    /// Of a fitted model, which for real corrections did not see the example.
    pub confidence: f32,
}

/// A sample's examples.
pub struct Case {
    pub text: String,
    pub examples: Vec<Example>,
    pub errors: usize,
    pub words: usize,
}

/// For the fast confidence model.
pub fn case(analyzer: &mut Analyzer, sample: &Sample, methods: Methods) -> Result<Case> {
    case_by(analyzer, sample, |sentence| candidates(sentence, methods))
}

pub fn case_by(
    analyzer: &mut Analyzer,
    sample: &Sample,
    propose: impl for<'a> Fn(&Analysis<'a>) -> Result<Vec<Candidate<'a>>, ngrammar::Error>,
) -> Result<Case> {
    let data = analyzer.data();
    let mut case = Case { text: sample.text.clone(), examples: Vec::new(), errors: sample.errors, words: 0 };
    for sentence in sentences(&sample.text, &data.rules.conventions) {
        case.words += sentence.word_count();
        analyzer.analyze(&sample.text, &sentence, false, |sentence| {
            for candidate in propose(sentence)? {
                let (span, replacement) = render(sentence, &candidate.edit);
                if replacement.as_deref() == Some(&sample.text[span.clone()]) {
                    continue;
                }
                let claim = Claim::of(sentence, &candidate);
                let label = sample.label(span.clone(), replacement.as_deref());
                let mut pool = candidate.pool(sentence);
                pool.iter_mut().for_each(|pool| pool.place = sentence.tokens[pool.place].range.start);
                let (features, sentence) = (candidate.features, sentence.span(0..sentence.tokens.len()));
                case.examples.push(Example {
                    features,
                    span,
                    claim,
                    label,
                    sentence,
                    replacement,
                    pool,
                    confidence: 0.0,
                });
            }
            Ok(())
        })?;
    }
    Ok(case)
}

/// Works on items in parallel. Each has a random generator of its own, so the result does not hang on the threads.
pub fn map_items<T: Sync, U: Send>(
    data: &Arc<LanguageData>,
    items: &[T],
    seed: u64,
    work: impl Fn(&mut Analyzer, &T, &mut Rng) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    let size = items.len().div_ceil(rayon::current_num_threads() * 4).max(1);
    let part = |(number, items): (usize, &[T])| {
        let mut analyzer = Analyzer::new(data)?;
        let seeds = (number * size..).map(|index| (seed << 32 | index as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        items.iter().zip(seeds).map(|(item, seed)| work(&mut analyzer, item, &mut Rng::with_seed(seed))).collect()
    };
    let parts: Vec<Vec<U>> = items.par_chunks(size).enumerate().map(part).collect::<Result<_>>()?;
    Ok(parts.into_iter().flatten().collect())
}
