//! Finds the configuration of each path, and loads nothing twice.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Result, ensure};
use ngrammar::internal::engine::Languages;
use ngrammar::{Checker, Options, Strictness};

use super::checkers::{AUTO, Checkers, DEFAULT_LANGUAGE, key_of};
use super::exclude::absolute;
use super::file::ConfigFile;
use super::watched::nearest_file;
use super::{FailOn, Profile};

/// Where a configuration comes from.
#[derive(Debug, Clone, Default)]
pub enum Lookup {
    /// The nearest `ngrammar.toml` upward from each path.
    #[default]
    Nearest,
    /// This file, for every path.
    File(PathBuf),
    Off,
}

/// What a front end chooses itself. It wins over any configuration.
#[derive(Debug, Clone, Default)]
pub struct Overrides {
    pub lookup: Lookup,
    pub language: Option<String>,
    /// A folder of language data to use instead of the embedded.
    pub data: Option<PathBuf>,
    /// A folder with the pretrained model, which is then not downloaded.
    pub deep_model: Option<PathBuf>,
    pub strictness: Option<Strictness>,
    /// Added to the configuration's.
    pub disable: Vec<String>,
    pub fail_on: Option<FailOn>,
    /// What each profile's options start from, except for their strictness.
    pub options: Options,
}

impl Overrides {
    /// The checker for the working folder, for commands that take only the language from a configuration.
    pub fn checker(&self) -> Result<Arc<Checker>> {
        let is_auto = self.language.as_deref().is_some_and(|language| language.eq_ignore_ascii_case(AUTO));
        ensure!(!is_auto, "this command works in one language; give --language a code, such as en");
        let path = if self.language.is_some() { None } else { self.config_path(&absolute(Path::new("."))?)? };
        Ok(Profile::checkers_of(&read(path.as_deref())?, self, &mut Checkers::default())?.0)
    }

    fn config_path(&self, folder: &Path) -> Result<Option<PathBuf>> {
        Ok(match &self.lookup {
            Lookup::Nearest => nearest_file(folder),
            Lookup::File(path) => Some(absolute(path)?),
            Lookup::Off => None,
        })
    }

    pub(super) fn language<'a>(&'a self, file: &'a ConfigFile) -> &'a str {
        let in_file = file.settings.language.as_ref().map(|language| language.get_ref().as_str());
        self.language.as_deref().or(in_file).unwrap_or(DEFAULT_LANGUAGE)
    }
}

/// The profiles of one run. Each file is read once, so make a new one to see changes.
pub struct Profiles {
    overrides: Overrides,
    cache: Mutex<Cache>,
}

#[derive(Default)]
struct Cache {
    by_folder: HashMap<PathBuf, Arc<Profile>>,
    by_file: HashMap<Option<PathBuf>, Arc<Profile>>,
    by_language: HashMap<String, Arc<Profile>>,
    files: HashMap<Option<PathBuf>, Arc<ConfigFile>>,
    checkers: Checkers,
}

impl Profiles {
    /// Fails at once if a file that the overrides name is wrong.
    pub fn new(overrides: Overrides) -> Result<Self> {
        let profiles = Self { overrides, cache: Mutex::default() };
        if !matches!(profiles.overrides.lookup, Lookup::Nearest) {
            profiles.for_path(None)?;
        }
        Ok(profiles)
    }

    /// The profile of a file or a folder, or else of the working folder.
    pub fn for_path(&self, path: Option<&Path>) -> Result<Arc<Profile>> {
        let mut folder = absolute(path.unwrap_or(Path::new(".")))?;
        if !folder.is_dir() {
            folder.pop();
        }
        // Held while loading, so that threads which need the same language wait for one copy of it.
        let mut cache = self.cache.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(profile) = cache.by_folder.get(&folder) {
            return Ok(profile.clone());
        }
        let profile = cache.profile(self.overrides.config_path(&folder)?, &self.overrides)?;
        cache.by_folder.insert(folder, profile.clone());
        Ok(profile)
    }

    /// The profile of the working folder, with another language in the place of its own.
    pub fn for_language(&self, language: &str) -> Result<Arc<Profile>> {
        let mut cache = self.cache.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(profile) = cache.by_language.get(&key_of(language)) {
            return Ok(profile.clone());
        }
        let file = cache.file(self.overrides.config_path(&absolute(Path::new("."))?)?)?;
        let checker = cache.checkers.get(language, &self.overrides)?;
        let profile = Arc::new(Profile::for_guest(&file, &self.overrides, checker, &mut cache.checkers)?);
        cache.by_language.insert(key_of(language), profile.clone());
        Ok(profile)
    }

    pub fn languages(&self) -> Result<Arc<Languages>> {
        Ok(self.cache.lock().unwrap_or_else(PoisonError::into_inner).checkers.languages(&self.overrides)?)
    }
}

impl Cache {
    fn profile(&mut self, path: Option<PathBuf>, overrides: &Overrides) -> Result<Arc<Profile>> {
        if let Some(profile) = self.by_file.get(&path) {
            return Ok(profile.clone());
        }
        let file = self.file(path.clone())?;
        let profile = Arc::new(Profile::new(&file, overrides, &mut self.checkers)?);
        self.by_file.insert(path, profile.clone());
        Ok(profile)
    }

    fn file(&mut self, path: Option<PathBuf>) -> Result<Arc<ConfigFile>> {
        let file = self.files.get(&path).cloned().map_or_else(|| read(path.as_deref()).map(Arc::new), Ok)?;
        self.files.insert(path, file.clone());
        Ok(file)
    }
}

fn read(path: Option<&Path>) -> Result<ConfigFile> {
    path.map_or_else(|| Ok(ConfigFile::default()), ConfigFile::read)
}

#[cfg(all(test, feature = "english"))]
mod tests {
    use super::*;
    use crate::config::watched::FILE_NAME;

    #[test]
    fn configurations_share_a_checker_and_exclude_below_their_own_folder() {
        let root = tempfile::tempdir().unwrap();
        let path = |name: &str| root.path().join(name);
        std::fs::create_dir(path("inner")).unwrap();
        std::fs::write(path(FILE_NAME), "exclude = ['/drafts/', '*.log', '!keep.log']").unwrap();
        std::fs::write(path("inner").join(FILE_NAME), "strictness = 'strict'").unwrap();
        let profiles = Profiles::new(Overrides::default()).unwrap();
        let [outer, inner] = ["new.txt", "inner"].map(|name| profiles.for_path(Some(&path(name))).unwrap());
        assert_eq!((outer.options.strictness, inner.options.strictness), (Strictness::Normal, Strictness::Strict));
        assert!(Arc::ptr_eq(&outer.checker, &inner.checker));

        for name in ["drafts/a/b.txt", "drafts/keep.log", "a/b.log", "a/../drafts/b.txt"] {
            assert!(outer.excludes(&path(name), false), "{name}");
        }
        for name in ["drafts", "a/drafts/b.txt", "keep.log", "../b.log", ""] {
            assert!(!outer.excludes(&path(name), false), "{name}");
        }
        assert!(outer.excludes(&path("drafts"), true));
    }

    #[test]
    fn only_languages_that_exist_are_kept_and_each_once() {
        let profiles = Profiles::new(Overrides { lookup: Lookup::Off, ..Overrides::default() }).unwrap();
        for spelling in ["en-GB", "EN_gb"] {
            assert_eq!(profiles.for_language(spelling).unwrap().checker.language(), "en-GB");
        }
        assert!(profiles.for_language("en-GBR").is_err());
        assert_eq!(profiles.cache.lock().unwrap().by_language.len(), 1);
    }
}
