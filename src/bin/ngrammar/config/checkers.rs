//! Loads each language once, with its pretrained model if that is asked for.

use std::collections::HashMap;
use std::sync::Arc;

use anyhow::Result;
use ngrammar::internal::engine::Languages;
use ngrammar::internal::engine::pretrained_model;
use ngrammar::{Checker, Error};

use super::Overrides;

/// The language that stands for telling each text's own.
pub const AUTO: &str = "auto";
pub(super) const DEFAULT_LANGUAGE: &str = "en";

/// For one set of overrides.
#[derive(Default)]
pub(super) struct Checkers {
    /// Only languages that loaded, each under one spelling, so no caller can make it outgrow the data.
    loaded: HashMap<String, Arc<Checker>>,
    languages: Option<Arc<Languages>>,
}

impl Checkers {
    pub fn get(&mut self, language: &str, overrides: &Overrides) -> Result<Arc<Checker>, Error> {
        if let Some(checker) = self.loaded.get(&key_of(language)) {
            return Ok(checker.clone());
        }
        // Variants share their language's data, and so its pretrained model.
        let sibling =
            self.loaded.values().find(|it| without_variant(it.language()) == without_variant(&key_of(language)));
        let checker = Arc::new(match (sibling, &overrides.data) {
            (Some(sibling), _) => ngrammar::internal::engine::variant(sibling, language),
            (None, Some(dir)) => Checker::from_dir(dir, language),
            (None, None) => Checker::new(language),
        }?);
        self.loaded.insert(key_of(language), checker.clone());
        Ok(checker)
    }

    pub fn languages(&mut self, overrides: &Overrides) -> Result<Arc<Languages>, Error> {
        let known =
            self.languages.clone().map_or_else(|| Languages::open(overrides.data.as_deref()).map(Arc::new), Ok)?;
        Ok(self.languages.insert(known).clone())
    }

    /// The codes of the languages without their variants, the default first.
    pub fn codes(&mut self, overrides: &Overrides) -> Result<Vec<String>> {
        let languages = self.languages(overrides)?;
        let mut codes: Vec<_> =
            languages.all().iter().map(|it| it.code.clone()).filter(|it| !it.contains('-')).collect();
        codes.sort_by_key(|code| code != DEFAULT_LANGUAGE);
        Ok(codes)
    }
}

/// Gives a checker its pretrained model, from the folder that was named, or else from the cache or the network.
pub(super) fn deepen(checker: &Checker, overrides: &Overrides) -> Result<()> {
    let model = pretrained_model(checker)?;
    match &overrides.deep_model {
        Some(dir) => Ok(checker.load_deep(dir)?),
        None => crate::download::load(&model, |dir| checker.load_deep(dir)),
    }
}

pub fn without_variant(code: &str) -> &str {
    code.split_once('-').map_or(code, |(language, _)| language)
}

pub(super) fn key_of(language: &str) -> String {
    language.to_lowercase().replace('_', "-")
}
