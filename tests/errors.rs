//! Each kind of error that a user expects to be found, and what must be left alone.
#![allow(clippy::unwrap_used)]

use std::ops::Range;
use std::sync::LazyLock;

use ngrammar::internal::analysis::Analyzer;
use ngrammar::internal::decide::{candidates, render};
use ngrammar::internal::engine::Engine;
use ngrammar::internal::text::sentences;
use ngrammar::{Checker, Finding, Options, Strictness};

static CHECKER: LazyLock<Checker> = LazyLock::new(|| Checker::new("en").unwrap());

fn findings(text: &str, strictness: Strictness) -> Vec<Finding> {
    let mut options = Options::default();
    options.strictness = strictness;
    CHECKER.check_with(text, &options).unwrap().findings
}

fn apply(text: &str, findings: &[Finding]) -> String {
    let mut result = text.to_owned();
    for (finding, replacement) in findings.iter().rev().filter_map(|it| Some((it, it.replacements.first()?))) {
        result.replace_range(finding.span.clone(), replacement);
    }
    result
}

/// Asserts on all pairs at once, so that a change of model shows every case that it breaks.
fn assert_mends(pairs: &[(&str, &str)]) {
    let result = |&(wrong, right): &(&str, &str)| {
        Some(apply(wrong, &findings(wrong, Strictness::Strict))).filter(|result| result != right)
    };
    assert_eq!(pairs.iter().filter_map(result).collect::<Vec<_>>(), [""; 0]);
}

/// The confidence model may prefer another repair of a short example, so this looks at the proposals.
#[test]
fn every_rules_example_is_proposed_under_that_rule() {
    let data = Engine::in_dir(env!("CARGO_MANIFEST_DIR").as_ref(), "en").unwrap().data;
    let mut analyzer = Analyzer::new(&data).unwrap();
    let is_missed = |(number, rule): &(usize, &ngrammar::Rule)| {
        let text = &rule.wrong_example;
        let sentence = sentences(text, &data.rules.conventions).next().unwrap();
        let is_proposed = analyzer.analyze(text, &sentence, false, |sentence| {
            let mends = |(span, new): (Range<usize>, Option<String>)| {
                new.is_some_and(|new| [&text[..span.start], &new, &text[span.end..]].concat() == rule.right_example)
            };
            Ok(candidates(sentence, Default::default())?
                .iter()
                .any(|it| it.rule == *number && mends(render(sentence, &it.edit))))
        });
        !is_proposed.unwrap()
    };
    // One needs a variant to be chosen, and has a test of its own. The other is what is left when no repair is found.
    let examples = CHECKER
        .rules()
        .iter()
        .enumerate()
        .filter(|(_, rule)| !["spelling/variant", "grammar/unusual"].contains(&&*rule.id));
    assert_eq!(examples.filter(is_missed).map(|(_, rule)| &rule.id).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn verbs_agree_across_phrases_in_relative_clauses_and_in_questions() {
    assert_mends(&[
        ("Many students in my class has a phone.", "Many students in my class have a phone."),
        ("I know many people who lives in the city.", "I know many people who live in the city."),
        ("Why is these people so angry?", "Why are these people so angry?"),
        ("There is many reasons for this.", "There are many reasons for this."),
    ]);
}

#[test]
fn the_article_goes_by_sound() {
    assert_mends(&[
        ("She needs a MRI scan.", "She needs an MRI scan."),
        ("It is an UNESCO site.", "It is a UNESCO site."),
        ("We waited for a hour.", "We waited for an hour."),
        ("He is honest man.", "He is an honest man."),
    ]);
}

#[test]
fn misspellings_are_ranked_by_context_and_sound() {
    assert_mends(&[
        ("She is a famous acress.", "She is a famous actress."),
        ("We walked acress the bridge.", "We walked across the bridge."),
        ("He showed me a fotograph of it.", "He showed me a photograph of it."),
        ("I need more informations about it.", "I need more information about it."),
    ]);
}

#[test]
fn names_acronyms_identifiers_and_technical_words_are_left_alone() {
    for text in [
        "Mr. Okonjo flew from Tbilisi to Ouagadougou.",
        "The GPU and the NVMe drive talk over PCIe.",
        "Call parse_header or getUserName in main.rs first.",
        "The enzyme phosphorylates the kinase.",
    ] {
        assert_eq!(findings(text, Strictness::Normal), [], "{text}");
    }
}

#[test]
fn a_variant_asks_for_its_own_spellings_and_plain_english_accepts_both() {
    let text = "My favourite color is grey.";
    let result = |language| apply(text, &Checker::new(language).unwrap().check(text).unwrap().findings);
    assert_eq!([result("en"), result("en-GB")], [text, "My favourite colour is grey."]);
    assert!(result("en-US").starts_with("My favorite color"));
}

#[test]
fn two_findings_never_undo_each_other() {
    let mut options = Options::default();
    options.min_confidence = Some(0.0);
    for (text, one, other) in [
        ("The student in my class often arrive late.", ("student", "students"), ("arrive", "arrives")),
        ("He gave me a books.", ("a ", ""), ("books", "book")),
    ] {
        let found = CHECKER.check_with(text, &options).unwrap().findings;
        let makes = |(old, new): (&str, &str)| {
            found.iter().any(|it| text[it.span.clone()] == *old && it.replacements.iter().any(|it| it == new))
        };
        assert!(makes(one) != makes(other), "{found:?}");
    }
}

#[test]
fn an_explanation_shows_the_counts() {
    let mut options = Options::default();
    options.explain = true;
    let found = CHECKER.check_with("It depends of the weather.", &options).unwrap().findings;
    let windows = found[0].evidence.iter().find(|evidence| evidence.source == "n-grams").unwrap();
    let count = |name| windows.values.iter().find(|(key, _)| *key == name).unwrap().1;
    assert!(count("replacement_3") > count("written_3"));
}
