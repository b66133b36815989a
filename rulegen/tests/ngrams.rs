//! The n-gram store: counting within a memory limit, pruning, and importing ready counts.
#![allow(clippy::unwrap_used)]

#[allow(dead_code)]
mod common;

use common::Project;
use ngrammar::internal::engine::Engine;
use ngrammar::internal::ngrams::{BOUNDARY, Stream, UNKNOWN};

fn count(project: &Project, ngram: &str) -> f32 {
    let data = Engine::in_dir(&project.path("out"), "tiny").unwrap().data;
    let ids: Vec<_> = ngram.split(' ').map(|word| data.models.ngrams.vocabulary.id(word)).collect();
    data.models.ngrams.model(Stream::Words).count(&ids)
}

#[test]
fn counts_are_those_of_the_text_and_do_not_hang_on_the_memory_limit() {
    let project = Project::new();
    std::fs::write(project.path("plain.txt"), "Red foxes eat ripe plums.\n".repeat(7) + "Red foxes sleep.\n").unwrap();
    project.build(&[]).unwrap();
    assert_eq!(
        [count(&project, "red foxes"), count(&project, "red foxes eat ripe plums"), count(&project, "foxes red")],
        [8.0, 7.0, 0.0]
    );
    let roomy = project.output();
    project.build(&["--memory", "1K"]).unwrap();
    assert!(project.output() == roomy);
}

#[test]
fn a_pruned_model_keeps_the_commonest_and_its_chances_still_add_up() {
    let project = Project::new();
    project.edit("recipe.toml", "[lexicon]", "[ngrams]\nwords = 60\n\n[lexicon]");
    project.build(&[]).unwrap();
    assert!(count(&project, "to the") > 0.0);
    assert_eq!(count(&project, "we like an apple"), 0.0);
    let data = Engine::in_dir(&project.path("out"), "tiny").unwrap().data;
    let (model, vocabulary) = (data.models.ngrams.model(Stream::Words), &data.models.ngrams.vocabulary);
    let state = model.step(&model.start(), vocabulary.id("the"));
    let sum: f32 = vocabulary.ids().chain([BOUNDARY, UNKNOWN]).map(|id| model.step(&state, id).chance).sum();
    assert!((0.93..1.07).contains(&sum), "{sum}");
}

#[test]
fn ready_counts_are_added_in_each_format() {
    let project = Project::new();
    let source = |file: &str, format: &str| {
        format!("{{ paths = [\"{file}\"], format = \"{format}\", credit = \"c\", terms = \"t\" }}")
    };
    let import =
        format!("[ngrams]\nimport = [{}, {}]\n\n[lexicon]", source("web", "web1t"), source("books", "google-books"));
    project.edit("recipe.toml", "[lexicon]", &import);
    std::fs::write(project.path("web"), "Ripe\t50\nplums\t40\nRipe plums\t11\n<S> Ripe\t9\n").unwrap();
    let books = "ripe plums\t1990\t5\t2\nripe plums\t1991,3,1\t1992,4,4\nripe_ADJ plums\t1990\t500\t2\n";
    std::fs::write(project.path("books"), books).unwrap();
    project.build(&[]).unwrap();
    assert_eq!(
        [count(&project, "ripe"), count(&project, "ripe plums"), count(&project, "<s> ripe")],
        [50.0, 23.0, 9.0]
    );

    std::fs::write(project.path("web"), "ripe\t50\nplums\tmany\n").unwrap();
    assert!(project.build(&[]).unwrap_err().contains("web:2: “many” is not a count"));
}
