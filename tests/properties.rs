//! What holds for every text. The generator is seeded, so a failure comes back on every run.
#![allow(clippy::unwrap_used)]

use std::sync::LazyLock;

use ngrammar::{Checker, Options, Strictness};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

static CHECKER: LazyLock<Checker> = LazyLock::new(|| Checker::new("en").unwrap());

/// Real words among the marks and spaces that trip tokenizers, so that there are findings to look at.
fn prose() -> impl Strategy<Value = String> {
    let words = "the a an The I i he She they have has is are walk walks went to of in dog dogs Mr. U.S. won’t don't \
                 it's cannot n't 's café İß ǅ example.org 3.5 recieve HELLO 😀 e\u{301} . , ! ? ... \" “ ” ( ) - {word}";
    let word = proptest::sample::select(words.split(' ').collect::<Vec<_>>());
    let space =
        proptest::sample::select(&[" ", " ", " ", " ", " ", " ", "", "  ", "\n", "\r\n", "\n\n- ", "\u{a0}"][..]);
    proptest::collection::vec((word, space), 0..40)
        .prop_map(|pairs| pairs.into_iter().flat_map(<[_; 2]>::from).collect())
}

/// The proofreader is slow without optimisation, so most cases leave it out.
fn mostly() -> impl Strategy<Value = bool> {
    proptest::bool::weighted(0.95)
}

fn any_text() -> impl Strategy<Value = String> {
    prop_oneof![3 => prose(), 1 => any::<String>(), 1 => "[a-cA-C.'’\\-@/:, \n0-1é]{0,60}"]
}

proptest! {
    #![proptest_config(Config { cases: 1500, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Config::default() })]

    #[test]
    fn findings_slice_the_text_in_order_and_change_it(text in any_text(), fast in mostly()) {
        let mut options = Options::default();
        options.fast = fast;
        (options.min_confidence, options.explain) = (Some(0.0), true);
        let report = CHECKER.check_with(&text, &options).unwrap();
        let mut done = 0;
        for finding in &report.findings {
            let written = text.get(finding.span.clone());
            prop_assert!(written.is_some_and(|written| !written.is_empty()), "{finding:?}");
            prop_assert!(finding.span.start >= done, "{finding:?}");
            prop_assert!(finding.replacements.iter().all(|replacement| Some(&**replacement) != written));
            prop_assert!((0.0..=1.0).contains(&finding.confidence) && finding.sentence < report.sentences.len());
            done = finding.span.end;
        }
    }

    #[test]
    fn tokens_slice_the_text_in_order_and_leave_out_no_letter(text in any_text()) {
        let mut done = 0;
        for word in CHECKER.tag(&text, ngrammar::Markup::Plain).unwrap().iter().flatten() {
            prop_assert!(text.get(word.span.clone()).is_some_and(|written| !written.is_empty()), "{word:?}");
            let skipped = text.get(done..word.span.start);
            // Only a list's label, such as “a)”, may be passed over.
            prop_assert!(skipped.is_some_and(|gap| gap.split_whitespace().all(|label| label.chars().count() <= 4)), "{word:?}");
            done = word.span.end;
        }
    }

    #[test]
    fn each_level_reports_all_that_the_one_before_does(text in prose(), fast in mostly()) {
        let mut before = Vec::new();
        for &strictness in Strictness::ALL {
            let mut options = Options::default();
            (options.strictness, options.fast) = (strictness, fast);
            let findings = CHECKER.check_with(&text, &options).unwrap().findings;
            prop_assert!(before.iter().all(|finding| findings.contains(finding)));
            before = findings;
        }
    }
}
