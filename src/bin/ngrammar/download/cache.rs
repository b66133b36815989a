//! Keeps a model's folder in Hugging Face's cache whole.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use itertools::Itertools;
use ngrammar::Error;
use ngrammar::internal::deep::{FILES, Pretrained, WEIGHTS};

use super::{network, settings, transfer};
use crate::report::output;

/// Calls `load` with the model's folder, once it has all its files. Cached ones that do not load are fetched again.
pub fn load(pretrained: &Pretrained, load: impl Fn(&Path) -> Result<(), Error>) -> Result<()> {
    let cache = Cache::of(pretrained)?;
    let missing = FILES.into_iter().filter(|file| !cache.has(file)).collect_vec();
    if !missing.is_empty() {
        cache.fetch(&missing)?;
    }
    match load(&cache.folder) {
        Err(error) if missing.len() < FILES.len() && !settings::is_offline() => {
            output::note(&format!("the cached {} does not load, so its files are fetched again", pretrained.model));
            // Only the weights have a known checksum, and a wrong configuration can put the blame on them.
            let is_suspect =
                |file: &&str| *file != WEIGHTS || !transfer::has_weights(&cache.folder.join(file), pretrained);
            let suspects = FILES.into_iter().filter(|file| !missing.contains(file)).filter(is_suspect).collect_vec();
            cache.fetch(&suspects).with_context(|| error.to_string())?;
            Ok(load(&cache.folder)?)
        }
        outcome => Ok(outcome?),
    }
}

struct Cache<'a> {
    pretrained: &'a Pretrained,
    folder: PathBuf,
    lock: PathBuf,
}

impl<'a> Cache<'a> {
    fn of(pretrained: &'a Pretrained) -> Result<Self> {
        let Pretrained { model, revision, .. } = pretrained;
        // They come from a database that users can edit or be given, and become a path and an address.
        let is_name = |part: &str| {
            !part.starts_with('.') && part.chars().all(|it| it.is_ascii_alphanumeric() || "._-".contains(it))
        };
        ensure!(model.split('/').chain([&**revision]).all(is_name), "“{model}” at “{revision}” is not a model's name");
        let (root, name) = (settings::cache_root()?, format!("models--{}", model.replace('/', "--")));
        let lock = root.join(".locks").join(&name).join(format!("{revision}.lock"));
        Ok(Self { pretrained, folder: root.join(name).join("snapshots").join(revision), lock })
    }

    fn has(&self, file: &str) -> bool {
        self.folder.join(file).metadata().is_ok_and(|it| file != WEIGHTS || it.len() == self.pretrained.bytes)
    }

    fn fetch(&self, files: &[&str]) -> Result<()> {
        let Pretrained { model, revision, bytes, .. } = self.pretrained;
        let source = format!("{}/{model}", settings::endpoint());
        let by_hand = format!("copy {} from {source} into a folder and name it with --deep-model", FILES.join(", "));
        let offline = format!("{model} is not in the cache, and HF_HUB_OFFLINE is set; unset it, or {by_hand}");
        ensure!(!settings::is_offline(), offline);
        let agent = network::agent()?;
        let _lock = self.lock().with_context(|| self.folder.display().to_string())?;
        for &file in files {
            let (url, path) = (format!("{source}/resolve/{revision}/{file}"), self.folder.join(file));
            let outcome = match file {
                // Another run may have fetched them while this one waited.
                WEIGHTS if transfer::has_weights(&path, self.pretrained) => Ok(()),
                WEIGHTS => {
                    let (megabytes, folder) = (bytes / 1_000_000, self.folder.display());
                    output::note(&format!("downloading {model} ({megabytes} MB) once, into {folder}"));
                    transfer::weights(&agent, &url, &path, self.pretrained)
                }
                _ => transfer::json(&agent, &url, &path),
            };
            outcome.map_err(|cause| {
                anyhow!("cannot download {file} of {model}: {cause:#}; try again when online, or {by_hand}")
            })?;
        }
        Ok(())
    }

    /// Takes the folder for this run alone, and clears it of the temporary files of runs that were killed.
    fn lock(&self) -> Result<File> {
        [&*self.folder].into_iter().chain(self.lock.parent()).try_for_each(fs::create_dir_all)?;
        let lock = File::create(&self.lock)?;
        // On a file system without locks, the checksum still catches two runs that mix their bytes.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            output::note("waiting for another run that downloads the model");
            lock.lock()?;
        }
        for entry in fs::read_dir(&self.folder)?.flatten() {
            if entry.file_name().as_encoded_bytes().starts_with(b".tmp") {
                fs::remove_file(entry.path())?;
            }
        }
        Ok(lock)
    }
}
