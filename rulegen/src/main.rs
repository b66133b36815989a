//! Builds a language for ngrammar from a recipe and corpora.

mod build;
mod database;
mod lexicon;
mod progress;
mod recipe;
mod shards;
mod tables;
mod tagger;
mod treebank;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Parser};

/// Builds a language for ngrammar from a recipe and corpora.
#[derive(Parser)]
#[command(version)]
enum Command {
    /// Train the tagger and write the rule database
    Build(BuildArgs),
}

#[derive(Args)]
struct BuildArgs {
    /// The language's TOML recipe
    recipe: PathBuf,
    /// The folder that the recipe's paths start from
    #[arg(long, value_name = "DIR")]
    corpus_dir: PathBuf,
    /// The folder to write ruleset/ and tagger-model/ into
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Keep checkpoints here, so that a stopped or repeated build skips what is done [default: a temporary folder]
    #[arg(long, value_name = "DIR")]
    work: Option<PathBuf>,
}

fn main() -> ExitCode {
    let Command::Build(args) = Command::parse();
    match build::run(&args) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            progress::say(format_args!("error: {error:#}"));
            ExitCode::from(2)
        }
    }
}
