//! Tells a learner why an edit is needed, by the first template whose every claim the analysis bears out.

mod facts;
mod grammar;
mod usage;

use self::facts::Facts;
use super::{Candidate, classify};
use crate::analysis::Analysis;
use crate::ruleset::explanations::{Aspect, Condition, Explanation};
use crate::ruleset::wording::fill;

/// `None` where the database has no template for the edit.
pub(super) fn explain(sentence: &Analysis<'_>, candidate: &Candidate<'_>) -> Option<String> {
    let facts = Facts::new(sentence, &candidate.edit);
    let holds = |Condition { fact, slot, must_fit }: &Condition| facts.fits(*fact, slot) == *must_fit;
    let applies = |row: &&Explanation| {
        row.rule.is_none_or(|rule| rule == candidate.rule)
            && classify::matches(sentence, &candidate.edit, candidate.relation, &row.edit)
            && row.conditions.iter().all(holds)
    };
    sentence.rules.wording.explanations.rows.iter().filter(applies).find_map(|row| filled(sentence, &facts, row))
}

fn filled(sentence: &Analysis<'_>, facts: &Facts<'_, '_>, row: &Explanation) -> Option<String> {
    let mut values = Vec::new();
    for (name, fact, aspect) in &row.blanks {
        let found = facts.get(*fact)?;
        let value = match aspect {
            Aspect::Text => found.text,
            Aspect::Tag => sentence.rules.tagset.description(found.tag).into(),
            Aspect::Gloss => {
                sentence.rules.wording.explanations.glosses.get(&found.text.to_lowercase().replace('’', "'"))?.clone()
            }
        };
        values.push((name, value));
    }
    Some(fill(&row.template, &values.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect::<Vec<_>>()))
}
