//! The languages on offer, and which of them a text is in.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use itertools::Itertools;

use super::files::{Files, language_codes};
use crate::base::{Error, Markup, Options, Result};
use crate::markup::Prose;
use crate::ruleset::database::Database;
use crate::ruleset::optional_setting;
use crate::ruleset::variants::Variants;
use crate::text::is_capitalized;

/// How many runs of words are looked up, spread evenly over the text, and how long each is.
const RUNS: usize = 20;
const RUN: usize = 10;
/// The share of a corpus that a rarer word is taken to have. It is the same for all, so a larger corpus has no edge.
const LEAST_SHARE: f64 = 2e-7;
/// Fewer words than this may all be misspelled.
const FEWEST_FOREIGN_WORDS: usize = 5;
/// The logarithm of the odds that a text is in one of our languages, before it is read.
const PRIOR: f64 = 4.0;
/// How much an unknown word takes off those odds.
const UNKNOWN: f64 = 3.0;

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

/// What a text seems to be written in.
#[derive(Debug, Clone, Copy)]
pub struct Detection<'a> {
    /// The code of the language whose corpus has the text's words most often. `None` if none is ahead.
    pub nearest: Option<&'a str>,
    /// The chance that it is in none of the languages on offer.
    pub foreign: f64,
}

impl Detection<'_> {
    /// Whether it is best left unchecked.
    pub fn is_foreign(&self) -> bool {
        self.foreign > 0.5
    }
}

/// Makes a check pass over every sentence as foreign, so that its report has no findings and says why.
pub fn pass_over(options: &mut Options) {
    options.is_foreign = true;
}

/// Opens only each language's rule database, and not its models.
pub struct Languages {
    all: Vec<Language>,
    corpora: Vec<Corpus>,
}

struct Corpus {
    code: String,
    variants: Variants,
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
            let variants = Variants::load(&database)?;
            for tag in [&*code].into_iter().chain(variants.tags()) {
                let name = optional_setting(&database, &format!("name.{tag}"))?.unwrap_or_else(|| tag.into());
                all.push(Language { code: tag.into(), name, deep });
            }
            let tokens = database.rows("SELECT total(count) FROM tags", [], |row| row.get::<_, f64>(0))?.iter().sum();
            corpora.push(Corpus { code, variants, tokens, database: database.into() });
        }
        Ok(Self { all, corpora })
    }

    /// Each language, followed by its variants.
    pub fn all(&self) -> &[Language] {
        &self.all
    }

    /// The regions where each language is written and has no variant, such as `en-NZ`.
    pub fn regional(&self) -> Vec<Language> {
        let plain = self.corpora.iter().filter_map(|corpus| Some((corpus, self.nearest(&corpus.code)?)));
        let in_regions = plain.flat_map(|(corpus, Language { code, name, deep })| {
            let named = move |region| Language {
                code: format!("{code}-{region}"),
                name: format!("{name} ({region})"),
                deep: *deep,
            };
            corpus.variants.regions().sorted().map(named)
        });
        in_regions.collect()
    }

    /// The language or variant that a tag such as `en-NZ` gets, in any letter case.
    pub fn nearest(&self, tag: &str) -> Option<&Language> {
        let code = self.corpora.iter().find_map(|corpus| corpus.variants.nearest(&corpus.code, tag))?;
        self.all.iter().find(|language| language.code == code)
    }

    /// Tells a text's language from a sample of its words.
    pub fn detect(&self, text: &str, markup: Markup) -> Result<Detection<'_>, Error> {
        let prose = Prose::read(text, markup, "")?;
        let sample = sample(prose.text());
        let (mut scores, mut runs) = (Vec::new(), vec![f64::INFINITY; sample.len().div_ceil(RUN)]);
        for corpus in &self.corpora {
            let seen = corpus.look_up(&sample)?;
            scores.push((seen.iter().map(Seen::score).sum::<f64>(), &*corpus.code));
            // Each run counts in the language that suits it best, since a text may mix ours.
            for (least, run) in runs.iter_mut().zip(seen.chunks(RUN)) {
                *least = least.min(strangeness(run));
            }
        }
        scores.sort_by(|a, b| b.0.total_cmp(&a.0));
        let runner_up = scores.get(1).map_or(0.0, |it| it.0);
        let evidence: f64 = if sample.len() < FEWEST_FOREIGN_WORDS { 0.0 } else { runs.iter().sum() };
        Ok(Detection {
            nearest: scores.first().filter(|best| best.0 > runner_up).map(|best| best.1),
            foreign: 1.0 / (1.0 + (PRIOR - evidence).exp()),
        })
    }
}

/// Addresses, paths and identifiers are in no language.
fn sample(text: &str) -> Vec<&str> {
    let words = || {
        let stretches = text.split_whitespace().filter(|it| !it.contains(['/', '\\', '@', '_', '=']));
        stretches.flat_map(|it| it.split(|letter: char| !letter.is_alphabetic())).filter(|word| !word.is_empty())
    };
    words().chunks(RUN).into_iter().step_by(words().count() / (RUNS * RUN) + 1).flatten().collect()
}

/// The worst speller still gets the small words right, so beside a few of those an unknown word counts half.
fn strangeness(run: &[Seen]) -> f64 {
    let short = run.iter().filter(|word| word.is_short && !word.is_name);
    let is_misspelled = short.clone().count() >= 3 && short.clone().all(|word| word.strangeness() < 0.0);
    run.iter().map(|word| word.strangeness().min(if is_misspelled { UNKNOWN / 2.0 } else { UNKNOWN })).sum()
}

/// What one corpus knows of a word.
struct Seen {
    share: f64,
    is_listed: bool,
    is_short: bool,
    is_name: bool,
}

impl Seen {
    fn score(&self) -> f64 {
        (self.share / LEAST_SHARE).max(1.0).ln()
    }

    /// The logarithm of how much likelier such a word is in a related language than in a learner's text, roughly.
    fn strangeness(&self) -> f64 {
        match (self.is_short, self.share) {
            _ if self.is_name => 0.0,
            // Any corpus has most short words now and then, so only the commonest speak for it.
            (true, 2e-4..) => -1.0,
            (true, 1e-5..) => 1.0,
            (false, 1e-5..) => -1.5,
            (false, share) if self.is_listed || share >= 1e-6 => -0.5,
            _ => UNKNOWN,
        }
    }
}

impl Corpus {
    fn look_up(&self, words: &[&str]) -> Result<Vec<Seen>> {
        let database = self.database.lock().unwrap_or_else(PoisonError::into_inner);
        let sql = "SELECT count, standing = 2 FROM words WHERE word = ?1 \
                   UNION ALL SELECT count, 1 FROM stop_words WHERE word IN (?1, ?2)";
        let look_up = |(index, &word): (usize, &&str)| {
            let rows = database.rows(sql, [&*word.to_lowercase(), word], |row| <(f64, bool)>::try_from(row))?;
            Ok(Seen {
                share: rows.iter().map(|row| row.0).fold(0.0, f64::max) / self.tokens.max(1.0),
                is_listed: rows.iter().any(|row| row.1),
                is_short: word.chars().count() <= 3,
                is_name: index > 0 && is_capitalized(word),
            })
        };
        words.iter().enumerate().map(look_up).collect()
    }
}
