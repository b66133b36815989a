//! Runs the binary on the stored files, and compares its JSON with what the release printed.

use std::fs;
use std::process::Command;

use serde_json::Value;

use crate::stored;

/// Processors round differently, and a score is printed to two places.
const TOLERANCE: f64 = 0.011;

/// The output of a command that exits with `status`.
fn run(arguments: &str, status: i32) -> Vec<u8> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ngrammar"));
    let output = command.current_dir(stored("")).args(arguments.split(' ')).arg("--data=data").output().unwrap();
    assert_eq!(output.status.code(), Some(status), "{}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

/// Where `new` lacks or changes something of `old`. It may have more fields.
fn differences(place: &str, old: &Value, new: &Value) -> Vec<String> {
    match (old, new) {
        (Value::Object(old), Value::Object(_)) => {
            old.iter().flat_map(|(key, old)| differences(&format!("{place}.{key}"), old, &new[key])).collect()
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            (0..old.len()).flat_map(|at| differences(&format!("{place}[{at}]"), &old[at], &new[at])).collect()
        }
        _ if old == new => vec![],
        _ if old.is_f64() && new.as_f64().is_some_and(|new| (old.as_f64().unwrap() - new).abs() < TOLERANCE) => vec![],
        _ => vec![format!("{place}: was {old}, is {new}")],
    }
}

#[track_caller]
fn assert_prints(file: &str, arguments: &str, status: i32) {
    let old: Value = serde_json::from_slice(&fs::read(stored("printed").join(file)).unwrap()).unwrap();
    let new = serde_json::from_slice(&run(&format!("{arguments} --format=json"), status)).unwrap();
    let found = differences("", &old, &new);
    assert!(found.is_empty(), "{file}:\n{}", found.join("\n"));
}

/// The stored models name their measures, so a measure that changes its meaning shows here as other confidences.
#[test]
fn a_data_folder_gives_the_same_findings_confidences_and_evidence() {
    assert_prints("check.json", "check essay.txt --no-config --language=tiny --min-confidence=0.05 --explain", 1);
}

#[test]
fn a_row_of_a_table_is_reported_with_the_same_fields() {
    assert_prints("row.json", "check row.csv --no-config --language=tiny --method=tables --threshold=2.5", 1);
}

#[test]
fn every_key_of_a_configuration_has_the_same_effect() {
    assert_prints("configured.json", "check .", 0);
    run("rules test", 0);
}

#[test]
fn a_fitted_scorer_gives_the_same_score() {
    assert_prints("score.json", "score essay.txt --no-config --language=tiny --scorer=scorer.toml", 0);
}
