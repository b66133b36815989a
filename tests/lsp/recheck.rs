//! Checking again after an edit gives what a fresh check does, for less work.

use std::sync::Arc;

use ngrammar::internal::engine::Rechecker;
use ngrammar::{Checker, Markup, Options, Strictness};
use proptest::prelude::*;
use proptest::sample::{Index, select};

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "She has wrote a letter. ", "We painted the the fence", "I did not recieve it .", "He won't came, Mr. Lee.",
    "Das ist leider nicht mein eigenes Fahrrad gewesen. ", "Sehr gutt. ", " ", ".", " .", ",", "x", "’", "😀", "\n", "\n\n",
    "\r\n", "\n```\n", "`", "**", "\n# ", "\n- ", "<p>", "<pre>", "&amp;", "\n<!-- ngrammar-disable -->\n",
    "\n<!-- ngrammar-enable -->\n",
];

#[test]
fn random_edits_give_the_report_of_a_fresh_check() {
    let checker = Arc::new(Checker::new("en").unwrap());
    let edits = prop::collection::vec((any::<Index>(), 0..3_usize, select(PIECES)), 30);
    let markups = select(&[Markup::Plain, Markup::Markdown, Markup::Html][..]);
    proptest!(ProptestConfig::with_cases(48), |(edits in edits, markup in markups, fast in prop::bool::weighted(0.95))| {
        let mut options = Options::default();
        (options.markup, options.strictness, options.fast) = (markup, Strictness::VeryStrict, fast);
        let (mut rechecker, mut text) = (Rechecker::new(checker.clone(), options.clone()), PIECES[..6].join("\n\n"));
        for (place, removed, piece) in edits {
            let start = text.floor_char_boundary(place.index(text.len() + 1));
            text.replace_range(start..text.floor_char_boundary(start + removed), piece);
            prop_assert_eq!(rechecker.check(&text).unwrap(), checker.check_with(&text, &options).unwrap());
        }
    });
}

#[test]
fn what_follows_a_sentence_can_change_its_findings() {
    let checker = Arc::new(Checker::new("en").unwrap());
    let mut rechecker = Rechecker::new(checker.clone(), Options::default());
    let [stray, ellipsis] = ["We went home .\n\nSo", "We went home .\n\n. So"].map(|text| {
        let report = rechecker.check(text).unwrap();
        assert_eq!(report, checker.check(text).unwrap());
        report.findings
    });
    assert_ne!(stray.first(), ellipsis.first());
}

#[test]
fn only_new_sentences_are_analysed_and_old_ones_are_forgotten() {
    let mut rechecker = Rechecker::new(Arc::new(Checker::new("en").unwrap()), Options::default());
    let first: String = (0..50).map(|number| format!("She has wrote {number} letters.\n\n")).collect();
    let edited = first.replace(" 7 ", " seven ");
    let counts = [&first, &first, &edited, &format!("It is late.\n\n{edited}"), &first].map(|text| {
        rechecker.check(text).unwrap();
        rechecker.analyzed()
    });
    assert_eq!(counts, [50, 0, 1, 1, 1]);
}
