//! `ngrammar lsp`

use anyhow::Result;
use ngrammar::Strictness;

use super::Status;
use super::args::{DataArgs, strictness_parser};
use crate::config::{Overrides, Watched};
use crate::lsp::{self, Ending};

#[derive(clap::Args)]
pub struct Lsp {
    /// Talk on standard input and output, as is done anyway; some editors pass this
    #[arg(long)]
    stdio: bool,
    /// How sure a finding must be, in place of each configuration's level
    #[arg(long, value_name = "LEVEL", value_parser = strictness_parser())]
    strictness: Option<Strictness>,
    #[command(flatten)]
    data: DataArgs,
}

impl Lsp {
    pub fn run(&self) -> Result<Status> {
        let overrides = Overrides { strictness: self.strictness, ..self.data.overrides() };
        // A wrong flag is better refused at once than for each document.
        Watched::with(overrides.clone()).reload(None)?;
        Ok(match lsp::run(overrides)? {
            Ending::AfterShutdown => Status::Clean,
            // The protocol asks for status 1.
            Ending::Abrupt => Status::Findings,
        })
    }
}
