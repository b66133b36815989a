//! Noun number.

use super::weigh;
use crate::analysis::Analysis;
use crate::analysis::chunks::{number_of, partners};
use crate::base::Method;
use crate::edit::{Edit, Feature};
use crate::methods::Proposal;
use crate::models::tagger::Class;

/// In bits. The words that decide a noun's number are often out of the windows' reach, so this is generous.
const LEAST_GAIN: f32 = -2.0;

pub(crate) fn propose<'a>(sentence: &Analysis<'a>, proposals: &mut Vec<Proposal<'a>>) {
    let tagset = &sentence.rules.tagset;
    for index in (0..sentence.len()).filter(|&index| sentence.is_plain_word(index)) {
        let Some(margin) = sentence.margin_as(index, Class::Noun) else { continue };
        let verb = sentence.verb_of(index);
        let determiner = tagset.has_concord.then(|| partners(sentence, index).own).flatten();
        for form in sentence.words[index].other_forms().filter(|form| tagset.class(form.tag) == Class::Noun) {
            let edit = Edit::new(index..index + 1, [form.piece()]);
            let verb_number =
                verb.and_then(|verb| number_of(sentence, &sentence.words[verb].lower, sentence.tag(verb)));
            let mends_agreement = verb_number.is_some() && verb_number == number_of(sentence, &form.text, form.tag);
            let clashes = |tag| determiner.is_some_and(|at| tagset.clash(tag, sentence.tag(at)) == Some(true));
            if mends_agreement
                || clashes(sentence.tag(index)) && !clashes(form.tag)
                || sentence.disagrees_with_determiner(index)
                || sentence.gains(index..index + 1, Some(form.piece()), LEAST_GAIN + margin * 1.4)
            {
                proposals.push(weigh(sentence, Method::Noun, edit).0.signal(Feature::TagMargin, margin));
            }
        }
    }
}
