//! What the proofreader changes about a check, and `--fast`.
#![allow(clippy::unwrap_used, reason = "a failure here is a failed test")]

use itertools::Itertools;
use serde_json::Value;

use crate::common::{Sandbox, WRONG, pipe};

fn findings(text: &str, args: &[&str]) -> Vec<Value> {
    pipe(text, &[&["check", "--format=json"], args].concat()).json()["findings"].as_array().unwrap().clone()
}

fn has_proofreader(findings: &[Value]) -> bool {
    assert!(!findings.is_empty());
    findings.iter().any(|finding| finding["methods"].as_array().unwrap().contains(&"proofreader".into()))
}

#[test]
fn the_flag_the_key_and_a_list_of_other_methods_leave_the_proofreader_out() {
    assert!(has_proofreader(&findings(WRONG, &[])) && has_proofreader(&findings(WRONG, &["--method=proofreader"])));
    let fast = findings(WRONG, &["--fast"]);
    assert!(!has_proofreader(&fast));
    let configured = Sandbox::new().with("ngrammar.toml", "fast = true").pipe(WRONG, &["check", "--format=json"]);
    assert_eq!(configured.json()["findings"], Value::from(fast.clone()));
    let others =
        "--method=tables,moving-window,spelling,mechanics,usage,differential,serial,rare-ngram,corrections,context";
    assert_eq!(findings(WRONG, &[others]), fast);
}

#[test]
fn methods_that_cannot_run_are_refused() {
    for (flag, why) in [("--fast", "a fast or deep check leaves out"), ("--language=es", "this language lacks")] {
        let outcome = pipe(WRONG, &["check", "--method=proofreader,phrases", flag]);
        assert!(outcome.status == 2 && outcome.stderr.contains(why), "{}", outcome.stderr);
    }
}

#[test]
fn it_gives_its_chance_for_an_edit_that_another_method_proposed() {
    let found = findings("We did not recieve the parcel.", &["--explain"]);
    let evidence = found[0]["evidence"].as_array().unwrap().iter().find(|it| it["source"] == "proofreader").unwrap();
    assert!(evidence["values"]["right_as_written"].as_f64().unwrap() < 0.5, "{evidence}");
}

#[test]
fn errors_side_by_side_are_all_reported_and_fixed() {
    for (text, count, right) in [
        ("He have a old bicycle.", 2, "He has an old bicycle."),
        ("The childern likes thier teacher.", 2, "The children like their teacher."),
        ("It was a realy beatiful garden.", 2, "It was a really beautiful garden."),
    ] {
        assert!(findings(text, &[]).len() >= count, "{text}");
        assert_eq!(pipe(text, &["fix", "--strictness=normal"]).stdout, right);
    }
}

#[test]
fn a_word_that_the_document_treats_as_a_name_is_not_respelled() {
    let flagged = |rest: &str| {
        let text = format!("We keep the settings in a small databse on each machine.\n\n{rest}\n");
        findings(&text, &["--input-format=markdown"]).iter().map(|it| it["replacements"][0].clone()).collect_vec()
    };
    assert_eq!(flagged(""), ["database"]);
    assert!(flagged("```python\nimport databse\n```\n\nThe authors of Databse wrote this guide.").is_empty());
}

#[test]
fn a_scorer_counts_errors_as_it_did_when_it_was_fitted() {
    let first_release = include_str!("../../testdata/v1/scorer.toml").replace("\"tiny\"", "\"en\"");
    let newer = first_release.replace("version = 1", "version = 2\nproofread = true");
    let sandbox = Sandbox::new().with("1.toml", first_release).with("2.toml", newer);
    let essay = include_str!("../../testdata/labelled.tsv")
        .lines()
        .skip(1)
        .take(25)
        .flat_map(|it| it.split('\t').next())
        .join(" ");
    let errors = |args: &[&str]| {
        let scored = sandbox.pipe(&essay, &[&["score", "--format=json"], args].concat()).json();
        scored["traits"]["grammar"]["measurements"]["errors_per_100_words"].as_f64().unwrap()
    };
    let (fast, proofread) = (errors(&["--fast"]), errors(&[]));
    assert_ne!(fast, proofread);
    assert_eq!([errors(&["--scorer=1.toml"]), errors(&["--scorer=2.toml", "--fast"])], [fast, proofread]);
}
