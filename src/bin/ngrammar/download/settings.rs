//! The environment variables of Hugging Face's own clients, whose cache is shared.

use std::env;
use std::path::PathBuf;

use anyhow::{Context, Result};

const ENDPOINT: &str = "https://huggingface.co";

pub fn variable(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}

pub fn endpoint() -> String {
    variable("HF_ENDPOINT").as_deref().unwrap_or(ENDPOINT).trim_end_matches('/').into()
}

pub fn is_offline() -> bool {
    variable("HF_HUB_OFFLINE").is_some_and(|it| ["1", "on", "true", "yes"].contains(&&*it.to_lowercase()))
}

pub fn cache_root() -> Result<PathBuf> {
    let named = [("HF_HUB_CACHE", ""), ("HF_HOME", "hub"), ("XDG_CACHE_HOME", "huggingface/hub")].into_iter();
    let mut roots = named.filter_map(|(name, below)| {
        env::var_os(name).filter(|value| !value.is_empty()).map(|value| PathBuf::from(value).join(below))
    });
    let root = roots.next().unwrap_or_else(|| "~/.cache/huggingface/hub".into());
    // No shell has expanded a value from a service's or a container's settings.
    let Ok(below_home) = root.strip_prefix("~") else { return Ok(root) };
    let home =
        env::home_dir().context("there is no home folder to keep the model in; set HF_HOME, or use --deep-model")?;
    Ok(home.join(below_home))
}
