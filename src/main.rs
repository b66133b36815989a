//! The `ngrammar` command: a thin user of the library.

mod cli;
mod config;
mod eval;
mod fix;
mod hub;
mod input;
mod lsp;
mod report;
mod score;
mod server;

fn main() -> std::process::ExitCode {
    cli::run()
}
