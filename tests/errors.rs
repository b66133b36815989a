//! How errors are proposed, chosen and explained. Sentences to mend or leave alone are in `testdata/sentences/`.
#![allow(clippy::unwrap_used)]

use std::ops::Range;
use std::sync::LazyLock;

use ngrammar::internal::analysis::Analyzer;
use ngrammar::internal::decide::{candidates, render};
use ngrammar::internal::engine::Engine;
use ngrammar::internal::text::sentences;
use ngrammar::{Checker, Finding, Options};

static CHECKER: LazyLock<Checker> = LazyLock::new(|| Checker::new("en").unwrap());

fn apply(text: &str, findings: &[Finding]) -> String {
    let mut result = text.to_owned();
    for (finding, replacement) in findings.iter().rev().filter_map(|it| Some((it, it.replacements.first()?))) {
        result.replace_range(finding.span.clone(), replacement);
    }
    result
}

/// The confidence model may prefer another repair of a short example, so this looks at the proposals.
#[test]
fn every_rules_example_is_proposed_under_that_rule() {
    let engine = Engine::in_dir(env!("CARGO_MANIFEST_DIR").as_ref(), "en").unwrap();
    let data = engine.data.clone();
    let mut analyzer = Analyzer::new(&data).unwrap();
    let is_missed = |(number, rule): &(usize, &ngrammar::Rule)| {
        let text = &rule.wrong_example;
        let sentence = sentences(text, &data.rules.conventions).next().unwrap();
        let is_proposed = analyzer.analyze(text, &sentence, false, |sentence| {
            let mends = |(span, new): (Range<usize>, Option<String>)| {
                new.is_some_and(|new| [&text[..span.start], &new, &text[span.end..]].concat() == rule.right_example)
            };
            let (fast, proofread) =
                (candidates(sentence, Default::default())?, engine.proofread_candidates(sentence, Default::default())?);
            Ok(fast.iter().chain(&proofread).any(|it| it.rule == *number && mends(render(sentence, &it.edit))))
        });
        !is_proposed.unwrap()
    };
    // One needs a variant to be chosen, and has a test of its own. The other is what is left when no repair is found.
    let examples = CHECKER
        .rules()
        .iter()
        .enumerate()
        .filter(|(_, rule)| !["spelling/variant", "grammar/unusual"].contains(&&*rule.id));
    let known_misses = ["punctuation/question-mark"];
    assert_eq!(examples.filter(is_missed).map(|(_, rule)| &rule.id).collect::<Vec<_>>(), known_misses);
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

#[test]
#[cfg(feature = "spanish")]
fn findings_are_described_in_spanish() {
    let finding = Checker::new("es").unwrap().check("Gracias para tu ayuda.").unwrap().findings.remove(0);
    assert!(finding.suggestion.ends_with("cambia «para» por «por»."), "{}", finding.suggestion);
    assert!(finding.methods.contains(&"corrections"), "{:?}", finding.methods);
}
