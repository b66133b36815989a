//! Fitting the confidence model, on the small corpus in `testdata/tiny`.
#![allow(clippy::unwrap_used)]

mod common;

use common::Project;
use ngrammar::{Checker, Options};

const FIT: &str = r#"
[fit]
held_out_bytes = 2000
rounds = 40
trees = 40
correction_trees = 60
planted_weight = 0.01
rates = { inflection = 0.2 }
corrections = [{ paths = ["school.m2"], credit = "A school", terms = "its own" }]

[lexicon]"#;

fn project(corrections: &str) -> Project {
    let project = Project::new();
    project.edit("recipe.toml", "fit = false", "");
    project.edit("recipe.toml", "[lexicon]", FIT);
    std::fs::write(project.path("school.m2"), corrections).unwrap();
    project
}

/// The confidence of the surest finding.
fn confidence(project: &Project, text: &str) -> f32 {
    let mut options = Options::default();
    options.min_confidence = Some(0.0);
    let report = Checker::from_dir(project.path("out"), "tiny").unwrap().check_with(text, &options).unwrap();
    report.findings.iter().map(|finding| finding.confidence).fold(0.0, f32::max)
}

#[test]
fn planted_errors_teach_the_model_and_a_schools_corrections_overrule_them() {
    let (wrong, right) = ("They walks to the park.", "They walk to the park.");
    let corrected = "S They walks to the park .\nA 1 2|||SVA|||walk|||REQUIRED|||-NONE-|||0\n\n";
    let project = project(&corrected.repeat(8));
    project.build(&[]).unwrap();
    let taught = confidence(&project, wrong);
    assert!(taught > 0.5 && confidence(&project, right) < 0.3, "{taught}");

    // A school that lets this pass refits without counting again.
    std::fs::write(project.path("school.m2"), "S They walks to the park .\n\n".repeat(300)).unwrap();
    project.run("fit", &[]).unwrap();
    assert!(confidence(&project, wrong) < taught - 0.3);
}

#[test]
fn fitting_again_gives_the_same_model() {
    let project = project("S She walk .\nA 1 2|||SVA|||walks|||REQUIRED|||-NONE-|||0\n");
    project.build(&[]).unwrap();
    let first = project.output();
    project.build(&[]).unwrap();
    assert!(project.output() == first);
}

const PROOFREADER: &str = r#"
[[phrases.lists]]
paths = ["phrases-*.txt"]
beside_recipe = true

[proofreader]
encoder = { credit = "A tiny encoder", terms = "ours" }
fit = { corrections_weight = 1, treebank_words = 0, planted = 50, planted_weight = 1, false_alarms = { normal = 3 } }
sources = [
    { name = "clean", format = "plain", paths = ["plain.txt"], held_out_words = 400 },
    { name = "marked", format = "marked", paths = ["marked-*.txt"], held_out = "*-2.txt" },
]

[lexicon]"#;

fn project_with_proofreader() -> Project {
    let project = project("S She walk .\nA 1 2|||SVA|||walks|||REQUIRED|||-NONE-|||0\n");
    project.edit("recipe.toml", "proofreader = false\nphrases = false\n", "");
    project.edit("recipe.toml", "[lexicon]", PROOFREADER);
    let plain = std::fs::read_to_string(project.path("plain.txt")).unwrap();
    std::fs::write(project.path("plain.txt"), plain + &"The dog takes it for granted.\n".repeat(3)).unwrap();
    std::fs::write(project.path("phrases-1.txt"), "for {granite>granted}\nfor {granted>granite}\n").unwrap();
    std::fs::write(project.path("marked-2.txt"), "They take it for {granite>granted}.\n".repeat(200)).unwrap();
    project
}

fn add_trained_model(project: &Project) {
    let model = include_bytes!("../../testdata/proofreader/tiny.proofreader");
    std::fs::write(project.path("out/ruleset/tiny.proofreader"), model).unwrap();
}

fn replacements(project: &Project, text: &str, is_fast: bool) -> Vec<String> {
    let mut options = Options::default();
    (options.fast, options.min_confidence) = (is_fast, Some(0.5));
    let report = Checker::from_dir(project.path("out"), "tiny").unwrap().check_with(text, &options).unwrap();
    report.findings.into_iter().flat_map(|finding| finding.replacements).collect()
}

#[test]
fn a_trained_proofreader_is_taken_up_with_the_phrases_that_the_corpus_bears_out() {
    let project = project_with_proofreader();
    project.build(&[]).unwrap();
    assert!(project.run("fit-proofreader", &[]).unwrap_err().contains("train the proofreader first"));
    add_trained_model(&project);
    project.run("fit-proofreader", &[]).unwrap();
    assert_eq!(replacements(&project, "They take it for granite.", false), ["granted"]);
    assert!(replacements(&project, "They take it for granite.", true).is_empty());
    let database = rusqlite::Connection::open(project.path("out/ruleset/tiny.sqlite")).unwrap();
    let rows: String = database.query_row("SELECT group_concat(written) FROM phrases", [], |row| row.get(0)).unwrap();
    assert_eq!(rows, "granite");

    std::fs::write(project.path("phrases-1.txt"), "for {granite>granted}\nno mark\n").unwrap();
    assert!(project.run("fit-proofreader", &[]).unwrap_err().contains("phrases-1.txt:2: expected one mark"));
}

#[test]
fn a_database_of_the_first_release_takes_a_proofreader_and_keeps_its_fast_model() {
    let project = project_with_proofreader();
    for file in ["ruleset/tiny.sqlite", "ruleset/tiny.ngrams", "ruleset/tiny.context", "tagger-model/tiny.hmm"] {
        let (old, new) =
            (format!("{}/../testdata/v1/data/{file}", env!("CARGO_MANIFEST_DIR")), project.path("out").join(file));
        std::fs::create_dir_all(new.parent().unwrap()).unwrap();
        std::fs::copy(old, new).unwrap();
    }
    let fast_confidences = || {
        let mut options = Options::default();
        (options.fast, options.min_confidence) = (true, Some(0.0));
        let checker = Checker::from_dir(project.path("out"), "tiny").unwrap();
        let findings = checker.check_with("They walks to the park.", &options).unwrap().findings;
        findings.iter().map(|finding| finding.confidence).collect::<Vec<_>>()
    };
    let before = fast_confidences();
    add_trained_model(&project);
    project.run("fit-proofreader", &[]).unwrap();
    assert!(!before.is_empty() && fast_confidences() == before);
    assert!(replacements(&project, "They take it for granite.", false).contains(&"granted".to_owned()));
}
