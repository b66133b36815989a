//! Trains the context model.

mod algebra;
mod batch;
mod gradient;
mod optimiser;
mod weights;

use std::path::Path;

use anyhow::{Result, ensure};
use fastrand::Rng;
use itertools::Itertools;
use ngrammar::internal::ngrams::{COMMON_WORDS, RESERVED_WORDS, Vocabulary};
use ngrammar::internal::ruleset::Tagset;
use rayon::prelude::*;

use self::batch::{BATCH_TOKENS, Corpus};
use self::gradient::Gradient;
use self::optimiser::Optimiser;
use self::weights::Layout;
use crate::progress;
use crate::recipe::ContextModel;
use crate::shards::Shards;

const RATE: f32 = 0.003;
const WARM_UP_STEPS: usize = 100;
const CHECKPOINT_STEPS: usize = 1000;

/// The bytes of a `.context` file. A stopped training goes on from its checkpoint in `work`.
pub fn train(
    recipe: &ContextModel,
    shards: &Shards,
    vocabulary: &Vocabulary,
    tagset: &Tagset,
    tags: usize,
    work: &Path,
) -> Result<Vec<u8>> {
    let words = recipe.words.min(vocabulary.ids().count()) + RESERVED_WORDS.len();
    let corpus = Corpus::read(shards, vocabulary, tagset, words)?;
    ensure!(corpus.tokens() > 0, "context: the corpora have no sentence to learn from");
    let layout = Layout::new(words, tags, (usize::from(COMMON_WORDS) + tags).next_multiple_of(16));
    let steps = recipe.tokens.div_ceil(2 * BATCH_TOKENS);
    let path =
        work.join(format!("context-{}-{:08x}-{}-{steps}", env!("CARGO_PKG_VERSION"), corpus.checksum(), layout.len()));
    let mut optimiser = Optimiser::resume(&layout, &path)?;

    let bar = progress::bar(
        format_args!("Training the context model on {} of {} tokens", recipe.tokens, corpus.tokens()),
        steps,
    );
    // Two batches a step, whatever the number of cores, so that the result does not hang on it.
    let pairs = (0..).flat_map(|epoch| corpus.epoch(epoch)).tuples::<(_, _)>().take(steps).skip(optimiser.steps);
    let (mut gradients, mut loss, mut tokens) = (<[Gradient; 2]>::default(), 0.0, 0);
    for (first, second) in pairs {
        let step = optimiser.steps;
        gradients.par_iter_mut().zip([&first, &second]).enumerate().for_each(|(side, (gradient, sentences))| {
            let batch = corpus.batch(sentences, &mut Rng::with_seed((2 * step + side) as u64));
            gradient.compute(&layout, &optimiser.weights, &batch);
        });
        let share = ((step + 1) as f32 / WARM_UP_STEPS as f32).min(1.0 - step as f32 / steps as f32);
        optimiser.step(&layout, &gradients, RATE * share);
        loss += f64::from(gradients[0].loss + gradients[1].loss);
        tokens += first.iter().chain(&second).map(|sentence| sentence.len()).sum::<usize>();
        bar.set_position(step as u64);
        if optimiser.steps.is_multiple_of(CHECKPOINT_STEPS) || optimiser.steps == steps {
            ensure!(loss.is_finite(), "context: the training diverged at step {step}");
            optimiser.save(&path)?;
            bar.suspend(|| {
                progress::say(format_args!("  step {} of {steps}: {:.3} bits a token", step + 1, loss / tokens as f64))
            });
            (loss, tokens) = (0.0, 0);
        }
    }
    Ok(layout.export(&optimiser.weights))
}
