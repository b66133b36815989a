//! Runs the generator on a copy of the small corpus in `testdata/tiny`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub struct Project {
    dir: tempfile::TempDir,
}

impl Project {
    pub fn new() -> Self {
        let (dir, root) = (tempfile::tempdir().unwrap(), Path::new(env!("CARGO_MANIFEST_DIR")));
        for file in fs::read_dir(root.join("../testdata/tiny")).unwrap().map(Result::unwrap) {
            fs::copy(file.path(), dir.path().join(file.file_name())).unwrap();
        }
        fs::copy(root.join("languages/en.toml"), dir.path().join("en.toml")).unwrap();
        let project = Self { dir };
        project.edit("recipe.toml", "../../rulegen/languages/", "");
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.dir.path().join(name)
    }

    /// Replaces the first `old` of a file.
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = fs::read_to_string(self.path(name)).unwrap();
        assert!(text.contains(old), "{name} has no {old}");
        fs::write(self.path(name), text.replacen(old, new, 1)).unwrap();
    }

    pub fn build(&self, flags: &[&str]) -> Result<(), String> {
        self.run("build", flags)
    }

    /// Runs a command into `out`. A failure must exit with 2, and gives its last line.
    pub fn run(&self, name: &str, flags: &[&str]) -> Result<(), String> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ngrammar-rulegen"));
        command.current_dir(&self.dir).args([name, "recipe.toml", "--corpus-dir", ".", "--out", "out"]);
        let output = command.args(flags).output().unwrap();
        let progress = String::from_utf8(output.stderr).unwrap();
        if output.status.success() {
            return Ok(());
        }
        assert_eq!(output.status.code(), Some(2), "{progress}");
        Err(progress.lines().last().unwrap().to_owned())
    }

    /// Every file under `out`, with its bytes.
    pub fn output(&self) -> Vec<(PathBuf, Vec<u8>)> {
        let entries = |dir: PathBuf| fs::read_dir(dir).unwrap().map(|entry| entry.unwrap().path());
        let mut files: Vec<_> =
            entries(self.path("out")).flat_map(entries).map(|path| (path.clone(), fs::read(path).unwrap())).collect();
        files.sort();
        files
    }
}
