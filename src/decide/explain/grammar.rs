//! Finds the words that call for an edit. A word is named only if the edit makes the sentence agree with it.

use std::ops::Range;

use crate::analysis::Analysis;
use crate::analysis::chunks::{Link, Number, Subject, number_of, partners};
use crate::edit::{Edit, Piece};
use crate::models::ngrams::{Stream, UNKNOWN};
use crate::models::tagger::Class;
use crate::ruleset::{Role, Trait};

/// In tokens.
const LONGEST_MODIFIERS: usize = 4;
const LONGEST_OPENING: usize = 7;
const FARTHEST_VERB: usize = 15;
/// A noun is uncounted if at most this share of its uses are plural.
const MOST_PLURALS: f32 = 0.03;

/// Each method gives the index of a token.
pub(super) struct Grammar<'s, 'a> {
    pub sentence: &'s Analysis<'a>,
    pub edit: &'s Edit<'s>,
}

impl Grammar<'_, '_> {
    /// The one word that the edit writes in the place of one.
    fn swapped(&self) -> Option<Piece<'_>> {
        match self.edit.words() {
            [meant] if self.edit.range.len() == 1 => Some(*meant),
            _ => None,
        }
    }

    fn meant_number(&self) -> Option<Number> {
        self.swapped().and_then(|meant| number_of(self.sentence, &meant.text.to_lowercase(), meant.tag))
    }

    fn agreeing_subject(&self, links: &[Link]) -> Option<Subject> {
        let (sentence, at, meant) = (self.sentence, self.edit.range.start, self.swapped()?);
        let subject = sentence.subjects[at].filter(|subject| links.contains(&subject.link))?;
        let tagset = &sentence.rules.tagset;
        // A pronoun beside its verb leaves no doubt, though its person may count and not its number.
        let is_plain = sentence.class(subject.head) == Class::Pronoun
            && subject.head.abs_diff(at) <= 2
            && subject.link != Link::Coordinated
            && !tagset.has_concord;
        let agrees = subject.number.is_some()
            && subject.number == self.meant_number()
            && tagset.has_person_of(meant.tag, sentence.tag(subject.head));
        (is_plain || agrees).then_some(subject)
    }

    pub(super) fn subject(&self) -> Option<usize> {
        use Link::*;
        let links = [
            Adjacent,
            AcrossPhrases,
            AcrossCommas,
            AcrossClause,
            Existential,
            Question,
            Shared,
            Object,
            AfterConjunction,
        ];
        Some(self.agreeing_subject(&links)?.head)
    }

    pub(super) fn clause_subject(&self) -> Option<usize> {
        Some(self.agreeing_subject(&[Link::Clause])?.head)
    }

    pub(super) fn antecedent(&self) -> Option<usize> {
        Some(self.agreeing_subject(&[Link::Antecedent, Link::LikelyAntecedent])?.head)
    }

    /// Two noun phrases, with the conjunction between them.
    pub(super) fn joined_subject(&self) -> Option<Range<usize>> {
        let subject = self.agreeing_subject(&[Link::Coordinated, Link::CoordinatedQuestion])?;
        let (chunks, own) = (&self.sentence.chunks, self.sentence.chunks.at(subject.head)?);
        match subject.link {
            Link::Coordinated => Some(chunks.at(own.start.checked_sub(2)?)?.start..subject.head + 1),
            _ => Some(own.start..chunks.at(own.head + 2)?.head + 1),
        }
    }

    /// The verb whose subject is the word.
    pub(super) fn verb(&self) -> Option<usize> {
        let (sentence, number) = (self.sentence, self.meant_number()?);
        let agrees =
            |&verb: &usize| number_of(sentence, &sentence.words[verb].lower, sentence.tag(verb)) == Some(number);
        sentence.verb_of(self.edit.range.start).filter(agrees)
    }

    pub(super) fn word_before(&self, index: usize) -> Option<usize> {
        (0..index).rfind(|&at| !matches!(self.sentence.class(at), Class::Adverb | Class::Clitic))
    }

    /// The word that a verb takes its form from, which in a question stands before the subject.
    pub(super) fn governor(&self) -> Option<usize> {
        let sentence = self.sentence;
        let asks = |&at: &usize| {
            let opens =
                self.word_before(at).is_none_or(|it| matches!(sentence.class(it), Class::Other | Class::Relative));
            sentence.has_role(at, Role::Auxiliary) && (opens || sentence.tokens[sentence.len() - 1].text == "?")
        };
        self.object_governor().filter(asks).or(self.word_before(self.edit.range.start))
    }

    /// The verb before the noun phrase that is before the edit.
    pub(super) fn object_governor(&self) -> Option<usize> {
        let phrase = self.sentence.chunks.at(self.word_before(self.edit.range.start)?)?;
        self.word_before(phrase.start).filter(|&at| matches!(self.sentence.class(at), Class::Verb | Class::Modal))
    }

    /// The last verb before a conjunction, if it has the form that the edit gives the verb after it.
    pub(super) fn parallel(&self) -> Option<usize> {
        let (sentence, meant) = (self.sentence, self.swapped()?);
        let joint = self.word_before(self.edit.range.start).filter(|&at| sentence.class(at) == Class::Conjunction)?;
        let mut earlier = joint.saturating_sub(FARTHEST_VERB)..joint;
        earlier.rfind(|&at| sentence.class(at) == Class::Verb).filter(|&at| sentence.tag(at) == meant.tag)
    }

    /// The nearest other finite verb, if it has the tense that the edit gives.
    pub(super) fn other_verb(&self) -> Option<usize> {
        let (sentence, own, meant) = (self.sentence, self.edit.range.start, self.swapped()?);
        let is_finite = |&at: &usize| at != own && sentence.class(at) == Class::Verb && sentence.has(at, Trait::Finite);
        let nearest = (0..sentence.len()).filter(is_finite).min_by_key(|&at| (at > own, at.abs_diff(own)))?;
        sentence.rules.tagset.is_same_tense(sentence.tag(nearest), meant.tag).then_some(nearest)
    }

    /// The noun that the edit's word goes with, or would go with.
    pub(super) fn noun(&self) -> Option<usize> {
        let (sentence, range) = (self.sentence, &self.edit.range);
        if let Some(meant) = self
            .swapped()
            .filter(|meant| sentence.rules.tagset.has_concord && sentence.rules.tagset.inflects(meant.tag))
        {
            let found = partners(sentence, range.start);
            let partner = found.own.or(found.before).or(found.subject);
            return partner.filter(|&at| sentence.rules.tagset.clash(meant.tag, sentence.tag(at)) == Some(false));
        }
        let head = sentence.chunks.at(range.end)?.head;
        matches!(sentence.class(head), Class::Noun | Class::Name).then_some(head)
    }

    /// The last determiner or possessive of the phrase that the word is in.
    pub(super) fn determiner(&self) -> Option<usize> {
        let phrase = self.sentence.chunks.at(self.edit.range.start)?;
        (phrase.start..phrase.body.min(self.edit.range.start)).next_back()
    }

    /// The nearest word before the edit that is more than a description of a noun.
    pub(super) fn modifier(&self) -> Option<usize> {
        let (sentence, start) = (self.sentence, self.edit.range.start);
        let describes = |at: usize| {
            matches!(sentence.class(at), Class::Adjective | Class::Adverb | Class::Noun)
                && ![Role::Singular, Role::Plural].iter().any(|&role| sentence.has_role(at, role))
                && !sentence.has(at, Trait::Plural)
        };
        (start.saturating_sub(LONGEST_MODIFIERS)..start).rfind(|&at| !describes(at))
    }

    /// The preposition before the phrase that the word is in.
    pub(super) fn preposition(&self) -> Option<usize> {
        let start = self.sentence.chunks.at(self.edit.range.start).map_or(self.edit.range.start, |phrase| phrase.start);
        start.checked_sub(1).filter(|&at| self.sentence.class(at) == Class::Preposition)
    }

    /// All the words before the edit, if no mark is among them and a clause follows.
    pub(super) fn opening(&self, is_clause: bool) -> Option<Range<usize>> {
        let (sentence, words) = (self.sentence, 0..self.edit.range.start);
        let has_verb = words.clone().any(|at| sentence.has(at, Trait::Finite));
        let is_whole = !words.clone().any(|at| sentence.class(at) == Class::Mark)
            && !matches!(sentence.class(words.end), Class::Conjunction | Class::Relative)
            && (words.end + 1..sentence.len()).any(|at| sentence.has(at, Trait::Finite));
        (is_whole && has_verb == is_clause && (is_clause || words.len() <= LONGEST_OPENING)).then_some(words)
    }

    /// The subject of a clause that starts just after the edit, where another clause stands before it.
    pub(super) fn next_subject(&self) -> Option<usize> {
        let (sentence, range) = (self.sentence, &self.edit.range);
        let verb = (range.end..sentence.len()).find(|&at| sentence.has(at, Trait::Finite))?;
        let start = sentence.chunks.at(sentence.subjects[verb]?.head).map(|phrase| phrase.start);
        let is_there = sentence.has(verb.wrapping_sub(1), Trait::Existential);
        let start = if is_there { verb - 1 } else { start? };
        let follows_clause = (0..range.start).any(|at| sentence.has(at, Trait::Finite));
        (follows_clause && (range.end..=range.end + 1).contains(&start)).then_some(start)
    }

    /// Whether the corpus hardly has the plural that the edit takes away.
    pub(super) fn is_uncounted(&self) -> bool {
        let count = |id| self.sentence.counts.track(Stream::Words).model.count(&[id]);
        let is_rare = |meant: Piece<'_>| {
            let written = &self.sentence.words[self.edit.range.start];
            written.id == UNKNOWN || count(written.id) <= MOST_PLURALS * count(meant.id)
        };
        self.meant_number() == Some(Number::Singular) && self.swapped().is_some_and(is_rare)
    }
}
