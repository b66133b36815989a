//! Konchady's four tables.

pub(super) mod bigram;
pub(super) mod quadgram;
pub(super) mod trigram;
pub(super) mod unigram;

use crate::analysis::{Analysis, WIDEST_MARGIN};
use crate::models::tagger::Tag;
use crate::ruleset::tables::{Substitution, Unit};

/// A token's tag, then its runner-up if that came close, each with the bits by which it lost.
fn likely_tags(sentence: &Analysis<'_>, index: usize) -> impl Iterator<Item = (Tag, f32)> {
    let tagged = sentence.tagged[index];
    let runner_up = tagged.runner_up.filter(|&(_, margin)| margin < WIDEST_MARGIN);
    std::iter::once((tagged.tag, 0.0)).chain(runner_up.map(|(tag, margin)| (tag, margin.max(0.0))))
}

/// A tag's name as the tables spell it, where it follows another unit.
fn name_after<'a>(sentence: &Analysis<'a>, unit: Unit) -> &'a str {
    if unit == 0 { "END" } else { sentence.rules.unit_name(unit) }
}

fn figures<C, S>(row: &Substitution<C, S>) -> [(&'static str, f32); 3] {
    [("count", row.count), ("substitute_count", row.substitute_count), ("likelihood", row.likelihood)]
}
