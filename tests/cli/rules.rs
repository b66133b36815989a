//! `ngrammar rules`, and checking with exported data.

use crate::common::{SENSITIVE, Sandbox, WRONG, run};

#[test]
fn the_rule_of_a_finding_is_listed_and_shown() {
    let document = run(&["check", SENSITIVE, "--format=json", "--text", WRONG]).json();
    let id = document["findings"][0]["rule"].as_str().unwrap();
    let rule = run(&["rules", "show", id, "--format=json"]).json();
    let rules = run(&["rules", "list", "--format=json"]).json();
    assert!(rules.as_array().unwrap().contains(&rule));
    assert_eq!(run(&["rules", "list"]).stdout.lines().count(), rules.as_array().unwrap().len());
    assert!(run(&["rules", "show", id]).stdout.contains(rule["wrong_example"].as_str().unwrap()));
}

#[test]
fn an_unknown_rule_is_named() {
    run(&["rules", "show", "no/such"]).assert_fails_with("unknown rule “no/such”");
}

#[test]
fn info_gives_table_sizes_and_sources() {
    let info = run(&["rules", "info", "--format=json"]).json();
    for table in ["unigrams", "bigrams", "trigrams", "quadgrams"] {
        assert!(info["tables"][table].as_u64().unwrap() > 0, "{table}");
    }
    assert!(run(&["rules", "info"]).stdout.contains(info["sources"][0]["terms"].as_str().unwrap()));
}

#[test]
fn exported_data_checks_like_the_embedded_and_is_not_overwritten() {
    let sandbox = Sandbox::new();
    let exported = sandbox.run(&["rules", "export", "mine"]);
    assert!(exported.stdout.contains("en.sqlite"), "{exported:?}");
    assert!(exported.stdout.lines().all(|path| sandbox.path(path).is_file()));

    let check = ["check", SENSITIVE, "--format=json", "--text", WRONG];
    assert_eq!(sandbox.run(&[&check[..], &["--data=mine"]].concat()).json(), sandbox.run(&check).json());
    sandbox.run(&["rules", "export", "mine"]).assert_fails_with("mine");
}

#[test]
fn missing_or_damaged_data_is_named() {
    run(&["check", "--data=nowhere", "--text", WRONG]).assert_fails_with("nowhere");
    for file in ["ruleset/en.sqlite", "tagger-model/en.hmm"] {
        let sandbox = Sandbox::new();
        assert_eq!(sandbox.run(&["rules", "export", "."]).status, 0);
        let outcome = sandbox.with(file, "not a model").run(&["check", "--data=.", "--text", WRONG]);
        outcome.assert_fails_with(file.rsplit('/').next().unwrap());
    }
}
