//! The differential, serial and rare-ngram methods, each chosen alone.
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

/// Asserts that each text has one finding, which turns the first words into the second.
fn assert_mends(method: &str, cases: &[(&str, &str, &str)]) {
    for &(text, written, meant) in cases {
        let found = check(&CHECKER, method, text);
        let edits: Vec<_> =
            found.iter().map(|it| (&text[it.span.clone()], it.replacements.first().map_or("", |best| best))).collect();
        assert_eq!(edits, [(written, meant)], "{text}");
        assert_eq!(found[0].methods, [method]);
        assert!(found[0].evidence.iter().any(|evidence| evidence.source == method));
    }
}

#[test]
fn differential_mends_real_words_in_both_directions_and_in_sets_of_three() {
    assert_mends(
        "differential",
        &[
            ("We got a letter form the bank.", "form", "from"),
            ("Please fill in the from at the desk.", "from", "form"),
            ("They sold there house last year.", "there", "their"),
            ("I think their going to win.", "their", "they're"),
            ("The dog wagged it's tail.", "it's", "its"),
        ],
    );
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
fn serial_mends_both_words_as_one_finding_even_when_the_length_changes() {
    assert_mends(
        "serial",
        &[
            ("She is capable to lead the team.", "to lead", "of leading"),
            ("He had no chance of to win the race.", "of to win", "of winning"),
            ("We enjoy to play in the garden.", "to play", "playing"),
        ],
    );
}

#[test]
fn serial_leaves_alone_a_head_that_takes_both_constructions() {
    for text in
        ["She began to sing.", "She began singing.", "It is a good way of learning.", "It is a good way to learn."]
    {
        assert_eq!(check(&CHECKER, "serial", text), [], "{text}");
    }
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
fn rare_ngram_mends_a_pair_of_common_words_but_not_one_of_rare_words() {
    assert_mends("rare-ngram", &[("She has wrote a letter.", "wrote", "written")]);
    assert_eq!(check(&CHECKER, "rare-ngram", "Mauve herons dozed."), []);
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
