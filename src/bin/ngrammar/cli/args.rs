//! Options that several commands share.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;
use std::thread::available_parallelism;

use anyhow::{Context, Result};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use ngrammar::{Checker, Methods, Options, Strictness};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::config::{FailOn, Lookup, Overrides, Profiles};

/// Which language data to load.
#[derive(Args)]
#[command(next_help_heading = "Language")]
pub struct DataArgs {
    /// The language of the text, such as en, en-US or es, or auto to tell each text's own [default: en]
    #[arg(long, global = true, value_name = "CODE")]
    language: Option<String>,
    /// Use the data in this folder, as written by `rules export` or by the generator
    #[arg(long, global = true, value_name = "DIR")]
    data: Option<PathBuf>,
}

impl DataArgs {
    pub fn load(&self) -> Result<Arc<Checker>> {
        self.overrides().checker()
    }

    pub fn overrides(&self) -> Overrides {
        Overrides { language: self.language.clone(), data: self.data.clone(), ..Overrides::default() }
    }
}

/// What counts as a finding.
#[derive(Args)]
#[command(next_help_heading = "What to report")]
pub struct JudgementArgs {
    /// How sure a finding must be; each level reports all that the one before it does [default: normal]
    #[arg(long, group = "cut", value_name = "LEVEL", value_parser = strictness_parser())]
    strictness: Option<Strictness>,
    /// Report findings with at least this confidence, from 0 to 1, instead of using a level
    #[arg(long, group = "cut", value_name = "CHANCE", value_parser = parse_chance, allow_negative_numbers = true)]
    min_confidence: Option<f32>,
    /// Use Konchady's likelihood rule and no confidence model; his paper uses 6.5
    #[arg(long, group = "cut", value_name = "LIKELIHOOD", value_parser = parse_finite, allow_negative_numbers = true)]
    threshold: Option<f32>,
    /// The methods to use, separated by commas, such as tables or tables/bigram [default: all]
    #[arg(long, value_name = "NAMES")]
    method: Option<Methods>,
    /// Leave the proofreader out: many times faster, but it finds fewer errors
    #[arg(long)]
    fast: bool,
    /// Get a second opinion from a pretrained model, which is downloaded on first use: better, and far slower
    #[arg(long, conflicts_with = "threshold")]
    deep: bool,
    /// Take that model from this folder, and download nothing
    #[arg(long, value_name = "DIR", requires = "deep")]
    deep_model: Option<PathBuf>,
}

impl JudgementArgs {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.strictness = self.strictness.unwrap_or_default();
        options.min_confidence = self.min_confidence;
        options.threshold = self.threshold;
        options.methods = self.method.unwrap_or_default();
        (options.fast, options.deep) = (self.fast, self.deep);
        options
    }

    pub fn overrides(&self, data: &DataArgs) -> Overrides {
        let (strictness, deep_model) = (self.strictness, self.deep_model.clone());
        Overrides { strictness, deep_model, options: self.options(), ..data.overrides() }
    }
}

/// Which configuration to use.
#[derive(Args)]
#[command(next_help_heading = "Configuration")]
pub struct ConfigArgs {
    /// Use this configuration [default: the nearest ngrammar.toml upward from each file]
    #[arg(long, global = true, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Use no configuration
    #[arg(long, global = true, conflicts_with = "config")]
    no_config: bool,
}

impl ConfigArgs {
    pub fn lookup(&self) -> Lookup {
        if self.no_config { Lookup::Off } else { self.config.clone().map_or(Lookup::Nearest, Lookup::File) }
    }
}

/// A configuration, and the flags that override it.
#[derive(Args)]
pub struct ProfileArgs {
    #[command(flatten)]
    judgement: JudgementArgs,
    /// Rules and categories not to report, separated by commas
    #[arg(long, value_name = "IDS", value_delimiter = ',', help_heading = "What to report")]
    disable: Vec<String>,
    #[command(flatten)]
    data: DataArgs,
    #[command(flatten)]
    config: ConfigArgs,
}

impl ProfileArgs {
    pub fn profiles(&self) -> Result<Profiles> {
        Profiles::new(self.overrides())
    }

    pub fn overrides(&self) -> Overrides {
        let names = self.disable.iter().map(|name| name.trim()).filter(|name| !name.is_empty());
        Overrides {
            lookup: self.config.lookup(),
            disable: names.map(String::from).collect(),
            ..self.judgement.overrides(&self.data)
        }
    }
}

/// How much of the machine to use.
#[derive(Args)]
pub struct JobArgs {
    /// How many threads to use [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
}

impl JobArgs {
    pub fn count(&self) -> usize {
        self.jobs.map_or_else(|| available_parallelism().map_or(1, NonZeroUsize::get), usize::from)
    }

    pub fn pool(&self) -> Result<ThreadPool> {
        ThreadPoolBuilder::new().num_threads(self.count()).build().context("cannot start threads; try fewer --jobs")
    }
}

pub fn strictness_parser() -> impl TypedValueParser<Value = Strictness> {
    PossibleValuesParser::new(Strictness::ALL.iter().map(|level| level.name()))
        .try_map(|name| Strictness::from_str(&name))
}

pub fn fail_on_parser() -> impl TypedValueParser<Value = FailOn> {
    PossibleValuesParser::new(FailOn::names()).try_map(|name| FailOn::from_str(&name))
}

fn parse_chance(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|chance| (0.0..=1.0).contains(chance)).ok_or("expected a number from 0 to 1")
}

fn parse_finite(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|number: &f32| number.is_finite()).ok_or("expected a number")
}
