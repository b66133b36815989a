//! The commands, and how the process ends.

mod args;
mod batch;
mod check;
mod checked;
mod completions;
mod eval;
mod exercise;
mod fix;
mod inputs;
mod licenses;
mod lsp;
mod man;
mod mark;
mod ngrams;
mod rules;
mod score;
mod serve;
mod source;
mod tag;
mod walk;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::report::output;

/// A fast offline grammar checker whose rules are learned from corpora
#[derive(Parser)]
#[command(name = "ngrammar", version, args_override_self = true, max_term_width = 110)]
#[command(after_help = "Exit status: 0 for no findings, 1 for findings, 2 for a failure.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find grammar errors in files, standard input or a text
    Check(check::Check),
    /// Correct the errors, and print the text or a diff, or replace the files
    Fix(fix::Fix),
    /// Hand essays back with tracked changes, comments and a score
    Mark(mark::Mark),
    /// Score the language of essays from 1 to 5, with the traits behind it
    Score(score::Score),
    /// Serve the essay page, a JSON API and LanguageTool's API
    Serve(serve::Serve),
    /// Check as you type in an editor, by the Language Server Protocol
    Lsp(lsp::Lsp),
    /// Print each sentence on a line, as word/TAG
    Tag(tag::Tag),
    /// Rank the options of an exercise, such as "It depends {of,on} you."
    Choose(exercise::Solve),
    /// Rank the forms of a word in an exercise, such as "She has {eat} already."
    Inflect(exercise::Solve),
    /// Find words for the blanks of an exercise, such as "He is afraid ___ dogs."
    Fill(exercise::Fill),
    /// Search the word counts with a query, such as 'arrived ?$PREP the station'
    Ngrams(ngrams::Ngrams),
    /// Look at the rules, or export their data for editing
    Rules(rules::Rules),
    /// Measure the checker or the tagger against gold files
    Eval(eval::Eval),
    /// Print a script that completes commands and options in a shell
    Completions(completions::Completions),
    /// Print the manual page, in roff
    Man,
    /// Print the licences and credits of the program and its data
    Licenses,
}

/// How a run went. The worst outcome of any document is that of the run.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Clean = 0,
    Findings = 1,
    Failed = 2,
}

/// Runs the command that the process was started with.
pub fn run() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Check(command) => command.run(),
        Command::Fix(command) => command.run(),
        Command::Mark(command) => command.run(),
        Command::Serve(command) => command.run().map(|()| Status::Clean),
        Command::Lsp(command) => command.run(),
        Command::Score(command) => command.run(),
        Command::Tag(command) => command.run(),
        Command::Choose(command) | Command::Inflect(command) => command.run(None),
        Command::Fill(command) => command.run(),
        Command::Ngrams(command) => command.run().map(|()| Status::Clean),
        Command::Rules(command) => command.run(),
        Command::Eval(command) => command.run().map(|()| Status::Clean),
        Command::Completions(command) => command.run().map(|()| Status::Clean),
        Command::Licenses => licenses::run().map(|()| Status::Clean),
        Command::Man => man::run().map(|()| Status::Clean),
    };
    ExitCode::from(outcome.unwrap_or_else(|error| complain(&error)) as u8)
}

/// Reports a failure on one line.
fn complain(error: &anyhow::Error) -> Status {
    output::note(&format!("{error:#}"));
    Status::Failed
}
