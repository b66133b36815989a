//! The HTTP client, with the timeout, the proxy and the certificates of the user's system.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Proxy};

use super::settings::variable;

const TIMEOUT: &str = "HF_HUB_DOWNLOAD_TIMEOUT";
const USUAL_SECONDS: u32 = 30;
/// In the order in which `ureq` tries them.
const PROXIES: [&str; 6] = ["ALL_PROXY", "all_proxy", "HTTPS_PROXY", "https_proxy", "HTTP_PROXY", "http_proxy"];

pub fn agent() -> Result<Agent> {
    // `ureq` would go round a proxy that it cannot use. The value is not quoted, since it can hold a password.
    if let Some((name, address)) = PROXIES.into_iter().find_map(|name| Some((name, variable(name)?))) {
        ensure!(Proxy::new(&address).is_ok(), "{name} is not the address of an HTTP or SOCKS proxy");
    }
    let seconds = variable(TIMEOUT).map_or(Some(USUAL_SECONDS), |it| it.parse().ok().filter(|&seconds| seconds > 0));
    let seconds = seconds.with_context(|| format!("{TIMEOUT} must be a whole number of seconds"))?;
    let patience = Some(Duration::from_secs(seconds.into()));

    // It fails only if it was done before.
    #[allow(deprecated, reason = "it lacks post-quantum key exchange, which a public file does not need")]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let config = Agent::config_builder()
        .tls_config(TlsConfig::builder().root_certs(RootCerts::PlatformVerifier).build())
        .timeout_resolve(patience)
        .timeout_connect(patience)
        .timeout_per_read(patience)
        .timeout_per_write(patience)
        .user_agent(concat!("ngrammar/", env!("CARGO_PKG_VERSION")));
    Ok(config.build().into())
}
