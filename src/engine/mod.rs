//! A loaded language, the pipeline that takes a text through it, and [`Checker`].

mod checker;
mod custom;
mod files;
mod languages;
mod pipeline;
mod recheck;

pub use checker::{Checker, orthography, pretrained_model, variant};
pub use files::{database_path, gru_path, ngrams_path, tagger_path};
pub use languages::{Language, Languages};
pub use recheck::Rechecker;

use std::path::Path;
use std::sync::{Arc, OnceLock};

use self::files::Files;
use crate::analysis::LanguageData;
use crate::base::model_file::checksum;
use crate::base::{Error, Options, Result};
use crate::decide::second_opinion::SecondOpinion;
use crate::decide::{ConfidenceModel, Judges};
use crate::models::Models;
use crate::models::gru::Gru;
use crate::models::ngrams::Ngrams;
use crate::models::tagger::Tagger;
use crate::ruleset::Ruleset;
use crate::ruleset::database::Database;
use crate::ruleset::settings::Settings;

/// A loaded language, which its variants and all threads share.
pub struct Engine {
    /// What sentences are analysed with.
    pub data: Arc<LanguageData>,
    confidence: ConfidenceModel,
    /// Set once a pretrained model is loaded.
    second_opinion: OnceLock<SecondOpinion>,
    files: Files,
}

impl Engine {
    /// Opens a language in a data folder.
    pub fn in_dir(dir: &Path, code: &str) -> Result<Self> {
        Self::open(Files::in_dir(dir, code)?)
    }

    fn open(files: Files) -> Result<Self> {
        let database = Database::open(&files.database)?;
        let settings = Settings::load(&database)?;
        let models = open_models(&files, &settings)?;
        let rules = Ruleset::load(&database, settings, models.tagger.tags(), &models.ngrams.vocabulary)?;
        let data = Arc::new(LanguageData::new(rules, models, files.database.clone()));
        Ok(Self { confidence: ConfidenceModel::load(&database, &data)?, second_opinion: OnceLock::new(), data, files })
    }

    fn judges(&self, options: &Options) -> Result<Judges<'_>> {
        let unloaded = || Error::request("a deep check needs a pretrained model; call Checker::load_deep");
        let second_opinion = options.deep.then(|| self.second_opinion.get().ok_or_else(unloaded)).transpose()?;
        Ok(Judges { model: &self.confidence, second_opinion })
    }
}

fn open_models(files: &Files, settings: &Settings) -> Result<Models> {
    let tagger = Tagger::open(&files.tagger.bytes, &files.tagger.name)?;
    let ngrams = Ngrams::open(&files.ngrams.bytes, &files.ngrams.name)?;
    let gru = settings.checksums[2].map(|_| files.gru()).transpose()?;
    for (file, expected) in [&files.tagger, &files.ngrams].into_iter().chain(&gru).zip(settings.checksums) {
        if Some(checksum(&file.bytes)) != expected {
            return Err(Error::data(&file.name, "it is not from the same build as the rule database"));
        }
    }
    let gru = gru.map(|file| Gru::open(&file.bytes, &file.name)).transpose()?;
    Ok(Models { tagger, ngrams, gru, speller: OnceLock::new() })
}
