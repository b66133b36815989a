//! Verb form and tense by accumulated pointwise mutual information, and agreement with the subject.

use arrayvec::ArrayVec;

use super::weigh;
use crate::analysis::Analysis;
use crate::analysis::chunks::number_of;
use crate::analysis::counts::Windows;
use crate::base::Method;
use crate::edit::{Edit, Feature};
use crate::methods::Proposal;
use crate::models::ngrams::{BOUNDARY, Id, Stream, UNKNOWN};
use crate::models::tagger::Class;
use crate::ruleset::{Form, Trait};

/// In bits.
const LEAST_GAIN: f32 = 0.5;
/// In bits, for ranking a form that agrees with the subject.
const AGREEING_BONUS: f32 = 6.0;
/// A Spanish verb has some fifty forms, and one spelling can belong to two verbs.
const MOST_FORMS: usize = 128;
const MOST_PROPOSED: usize = 7;

pub(crate) fn propose<'a>(sentence: &Analysis<'a>, proposals: &mut Vec<Proposal<'a>>) {
    let tagset = &sentence.rules.tagset;
    for index in (0..sentence.len()).filter(|&index| sentence.is_plain_word(index)) {
        let Some(margin) = sentence.margin_as(index, Class::Verb) else { continue };
        let word = &sentence.words[index];
        let own_number = word
            .readings()
            .filter(|own| tagset.has(own.tag, Trait::Finite))
            .find_map(|own| number_of(sentence, &own.text, own.tag));
        let wanted = sentence.subjects[index]
            .and_then(|subject| subject.number)
            .filter(|&wanted| own_number.is_some_and(|own| own != wanted));
        let finite = || word.readings().filter(|own| tagset.has(own.tag, Trait::Finite));
        let subject = sentence.subjects[index];
        let fits_subject = |form: &Form| {
            subject.is_some_and(|it| {
                tagset.has_person_of(form.tag, sentence.tag(it.head))
                    && it.number.is_none_or(|_| it.number == number_of(sentence, &form.text, form.tag))
            })
        };
        let mends_agreement = |form: &Form| match tagset.has_person(form.tag) {
            // A verb that has persons has many tenses too, and keeps its own.
            true => {
                fits_subject(form)
                    && !finite().any(fits_subject)
                    && finite().any(|own| tagset.is_same_tense(own.tag, form.tag))
            }
            false => {
                wanted.is_some()
                    && tagset.has(form.tag, Trait::Finite)
                    && number_of(sentence, &form.text, form.tag) == wanted
            }
        };
        let (first, mut tried) = (proposals.len(), ArrayVec::<&str, MOST_FORMS>::new());
        for form in word.other_forms().filter(|form| tagset.class(form.tag) == Class::Verb) {
            if tried.contains(&&*form.text) || tried.try_push(&form.text).is_err() {
                continue;
            }
            let readings =
                || word.forms.iter().filter(|other| other.text == form.text && tagset.class(other.tag) == Class::Verb);
            let edit = |form: &'a Form| Edit::new(index..index + 1, [form.piece()]);
            let gain = |stream, form| sentence.counts.compare(stream, &edit(form)).map_or(f32::MIN, |it| it.gain);
            let least = LEAST_GAIN + margin * 0.5;
            // An adverb hides the auxiliary from the windows.
            let is_worth_weighing = readings().any(mends_agreement)
                || form.id != UNKNOWN
                    && readings().any(|form| !sentence.is_hopeless(index..index + 1, Some(form.piece())))
                    && (sentence.counts.word_gain(index..index + 1, &[form.id]) >= least
                        || sentence.class(index.wrapping_sub(1)) == Class::Adverb
                            && gain(Stream::Heads, form) >= least + 2.0);
            if !is_worth_weighing {
                continue;
            }
            // One spelling can be two forms, such as a past tense and a participle.
            let fit = |form| gain(Stream::Classes, form);
            let fittest = || readings().reduce(|best, other| if fit(other) > fit(best) { other } else { best });
            let agreeing = readings().find(|form| mends_agreement(form) && sentence.has(index, Trait::Finite));
            let best = agreeing.or_else(fittest).unwrap_or(form);
            let (proposal, windows) = weigh(sentence, Method::Verb, edit(best));
            let pmi = accumulated_pmi(sentence, index, form.id, &windows.meant);
            let written_pmi = accumulated_pmi(sentence, index, sentence.pieces[index].id, &windows.written);
            let detail = || format!("accumulated PMI of “{}” and “{}”", word.lower, form.text);
            let proposal = Proposal {
                strength: proposal.strength + if agreeing.is_some() { AGREEING_BONUS } else { 0.0 },
                ..proposal
            };
            proposals.push(
                proposal.signal(Feature::PmiGain, pmi - written_pmi).signal(Feature::TagMargin, margin).because(
                    sentence,
                    detail,
                    &[("written", written_pmi), ("replacement", pmi)],
                ),
            );
        }
        if proposals.len() > first + MOST_PROPOSED {
            proposals[first..].sort_by(|a, b| b.strength.total_cmp(&a.strength));
            proposals.truncate(first + MOST_PROPOSED);
        }
    }
}

/// The sum, over the windows that the corpus has, of how much commoner each is than its words would be by chance.
fn accumulated_pmi(sentence: &Analysis<'_>, index: usize, id: Id, windows: &Windows) -> f32 {
    let track = sentence.counts.track(Stream::Words);
    let chance = |at: usize| {
        let id = if at == index { id } else { track.ids.get(at).copied().unwrap_or(BOUNDARY) };
        f64::from(track.model.count(&[id]).max(1.0) / track.model.total)
    };
    let mut product = 1.0;
    for (end, counts) in (index..).zip(&windows.counts) {
        for (length, &count) in (2..).zip(counts).filter(|(_, count)| **count > 0.0) {
            let by_chance: f64 = (0..length).map(|back| chance(end.wrapping_sub(back))).product();
            product *= f64::from(count / track.model.total) / by_chance;
        }
    }
    product.log2() as f32
}
