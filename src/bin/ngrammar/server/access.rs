//! Keeps other sites' pages from using the server through a visitor's browser.

use std::net::IpAddr;

use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use clap::Args;

use super::failure::Failure;

const ANY: &str = "*";

#[derive(Args, Clone)]
#[command(next_help_heading = "Access")]
pub struct Access {
    /// Let pages of this origin call the server, such as app://obsidian.md, moz-extension://* for a whole scheme,
    /// or * for all; can be repeated
    #[arg(long, value_name = "ORIGIN", value_parser = parse_origin)]
    allow_origin: Vec<String>,
    /// Answer to this name in a Host header, besides those of loopback; can be repeated
    #[arg(long, value_name = "NAME", value_parser = parse_host)]
    allow_host: Vec<String>,
}

impl Access {
    /// Refuses a foreign name, by which a site that points its own name at this machine would pass for our page.
    pub(super) fn admit_host(&self, headers: &HeaderMap, is_on_loopback: bool) -> Result<(), Failure> {
        // Off loopback, only the user knows the server's names.
        if !is_on_loopback && self.allow_host.is_empty() {
            return Ok(());
        }
        let is_ours = |host: &HeaderValue| {
            let is_known = |name: &str| is_loopback(name) || self.allow_host.iter().any(|allowed| allowed == name);
            Authority::try_from(host.as_bytes()).is_ok_and(|host| is_known(&host.host().to_ascii_lowercase()))
        };
        match headers.get_all(header::HOST).iter().find(|host| !is_ours(host)) {
            Some(host) => Err(forbidden("host", host)),
            None => Ok(()),
        }
    }

    /// The foreign origin that may read the answer, if the request has one.
    pub(super) fn admit_origin(&self, headers: &HeaderMap) -> Result<Option<HeaderValue>, Failure> {
        let Some(origin) = headers.get(header::ORIGIN) else { return Ok(None) };
        let name = origin.to_str().unwrap_or_default();
        let site = name.strip_prefix("http://").or_else(|| name.strip_prefix("https://"));
        let host = headers.get(header::HOST).and_then(|host| host.to_str().ok());
        if site.zip(host).is_some_and(|(site, host)| site.eq_ignore_ascii_case(host)) {
            Ok(None)
        } else if self.allow_origin.iter().any(|allowed| covers(allowed, name)) {
            Ok(Some(origin.clone()))
        } else {
            Err(forbidden("origin", origin))
        }
    }
}

/// Firefox gives an add-on another origin on every machine, so only its scheme can be named.
fn covers(allowed: &str, origin: &str) -> bool {
    match allowed.strip_suffix(ANY) {
        Some(start) => origin.get(..start.len()).is_some_and(|its| its.eq_ignore_ascii_case(start)),
        None => origin.eq_ignore_ascii_case(allowed),
    }
}

fn forbidden(what: &str, value: &HeaderValue) -> Failure {
    let value = String::from_utf8_lossy(value.as_bytes());
    Failure::new(
        StatusCode::FORBIDDEN,
        format!("the {what} “{value}” is not allowed; start the server with --allow-{what} to let it in"),
    )
}

fn is_loopback(name: &str) -> bool {
    let address = name.trim_matches(['[', ']']).parse::<IpAddr>();
    name == "localhost" || address.is_ok_and(|address| address.to_canonical().is_loopback())
}

fn parse_origin(text: &str) -> Result<String, &'static str> {
    let origin = text.trim_end_matches('/');
    let is_sound = |(scheme, site): (&str, &str)| {
        let is_site = !site.contains(ANY) && site.parse::<Authority>().is_ok();
        !scheme.is_empty() && !scheme.contains(ANY) && (site == ANY || is_site)
    };
    if origin == ANY || origin.split_once("://").is_some_and(is_sound) {
        return Ok(origin.into());
    }
    Err("expected a scheme and a host with no path, such as https://example.org, or SCHEME://*, or *")
}

fn parse_host(text: &str) -> Result<String, &'static str> {
    let host = text.parse::<Authority>().ok().filter(|host| host.host() == text && !text.contains(ANY));
    host.map(|_| text.to_ascii_lowercase()).ok_or("expected a name with no scheme or port, such as essays.example.org")
}
