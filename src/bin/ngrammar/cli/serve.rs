//! `ngrammar serve`

use std::net::SocketAddr;
use std::panic;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use ngrammar::Scorer;

use super::args::{JobArgs, ProfileArgs};
use crate::report::output;
use crate::server::{Access, Limits, Server};

#[derive(Args)]
pub struct Serve {
    /// The address to listen on; anyone who can reach it can use the server
    #[arg(long, default_value = "127.0.0.1", value_name = "ADDRESS")]
    host: String,
    /// The port to listen on; 0 picks a free one
    #[arg(long, default_value_t = 8081)]
    port: u16,
    /// Score essays with this file, as written by `score --fit`
    #[arg(long, value_name = "FILE")]
    scorer: Option<PathBuf>,
    #[command(flatten)]
    jobs: JobArgs,
    #[command(flatten)]
    access: Access,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    profile: ProfileArgs,
}

impl Serve {
    pub fn run(&self) -> Result<()> {
        let server = Server {
            profiles: self.profile.profiles()?,
            scorer: self.scorer.as_deref().map(Scorer::read).transpose()?.unwrap_or_default(),
            jobs: self.jobs.count(),
            access: self.access.clone(),
            limits: self.limits,
        };
        // A panic's message can quote a user's text, so only its place is told.
        panic::set_hook(Box::new(|panic| {
            let place = panic.location().map(|place| format!(" at {place}")).unwrap_or_default();
            output::note(&format!("internal error{place}"));
        }));
        server.run(&self.host, self.port, announce)
    }
}

fn announce(address: SocketAddr) {
    output::note(&format!("listening on http://{address}"));
    if !address.ip().to_canonical().is_loopback() {
        output::note("warning: other machines can reach this address, and there is no password or encryption");
    }
}
