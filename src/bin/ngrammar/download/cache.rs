//! Where a model is kept: the folders and variables are those of Hugging Face's own clients, so they share it.

use std::env;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use ngrammar::internal::deep::{FILES, Pretrained, WEIGHTS};

use super::transfer::download;
use crate::report::output;

const ENDPOINT: &str = "https://huggingface.co";

/// The model's folder, with all its files.
pub fn fetch(pretrained: &Pretrained) -> Result<PathBuf> {
    let Pretrained { model, revision, bytes, .. } = pretrained;
    // They come from a database that users can edit or be given, and become a path and an address.
    let is_name =
        |part: &str| !part.starts_with('.') && part.chars().all(|it| it.is_ascii_alphanumeric() || "._-".contains(it));
    ensure!(model.split('/').chain([&**revision]).all(is_name), "“{model}” at “{revision}” is not a model's name");
    let folder = root()?.join(format!("models--{}", model.replace('/', "--"))).join("snapshots").join(revision);
    let is_whole = |file: &&str| folder.join(file).metadata().is_ok_and(|it| *file != WEIGHTS || it.len() == *bytes);
    let missing: Vec<_> = FILES.into_iter().filter(|file| !is_whole(file)).collect();
    if missing.is_empty() {
        return Ok(folder);
    }
    let endpoint = variable("HF_ENDPOINT").unwrap_or_else(|| ENDPOINT.into());
    let source = format!("{}/{model}", endpoint.trim_end_matches('/'));
    let by_hand = format!("copy {} from {source} into a folder and name it with --deep-model", FILES.join(", "));
    let is_offline =
        variable("HF_HUB_OFFLINE").is_some_and(|it| ["1", "on", "true", "yes"].contains(&&*it.to_lowercase()));
    ensure!(!is_offline, "{model} is not in the cache, and HF_HUB_OFFLINE is set; unset it, or {by_hand}");
    if missing.contains(&WEIGHTS) {
        output::note(&format!("downloading {model} ({} MB) once, into {}", bytes / 1_000_000, folder.display()));
    }
    for file in missing {
        let expected = (file == WEIGHTS).then_some(pretrained);
        download(&format!("{source}/resolve/{revision}/{file}"), &folder.join(file), expected).map_err(|cause| {
            anyhow::anyhow!("cannot download {file} of {model}: {cause:#}; try again when online, or {by_hand}")
        })?;
    }
    Ok(folder)
}

fn variable(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}

fn root() -> Result<PathBuf> {
    let path = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let caches = || path("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")));
    let home = || path("HF_HOME").or_else(|| Some(caches()?.join("huggingface")));
    let root = path("HF_HUB_CACHE").or_else(|| Some(home()?.join("hub")));
    root.context("there is no home folder to keep the model in; set HF_HOME, or use --deep-model")
}
