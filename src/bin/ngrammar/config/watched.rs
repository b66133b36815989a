//! Profiles that follow their files, for a process that runs for long.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use anyhow::{Error, Result};

use super::checkers::Checkers;
use super::file::ConfigFile;
use super::{Overrides, Profile};

pub const FILE_NAME: &str = "ngrammar.toml";

/// The configuration that covers a folder. A broken link counts, so that it is reported and not passed over.
pub fn nearest_file(folder: &Path) -> Option<PathBuf> {
    folder.ancestors().map(|it| it.join(FILE_NAME)).find(|it| it.symlink_metadata().is_ok())
}

/// When a file was last written, and its length.
type Stamp = Option<(SystemTime, u64)>;

#[derive(Default)]
pub struct Watched {
    by_file: HashMap<Option<PathBuf>, (Stamp, Arc<Profile>)>,
    checkers: Checkers,
    problems: Vec<Error>,
    overrides: Overrides,
}

impl Watched {
    pub fn with(overrides: Overrides) -> Self {
        Self { overrides, ..Self::default() }
    }

    /// The same profile for as long as the file is unchanged. A broken file keeps its last sound one, or the default.
    pub fn profile(&mut self, path: Option<&Path>) -> Result<Arc<Profile>> {
        let known = self.by_file.get(&path.map(Path::to_owned)).cloned();
        let stamp = stamp(path);
        if let Some((_, profile)) = known.as_ref().filter(|(seen, _)| *seen == stamp) {
            return Ok(profile.clone());
        }
        self.reload(path).or_else(|problem| {
            let profile = known.map_or_else(|| self.reload(None), |(_, profile)| Ok(profile))?;
            self.by_file.insert(path.map(Path::to_owned), (stamp, profile.clone()));
            self.problems.push(problem);
            Ok(profile)
        })
    }

    /// Reads a file whether or not it seems changed, and fails if it is broken.
    pub fn reload(&mut self, path: Option<&Path>) -> Result<Arc<Profile>> {
        let stamp = stamp(path);
        let file = path.map(ConfigFile::read).transpose()?.unwrap_or_default();
        let profile = Arc::new(Profile::new(&file, &self.overrides, &mut self.checkers)?);
        self.by_file.insert(path.map(Path::to_owned), (stamp, profile.clone()));
        Ok(profile)
    }

    /// What was wrong with the files since the last call: one error for each broken version.
    pub fn take_problems(&mut self) -> Vec<Error> {
        std::mem::take(&mut self.problems)
    }
}

fn stamp(path: Option<&Path>) -> Stamp {
    let metadata = path?.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
