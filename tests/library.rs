//! The public API, on the embedded English data.
#![allow(clippy::unwrap_used)]

use ngrammar::{Checker, Options};

fn by_tables(method: &str, threshold: f32) -> Options {
    let mut options = Options::default();
    (options.methods, options.threshold) = (method.parse().unwrap(), Some(threshold));
    options
}

/// The text with each finding's first replacement.
fn corrected(checker: &Checker, text: &str, options: &Options) -> String {
    let mut result = text.to_owned();
    for finding in checker.check_with(text, options).unwrap().findings.iter().rev() {
        if let Some(replacement) = finding.replacements.first() {
            result.replace_range(finding.span.clone(), replacement);
        }
    }
    result
}

#[test]
fn each_table_mends_an_error_of_its_own() {
    let checker = Checker::new("en").unwrap();
    for (method, wrong, right) in [
        ("tables/unigram", "The drug had a strange affect.", "The drug had a strange effect."),
        ("tables/bigram", "We painted the the fence.", "We painted the fence."),
        ("tables/trigram", "They will goes to the shop.", "They will go to the shop."),
        ("tables/quadgram", "She is taller then him.", "She is taller than him."),
    ] {
        assert_eq!(corrected(&checker, wrong, &by_tables(method, 4.0)), right, "{method}");
    }
}

#[test]
fn the_tables_mend_a_word_missing_extra_transposed_or_wrong() {
    let checker = Checker::new("en").unwrap();
    for (wrong, right) in [
        ("They want be happy.", "They want to be happy."),
        ("We painted the the fence.", "We painted the fence."),
        ("We sold house our.", "We sold our house."),
        ("He has took the train.", "He has taken the train."),
    ] {
        assert_eq!(corrected(&checker, wrong, &by_tables("tables/bigram", 4.0)), right);
    }
}

#[test]
fn replacements_keep_capitals_contractions_and_apostrophes() {
    let checker = Checker::new("en").unwrap();
    for (wrong, right) in [
        ("They doesn’t like the film.", "They don’t like the film."),
        ("Their is a fly in the soup.", "There is a fly in the soup."),
        ("The the cat is asleep.", "The cat is asleep."),
        ("We painted the\nthe fence.", "We painted the\nfence."),
    ] {
        assert_eq!(corrected(&checker, wrong, &Options::default()), right);
    }
}

#[test]
fn titles_and_list_items_are_not_judged_as_sentences() {
    let text = "Things to pack for trip\n\n- small tent\n- map of area\n- matches, and\n";
    assert_eq!(Checker::new("en").unwrap().check(text).unwrap().findings, []);
}

#[test]
fn threads_share_one_checker() {
    let (checker, text) = (Checker::new("en").unwrap(), "She has wrote a letter. We painted the the fence.");
    let alone = checker.check(text).unwrap();
    assert_eq!(alone.findings.len(), 2);
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(checker.check(text).unwrap(), alone));
        }
    });
}

#[test]
fn a_row_changed_with_sql_changes_the_finding() {
    let dir = tempfile::tempdir().unwrap();
    Checker::new("en").unwrap().export(&dir).unwrap();
    let database = rusqlite::Connection::open(dir.path().join("ruleset/en.sqlite")).unwrap();
    let result = || {
        corrected(
            &Checker::from_dir(&dir, "en").unwrap(),
            "It had a strange affect.",
            &by_tables("tables/unigram", 4.0),
        )
    };
    assert_eq!(result(), "It had a strange effect.");
    database.execute("UPDATE unigrams SET confused_with = 'outcome' WHERE word = 'affect' AND tag = 'NN'", []).unwrap();
    assert_eq!(result(), "It had a strange outcome.");
    database.execute("DELETE FROM unigrams WHERE word = 'affect'", []).unwrap();
    assert_eq!(result(), "It had a strange affect.");
}

#[test]
fn a_newer_database_or_a_bad_row_is_refused_with_the_cause() {
    let dir = tempfile::tempdir().unwrap();
    Checker::new("en").unwrap().export(&dir).unwrap();
    let database = rusqlite::Connection::open(dir.path().join("ruleset/en.sqlite")).unwrap();
    let refusal = |sql| {
        database.execute_batch(sql).unwrap();
        Checker::from_dir(&dir, "en").unwrap_err().to_string()
    };
    assert!(
        refusal("UPDATE rule_patterns SET pattern = '<XX> =>'")
            .contains("table rule_patterns: “<XX> =>”: the corpus has no tag XX")
    );
    assert!(
        refusal("UPDATE settings SET value = 1 WHERE name = 'checksum.tagger'").contains("not from the same build")
    );
    assert!(refusal("PRAGMA user_version = 99").contains("en.sqlite: format version 99 is newer"));
}
