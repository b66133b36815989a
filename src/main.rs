//! The `ngrammar` command: a thin user of the library.

mod cli;
mod eval;
mod report;

fn main() -> std::process::ExitCode {
    cli::run()
}
