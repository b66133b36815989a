//! Loads a model's folder, and turns edits of text into edits of its tokens.

use std::fmt::Display;
use std::path::Path;

use itertools::Itertools;
use tokenizers::Tokenizer;

use super::token_edit::TokenEdit;
use super::transformer::{Config, Kind, Transformer};
use super::{FILES, Opinion, Question, Reader, passes};
use crate::base::model_file::Bytes;
use crate::base::{Error, Result};

/// A sentence with more tokens is not prose, and attention takes time by their square.
const MOST_TOKENS: usize = 300;

pub(super) struct Runner {
    name: String,
    tokenizer: Tokenizer,
    transformer: Transformer,
    config: Config,
}

fn damaged(file: &Path, cause: impl Display) -> Error {
    let cause = cause.to_string();
    Error::data(file.display(), format!("{}; remove it and fetch it again", cause.lines().next().unwrap_or_default()))
}

impl Runner {
    pub(super) fn open(dir: &Path) -> Result<Self> {
        let [config, tokenizer, weights] = FILES.map(|file| dir.join(file));
        let config: Config = serde_json::from_slice(&Bytes::map(&config)?).map_err(|cause| damaged(&config, cause))?;
        Ok(Self {
            name: dir.display().to_string(),
            tokenizer: Tokenizer::from_bytes(&*Bytes::map(&tokenizer)?).map_err(|cause| damaged(&tokenizer, cause))?,
            transformer: Transformer::load(&Bytes::map(&weights)?, &config)
                .map_err(|cause| damaged(&weights, cause))?,
            config,
        })
    }

    /// A line break or a run of spaces would be a token, and a rare one.
    fn tokens(&self, text: &str) -> Result<Vec<u32>> {
        let text = text.split_whitespace().join(" ").replace(['’', '‘'], "'").replace(['“', '”'], "\"");
        let encoding = self.tokenizer.encode_fast(text, false).map_err(|cause| Error::data(&self.name, cause))?;
        let closing = (self.config.model_type == Kind::Roberta).then_some(self.config.eos_token_id);
        Ok([self.config.bos_token_id].into_iter().chain(encoding.get_ids().iter().copied()).chain(closing).collect())
    }
}

impl Reader for Runner {
    fn read(&self, sentence: &str, questions: &[Question]) -> Result<Vec<Option<Opinion>>> {
        let written = self.tokens(sentence)?;
        let change = |Question { span, replacement }: &Question| {
            let meant = self.tokens(&[&sentence[..span.start], replacement, &sentence[span.end..]].concat())?;
            Ok(TokenEdit::between(&written, meant).filter(|_| written.len() <= MOST_TOKENS))
        };
        let changes: Vec<_> = questions.iter().map(change).collect::<Result<_>>()?;
        let mask = self.tokenizer.token_to_id("<mask>").unwrap_or_default();
        let opinions = match self.config.model_type {
            Kind::Gpt2 => passes::left_to_right(&self.transformer, &written, &changes),
            Kind::Roberta => passes::masked(&self.transformer, &written, &changes, mask),
        };
        opinions.map_err(|cause| Error::data(&self.name, cause))
    }
}
