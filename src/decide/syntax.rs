//! What the chunker adds to the measures of an edit: its noun phrase, and agreement of subject and verb.

use super::category::tag_unit;
use super::measure::unit_at;
use crate::analysis::Analysis;
use crate::analysis::chunks::{Number, Phrase, number_of, partners};
use crate::base::Evidence;
use crate::edit::{Edit, Feature as F, Features};
use crate::models::ngrams::{Stream, class_of};
use crate::models::tagger::Class;
use crate::ruleset::{Role, Trait};

/// The noun phrase that an edit is in, or that follows it.
pub(super) fn phrase_of(sentence: &Analysis<'_>, edit: &Edit<'_>) -> Option<Phrase> {
    sentence.chunks.at(edit.range.start).or_else(|| sentence.chunks.at(edit.range.end))
}

pub(super) fn phrase(sentence: &Analysis<'_>, edit: &Edit<'_>, features: &mut Features) {
    let Some(phrase @ Phrase { start, head, .. }) = phrase_of(sentence, edit) else { return };
    let (word, id) = (&sentence.words[head], sentence.pieces[head].id);
    features.set(F::Determiner, unit_at(sentence, if phrase.body > start { phrase.body - 1 } else { start }));
    features.set(F::HeadTag, tag_unit(sentence.tag(head)));
    features.set(F::BeforePhrase, unit_at(sentence, start.wrapping_sub(1)));
    features.set(F::AfterPhrase, unit_at(sentence, head + 1));
    features.set(F::DeterminerClash, sentence.disagrees_with_determiner(head));
    features.count(F::ToHead, head.saturating_sub(edit.range.start));
    features.count(F::PhraseLength, head - phrase.body);
    // How often a noun takes each article, and a plural, tells a count noun from a mass noun.
    let heads = &sentence.counts.track(Stream::Heads).model;
    let count = heads.count(&[id]).max(1.0);
    features.set(F::HeadCount, count);
    for (feature, article) in
        [F::FirstArticleShare, F::SecondArticleShare].into_iter().zip(sentence.rules.roles.words(Role::Article))
    {
        features.set(feature, heads.count(&[article.id, id]) / count);
    }
    let tagset = &sentence.rules.tagset;
    let other = word
        .other_forms()
        .find(|form| tagset.class(form.tag) == Class::Noun)
        .map_or(0.0, |form| heads.count(&[form.id]));
    features.set(F::HeadPluralShare, if sentence.has(head, Trait::Plural) { count } else { other } / (count + other));
    features.set(F::HeadSeenBefore, sentence.pieces[..start].iter().any(|piece| piece.id == id));
}

/// The subject's head and the verb of the clause whose agreement an edit can change.
pub(super) fn clause_of(sentence: &Analysis<'_>, edit: &Edit<'_>) -> Option<(usize, usize)> {
    let ([meant], index) = (edit.words(), edit.range.start) else { return None };
    match sentence.rules.tagset.class(meant.tag) {
        _ if edit.range.len() != 1 => None,
        Class::Verb => sentence.subjects[index].map(|subject| (subject.head, index)),
        Class::Noun => sentence.verb_of(index).map(|verb| (index, verb)),
        _ => None,
    }
}

