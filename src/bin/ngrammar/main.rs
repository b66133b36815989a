//! The `ngrammar` command: a thin user of the library.

mod cli;
mod config;
mod download;
mod eval;
mod lsp;
mod replace;
mod report;
mod server;

fn main() -> std::process::ExitCode {
    cli::run()
}
