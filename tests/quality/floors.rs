//! Floors under precision and recall, which rewriting the known misses cannot lower.

use std::fs;

use itertools::Itertools;
use ngrammar::{Finding, Strictness};

use crate::{findings_at, testdata};

/// The share of first replacements that give the corrected sentence.
const LEAST_PRECISION: f64 = 0.75;
/// The share of wrong sentences that a first replacement corrects.
const LEAST_RECALL: f64 = 0.65;

#[test]
fn first_replacements_keep_their_precision_and_recall() {
    let findings = findings_at(Strictness::Strict);
    let (mut right, mut proposed, mut errors, mut corrected_errors) = (0, 0, 0, 0);
    for row in fs::read_to_string(testdata("labelled.tsv")).unwrap().lines().skip(1) {
        let (sentence, corrected) = row.split('\t').next_tuple().unwrap();
        // A sentence has one error at most, so a right replacement corrects it alone.
        let apply = |Finding { span, replacements, .. }| {
            Some([&sentence[..span.start], replacements.first()?, &sentence[span.end..]].concat())
        };
        let results = findings(sentence).into_iter().filter_map(apply).collect_vec();
        let hits = results.iter().filter(|result| *result == corrected).count();
        proposed += results.len();
        right += hits;
        errors += usize::from(sentence != corrected);
        corrected_errors += usize::from(hits > 0);
    }
    let (precision, recall) = (right as f64 / proposed as f64, corrected_errors as f64 / errors as f64);
    assert!(
        precision >= LEAST_PRECISION && recall >= LEAST_RECALL,
        "precision {precision:.3} ({right} of {proposed}, floor {LEAST_PRECISION}), \
         recall {recall:.3} ({corrected_errors} of {errors}, floor {LEAST_RECALL})"
    );
}
