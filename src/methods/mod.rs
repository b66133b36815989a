//! The methods. Each only proposes: none knows another, or the strictness level.

mod proposal;
mod tables;

pub(crate) use proposal::{Account, Proposal};
pub use proposal::{Change, Edit};

use crate::analysis::Analysis;
use crate::error::Result;
use crate::options::{Method, Methods};

/// The proposals of the chosen methods, in the order in which the methods are consulted.
pub(crate) fn propose<'a>(sentence: &Analysis<'a>, methods: Methods) -> Result<Vec<Proposal<'a>>> {
    let mut proposals = Vec::new();
    for method in methods.iter() {
        match method {
            Method::Unigram => tables::unigram::propose(sentence, &mut proposals),
            Method::Bigram => tables::bigram::propose(sentence, &mut proposals),
            Method::Trigram => tables::trigram::propose(sentence, &mut proposals)?,
            Method::Quadgram => tables::quadgram::propose(sentence, &mut proposals)?,
        }
    }
    Ok(proposals)
}
