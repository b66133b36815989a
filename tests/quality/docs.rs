//! Checks the project's own docs. Mend a real error; keep a false alarm in the list, and leave its sentence alone.

use std::fs;
use std::path::Path;
use std::process::Command;

use expect_test::expect_file;
use itertools::Itertools;
use serde_json::Value;

use crate::testdata;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Names each finding by its words and their neighbours, so that moving or rewrapping a passage changes nothing.
fn entries(document: &Value) -> Vec<String> {
    let path = document["path"].as_str().unwrap().replace('\\', "/");
    let text = fs::read_to_string(Path::new(ROOT).join(&path)).unwrap();
    let entry = |finding: &Value| {
        let [start, end] = ["start", "end"].map(|edge| {
            let code_points = finding[edge].as_u64().unwrap() as usize;
            text.chars().take(code_points).map(char::len_utf8).sum::<usize>()
        });
        let from = text[..start].trim_end().rfind(char::is_whitespace).unwrap_or(0);
        let after = text[end..].trim_start();
        let to = text.len() - after.len() + after.find(char::is_whitespace).unwrap_or(after.len());
        let words = format!("{}«{}»{}", &text[from..start], &text[start..end], &text[end..to]);
        format!("{path}: {} -> {}\n", words.split_whitespace().join(" "), finding["replacements"][0])
    };
    document["findings"].as_array().unwrap().iter().map(entry).collect()
}

#[test]
fn the_only_findings_in_the_docs_are_known_false_alarms() {
    let paths = ["README.md", "ARCHITECTURE.md", "docs"].into_iter().filter(|path| Path::new(ROOT).join(path).exists());
    let mut command = Command::new(env!("CARGO_BIN_EXE_ngrammar"));
    let output = command.current_dir(ROOT).args(["check", "--format=json", "--fail-on=never"]).args(paths).output();
    let output = output.unwrap();
    assert!(output.status.success() && !output.stdout.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
    let documents = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
    let found: String = documents.flat_map(|document| entries(&document.unwrap())).sorted().collect();
    expect_file![testdata("docs-false-alarms.snap")].assert_eq(&found);
}
