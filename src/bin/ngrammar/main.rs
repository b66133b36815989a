//! The `ngrammar` command: a thin user of the library.

mod cli;
mod config;
mod download;
mod eval;
mod fix;
mod input;
mod lsp;
mod report;
mod score;
mod server;

fn main() -> std::process::ExitCode {
    cli::run()
}
