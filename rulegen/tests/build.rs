//! Builds a language from the small corpus in `testdata/tiny`, and checks with it.
#![allow(clippy::unwrap_used)]

mod common;

use common::Project;
use ngrammar::{Checker, Options};

#[test]
fn a_language_built_from_a_small_corpus_tags_and_finds_errors() {
    let project = Project::new();
    project.build(&[]).unwrap();
    let checker = Checker::from_dir(project.path("out"), "tiny").unwrap();
    assert_eq!(
        checker.tag_tokens(&["They", "walk", "to", "the", "park", "."]).unwrap(),
        ["PRP", "VBP", "IN", "DT", "NN", "."]
    );
    let mut options = Options::default();
    (options.threshold, options.methods) = (Some(2.5), "tables/trigram".parse().unwrap());
    let findings = checker.check_with("They walks to the park.", &options).unwrap().findings;
    assert_eq!((&*findings[0].rule, &*findings[0].replacements), ("agreement/subject-verb", &["walk".to_owned()][..]));
    assert_eq!(checker.check_with("They walk to the park.", &options).unwrap().findings, []);
    assert_eq!(checker.sources().unwrap()[0].terms, "MIT OR Apache-2.0");
}

#[test]
fn the_same_inputs_give_the_same_bytes_with_or_without_checkpoints() {
    let project = Project::new();
    project.build(&[]).unwrap();
    let first = project.output();
    for _ in 0..2 {
        project.build(&["--work", "work"]).unwrap();
        assert!(project.output() == first);
    }
}

#[test]
fn a_failed_build_names_the_place_and_leaves_the_previous_model_whole() {
    let project = Project::new();
    project.build(&[]).unwrap();
    let before = project.output();
    std::fs::write(project.path("plain.txt"), b"She walks.\nHe \xff walks.\n").unwrap();
    let error = project.build(&[]).unwrap_err();
    assert!(error.contains("plain.txt:2: ") && error.contains("UTF-8"), "{error}");
    std::fs::write(project.path("tagged.conllu"), "1\tShe\n").unwrap();
    assert!(project.build(&[]).unwrap_err().contains("tagged.conllu:1: "));
    assert!(project.output() == before);
}

#[test]
fn a_bad_recipe_is_refused_with_the_cause() {
    for (old, new, cause) in [
        ("least_count", "least_cuont", "unknown field `least_cuont`"),
        ("version = 1", "version = 9", "recipe version 9 is newer"),
        ("version = 1", "version = ", "recipe.toml:2: "),
        ("VBZ = \"VBP\"", "VBZ = \"XYZ\"", "tables.stop_tags names the tag XYZ"),
        ("slash.txt", "absent.txt", "absent.txt: "),
        ("en.toml", "recipe.toml", "in a circle"),
    ] {
        let project = Project::new();
        project.edit("recipe.toml", old, new);
        let error = project.build(&[]).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn the_context_model_learns_resumes_from_its_checkpoint_and_is_needed() {
    let project = Project::new();
    project.edit("recipe.toml", "context = false", "context = { words = 200, tokens = 1_200_000 }");
    project.build(&["--work", "work"]).unwrap();
    let first = project.output();
    project.build(&["--work", "work"]).unwrap();
    assert!(project.output() == first);

    let mut options = ngrammar::Options::default();
    (options.methods, options.min_confidence) = ("context".parse().unwrap(), Some(0.0));
    let load = || ngrammar::Checker::from_dir(project.path("out"), "tiny");
    let report = load().unwrap().check_with("They walks to the park.", &options).unwrap();
    assert!(report.findings.iter().any(|finding| finding.replacements[0] == "walk"), "{report:?}");
    std::fs::remove_file(project.path("out/ruleset/tiny.context")).unwrap();
    assert!(load().unwrap_err().to_string().contains("tiny.context: it is missing"));
}

/// The bytes may differ from those of `testdata/v1/data`, since the generator may learn better.
#[test]
fn a_recipe_of_version_1_builds_a_language_like_the_one_stored() {
    let (testdata, out) = (concat!(env!("CARGO_MANIFEST_DIR"), "/../testdata"), tempfile::tempdir().unwrap());
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_ngrammar-rulegen"));
    command.current_dir(testdata).args(["build", "v1/recipe/recipe.toml", "--corpus-dir", ".", "--out"]);
    let output = command.arg(out.path()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

    let built = Checker::from_dir(&out, "tiny-US").unwrap();
    assert_eq!(built.rules(), Checker::from_dir(format!("{testdata}/v1/data"), "tiny-US").unwrap().rules());
    assert!(out.path().join("ruleset/tiny.context").exists());
    let mut options = Options::default();
    options.min_confidence = Some(0.0);
    for (text, written, meant) in [
        ("They walks to the park.", "walks", "walk"),
        ("The boy likes a apple.", "a", "an"),
        ("The teecher is happy.", "teecher", "teacher"),
        ("The cat is grey.", "grey", "gray"),
    ] {
        let found = built.check_with(text, &options).unwrap().findings;
        assert!(found.iter().any(|it| text[it.span.clone()] == *written && it.replacements[0] == meant), "{found:?}");
    }
}
