//! Names the rule that an edit falls under. That hangs on the edit alone, so all methods agree on it.

use itertools::Itertools;

use super::render::new_text;
use crate::analysis::{Analysis, Word};
use crate::base::{Method, Result};
use crate::edit::{Change, Edit, Feature, Relation, Slip};
use crate::methods::{Proposal, is_suspect};
use crate::ruleset::Standing;
use crate::ruleset::pattern::{Pattern, Slot};
use crate::text::{TokenKind, lowercase, without_accents, word_before};

/// Two words of different classes that start with this many of the same letters have one root.
const LEAST_STEM: usize = 5;
const LONGEST_ABBREVIATION: usize = 5;

pub(crate) fn relation(sentence: &Analysis<'_>, proposal: &Proposal<'_>) -> Relation {
    let (edit, of_words) = (&proposal.edit, relation_of_words(sentence, proposal));
    if !matches!(proposal.method, Method::Proofreader | Method::Phrases) {
        return of_words;
    }
    // These two can write any text, so the letters must tell what kind of edit it is.
    let old = sentence.quote(edit.range.clone()).replace('’', "'").to_lowercase();
    let new = new_text(sentence, edit).replace('’', "'").to_lowercase();
    let is_same_without = |marks: &[char]| old.replace(marks, "") == new.replace(marks, "");
    let (start, stem) = (edit.range.start, old.chars().zip(new.chars()).take_while(|(a, b)| a == b).count());
    match (edit.range.len(), edit.words()) {
        (0, _) | (_, []) => of_words,
        _ if old == new => Relation::Case,
        _ if is_same_without(&['\'']) => Relation::Apostrophe,
        _ if is_same_without(&[' ']) && !new.contains(' ') => Relation::Join,
        (1, _) if is_same_without(&[' ']) => Relation::Spelling,
        _ if is_same_without(&[' ', '-']) && !is_same_without(&[' ']) => Relation::Hyphen,
        _ if of_words != Relation::Other => of_words,
        (1, _) if sentence.words[start].entry.standing == Standing::Unlisted && is_suspect(sentence, start) => {
            Relation::Spelling
        }
        (1, [meant]) if stem >= LEAST_STEM && sentence.rules.tagset.class(meant.tag) != sentence.class(start) => {
            Relation::Derivation
        }
        _ if !old.contains(' ') && !new.contains(' ') => Relation::Other,
        _ if proposal.method == Method::Phrases => Relation::Phrase,
        _ => Relation::Serial,
    }
}

fn relation_of_words(sentence: &Analysis<'_>, proposal: &Proposal<'_>) -> Relation {
    let edit = &proposal.edit;
    let (start, written) = (edit.range.start, &sentence.words[edit.range.clone()]);
    let is_at = |index: usize, word: &str| sentence.words.get(index).is_some_and(|other| *other.lower == *word);
    let keeps_words = edit.spelling.is_some() && edit.words() == &sentence.pieces[edit.range.clone()];
    let is_regularized = proposal.signals.contains(&(Feature::SlipKind, Slip::Regularized as u8 as f32));
    match (written, edit.words()) {
        _ if keeps_words && sentence.tokens[start].kind == TokenKind::Mark => Relation::Spacing,
        _ if keeps_words => Relation::Case,
        _ if proposal.method == Method::Serial && written.len().max(edit.words().len()) > 1 => Relation::Serial,
        ([word], [meant]) if differ_in_accents(&word.lower, meant.text) => Relation::Accent,
        _ if is_regularized => Relation::Regularized,
        ([word], [meant]) if word.forms.iter().any(|form| *form.text == *meant.text) => Relation::Inflection,
        ([word], [meant]) if word.entry.counterpart.as_deref() == Some(meant.text) => Relation::Variant,
        ([_], _) if proposal.method == Method::Spelling => Relation::Spelling,
        ([word], [_])
            if proposal.method == Method::Corrections
                && word.entry.standing == Standing::Unlisted
                && is_suspect(sentence, start) =>
        {
            Relation::Spelling
        }
        _ if edit.change == Change::Unknown => Relation::Unknown,
        ([word], []) if is_at(start.wrapping_sub(1), &word.lower) || is_at(start + 1, &word.lower) => Relation::Repeat,
        ([word], [meant]) if word.stop.is_some() && word.id == meant.id => Relation::Sound,
        ([word], [meant])
            if word.usage.iter().any(|row| row.is_derivation && row.meant.iter().all(|it| it.id == meant.id)) =>
        {
            Relation::Derivation
        }
        ([first, second], [meant]) if meant.text.strip_prefix(&*first.lower) == Some(&second.lower) => Relation::Join,
        ([_, _], [first, second]) if [*second, *first] == sentence.pieces[edit.range.clone()] => Relation::Order,
        _ => Relation::Other,
    }
}

