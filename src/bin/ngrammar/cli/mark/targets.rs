//! Names the marked files, and writes them where nothing is lost.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use ngrammar::internal::base::write_whole;
use ngrammar::internal::mark::is_own_work;

const OVERVIEW: &str = "class-overview.html";
const MARKED: &str = "marked";
/// For standard input and `--text`.
const UNNAMED: &str = "essay";
/// In bytes, so that a whole name stays within what file systems take.
const LONGEST_ID: usize = 80;

/// Whether a file in a folder is from an earlier run, and so no essay.
pub fn is_output_name(path: &Path) -> bool {
    let stem = Path::new(path.file_stem().unwrap_or_default());
    path.ends_with(OVERVIEW) || stem.extension().is_some_and(|it| it == MARKED)
}

pub struct Targets {
    out: Option<PathBuf>,
    /// The folders that were named, whose own folders are made again under `out`.
    folders: Vec<PathBuf>,
    /// Where the overview goes.
    home: PathBuf,
    inputs: HashSet<PathBuf>,
    /// In small letters, since some file systems ignore case.
    claimed: HashSet<String>,
    force: bool,
}

impl Targets {
    pub fn new<'a>(
        named: &[PathBuf],
        inputs: impl Iterator<Item = &'a Path>,
        out: Option<&Path>,
        force: bool,
    ) -> Result<Self> {
        if let Some(out) = out {
            ensure!(!out.is_file(), "{}: this is a file, and --out takes a folder", out.display());
        }
        let folder_of =
            |path: &PathBuf| plain(if path.is_dir() { path } else { path.parent().unwrap_or(path) }).to_owned();
        Ok(Self {
            out: out.map(Path::to_owned),
            folders: named.iter().filter(|path| path.is_dir()).map(folder_of).collect(),
            home: out.map(Path::to_owned).or(named.first().map(folder_of)).unwrap_or_default(),
            inputs: inputs.filter_map(|path| fs::canonicalize(path).ok()).collect(),
            claimed: HashSet::new(),
            force,
        })
    }

    /// A path that no other essay of the run has, for a file or for a row of it.
    pub fn claim(&mut self, file: Option<&Path>, row: Option<&str>, extension: &str) -> PathBuf {
        let own = plain(file.unwrap_or(Path::new(UNNAMED)));
        let place = self.out.as_ref().map_or_else(
            || own.to_owned(),
            |out| {
                let inside = self.folders.iter().find_map(|folder| own.strip_prefix(folder).ok());
                let is_below = |path: &&Path| path.is_relative() && path.iter().all(|step| step != "..");
                out.join(inside.filter(is_below).unwrap_or(Path::new(own.file_name().unwrap_or_default())))
            },
        );
        let mut stem = place.file_stem().unwrap_or_default().to_owned();
        if let Some(id) = row {
            // A row with no id is named by its file and line.
            let id = file.and_then(|file| id.strip_prefix(file.to_str()?)?.strip_prefix(':')).unwrap_or(id);
            let id =
                id[..id.floor_char_boundary(LONGEST_ID)].replace(|it: char| !it.is_alphanumeric() && it != '-', "_");
            stem.push(format!(".{id}"));
        }
        let numbered = |number: usize| {
            let mut name = stem.clone();
            name.push(if number > 1 { format!("-{number}") } else { String::new() });
            name.push(format!(".{MARKED}.{extension}"));
            place.with_file_name(name)
        };
        (1..).map(numbered).find(|path| self.claimed.insert(path.to_string_lossy().to_lowercase())).unwrap_or_default()
    }

    pub fn overview(&self) -> PathBuf {
        self.home.join(OVERVIEW)
    }

    /// The way from the overview to a file, if that is in or below its folder.
    pub fn link(&self, path: &Path) -> Option<String> {
        let inside = path.strip_prefix(&self.home).ok().filter(|inside| inside.is_relative())?;
        Some(inside.iter().map(|step| step.to_str()).collect::<Option<Vec<_>>>()?.into_iter().join("/"))
    }

    pub fn write(&self, path: &Path, bytes: &[u8]) -> Result<()> {
        let name = path.display();
        if let Ok(existing) = fs::canonicalize(path) {
            ensure!(
                !self.inputs.contains(&existing),
                "{name}: this is one of the essays, and was left alone; use --out"
            );
            ensure!(existing.is_file(), "{name}: this is not a regular file, so it cannot be replaced");
            ensure!(
                self.force || is_own_work(&fs::read(path).with_context(|| name.to_string())?),
                "{name}: this file may hold somebody's edits, and was left alone; use --force or --out"
            );
        }
        write_whole(path, bytes).with_context(|| name.to_string())
    }
}

/// Without a leading `./`, as a folder's walk gives it.
fn plain(path: &Path) -> &Path {
    path.strip_prefix(".").unwrap_or(path)
}
