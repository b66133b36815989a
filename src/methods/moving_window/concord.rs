//! The gender and number of determiners, adjectives, participles and pronouns, in a language that marks them.

use super::weigh;
use crate::analysis::Analysis;
use crate::chunks::partners;
use crate::methods::{Edit, Proposal};
use crate::options::Method;
use crate::ruleset::{Class, Form, Trait};

/// In bits, for a form that mends no clash.
const LEAST_GAIN: f32 = 0.5;

pub(crate) fn propose<'a>(sentence: &Analysis<'a>, proposals: &mut Vec<Proposal<'a>>) {
    let tagset = &sentence.rules.tagset;
    if !tagset.has_concord {
        return;
    }
    let is_modifier = |tag| {
        matches!(tagset.class(tag), Class::Determiner | Class::Adjective | Class::Pronoun | Class::Clitic)
            || tagset.has(tag, Trait::Participle)
    };
    for index in (0..sentence.len()).filter(|&index| sentence.is_plain_word(index)) {
        let (word, tag) = (&sentence.words[index], sentence.tag(index));
        // The tagger may have explained the error away, as by taking an article for a pronoun.
        let runner_up = sentence.tagged[index].runner_up.map(|(tag, _)| tag);
        let Some(own) = [Some(tag), runner_up].into_iter().flatten().find(|&tag| is_modifier(tag)) else { continue };
        let partners = partners(sentence, index);
        let clashes = |tag| partners.iter().filter(|&at| tagset.clash(tag, sentence.tag(at)) == Some(true)).count();
        let is_kin = |form: &&Form| is_modifier(form.tag) && tagset.class(form.tag) == tagset.class(own);
        for form in word.other_forms().filter(is_kin) {
            if clashes(form.tag) < clashes(own) || sentence.fit.word_gain(index..index + 1, &[form.id]) >= LEAST_GAIN {
                proposals.push(weigh(sentence, Method::Noun, Edit::new(index..index + 1, [form.piece()])).0);
            }
        }
    }
}
