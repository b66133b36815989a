//! The sections about the proofreader and the phrases. The trainer reads the keys that are ignored here.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use glob::Pattern;
use itertools::Itertools;
use serde::Deserialize;

use super::Recipe;

#[derive(Deserialize)]
pub struct Proofreader {
    pub encoder: Encoder,
    pub sources: Vec<Source>,
    pub fit: ProofreadFit,
}

#[derive(Deserialize)]
pub struct Encoder {
    pub credit: String,
    pub terms: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ProofreadFit {
    /// What the files of `fit.corrections` weigh against the other texts.
    pub corrections_weight: f32,
    /// How many words of the held-out treebanks are read as clean text.
    pub treebank_words: usize,
    /// In how many sentences errors are planted, and what each weighs.
    pub planted: usize,
    pub planted_weight: f32,
    pub false_alarms: BTreeMap<String, f32>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Phrases {
    pub lists: Vec<Source>,
}

#[derive(Default, Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum TextFormat {
    Plain,
    #[default]
    Marked,
    Edits,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Source {
    pub name: String,
    pub format: TextFormat,
    /// They may have wildcards.
    paths: Vec<String>,
    /// The paths start from the recipe's folder.
    beside_recipe: bool,
    /// The names of the marked files that the proofreader does not learn from.
    held_out: String,
    /// What those files weigh in the confidence model, where that is not 1.
    pub held_out_weight: Option<f32>,
    /// How much of a plain text the confidence is fitted on.
    pub held_out_words: usize,
    /// Empty where another section gives them.
    pub credit: String,
    pub terms: String,
}

impl Proofreader {
    /// The credits and terms of all that it, and the phrases that come with it, are made from.
    pub fn credits<'a>(&'a self, phrases: &'a Phrases) -> impl Iterator<Item = [&'a str; 2]> {
        let texts = self.sources.iter().chain(&phrases.lists).filter(|source| !source.credit.is_empty());
        texts.map(|source| [&*source.credit, &source.terms]).chain([[&*self.encoder.credit, &self.encoder.terms]])
    }
}

impl Source {
    pub fn files(&self, recipe: &Recipe, corpus_dir: &Path) -> Result<Vec<PathBuf>> {
        let base = if self.beside_recipe { &recipe.folder } else { corpus_dir };
        let mut files = Vec::new();
        for path in &self.paths {
            let pattern = Path::new(&Pattern::escape(&base.to_string_lossy())).join(path);
            let found: Vec<_> = glob::glob(&pattern.to_string_lossy())?.try_collect()?;
            ensure!(!found.is_empty(), "{}: no such file", base.join(path).display());
            files.extend(found);
        }
        Ok(files)
    }

    pub fn held_out(&self, mut files: Vec<PathBuf>) -> Result<Vec<PathBuf>> {
        let pattern = Pattern::new(&self.held_out)?;
        files.retain(|file| file.file_name().is_some_and(|name| pattern.matches(&name.to_string_lossy())));
        Ok(files)
    }
}
