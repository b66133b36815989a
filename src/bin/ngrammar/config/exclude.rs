//! The paths that a configuration skips.

use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result};
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::file::ConfigFile;

#[derive(Clone)]
pub struct Exclusions {
    /// The folder of the configuration file.
    root: PathBuf,
    globs: Gitignore,
}

impl Exclusions {
    pub fn of(file: &ConfigFile) -> Result<Self> {
        let mut builder = GitignoreBuilder::new(".");
        for glob in &file.settings.exclude {
            builder.add_line(None, glob.get_ref()).map_err(|cause| file.error(glob, cause))?;
        }
        let globs = builder.build().with_context(|| file.path.display().to_string())?;
        Ok(Self { root: file.path.parent().unwrap_or(&file.path).to_owned(), globs })
    }

    pub fn contain(&self, path: &Path, is_dir: bool) -> bool {
        if self.globs.is_empty() {
            return false;
        }
        self.below_root(path).is_some_and(|relative| {
            let steps = relative.ancestors().filter(|step| !step.as_os_str().is_empty());
            steps.enumerate().any(|(height, step)| self.globs.matched(step, is_dir || height > 0).is_ignore())
        })
    }

    fn below_root(&self, path: &Path) -> Option<PathBuf> {
        let as_written = absolute(path).ok()?.strip_prefix(&self.root).map(Path::to_owned).ok();
        // One of the two may have been named through a symbolic link.
        as_written.or_else(|| Some(path.canonicalize().ok()?.strip_prefix(self.root.canonicalize().ok()?).ok()?.into()))
    }
}

/// A path from the root, without `.` and `..`. It need not exist.
pub fn absolute(path: &Path) -> Result<PathBuf> {
    let full = std::path::absolute(Path::new(".").join(path)).context("cannot find the working folder")?;
    let mut plain = PathBuf::new();
    for component in full.components() {
        if component == Component::ParentDir {
            plain.pop();
        } else {
            plain.push(component);
        }
    }
    Ok(plain)
}
