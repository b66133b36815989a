//! `ngrammar lsp`

#[derive(clap::Args)]
pub struct Lsp {}

impl Lsp {
    pub fn run(&self) -> anyhow::Result<super::Status> {
        Ok(super::Status::Clean)
    }
}
