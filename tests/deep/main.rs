//! `--deep`. Only the ignored tests use the real model, which they download; the others have a stand-in for its host.
#![cfg(all(feature = "cli", feature = "english"))]
#![allow(clippy::unwrap_used, reason = "a failure here is a failed test")]

#[path = "../common/mod.rs"]
mod common;
#[cfg(feature = "deep")]
mod download;
#[cfg(feature = "deep")]
mod host;

use common::{WRONG, run};

#[test]
#[cfg(feature = "spanish")]
fn a_language_without_a_model_says_so() {
    run(&["check", "--deep", "--language=es", "--text", "Hola."]).assert_fails_with("“es” has no pretrained model");
}

#[test]
fn a_folder_without_the_model_is_named() {
    run(&["check", "--deep", "--deep-model=absent", "--text", WRONG]).assert_fails_with("needs config.json");
}

#[test]
fn the_library_refuses_a_deep_check_before_the_model_is_loaded() {
    let mut options = ngrammar::Options::default();
    options.deep = true;
    let error = ngrammar::Checker::new("en").unwrap().check_with("", &options).unwrap_err();
    assert!(error.to_string().contains("load_deep"), "{error}");
}

#[test]
#[cfg(not(feature = "deep"))]
fn a_build_without_the_feature_says_how_to_get_it() {
    run(&["check", "--deep", "--text", WRONG]).assert_fails_with("--features deep");
}

#[test]
#[cfg(feature = "deep")]
#[ignore = "downloads the model"]
fn the_real_model_weighs_edits_the_same_alone_and_together() {
    let gain = |text: &str, method: &str, replacement: &str| {
        let outcome =
            run(&["check", "--deep", "--explain", "--min-confidence=0", "--format=json", method, "--text", text]);
        let document = outcome.json_lines().pop().unwrap_or_else(|| panic!("{outcome:?}"));
        let finding = document["findings"].as_array().unwrap().iter().find(|it| it["replacements"][0] == replacement);
        let evidence = finding.unwrap()["evidence"].as_array().unwrap().iter().find(|it| it["source"] == "deep");
        evidence.unwrap()["values"]["gain_in_bits"].as_f64().unwrap()
    };
    let text = "She have two bicycles, but she did not recieve them.";
    let [alone, together] =
        ["--method=spelling", "--method=spelling,moving-window"].map(|it| gain(text, it, "receive"));
    assert!(alone > 5.0 && (alone - together).abs() < 0.05, "{alone} and {together}");
    assert_eq!(run(&["fix", "--deep", "--text", WRONG]).stdout, "She has two bicycles.\n");
}
