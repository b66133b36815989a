//! Wu, Chang and Chang's serial errors: after a head, the preposition and the verb's form are wrong together.

use arrayvec::ArrayVec;

use crate::analysis::Analysis;
use crate::base::{Method, Result};
use crate::edit::{Edit, Feature, Piece};
use crate::methods::Proposal;
use crate::models::tagger::Class;
use crate::ruleset::constructions::Construction;
use crate::ruleset::{Role, Trait};

/// A head truly takes a construction that has this share of its uses, and is left alone.
const ACCEPTED_SHARE: f32 = 0.15;
/// A verb governs across its object if it has a verb complement there in this share of its uses.
const GOVERNING_SHARE: f32 = 0.08;
/// A construction with a smaller share is not offered.
const OFFERED_SHARE: f32 = 0.08;
/// In bits: what the best translation must gain, and how far behind it another may be.
const LEAST_GAIN: f32 = -1.0;
const BEAM: f32 = 3.0;

/// A head, up to two prepositions, and a verb.
#[derive(Clone, Copy)]
struct Pattern {
    head: usize,
    verb: usize,
    /// By how many bits the tagger doubted that it is a verb.
    margin: f32,
}

/// Decodes from left to right: the words that one translation takes are not the head of the next.
pub(crate) fn propose<'a>(sentence: &Analysis<'a>, proposals: &mut Vec<Proposal<'a>>) -> Result<()> {
    let mut head = 0;
    while head + 1 < sentence.len() {
        let before = proposals.len();
        let pattern = pattern_at(sentence, head);
        if let Some(pattern) = pattern {
            translate(sentence, pattern, proposals)?;
        }
        head = pattern.filter(|_| proposals.len() > before).map_or(head, |pattern| pattern.verb) + 1;
    }
    Ok(())
}

fn pattern_at(sentence: &Analysis<'_>, head: usize) -> Option<Pattern> {
    let is_head =
        matches!(sentence.class(head), Class::Noun | Class::Verb | Class::Adjective | Class::Adverb | Class::Pronoun);
    if !is_head || sentence.has_role(head, Role::Auxiliary) {
        return None;
    }
    let verb = head + 1 + (head + 1..head + 3).take_while(|&index| sentence.has_role(index, Role::Preposition)).count();
    let margin = sentence.is_plain_word(verb).then(|| sentence.margin_as(verb, Class::Verb))??;
    // With no preposition, a finite verb or a participle is nearly always something else.
    let is_complement = verb > head + 1
        || sentence.has(verb, Trait::Gerund)
        || sentence.has(verb, Trait::Base) && sentence.class(head) != Class::Adverb;
    is_complement.then_some(Pattern { head, verb, margin })
}

fn translate<'a>(
    sentence: &Analysis<'a>,
    Pattern { head, verb, margin }: Pattern,
    proposals: &mut Vec<Proposal<'a>>,
) -> Result<()> {
    let (tagset, word, links) = (&sentence.rules.tagset, &sentence.words[verb], &sentence.words[head + 1..verb]);
    let has_link = |row: &Construction| links.len() < 2 && *row.link == *links.first().map_or("", |link| &link.lower);
    let total = |rows: &[Construction]| rows.iter().map(|row| row.count).sum::<f32>();
    let written_share = |rows: &[Construction]| {
        let written = rows.iter().filter(|row| has_link(row) && word.readings().any(|own| own.tag == row.tag));
        written.map(|row| row.count).sum::<f32>() / total(rows).max(1.0)
    };
    // "prevent them from going": a verb that is known for a construction after its object is the true head.
    let object = sentence.chunks.at(head).filter(|phrase| phrase.head == head);
    let governor =
        object.and_then(|phrase| phrase.start.checked_sub(1)).filter(|&index| sentence.class(index) == Class::Verb);
    let governing = governor
        .map(|index| sentence.words[index].constructions(sentence.store, true).map(|rows| (index, rows)))
        .transpose()?;
    let governing =
        governing.filter(|&(index, rows)| total(rows) >= GOVERNING_SHARE * sentence.words[index].entry.count.max(1.0));
    let (anchor, general) = governing
        .map_or_else(|| sentence.words[head].constructions(sentence.store, false).map(|rows| (head, rows)), Ok)?;
    let base = word.forms.iter().find(|form| tagset.has(form.tag, Trait::Base));
    let Some(base) = base.filter(|_| !general.is_empty() && written_share(general) < ACCEPTED_SHARE) else {
        return Ok(());
    };
    let exact = sentence.store.constructions(&sentence.words[head].lower, Some(&base.text))?;
    let (rows, table) = if exact.is_empty() || anchor != head { (general, "back-off") } else { (&*exact, "phrase") };
    if written_share(&exact) >= ACCEPTED_SHARE {
        return Ok(());
    }
    let mut translations = Vec::new();
    for row in rows.iter().filter(|row| row.count >= OFFERED_SHARE * total(rows)) {
        let Some(form) =
            word.forms.iter().find(|form| form.tag == row.tag && form.lemma == base.lemma && !form.is_rare)
        else {
            continue;
        };
        let link =
            sentence.rules.roles.words(Role::Preposition).find(|link| link.text == row.link).map(|link| link.piece());
        let meant: ArrayVec<Piece<'a>, 2> = link.into_iter().chain([form.piece()]).collect();
        let gain = sentence
            .counts
            .word_gain(head + 1..verb + 1, &meant.iter().map(|piece| piece.id).collect::<ArrayVec<_, 2>>());
        // What stays as it was is not part of the edit.
        let edit = match (has_link(row), form.is_own) {
            (true, _) => Edit::new(verb..verb + 1, [form.piece()]),
            (false, true) if links.len() < 2 => Edit::new(head + 1..verb, link),
            _ => Edit::new(head + 1..verb + 1, meant),
        };
        translations.push((gain + (row.count / total(rows)).log2(), edit, row));
    }
    let best = translations.iter().map(|(score, ..)| *score).fold(f32::MIN, f32::max);
    for (score, edit, row) in
        translations.into_iter().filter(|(score, ..)| *score >= (best - BEAM).max(LEAST_GAIN + margin))
    {
        let share = row.count / total(rows);
        let detail = || {
            format!(
                "{table} table: {} {} {}",
                sentence.words[anchor].lower,
                row.link,
                sentence.rules.unit_name(row.tag.into())
            )
            .replace("  ", " ")
        };
        proposals.push(
            Proposal::new(Method::Serial, edit, score)
                .signal(Feature::SerialShare, share)
                .signal(Feature::SerialRarity, (total(general) + 1.0) / (written_share(general) * total(general) + 0.5))
                .signal(Feature::SerialHabit, total(general) / (sentence.words[anchor].entry.count + 1.0))
                .signal(Feature::TagMargin, margin)
                .account("serial", anchor..verb + 1, [&sentence.words[anchor].lower, ""])
                .because(
                    sentence,
                    detail,
                    &[("count", row.count), ("share", share), ("written_share", written_share(rows))],
                ),
        );
    }
    Ok(())
}
