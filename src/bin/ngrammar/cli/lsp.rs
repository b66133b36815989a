//! `ngrammar lsp`

use anyhow::Result;

use super::Status;
use crate::lsp::{self, Ending};

#[derive(clap::Args)]
pub struct Lsp {
    /// Talk on standard input and output, as is done anyway; some editors pass this
    #[arg(long)]
    stdio: bool,
}

impl Lsp {
    pub fn run(&self) -> Result<Status> {
        Ok(match lsp::run()? {
            Ending::AfterShutdown => Status::Clean,
            // The protocol asks for status 1.
            Ending::Abrupt => Status::Findings,
        })
    }
}
