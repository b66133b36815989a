//! Builds a language for ngrammar from a recipe and corpora.

mod abbreviations;
mod build;
mod context;
mod corrections;
mod database;
mod differential;
mod fit;
mod init;
mod jargon;
mod lexicon;
mod ngrams;
mod phrases;
mod progress;
mod recipe;
mod serial;
mod shards;
mod spelling;
mod tables;
mod tagger;
mod treebank;
mod usage;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Parser};

/// Builds a language for ngrammar from a recipe and corpora.
#[derive(Parser)]
#[command(version)]
enum Command {
    /// Draft a recipe for a new language from one CoNLL-U file
    Init(init::InitArgs),
    /// Train the tagger, count the corpora, and write the rules and their confidence model
    Build(BuildArgs),
    /// Keep the counts in --out, and write only the rules, the wording and the confidence model again
    Fit(CommonArgs),
    /// Keep all else in --out, and write the wording, the phrases and the confidence model of its proofreader again
    FitProofreader(CommonArgs),
    /// Keep all else in --out, and write only the messages, the explanations and the rules' texts again
    Reword(RewordArgs),
    /// Keep all else in --out, and write only the variants, their regions and their spellings again
    Variants(CommonArgs),
    /// Count how many of the edits in M2 files are proposed at all, by type
    Ceiling(fit::ceiling::CeilingArgs),
}

#[derive(Args)]
struct CommonArgs {
    /// The language's TOML recipe
    recipe: PathBuf,
    /// The folder that the recipe's paths start from
    #[arg(long, value_name = "DIR")]
    corpus_dir: PathBuf,
    /// The folder to write ruleset/ and tagger-model/ into
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Keep checkpoints here, so that a stopped or repeated run goes on from them [default: a temporary folder]
    #[arg(long, value_name = "DIR")]
    work: Option<PathBuf>,
    /// The folder of the pretrained model that the recipe's [deep] names
    #[arg(long, value_name = "DIR")]
    deep_model: Option<PathBuf>,
}

#[derive(Args)]
struct RewordArgs {
    /// The language's TOML recipe
    recipe: PathBuf,
    /// The folder that has ruleset/ and tagger-model/
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

#[derive(Args)]
struct BuildArgs {
    #[command(flatten)]
    common: CommonArgs,
    /// How much memory the n-gram counts may take before they spill to disk, such as 512M or 4G
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = parse_memory)]
    memory: usize,
}

fn parse_memory(size: &str) -> Result<usize, String> {
    let bytes = parse_size::Config::new().with_binary().parse_size(size).map_err(|error| error.to_string())?;
    usize::try_from(bytes)
        .ok()
        .filter(|&bytes| bytes >= 1024)
        .ok_or_else(|| "give at least 1K, with a unit such as M or G".into())
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Init(args) => init::run(&args),
        Command::Build(args) => build::build(&args),
        Command::Fit(args) => build::refit(&args),
        Command::FitProofreader(args) => build::refit_proofreader(&args),
        Command::Reword(args) => build::reword(&args),
        Command::Variants(args) => build::rewrite_variants(&args),
        Command::Ceiling(args) => fit::ceiling::run(&args),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            progress::say(format_args!("error: {error:#}"));
            ExitCode::from(2)
        }
    }
}
