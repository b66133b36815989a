//! `ngrammar ngrams`

use std::num::NonZeroUsize;

use anyhow::Result;
use clap::Args;

use super::args::DataArgs;
use crate::report::exercise::{ngrams_json, ngrams_text};
use crate::report::output::{self, PlainFormat};

#[derive(Args)]
pub struct Ngrams {
    /// Up to five terms: a word, * for any word, this/that, $CLASS, or ? before an optional one. Use single quotes
    query: String,
    /// How many matches to give
    #[arg(long, default_value = "20", value_name = "N")]
    top: NonZeroUsize,
    /// How to write the result
    #[arg(long, value_enum, default_value = "text")]
    format: PlainFormat,
    #[command(flatten)]
    data: DataArgs,
}

impl Ngrams {
    pub fn run(&self) -> Result<()> {
        let mut ngrams = self.data.load()?.search_ngrams(&self.query)?;
        ngrams.truncate(self.top.get());
        match self.format {
            PlainFormat::Json => output::print(&ngrams_json(&self.query, &ngrams)?),
            PlainFormat::Text if ngrams.is_empty() => {
                output::note("no match; the counts keep only n-grams that the corpus has several times");
                Ok(())
            }
            PlainFormat::Text => output::print(&ngrams_text(&ngrams)),
        }
    }
}
