//! Finds the words that a determiner, an adjective or a participle may have to agree with.

use crate::analysis::Analysis;
use crate::models::tagger::Class;
use crate::ruleset::Trait;

/// No partner is looked for farther away than this many tokens.
const REACH: usize = 8;

/// The tokens that may decide a word's gender and number. Which of them does is for the confidence model to learn.
#[derive(Default)]
pub(crate) struct Partners {
    /// The noun that it stands before, or for a noun, its determiner.
    pub own: Option<usize>,
    /// The noun that it stands after.
    pub before: Option<usize>,
    /// The verb that it is the predicate of, and that verb's subject.
    pub verb: Option<usize>,
    pub subject: Option<usize>,
}

pub(crate) fn partners(sentence: &Analysis<'_>, index: usize) -> Partners {
    let is_modifier = |at: usize| {
        matches!(sentence.class(at), Class::Adjective | Class::Adverb | Class::Number)
            || sentence.has(at, Trait::Participle)
    };
    let leftwards = || (index.saturating_sub(REACH)..index).rev();
    if sentence.class(index) == Class::Noun {
        let own =
            leftwards().find(|&at| !is_modifier(at)).filter(|&at| sentence.rules.tagset.inflects(sentence.tag(at)));
        let is_determiner = |at: &usize| matches!(sentence.class(*at), Class::Determiner | Class::Preposition);
        return Partners { own: own.filter(is_determiner), ..Partners::default() };
    }
    let is_noun = |at: &usize| sentence.class(*at) == Class::Noun;
    let mut rightwards = index + 1..sentence.len().min(index + REACH);
    let own = rightwards.find(|&at| !is_modifier(at) && sentence.class(at) != Class::Determiner).filter(is_noun);
    // In "alto y delgado", the second goes with whatever the first does.
    let joins = |at: usize| {
        (sentence.class(at) == Class::Conjunction || sentence.tokens[at].text == ",") && is_modifier(at.wrapping_sub(1))
    };
    let anchor = leftwards().find(|&at| !is_modifier(at) && !joins(at)).filter(|_| is_modifier(index));
    let verb = anchor.filter(|&at| sentence.class(at) == Class::Verb);
    let subject = verb.and_then(|verb| sentence.subjects[verb]).map(|subject| subject.head);
    Partners { own, before: anchor.filter(is_noun), verb, subject }
}

impl Partners {
    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> {
        [self.own, self.before, self.verb, self.subject].into_iter().flatten()
    }
}
