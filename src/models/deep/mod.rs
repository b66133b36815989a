//! A pretrained language model, which says how much likelier an edit makes a sentence.

#[cfg(feature = "deep")]
mod passes;
#[cfg(feature = "deep")]
mod runner;
#[cfg(any(test, feature = "deep"))]
mod token_edit;
#[cfg(feature = "deep")]
mod transformer;

use std::ops::Range;
use std::path::Path;

use crate::base::{Error, Result};

/// The file of a model's weights.
pub const WEIGHTS: &str = "model.safetensors";
/// All the files that a model's folder must have.
pub const FILES: [&str; 3] = ["config.json", "tokenizer.json", WEIGHTS];
/// What a build without the feature says.
pub const NOT_BUILT: &str = "this build cannot run a pretrained model; build it again with `--features deep`";

/// The model that a language's second confidence model was fitted for.
#[derive(Debug, Clone, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pretrained {
    /// Its name on Hugging Face.
    pub model: String,
    /// A commit there.
    pub revision: String,
    /// The size of its weights.
    pub bytes: u64,
    /// Their SHA-256.
    pub sha256: String,
}

impl Pretrained {
    /// Refuses a folder with other weights, or with a download that was cut short. Hashing them would take too long.
    pub fn expect_in(&self, dir: &Path) -> Result<(), Error> {
        let (Self { model, bytes, .. }, path) = (self, dir.join(WEIGHTS));
        let advice = format!("the folder needs {} of {model}", FILES.join(", "));
        match path.metadata().map(|metadata| metadata.len()) {
            Ok(size) if size == *bytes => Ok(()),
            Ok(size) => Err(Error::data(path.display(), format!("it has {size} bytes and not {bytes}; {advice}"))),
            Err(cause) => Err(Error::data(path.display(), format!("{cause}; {advice}"))),
        }
    }
}

/// An edit of a sentence.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Question {
    /// Bytes of the sentence.
    pub span: Range<usize>,
    /// What takes their place.
    pub replacement: String,
}

impl Question {
    /// From positions in a text. `None` if the edit reaches out of the sentence.
    pub fn within(sentence: &Range<usize>, span: Range<usize>, replacement: String) -> Option<Self> {
        let is_inside = sentence.start <= span.start && span.end <= sentence.end;
        is_inside.then(|| Self { span: span.start - sentence.start..span.end - sentence.start, replacement })
    }
}

/// What a model makes of an edit, as logarithms of chances, in bits.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Opinion {
    /// By how much the edit makes the sentence likelier.
    pub gain: f32,
    /// Of the tokens that go.
    pub written: f32,
    /// Of those that come.
    pub meant: f32,
}

/// A loaded model.
pub trait Reader: Send + Sync {
    /// An opinion on each edit, except where the model's tokens are the same or too many.
    fn read(&self, sentence: &str, questions: &[Question]) -> Result<Vec<Option<Opinion>>, Error>;
}

/// Loads the model in a folder.
pub fn open(dir: &Path) -> Result<Box<dyn Reader>, Error> {
    #[cfg(feature = "deep")]
    return Ok(Box::new(runner::Runner::open(dir)?));
    #[cfg(not(feature = "deep"))]
    Err(Error::data(dir.display(), NOT_BUILT))
}
