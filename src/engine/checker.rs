//! The library's front door.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::Engine;
use super::files::Files;
use super::pipeline::Pipeline;
use crate::analysis::Analyzer;
use crate::base::{Error, Markup, Options, Report, Result, Rule, Source, TaggedWord};
use crate::decide::second_opinion::SecondOpinion;
use crate::markup::Prose;
use crate::models::deep::Pretrained;
use crate::ruleset::Ruleset;
use crate::ruleset::settings::pretrained;
use crate::text::Orthography;

/// A grammar checker for one language. Load it once, and share it between threads.
///
/// Most rules are read from the database as words call for them, so a checker gets faster as it is used, and any
/// call can report a damaged database.
pub struct Checker {
    language: String,
    engine: Arc<Engine>,
    /// A call borrows one, so that threads seldom wait for each other.
    idle: Mutex<Vec<Analyzer>>,
}

impl Checker {
    /// Loads a language that is embedded in the library, such as `en` or `en-GB`. A region without spellings of its
    /// own, as in `en-NZ`, gets the nearest that there are.
    pub fn new(language: &str) -> Result<Self, Error> {
        Self::of(Engine::open(Files::embedded(&code_of(language))?)?.into(), language)
    }

    /// Loads a language from a folder that the generator or [`Checker::export`] wrote.
    pub fn from_dir(dir: impl AsRef<Path>, language: &str) -> Result<Self, Error> {
        Self::of(Engine::open(Files::in_dir(dir.as_ref(), &code_of(language))?)?.into(), language)
    }

    fn of(engine: Arc<Engine>, language: &str) -> Result<Self> {
        let (code, variants) = (code_of(language), &engine.data.rules.settings.variants);
        let unknown = || Error::unknown("language", language, [&*code].into_iter().chain(variants.tags()));
        let language = variants.nearest(&code, language).ok_or_else(unknown)?.to_owned();
        Ok(Self { language, idle: Mutex::default(), engine })
    }

    /// Loads the pretrained model that [`Options::deep`] needs, from a folder with its `config.json`, `tokenizer.json`
    /// and `model.safetensors`. It fails in a build without the `deep` feature, and for a language with no such model.
    /// The library downloads nothing.
    pub fn load_deep(&self, dir: impl AsRef<Path>) -> Result<(), Error> {
        if self.engine.second_opinion.get().is_none() {
            let model = pretrained_model(self)?;
            let load =
                |it: &mut Analyzer| SecondOpinion::load(&it.store.database, &self.engine.data, &model, dir.as_ref());
            let loaded = self.with_analyzer(load)?;
            self.engine.second_opinion.get_or_init(|| loaded);
        }
        Ok(())
    }

    /// Checks a text with the default options.
    pub fn check(&self, text: &str) -> Result<Report, Error> {
        self.check_with(text, &Options::default())
    }

    /// Checks a text.
    pub fn check_with(&self, text: &str, options: &Options) -> Result<Report, Error> {
        self.pipeline(text, options)?.report()
    }

    pub(super) fn pipeline<'a>(&'a self, text: &'a str, options: &'a Options) -> Result<Pipeline<'a>> {
        Pipeline::new(self, &self.engine, text, options)
    }

    /// Splits a text into sentences and tags each token.
    pub fn tag(&self, text: &str, markup: Markup) -> Result<Vec<Vec<TaggedWord>>, Error> {
        let prose = Prose::read(text, markup, &self.language)?;
        let tag_sentence = |sentence: crate::text::Sentence<'_>| {
            let tags = self.tag_words(&sentence.tokens.iter().map(|token| &*token.text).collect::<Vec<_>>())?;
            let tagged = |(token, tag): (crate::text::Token<'_>, _)| TaggedWord {
                word: token.text.into_owned(),
                tag,
                span: prose.source_range(token.range),
            };
            Ok(sentence.tokens.into_iter().zip(tags).map(tagged).collect())
        };
        prose.sentences(&self.ruleset().conventions).map(tag_sentence).collect()
    }

    /// Tags one sentence that is already split into tokens, giving one tag for each.
    pub fn tag_tokens(&self, tokens: &[&str]) -> Result<Vec<String>, Error> {
        let words = self.ruleset().conventions.respell(tokens);
        self.tag_words(&words.iter().map(|word| &**word).collect::<Vec<_>>())
    }

    fn tag_words(&self, words: &[&str]) -> Result<Vec<String>> {
        let (_, tagged) = self.with_analyzer(|analyzer| analyzer.tag(words))?;
        Ok(tagged.iter().map(|tagged| self.ruleset().unit_name(tagged.tag.into()).to_owned()).collect())
    }

    pub(crate) fn has_proofreader(&self) -> bool {
        self.engine.proofread.is_some()
    }

    /// The language, with its variant if one was chosen.
    pub fn language(&self) -> &str {
        &self.language
    }

    /// The kinds of error that can be reported, by id.
    pub fn rules(&self) -> &[Rule] {
        &self.ruleset().wording.rules
    }

    /// What the language's data was built from.
    pub fn sources(&self) -> Result<Vec<Source>, Error> {
        let read = |row: &rusqlite::Row<'_>| Ok(Source { credit: row.get(0)?, terms: row.get(1)? });
        self.with_analyzer(|analyzer| analyzer.store.database.rows("SELECT credit, terms FROM sources", [], read))
    }

    /// Writes the language's files into a folder, for editing and [`Checker::from_dir`], and returns their paths.
    /// It overwrites nothing.
    pub fn export(&self, dir: impl AsRef<Path>) -> Result<Vec<PathBuf>, Error> {
        self.engine.files.export(dir.as_ref())
    }

    fn ruleset(&self) -> &Ruleset {
        &self.engine.data.rules
    }

    pub(crate) fn with_analyzer<T>(&self, work: impl FnOnce(&mut Analyzer) -> Result<T>) -> Result<T> {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let borrowed = idle().pop();
        let mut analyzer = borrowed.map_or_else(|| Analyzer::new(&self.engine.data), Ok)?;
        analyzer.variant = self.language.contains('-').then(|| self.language.clone());
        let result = work(&mut analyzer);
        idle().push(analyzer);
        result
    }
}

impl std::fmt::Debug for Checker {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Checker").field("language", &self.language).finish_non_exhaustive()
    }
}

/// A checker for another variant of the same language, which shares its data.
pub fn variant(checker: &Checker, language: &str) -> Result<Checker, Error> {
    Checker::of(checker.engine.clone(), language)
}

/// The pretrained model of a checker's language, or an error that says that it has none.
pub fn pretrained_model(checker: &Checker) -> Result<Pretrained, Error> {
    checker.with_analyzer(|analyzer| pretrained(&analyzer.store.database, checker.language()))
}

/// What a checker's language says about letters and endings.
pub fn orthography(checker: &Checker) -> &Orthography {
    &checker.ruleset().conventions.orthography
}

/// The part of a language tag that names its files.
fn code_of(language: &str) -> String {
    language.split(['-', '_']).next().unwrap_or_default().to_lowercase()
}
