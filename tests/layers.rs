//! Imports go one way: a module may use only those before it. ARCHITECTURE.md describes each.
#![allow(clippy::unwrap_used, reason = "a failure here is a failed test")]

use std::fs;
use std::path::{Path, PathBuf};

const LIBRARY: &[&str] = &[
    "base", "text", "markup", "models", "edit", "ruleset", "analysis", "methods", "decide", "engine", "input",
    "corpus", "tasks", "record", "internal",
];
const BINARY: &[&str] = &["replace", "report", "download", "config", "eval", "server", "lsp", "cli"];

fn rust_files(dir: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(dir).unwrap().map(|entry| entry.unwrap().path());
    let files = paths.flat_map(|path| if path.is_dir() { rust_files(&path) } else { vec![path] });
    files.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

/// What follows each path that starts at the crate's root, in a module that is `depth` levels below it.
fn names_from_root(source: &str, depth: usize) -> Vec<String> {
    let (mut names, mut depth) = (Vec::new(), depth);
    for line in source.lines().filter(|line| !line.trim_start().starts_with("//")) {
        // A file's tests come last, and are one level further down.
        depth += usize::from(line == "mod tests {");
        for root in ["crate::".to_owned(), "super::".repeat(depth)] {
            // A group such as `crate::{` gives an empty name, which no layer has.
            let name = |rest: &str| rest.chars().take_while(|&it| it.is_alphanumeric() || it == '_').collect();
            names.extend(line.split(&root).skip(1).map(name));
        }
    }
    names
}

fn faults(root: &str, layers: &[&str]) -> Vec<String> {
    let (root, mut faults) = (Path::new(env!("CARGO_MANIFEST_DIR")).join(root), Vec::new());
    for file in rust_files(&root) {
        let module = file.strip_prefix(&root).unwrap().with_extension("");
        let parts: Vec<_> = module.iter().map(|part| part.to_str().unwrap()).filter(|part| *part != "mod").collect();
        if ["lib", "main", "bin"].contains(&parts[0]) {
            continue;
        }
        let Some(rank) = layers.iter().position(|layer| *layer == parts[0]) else {
            faults.push(format!("{} is in no layer", file.display()));
            continue;
        };
        let names = names_from_root(&fs::read_to_string(&file).unwrap(), parts.len());
        let later = names.iter().filter(|name| !layers[..=rank].contains(&name.as_str()));
        faults.extend(later.map(|name| format!("{} uses “{name}”, which is no layer before it", file.display())));
    }
    faults
}

#[test]
fn the_library_imports_one_way() {
    assert_eq!(faults("src", LIBRARY), [""; 0]);
}

#[test]
fn the_binary_imports_one_way() {
    assert_eq!(faults("src/bin/ngrammar", BINARY), [""; 0]);
}

#[test]
fn an_import_that_goes_back_is_found() {
    let mut reversed = LIBRARY.to_vec();
    reversed.reverse();
    assert!(faults("src", &reversed).iter().any(|fault| fault.contains("uses “base”")));
    let source = "use crate::{a, b};\nuse super::super::engine::Checker;\nuse super::sibling;\n// crate::comment";
    assert_eq!(names_from_root(source, 2), ["", "engine"]);
}

#[test]
fn nothing_is_exported_by_glob() {
    for file in rust_files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src")) {
        let source = fs::read_to_string(&file).unwrap();
        let is_glob = |line: &&str| line.trim_start().starts_with("pub") && line.ends_with("::*;");
        assert_eq!(source.lines().find(is_glob), None, "{}", file.display());
    }
}
