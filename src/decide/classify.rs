//! Names the rule that an edit falls under. That hangs on the edit alone, so all methods agree on it.

use crate::analysis::Analysis;
use crate::methods::{Change, Edit};
use crate::ruleset::pattern::{Pattern, Relation, Slot};

pub(crate) fn relation(sentence: &Analysis<'_>, edit: &Edit<'_>) -> Relation {
    let (start, written) = (edit.range.start, &sentence.words[edit.range.clone()]);
    let is_at = |index: usize, word: &str| sentence.words.get(index).is_some_and(|other| *other.small == *word);
    match (written, edit.words()) {
        _ if edit.change == Change::Unknown => Relation::Unknown,
        ([word], []) if is_at(start.wrapping_sub(1), &word.small) || is_at(start + 1, &word.small) => Relation::Repeat,
        ([word], [meant]) if word.forms.iter().any(|form| *form.text == *meant.text) => Relation::Inflection,
        ([_, _], [first, second])
            if first.text == sentence.pieces[start + 1].text && second.text == sentence.pieces[start].text =>
        {
            Relation::Order
        }
        _ => Relation::Other,
    }
}

/// An index into the ruleset's rules.
pub(crate) fn rule(sentence: &Analysis<'_>, edit: &Edit<'_>, relation: Relation) -> Option<usize> {
    let tagset = &sentence.rules.tagset;
    let written_matches = |(slot, index): (&Slot, usize)| {
        let word = &sentence.words[index];
        if relation == Relation::Inflection {
            // The tagger may have explained the error away, so any reading of the word counts.
            word.readings().any(|own| slot.matches(&word.small, own.tag, tagset))
        } else {
            slot.matches(&word.small, sentence.tag(index), tagset)
        }
    };
    let matches = |pattern: &&Pattern| {
        pattern.relation.is_none_or(|wanted| wanted == relation)
            && pattern.sides.as_ref().is_none_or(|[written, meant]| {
                (written.len(), meant.len()) == (edit.range.len(), edit.words().len())
                    && meant.iter().zip(edit.words()).all(|(slot, piece)| slot.matches(piece.text, piece.tag, tagset))
                    && written.iter().zip(edit.range.clone()).all(written_matches)
            })
    };
    sentence.rules.wording.patterns.iter().find(matches).map(|pattern| pattern.rule)
}
