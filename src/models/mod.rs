//! The statistical models. Each reads its own file, and none knows the rule database.

pub(crate) mod deep;
pub(crate) mod gru;
pub(crate) mod ngrams;
pub(crate) mod nn;
pub(crate) mod proofreader;
pub(crate) mod speller;
pub(crate) mod tagger;

use std::sync::OnceLock;

use gru::Gru;
use ngrams::Ngrams;
use proofreader::Proofreader;
use speller::Speller;
use tagger::Tagger;

/// The models of one language.
pub struct Models {
    /// The tagger.
    pub tagger: Tagger,
    /// The counts of words and classes.
    pub ngrams: Ngrams,
    /// The context model, which a language may lack.
    pub(crate) gru: Option<Gru>,
    /// The proofreader, which a language may lack.
    pub(crate) proofreader: Option<Proofreader>,
    /// Built when the first misspelling is met.
    pub(crate) speller: OnceLock<Speller>,
}
