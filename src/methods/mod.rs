//! The methods. Each only proposes: none knows another, or the strictness level.

mod context;
mod corrections;
mod differential;
mod mechanics;
mod moving_window;
mod phrases;
mod proofreader;
mod proposal;
mod rare_ngram;
mod rewrite;
mod serial;
mod spelling;
mod tables;
mod usage;

pub(crate) use proposal::{Account, Proposal};
pub(crate) use spelling::is_suspect;

use crate::analysis::Analysis;
use crate::base::{Method, Methods, Result};

/// The proposals of the chosen methods, in the order in which the methods are consulted.
pub(crate) fn propose<'a>(sentence: &Analysis<'a>, methods: Methods) -> Result<Vec<Proposal<'a>>> {
    let mut proposals = Vec::with_capacity(sentence.len());
    for method in methods.iter() {
        match method {
            Method::Unigram => tables::unigram::propose(sentence, &mut proposals),
            Method::Bigram => tables::bigram::propose(sentence, &mut proposals),
            Method::Trigram => tables::trigram::propose(sentence, &mut proposals)?,
            Method::Quadgram => tables::quadgram::propose(sentence, &mut proposals)?,
            Method::Noun => {
                moving_window::noun::propose(sentence, &mut proposals);
                moving_window::concord::propose(sentence, &mut proposals);
            }
            Method::Context => context::propose(sentence, &mut proposals),
            Method::Corrections => corrections::propose(sentence, &mut proposals),
            Method::Determiner => moving_window::determiner::propose(sentence, &mut proposals),
            Method::Verb => moving_window::verb::propose(sentence, &mut proposals),
            Method::Preposition => moving_window::preposition::propose(sentence, &mut proposals),
            Method::Spelling => spelling::propose(sentence, &mut proposals)?,
            Method::Mechanics => mechanics::propose(sentence, &mut proposals),
            Method::Differential => differential::propose(sentence, &mut proposals)?,
            Method::Serial => serial::propose(sentence, &mut proposals)?,
            Method::RareNgram => rare_ngram::propose(sentence, &mut proposals),
            Method::Proofreader => proofreader::propose(sentence, &mut proposals)?,
            Method::Phrases => phrases::propose(sentence, &mut proposals)?,
            Method::Usage => usage::propose(sentence, &mut proposals),
        }
    }
    Ok(proposals)
}
