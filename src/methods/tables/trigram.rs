//! A stop tag whose substitute fits far better between the same neighbours.

use super::{figures, likely_tags, name_after};
use crate::analysis::Analysis;
use crate::base::{Method, Result};
use crate::edit::Edit;
use crate::methods::Proposal;

/// How much of the margin by which a runner-up lost is taken from its rows' likelihood.
const MARGIN_WEIGHT: f32 = 0.5;

pub(crate) fn propose<'a>(sentence: &Analysis<'a>, proposals: &mut Vec<Proposal<'a>>) -> Result<()> {
    let rules = sentence.rules;
    for index in (0..sentence.len()).filter(|&index| sentence.is_plain_word(index)) {
        let previous = index.wrapping_sub(1);
        let before = sentence.words.get(previous).and_then(|word| word.stop).unwrap_or(sentence.tag(previous).into());
        let after = sentence.tag(index + 1);
        if sentence.is_fragment && (index == 0 || after == 0) {
            continue;
        }
        for (tag, margin) in likely_tags(sentence, index) {
            if !rules.tables.stop_tags.iter().any(|&(stop_tag, _)| stop_tag == tag) {
                continue;
            }
            let rows = sentence.store.trigrams(before, tag)?;
            for row in rows.iter().filter(|row| row.context == after) {
                // A word that can already be read as the substitute was only tagged wrongly.
                let word = &sentence.words[index];
                if word.readings().any(|own| own.tag == row.substitute) {
                    continue;
                }
                for form in word.inflect(tag, row.substitute) {
                    let edit = Edit::new(index..index + 1, [form.piece()]);
                    let detail = || {
                        let [before, tag, substitute] =
                            [before, tag.into(), row.substitute.into()].map(|unit| rules.unit_name(unit));
                        format!("{before} [{tag} → {substitute}] {}", name_after(sentence, after.into()))
                    };
                    proposals.push(
                        Proposal::new(Method::Trigram, edit, row.likelihood - MARGIN_WEIGHT * margin)
                            .account("trigram", index.saturating_sub(1)..index + 2, ["", ""])
                            .because(sentence, detail, &figures(row)),
                    );
                }
            }
        }
    }
    Ok(())
}
