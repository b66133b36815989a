//! False alarms in the correct prose of `testdata/clean/`.

use std::fs;
use std::path::PathBuf;

use expect_test::expect_file;
use itertools::Itertools;
use ngrammar::{Finding, Strictness};

use crate::{findings_at, testdata};

const MOST_FALSE_ALARMS_IN_1000_WORDS: f64 = 3.0;

/// The name and text of each file of correct prose, in order of name.
fn clean_texts() -> Vec<(String, String)> {
    let paths = fs::read_dir(testdata("clean")).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: PathBuf| (path.file_name().unwrap().display().to_string(), fs::read_to_string(&path).unwrap());
    paths.filter(|path| path.extension().is_some_and(|ending| ending == "txt")).map(read).sorted().collect()
}

/// Confidences are left out, so that refitting the model changes only the lines of findings that come or go.
#[test]
fn the_findings_on_clean_prose_are_those_of_the_snapshot() {
    let findings = findings_at(Strictness::Strict);
    let mut snapshot = String::new();
    for (name, text) in clean_texts() {
        for Finding { span, replacements, rule, .. } in findings(&text) {
            let line = text[..span.start].matches('\n').count() + 1;
            let replacement = replacements.first().map_or_else(|| "none".to_owned(), |best| format!("{best:?}"));
            snapshot += &format!("{name}:{line}: {:?} -> {replacement} [{rule}]\n", &text[span]);
        }
    }
    expect_file![testdata("clean-findings.snap")].assert_eq(&snapshot);
}

#[test]
fn clean_prose_raises_few_false_alarms() {
    let (findings, texts) = (findings_at(Strictness::Normal), clean_texts());
    let words: usize = texts.iter().map(|(_, text)| text.split_whitespace().count()).sum();
    let alarms = texts.iter().flat_map(|(_, text)| findings(text)).map(|finding| finding.suggestion).collect_vec();
    let rate = 1000.0 * alarms.len() as f64 / words as f64;
    assert!(rate <= MOST_FALSE_ALARMS_IN_1000_WORDS, "{rate:.2} in 1,000 words, over {words} words: {alarms:#?}");
}
