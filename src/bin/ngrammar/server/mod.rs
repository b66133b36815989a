//! The web server. One thread moves the bytes, and a bounded pool of others does all the checking.

mod access;
mod api;
mod connections;
mod extract;
mod failure;
mod languages;
mod languagetool;
mod limits;
mod mark;
mod page;
mod pool;
mod routes;
mod signals;
mod upload;

use std::io::{self, ErrorKind};
use std::net::SocketAddr;
use std::sync::Arc;

use anyhow::{Context, Error, Result, anyhow};
use tokio::net::TcpListener;
use tokio::runtime;

pub use access::Access;
use languages::Languages;
pub use limits::Limits;
use ngrammar::Scorer;
use pool::Pool;
use signals::Signals;

use crate::config::Profiles;

/// All that the command line decides.
pub struct Server {
    pub profiles: Profiles,
    pub scorer: Scorer,
    pub jobs: usize,
    pub access: Access,
    pub limits: Limits,
}

/// What the requests share.
struct App {
    languages: Languages,
    scorer: Scorer,
    pool: Pool,
    access: Access,
    limits: Limits,
    is_on_loopback: bool,
}

impl Server {
    /// Serves until a signal comes. `announce` is called once requests and signals are both safe to send.
    pub fn run(self, host: &str, port: u16, announce: impl FnOnce(SocketAddr)) -> Result<()> {
        let Self { profiles, scorer, jobs, access, limits } = self;
        let languages = Languages::new(profiles)?;
        let runtime = runtime::Builder::new_current_thread().enable_all().max_blocking_threads(jobs).build();
        let runtime = runtime.context("cannot start the server")?;
        let outcome = runtime.block_on(async {
            let listener = TcpListener::bind((host, port)).await.map_err(|cause| cannot_listen(host, port, &cause))?;
            let (address, signals) = (listener.local_addr()?, Signals::new().context("cannot watch for signals")?);
            let is_on_loopback = address.ip().to_canonical().is_loopback();
            let pool = Pool::new(jobs, limits.queue as usize, limits.patience());
            let router = routes::router(Arc::new(App { languages, scorer, pool, access, limits, is_on_loopback }));
            announce(address);
            connections::serve(listener, router, limits, signals).await;
            Ok(())
        });
        // Whatever still runs has nobody waiting for it.
        runtime.shutdown_background();
        outcome
    }
}

fn cannot_listen(host: &str, port: u16, cause: &io::Error) -> Error {
    match cause.kind() {
        ErrorKind::AddrInUse => anyhow!("port {port} of {host} is in use; stop what uses it, or give another --port"),
        _ => anyhow!("cannot listen on port {port} of {host}: {cause}"),
    }
}
