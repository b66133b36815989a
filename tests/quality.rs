//! How good the English findings are, on the texts in `testdata/`.
#![cfg(feature = "english")]
#![allow(clippy::unwrap_used, reason = "a failure here is a failed test")]

use std::fs;
use std::path::{Path, PathBuf};

use expect_test::expect_file;
use itertools::Itertools;
use ngrammar::{Checker, Finding, Options, Strictness};

const MOST_FALSE_ALARMS_IN_1000_WORDS: f64 = 3.0;
/// The share of first replacements that give the corrected sentence.
const LEAST_PRECISION: f64 = 0.75;
/// The share of wrong sentences that a first replacement corrects.
const LEAST_RECALL: f64 = 0.65;

fn testdata(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("testdata").join(name)
}

/// The name and text of each file of correct prose, in order of name.
fn clean_texts() -> Vec<(String, String)> {
    let paths = fs::read_dir(testdata("clean")).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: PathBuf| (path.file_name().unwrap().display().to_string(), fs::read_to_string(&path).unwrap());
    paths.filter(|path| path.extension().is_some_and(|ending| ending == "txt")).map(read).sorted().collect()
}

fn findings_at(strictness: Strictness) -> impl Fn(&str) -> Vec<Finding> {
    let (checker, mut options) = (Checker::new("en").unwrap(), Options::default());
    options.strictness = strictness;
    move |text| checker.check_with(text, &options).unwrap().findings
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

#[test]
fn first_replacements_keep_their_precision_and_recall() {
    let findings = findings_at(Strictness::Strict);
    let (mut right, mut proposed, mut errors, mut corrected_errors) = (0, 0, 0, 0);
    for row in fs::read_to_string(testdata("labelled.tsv")).unwrap().lines().skip(1) {
        let (sentence, corrected) = row.split_once('\t').unwrap();
        // A sentence has one error at most, so a right replacement corrects it alone.
        let apply = |Finding { span, replacements, .. }| {
            Some([&sentence[..span.start], replacements.first()?, &sentence[span.end..]].concat())
        };
        let results = findings(sentence).into_iter().filter_map(apply).collect_vec();
        let hits = results.iter().filter(|result| *result == corrected).count();
        proposed += results.len();
        right += hits;
        errors += usize::from(sentence != corrected);
        corrected_errors += usize::from(hits > 0);
    }
    let (precision, recall) = (right as f64 / proposed as f64, corrected_errors as f64 / errors as f64);
    assert!(
        precision >= LEAST_PRECISION && recall >= LEAST_RECALL,
        "precision {precision:.3} ({right} of {proposed}, floor {LEAST_PRECISION}), \
         recall {recall:.3} ({corrected_errors} of {errors}, floor {LEAST_RECALL})"
    );
}