pub(super) fn agreement(sentence: &Analysis<'_>, edit: &Edit<'_>, features: &mut Features) {
    let Some((head, verb)) = clause_of(sentence, edit) else { return };
    let (Some(subject), &[meant]) = (sentence.subjects[verb], edit.words()) else { return };
    let tagset = &sentence.rules.tagset;
    // The tags may be those of an error explained away, so go by the forms' own finite readings.
    let finite_number = |text: &str| {
        let mut forms =
            sentence.words[verb].forms.iter().filter(|form| *form.text == *text && tagset.has(form.tag, Trait::Finite));
        forms.find_map(|form| number_of(sentence, text, form.tag))
    };
    let (written, changes_verb) = (finite_number(&sentence.words[verb].lower), edit.range.start == verb);
    let agrees = |subject: Option<Number>, verb: Option<Number>| {
        subject.zip(verb).map_or(0.0, |(a, b)| if a == b { 1.0 } else { -1.0 })
    };
    let after = match changes_verb {
        true => agrees(subject.number, finite_number(meant.text)),
        false => agrees(number_of(sentence, meant.text, meant.tag), written),
    };
    features.set(F::Agreement, after - agrees(subject.number, written));
    features.set(F::SubjectLink, subject.link as u8);
    features.set(F::SubjectDistance, verb as f32 - head as f32);
    features.set(F::SubjectDeterminer, unit_at(sentence, sentence.chunks.at(head).map_or(head, |phrase| phrase.start)));
    features.set(F::SubjectWord, unit_at(sentence, head));
    if changes_verb {
        // Pronouns differ in person too, which only the counts know.
        let classes = sentence.counts.track(Stream::Classes);
        let rate =
            |verb| (classes.model.count(&[classes.ids[head], verb]) + 1.0) / (classes.model.count(&[verb]) + 1.0);
        features.set(F::SubjectGain, rate(class_of(meant.id, meant.tag)) / rate(classes.ids[verb]));
    }
    if let Some(nearest) = (head + 1..verb).rfind(|&index| matches!(sentence.class(index), Class::Noun | Class::Name)) {
        features.set(
            F::NearestAgreement,
            agrees(number_of(sentence, &sentence.words[nearest].lower, sentence.tag(nearest)), written),
        );
    }
}

pub(super) fn concord(sentence: &Analysis<'_>, edit: &Edit<'_>, features: &mut Features) {
    let (tagset, index) = (&sentence.rules.tagset, edit.range.start);
    let (true, 1, [meant]) = (tagset.has_concord, edit.range.len(), edit.words()) else { return };
    // The tagger may have explained the error away, so go by the reading that is nearest to what is meant.
    let is_kin = |&tag: &_| tagset.class(tag) == tagset.class(meant.tag);
    let mut readings = std::iter::once(sentence.tag(index)).chain(sentence.words[index].readings().map(|own| own.tag));
    let written = readings.find(is_kin).unwrap_or(sentence.tag(index));
    let mended = |fits: &dyn Fn(_) -> bool| f32::from(fits(meant.tag)) - f32::from(fits(written));
    let mends_clash = |at: usize| mended(&|tag| tagset.clash(tag, sentence.tag(at)) != Some(true));
    if tagset.has(meant.tag, Trait::Finite) {
        if let Some(subject) = sentence.subjects[index].map(|subject| sentence.tag(subject.head)) {
            features.set(F::PersonAgreement, mended(&|tag| tagset.has_person_of(tag, subject)));
        }
        let others = (0..sentence.len()).filter(|&at| at != index && sentence.has(at, Trait::Finite));
        if let Some(other) = others.min_by_key(|&at| (at > index, at.abs_diff(index))) {
            features.set(F::OtherVerbPerson, mends_clash(other));
            features.set(F::OtherVerbTense, mended(&|tag| tagset.is_same_tense(tag, sentence.tag(other))));
        }
    } else if tagset.inflects(meant.tag) {
        let found = partners(sentence, index);
        let each = [F::ConcordOwn, F::ConcordBefore, F::ConcordVerb, F::ConcordSubject].into_iter();
        for (feature, partner) in each.zip([found.own, found.before, found.verb, found.subject]) {
            partner.into_iter().for_each(|at| features.set(feature, mends_clash(at)));
        }
        found.iter().take(1).for_each(|at| features.set(F::ConcordDistance, at as f32 - index as f32));
    }
}

/// The agreement that an edit mends, as evidence.
pub(super) fn explain(sentence: &Analysis<'_>, edit: &Edit<'_>, features: &Features) -> Option<Evidence> {
    let (head, verb) = clause_of(sentence, edit).filter(|_| features.get(F::Agreement) > 1.0)?;
    let detail =
        format!("“{}” is taken as the subject of “{}”", sentence.quote(head..head + 1), sentence.quote(verb..verb + 1));
    Some(Evidence::new("chunker", detail, &[("distance", features.get(F::SubjectDistance).abs())]))
}
