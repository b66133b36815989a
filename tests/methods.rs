//! The rows and evidence of single methods. Their sentences are in `testdata/sentences/en-methods.tsv`.
#![allow(clippy::unwrap_used)]

use std::sync::LazyLock;

use ngrammar::internal::tasks::rows_about;
use ngrammar::{Checker, Finding, Options, Strictness};

static CHECKER: LazyLock<Checker> = LazyLock::new(|| Checker::new("en").unwrap());

fn check(checker: &Checker, method: &str, text: &str) -> Vec<Finding> {
    let mut options = Options::default();
    (options.methods, options.strictness, options.explain) = (method.parse().unwrap(), Strictness::VeryStrict, true);
    checker.check_with(text, &options).unwrap().findings
}

#[test]
fn differential_gives_the_environment_that_decided() {
    let text = "Yesterday morning, after a long wait, we got a letter form the bank about our new account.";
    let finding =
        check(&CHECKER, "differential", text).into_iter().find(|it| &text[it.span.clone()] == "form").unwrap();
    let environment = &finding.evidence.iter().find(|evidence| evidence.source == "differential").unwrap().detail;
    assert_eq!(text[finding.context].split(' ').count(), environment.split(' ').count());
}

#[test]
fn at_least_500_confusion_sets_are_shipped() {
    let database = rusqlite::Connection::open(concat!(env!("CARGO_MANIFEST_DIR"), "/ruleset/en.sqlite")).unwrap();
    assert!(
        database.query_row("SELECT count(DISTINCT set_id) FROM differential", [], |row| row.get::<_, u32>(0)).unwrap()
            >= 500
    );
}

#[test]
fn serial_falls_back_on_the_table_without_verbs_and_obeys_its_rows() {
    let dir = tempfile::tempdir().unwrap();
    CHECKER.export(&dir).unwrap();
    let database = rusqlite::Connection::open(dir.path().join("ruleset/en.sqlite")).unwrap();
    let after = |sql| {
        database.execute(sql, []).unwrap();
        check(&Checker::from_dir(&dir, "en").unwrap(), "serial", "She is capable to lead the team.")
    };
    assert!(after("DELETE FROM serial_phrases")[0].evidence[0].detail.starts_with("back-off table: capable of"));
    assert_eq!(after("INSERT OR REPLACE INTO serial_backoff VALUES ('capable', 'to', 'VB', 100000)"), []);
}

#[test]
fn the_rows_about_a_word_are_shown_by_method() {
    let has = |word, method, detail| {
        rows_about(&CHECKER, word).unwrap().iter().any(|row| row.source == method && row.detail.contains(detail))
    };
    assert!(has("They’re", "differential", "there / their / they're"));
    assert!(has("capable", "serial", "capable of VBG"));
    assert_eq!(rows_about(&CHECKER, "'; DROP TABLE words").unwrap(), []);
}
