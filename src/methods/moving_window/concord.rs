//! The gender and number of determiners, adjectives, participles and pronouns, in a language that marks them.

use super::weigh;
use crate::analysis::Analysis;
use crate::analysis::chunks::partners;
use crate::base::Method;
use crate::edit::Edit;
use crate::methods::Proposal;
use crate::models::tagger::{Class, Tag};
use crate::ruleset::{Form, Trait};

/// In bits, for a form that mends no clash.
const LEAST_GAIN: f32 = 0.5;
/// In bits, for a language with no confidence model. A small lexicon may lack a noun's other number, but a noun keeps
/// its gender.
const WRONG_GENDER: f32 = 11.0;
const WRONG_NUMBER: f32 = 7.5;
/// The counts' gain only ranks the forms that mend such a clash, so it adds less than this.
const MOST_FROM_COUNTS: f32 = 1.0;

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
            // Asked of the lexicon, since the tagger may have given the noun the gender of its article.
            let mended = partners.own.and_then(|noun| mended_clash(sentence, index, noun, form.tag));
            if mended.is_some()
                || clashes(form.tag) < clashes(own)
                || sentence.gains(index..index + 1, Some(form.piece()), LEAST_GAIN)
            {
                let (mut proposal, _) = weigh(sentence, Method::Noun, Edit::new(index..index + 1, [form.piece()]));
                if let Some(bits) = mended {
                    proposal.strength =
                        proposal.strength.max(bits + MOST_FROM_COUNTS * (proposal.strength / 8.0).tanh());
                }
                proposals.push(proposal);
            }
        }
    }
}

/// The strength of a determiner's change to `meant`, if the lexicon has no reading in which it agrees with its noun.
fn mended_clash(sentence: &Analysis<'_>, determiner: usize, noun: usize, meant: Tag) -> Option<f32> {
    let tagset = &sentence.rules.tagset;
    let readings = |at: usize, class| {
        sentence.words[at].readings().map(|form| form.tag).filter(move |&tag| tagset.class(tag) == class)
    };
    let pairs = || {
        readings(determiner, Class::Determiner)
            .flat_map(|own| readings(noun, Class::Noun).map(move |noun| (own, noun)))
            .filter(|&(own, _)| tagset.inflects(own))
    };
    let shares = |traits: &[Trait], a, b| traits.iter().any(|&it| tagset.has(a, it) && tagset.has(b, it));
    let genders = [Trait::Masculine, Trait::Feminine, Trait::Neuter];
    let mends = sentence.class(determiner) == Class::Determiner
        && (determiner + 1..noun).all(|at| sentence.class(at) != Class::Determiner)
        && pairs().next().is_some()
        && pairs().all(|(own, noun)| tagset.clash(own, noun) == Some(true))
        && readings(noun, Class::Noun).any(|noun| tagset.clash(meant, noun) == Some(false));
    let differ_in_gender =
        |(own, noun)| genders.iter().any(|&gender| tagset.has(own, gender)) && !shares(&genders, own, noun);
    mends.then(|| if pairs().all(differ_in_gender) { WRONG_GENDER } else { WRONG_NUMBER })
}