fn differ_in_accents(written: &str, meant: &str) -> bool {
    !(written.is_ascii() && meant.is_ascii()) && {
        let meant = lowercase(meant);
        written != meant && without_accents(written) == without_accents(&meant)
    }
}

/// Whether an edit only gives a capital to a first word that may do without. One that no list has is a name such as
/// `npm`, or must be respelled first. And the full stop before it may belong to an abbreviation that nobody listed.
pub(super) fn is_doubtful_capital(sentence: &Analysis<'_>, edit: &Edit<'_>, relation: Relation) -> Result<bool> {
    if relation != Relation::Case || edit.range.start > 0 || !sentence.rules.has_word_list {
        return Ok(false);
    }
    let is_unlisted = |word: &Word| word.entry.standing != Standing::Listed && word.stop.is_none();
    let last = word_before(sentence.text, sentence.tokens[0].range.start).strip_suffix('.');
    let short =
        last.filter(|word| (1..=LONGEST_ABBREVIATION).contains(&word.len()) && word.chars().all(char::is_alphabetic));
    let follows_unknown =
        short.map(|word| sentence.store.word(word)).transpose()?.is_some_and(|word| is_unlisted(&word));
    Ok(follows_unknown || is_unlisted(&sentence.words[0]) && !sentence.words[0].lower.contains('-'))
}

/// Whether an edit changes a word of a run that the language's data calls right.
pub(super) fn is_spared(sentence: &Analysis<'_>, edit: &Edit<'_>) -> bool {
    let covers = |(slots, index): (&Vec<Slot>, usize)| {
        let mut starts = (index + 1).saturating_sub(slots.len())..=index;
        starts.any(|start| slots.iter().zip(start..).all(|(slot, index)| sentence.matches(index, slot)))
    };
    let swaps_word = edit.range.len() == 1 && edit.words().len() == 1 && edit.spelling.is_none();
    (swaps_word || edit.change == Change::Unknown)
        && sentence.rules.spared.iter().cartesian_product(edit.range.clone()).any(covers)
}

/// An index into the ruleset's rules.
pub(crate) fn rule(sentence: &Analysis<'_>, edit: &Edit<'_>, relation: Relation) -> Option<usize> {
    let mut patterns = sentence.rules.wording.patterns.iter();
    patterns.find(|(_, pattern)| matches(sentence, edit, relation, pattern)).map(|&(rule, _)| rule)
}

pub(super) fn matches(sentence: &Analysis<'_>, edit: &Edit<'_>, relation: Relation, pattern: &Pattern) -> bool {
    let written_matches = |(slot, index): (&Slot, usize)| {
        let word = &sentence.words[index];
        if relation == Relation::Inflection {
            // The tagger may have explained the error away, so any reading of the word counts.
            word.readings().any(|own| slot.matches(&word.lower, own.tag))
        } else {
            slot.matches(&word.lower, sentence.tag(index))
        }
    };
    let keeps_tense = || {
        let readings = || sentence.words[edit.range.start].readings();
        relation == Relation::Inflection
            && edit
                .words()
                .iter()
                .all(|meant| readings().any(|own| sentence.rules.tagset.is_same_tense(own.tag, meant.tag)))
    };
    pattern.relation.is_none_or(|wanted| wanted == relation || wanted == Relation::Agreement && keeps_tense())
        && pattern.sides.as_ref().is_none_or(|[written, meant]| {
            (written.len(), meant.len()) == (edit.range.len(), edit.words().len())
                && meant.iter().zip(edit.words()).all(|(slot, piece)| slot.matches(piece.text, piece.tag))
                && written.iter().zip(edit.range.clone()).all(written_matches)
        })
}
