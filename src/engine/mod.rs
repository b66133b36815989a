//! A loaded language, the pipeline that takes a text through it, and [`Checker`].

mod checker;
mod custom;
mod files;
mod languages;
mod mentions;
mod pipeline;
mod recheck;

pub use checker::{Checker, orthography, pretrained_model, variant};
pub use files::{database_path, gru_path, ngrams_path, proofreader_path, tagger_path};
pub use languages::{Detection, Language, Languages, pass_over};
pub use recheck::Rechecker;

use std::path::Path;
use std::sync::{Arc, OnceLock};

use self::files::Files;
use crate::analysis::{Analysis, LanguageData};
use crate::base::model_file::checksum;
use crate::base::{Error, Methods, Options, Result};
use crate::decide::second_opinion::SecondOpinion;
use crate::decide::{self, Candidate, ConfidenceModel, Judges, Reweigher, proofread};
use crate::models::Models;
use crate::models::gru::Gru;
use crate::models::ngrams::Ngrams;
use crate::models::proofreader::Proofreader;
use crate::models::tagger::Tagger;
use crate::ruleset::Ruleset;
use crate::ruleset::database::{Database, Location};
use crate::ruleset::settings::Settings;

/// A loaded language, which its variants and all threads share.
pub struct Engine {
    /// What sentences are analysed with.
    pub data: Arc<LanguageData>,
    fast: ConfidenceModel,
    /// Only a language with a proofreader has it.
    proofread: Option<Reweigher>,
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
        let reweigher = |_| Reweigher::load(&database, &data, &proofread::TERMS);
        let proofread = data.models.proofreader.as_ref().map(reweigher).transpose()?;
        let fast = ConfidenceModel::load(&database, &data)?;
        Ok(Self { fast, proofread, second_opinion: OnceLock::new(), data, files })
    }

    /// The edits that a check with the proofreader weighs.
    pub fn proofread_candidates<'a>(&self, sentence: &Analysis<'a>, methods: Methods) -> Result<Vec<Candidate<'a>>> {
        decide::proofread_candidates(sentence, methods, &self.fast)
    }

    fn judges(&self, options: &Options) -> Result<Judges<'_>> {
        let unloaded = || Error::request("a deep check needs a pretrained model; call Checker::load_deep");
        let second_opinion = options.deep.then(|| self.second_opinion.get().ok_or_else(unloaded)).transpose()?;
        let is_asked_for = !options.fast
            && !options.deep
            && options.threshold.is_none()
            && options.methods != options.methods.fast_only();
        let proofread = self.proofread.as_ref().filter(|_| is_asked_for);
        if proofread.is_none() && options.threshold.is_none() && options.methods.fast_only().iter().next().is_none() {
            let why = if self.proofread.is_some() { "a fast or deep check leaves out" } else { "this language lacks" };
            return Err(Error::request(format!("the chosen methods need the proofreader, which {why}")));
        }
        Ok(Judges { fast: &self.fast, proofread, second_opinion })
    }
}

/// Refuses a rule database that is missing, foreign, unfinished, damaged or too new.
pub fn check_database(path: &Path) -> Result<()> {
    Database::open(&Location::File(path.into())).map(drop)
}

fn open_models(files: &Files, settings: &Settings) -> Result<Models> {
    let tagger = Tagger::open(&files.tagger.bytes, &files.tagger.name)?;
    let ngrams = Ngrams::open(&files.ngrams.bytes, &files.ngrams.name)?;
    let gru = settings.checksums[2].map(|_| files.gru()).transpose()?;
    let proofreader = settings.checksums[3].map(|_| files.proofreader()).transpose()?;
    let all = [Some(&files.tagger), Some(&files.ngrams), gru.as_ref(), proofreader.as_ref()];
    for (file, expected) in all.into_iter().zip(settings.checksums).filter_map(|(file, sum)| file.zip(sum)) {
        if checksum(&file.bytes) != expected {
            return Err(Error::data(&file.name, "it is not from the same build as the rule database"));
        }
    }
    let gru = gru.map(|file| Gru::open(&file.bytes, &file.name)).transpose()?;
    let proofreader = proofreader.map(|file| Proofreader::open(&file.bytes, &file.name)).transpose()?;
    Ok(Models { tagger, ngrams, gru, proofreader, speller: OnceLock::new() })
}
