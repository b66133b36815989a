//! The languages on offer, and which of them a text is in.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use super::files::{Files, language_codes};
use crate::base::{Error, Markup, Result};
use crate::markup::Prose;
use crate::ruleset::database::Database;
use crate::ruleset::{optional_setting, setting};

/// How many words are looked up, spread evenly over the text.
const SAMPLE: usize = 200;
/// The share of a corpus that a rarer word is taken to have. It is the same for all, so a larger corpus has no edge.
const LEAST_SHARE: f64 = 2e-7;

/// A language or one of its variants.
#[derive(Debug, Clone, serde::Serialize)]
pub struct Language {
    /// Such as `en` or `en-GB`.
    pub code: String,
    /// What its speakers call it.
    pub name: String,
    /// Whether it has a confidence model for a second opinion.
    pub deep: bool,
}

/// Opens only each language's rule database, and not its models.
pub struct Languages {
    all: Vec<Language>,
    corpora: Vec<Corpus>,
}

struct Corpus {
    code: String,
    tokens: f64,
    database: Mutex<Database>,
}

impl Languages {
    /// Those of a data folder, or else the embedded ones.
    pub fn open(dir: Option<&Path>) -> Result<Self, Error> {
        let (mut all, mut corpora) = (Vec::new(), Vec::new());
        for code in language_codes(dir)? {
            let files = dir.map_or_else(|| Files::embedded(&code), |dir| Files::in_dir(dir, &code))?;
            let database = Database::open(&files.database)?;
            let deep = optional_setting::<String>(&database, "deep.model")?.is_some();
            for tag in [&*code].into_iter().chain(setting::<String>(&database, "variants")?.split_whitespace()) {
                let name = optional_setting(&database, &format!("name.{tag}"))?.unwrap_or_else(|| tag.into());
                all.push(Language { code: tag.into(), name, deep });
            }
            let tokens = database.rows("SELECT total(count) FROM tags", [], |row| row.get::<_, f64>(0))?.iter().sum();
            corpora.push(Corpus { code, tokens, database: database.into() });
        }
        Ok(Self { all, corpora })
    }

    /// Each language, followed by its variants.
    pub fn all(&self) -> &[Language] {
        &self.all
    }

    /// The code of the language whose corpus has the text's words most often. `None` if none is ahead.
    pub fn detect(&self, text: &str, markup: Markup) -> Result<Option<&str>, Error> {
        let prose = Prose::read(text, markup, "")?;
        let words = || prose.text().split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty());
        let sample: Vec<_> = words().step_by(words().count() / SAMPLE + 1).map(str::to_lowercase).collect();
        let mut scores = Vec::new();
        for corpus in &self.corpora {
            scores.push((corpus.score(&sample)?, &*corpus.code));
        }
        scores.sort_by(|a, b| b.0.total_cmp(&a.0));
        let runner_up = scores.get(1).map_or(0.0, |it| it.0);
        Ok(scores.first().filter(|best| best.0 > runner_up).map(|best| best.1))
    }
}

impl Corpus {
    fn score(&self, words: &[String]) -> Result<f64> {
        let database = self.database.lock().unwrap_or_else(PoisonError::into_inner);
        let sql = "SELECT count FROM words WHERE word = ?1 UNION ALL SELECT count FROM stop_words WHERE word = ?1";
        let score = |word: &String| {
            let count = database.rows(sql, [word], |row| row.get::<_, f64>(0))?.into_iter().fold(0.0, f64::max);
            Ok((count / self.tokens.max(1.0) / LEAST_SHARE).max(1.0).ln())
        };
        words.iter().map(score).sum()
    }
}
