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
