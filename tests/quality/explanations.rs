//! What a learner is told, and the page of rules that is made from the same rows.

use std::path::Path;

use expect_test::expect_file;
use itertools::Itertools;
use ngrammar::{Checker, Options, Rule, Strictness};

use crate::{findings_at, testdata};

fn explained(language: &str, sentences: impl IntoIterator<Item = String>) -> String {
    let (checker, mut options) = (Checker::new(language).unwrap(), Options::default());
    options.strictness = Strictness::VeryStrict;
    let entry = |sentence: String| {
        let findings = checker.check_with(&sentence, &options).unwrap().findings;
        format!("{sentence}\n{}", findings.iter().map(|it| format!("    {}\n", it.explanation)).join(""))
    };
    sentences.into_iter().map(entry).collect()
}

fn examples_of(language: &str) -> Vec<String> {
    Checker::new(language).unwrap().rules().iter().map(|rule| rule.wrong_example.clone()).collect()
}

#[test]
fn each_rules_example_is_explained_as_in_the_snapshot() {
    expect_file![testdata("explanations-en.snap")].assert_eq(&explained("en", examples_of("en")));
}

#[test]
#[cfg(feature = "spanish")]
fn so_is_each_spanish_one() {
    expect_file![testdata("explanations-es.snap")].assert_eq(&explained("es", examples_of("es")));
}

#[test]
fn an_explanation_names_the_words_that_decide() {
    let findings = findings_at(Strictness::VeryStrict);
    for (sentence, said) in [
        ("The keys to the garage is on the table.", "The subject “keys” is plural, so the verb is “are”."),
        ("She has already wrote to them.", "After “has”, use the past participle: “written”."),
        ("Did your sister went to the party?", "After “Did”, use the base form of the verb: “go”."),
        ("My mother and my aunt is nurses.", "The subject “My mother and my aunt” names two or more"),
        ("There is many reasons for it.", "“reasons” is plural, so the verb is “are”."),
        ("He is one of the best player in town.", "After “one of”, a noun that can be counted is plural"),
        ("They parked there car outside.", "“their” means belonging to them."),
        ("It all depends of the price.", "“depends” goes with the preposition “on” here."),
    ] {
        let explanations = findings(sentence).into_iter().map(|finding| finding.explanation).join(" ");
        assert!(explanations.contains(said), "{sentence}: {explanations}");
    }
}

#[test]
fn a_subject_is_not_named_unless_the_edit_agrees_with_it() {
    // The chunker takes "lot" for the subject.
    let found = findings_at(Strictness::VeryStrict)("A lot of people is waiting outside.");
    assert_eq!(found[0].replacements[0], "are");
    assert!(!found[0].explanation.contains("lot"), "{}", found[0].explanation);
}

#[test]
#[cfg(feature = "spanish")]
fn the_page_of_rules_is_up_to_date() {
    let entry = |Rule { id, summary, why, wrong_example, right_example, .. }: &Rule| {
        format!("### `{id}`\n\n{summary} {why}\n\n- ✗ `{wrong_example}`\n- ✓ `{right_example}`\n")
    };
    let [english, spanish] = ["en", "es"].map(|code| Checker::new(code).unwrap().rules().iter().map(entry).join("\n"));
    let page = format!(
        "# Rules\n\n`ngrammar rules show ID` prints the same. This page is made from the rule databases, by\n\
         `UPDATE_EXPECT=1 cargo test --test quality`.\n\n## English\n\n{english}\n\
         ## Spanish\n\n<!-- ngrammar-disable -->\n\n{spanish}"
    );
    expect_file![Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/rules.md")].assert_eq(&page);
}
