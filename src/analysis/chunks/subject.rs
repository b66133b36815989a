//! Finds the word that a verb must agree with.

use super::Phrase;
use crate::analysis::Analysis;
use crate::models::tagger::{Class, Tag};
use crate::ruleset::{Role, Trait};
use crate::text::TokenKind;

/// No subject is looked for farther away than this many tokens.
const REACH: usize = 25;

/// How a subject was reached. The confidence model learns how far to trust each way.
///
/// Fitted models store these numbers, so a new variant takes a new one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Link {
    Adjacent = 0,
    AcrossPhrases = 1,
    AcrossCommas = 2,
    AcrossClause = 3,
    /// The verb is in a relative clause, and this is the noun before it.
    Antecedent = 4,
    /// The same, where an earlier noun could be meant as well.
    LikelyAntecedent = 5,
    Coordinated = 6,
    /// A clause such as “eating apples”.
    Clause = 7,
    Existential = 8,
    Question = 9,
    /// The subject of an earlier verb that this one is joined to.
    Shared = 10,
    /// The noun before the verb, though it also looks like an object.
    Object = 11,
    /// Two phrases joined after the verb of a question. Only the nearer is in the windows, so the counts mislead.
    CoordinatedQuestion = 12,
    /// The noun before the verb, which may instead be joined to an earlier one.
    AfterConjunction = 13,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Number {
    Singular,
    Plural,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Subject {
    pub head: usize,
    pub link: Link,
    pub number: Option<Number>,
}

/// The number of a noun, a pronoun or a finite verb.
pub(crate) fn number_of(sentence: &Analysis<'_>, word: &str, tag: Tag) -> Option<Number> {
    let (tagset, roles) = (&sentence.rules.tagset, sentence.rules.roles.of(word));
    let by_role = [(Role::Singular, Number::Singular), (Role::Plural, Number::Plural)]
        .into_iter()
        .find(|(role, _)| roles.has(*role));
    let by_tag = [(Trait::Singular, Number::Singular), (Trait::Plural, Number::Plural)]
        .into_iter()
        .find(|(it, _)| tagset.has(tag, *it));
    by_role.map(|(_, number)| number).or(by_tag.map(|(_, number)| number))
}

/// The number that a phrase's determiner or quantifier asks of its head.
pub(crate) fn determiner_number(sentence: &Analysis<'_>, phrase: Phrase) -> Option<Number> {
    // The last one decides, as in "a few books".
    (phrase.start..phrase.head).rev().find_map(|index| match sentence.class(index) {
        Class::Possessive | Class::Number
            if !sentence.has_role(index, Role::Singular) && !sentence.has_role(index, Role::Plural) =>
        {
            Some(None)
        }
        Class::Noun | Class::Name => None,
        _ => number_of(sentence, &sentence.words[index].lower, sentence.tag(index)).map(Some),
    })?
}

/// The subject that the token would have as a finite verb.
pub(crate) fn subject_of(sentence: &Analysis<'_>, verb: usize) -> Option<Subject> {
    Search { sentence, limit: verb.saturating_sub(REACH) }.subject(verb)
}

struct Search<'s, 'a> {
    sentence: &'s Analysis<'a>,
    limit: usize,
}

impl Search<'_, '_> {
    fn subject(&self, verb: usize) -> Option<Subject> {
        let sentence = self.sentence;
        let Some(before) = self.word_before(verb) else { return self.after(verb, Link::Question) };
        if sentence.has(before, Trait::Existential) {
            return self.after(verb, Link::Existential);
        }
        let asks = sentence.has_role(verb, Role::Auxiliary)
            && sentence.tokens.last().is_some_and(|last| last.text.contains('?'));
        if asks
            && !(self.limit..verb).any(|index| sentence.has(index, Trait::Finite))
            && let Some(subject) = self.after(verb, Link::Question)
        {
            return Some(subject);
        }
        if sentence.tokens[before].kind == TokenKind::Mark && sentence.class(before) != Class::Mark {
            return None;
        }
        match sentence.class(before) {
            Class::Relative => {
                let noun =
                    self.phrase_ending(self.word_before(before - usize::from(self.is_comma(before.wrapping_sub(1))))?)?;
                let is_sure = self.governor(noun).is_none() && !self.is_comma(before - 1);
                Some(self.found(noun.head, if is_sure { Link::Antecedent } else { Link::LikelyAntecedent }))
            }
            Class::Conjunction => {
                let earlier = (self.limit..before).rfind(|&index| sentence.has(index, Trait::Finite))?;
                self.subject(earlier).map(|subject| Subject { link: Link::Shared, ..subject })
            }
            _ if self.is_comma(before) => {
                let opening = (self.limit..before).rfind(|&index| self.is_comma(index))?;
                self.ending_at(opening.checked_sub(1)?).map(|subject| Subject { link: Link::AcrossCommas, ..subject })
            }
            _ => self.ending_at(before).or_else(|| self.before_clause(before + 1)),
        }
    }

    /// The subject whose last word this is.
    fn ending_at(&self, end: usize) -> Option<Subject> {
        let sentence = self.sentence;
        let mut phrase = self.phrase_ending(end)?;
        let mut link = Link::Adjacent;
        while let Some(governor) = self.governor(phrase) {
            let Some(earlier) = self.word_before(governor).and_then(|index| self.phrase_ending(index)) else {
                // The phrase hangs on a verb, or opens the sentence: "in the city people live".
                return self.before_clause(governor).or(Some(self.found(phrase.head, Link::Object)));
            };
            (phrase, link) = (earlier, Link::AcrossPhrases);
        }
        let Some(before) = self.word_before(phrase.start) else { return Some(self.found(phrase.head, link)) };
        // "Will the plate have": the subject has had its finite verb.
        if sentence.class(before) == Class::Modal || sentence.has_role(before, Role::Auxiliary) && before == 0 {
            return None;
        }
        if sentence.class(before) == Class::Conjunction
            && let Some(last) = self.word_before(before)
        {
            let is_list = self.is_comma(last);
            let first = self.ending_at(last.wrapping_sub(is_list.into()));
            // After a comma, or after an object, the conjunction more often joins two clauses.
            let has_verb = (self.limit..before).any(|index| sentence.has(index, Trait::Finite));
            let is_joined = first.is_some_and(|first| {
                !has_verb || !is_list && matches!(first.link, Link::Adjacent | Link::AcrossPhrases | Link::Coordinated)
            });
            if is_joined && sentence.has_role(before, Role::Adding) {
                return Some(Subject { head: phrase.head, link: Link::Coordinated, number: Some(Number::Plural) });
            } else if first.is_some() && sentence.class(phrase.head) != Class::Pronoun {
                link = Link::AfterConjunction;
            }
        }
        if sentence.class(before) == Class::Verb {
            let is_pronoun = sentence.class(phrase.head) == Class::Pronoun;
            return self
                .before_clause(before + 1)
                .filter(|_| !is_pronoun)
                .or(Some(self.found(phrase.head, Link::Object)));
        }
        Some(self.found(phrase.head, link))
    }

    /// The subject of which a verb group that ends before `end` is a part: "people who smoke", "eating".
    fn before_clause(&self, end: usize) -> Option<Subject> {
        let sentence = self.sentence;
        let last = (self.limit..end)
            .rfind(|&index| !matches!(sentence.class(index), Class::Adverb | Class::Adjective | Class::Particle))?;
        let in_group = |index: &usize| {
            matches!(sentence.class(*index), Class::Verb | Class::Modal | Class::Adverb | Class::Infinitive)
        };
        let first =
            (self.limit..=last).rev().take_while(in_group).last().filter(|_| sentence.class(last) == Class::Verb)?;
        let is_finite = (first..=last).any(|index| sentence.has(index, Trait::Finite));
        let before = first.checked_sub(1);
        let noun = match before {
            Some(relative) if sentence.class(relative) == Class::Relative => relative.checked_sub(1)?,
            Some(noun) if !is_finite && self.phrase_ending(noun).is_some() => noun,
            Some(inner) if is_finite => {
                // "the books that she reads": a second noun phrase straight before the clause's own subject.
                let start = self.phrase_ending(inner)?.start.checked_sub(1)?;
                let is_marked = sentence.class(start) == Class::Relative;
                start.checked_sub(is_marked.into()).filter(|&noun| sentence.class(noun) == Class::Noun)?
            }
            _ if sentence.has(first, Trait::Gerund) && before.is_none_or(|index| !self.is_preposition(index)) => {
                return Some(Subject { head: first, link: Link::Clause, number: Some(Number::Singular) });
            }
            _ => return None,
        };
        self.ending_at(noun)
            .filter(|subject| subject.link != Link::Object)
            .map(|subject| Subject { link: Link::AcrossClause, ..subject })
    }

    /// The subject that follows its verb.
    fn after(&self, verb: usize, link: Link) -> Option<Subject> {
        let sentence = self.sentence;
        let skips =
            |index: &usize| sentence.class(*index) == Class::Adverb || sentence.has_role(*index, Role::Auxiliary);
        let phrase = sentence
            .chunks
            .at((verb + 1..sentence.len()).find(|index| sentence.chunks.at(*index).is_some() || !skips(index))?)?;
        if link == Link::Question && sentence.has_role(phrase.head + 1, Role::Adding) {
            return Some(Subject { head: phrase.head, link: Link::CoordinatedQuestion, number: Some(Number::Plural) });
        }
        (link == Link::Existential || sentence.has_role(verb, Role::Auxiliary)).then(|| self.found(phrase.head, link))
    }

    fn found(&self, head: usize, link: Link) -> Subject {
        Subject {
            head,
            link,
            number: number_of(self.sentence, &self.sentence.words[head].lower, self.sentence.tag(head)),
        }
    }

    /// The nearest token on the left that is not an adverb, a clitic or a quote, passing over what is in brackets.
    fn word_before(&self, index: usize) -> Option<usize> {
        let tokens = self.sentence.tokens;
        let found = (self.limit..index).rfind(|&index| {
            !matches!(self.sentence.class(index), Class::Adverb | Class::Clitic) && tokens[index].text != "\""
        })?;
        match &*tokens[found].text {
            ")" => self.word_before((self.limit..found).rfind(|&index| tokens[index].text == "(")?),
            _ => Some(found),
        }
    }

    /// The phrase that ends here. The tagger may have taken the verb for a noun, and so for part of the phrase.
    fn phrase_ending(&self, index: usize) -> Option<Phrase> {
        let sentence = self.sentence;
        // An adjective that agrees may follow its noun.
        if sentence.class(index) == Class::Adjective && sentence.rules.tagset.inflects(sentence.tag(index)) {
            return self.phrase_ending(self.word_before(index)?);
        }
        let phrase = self.sentence.chunks.at(index)?;
        let is_head = phrase.head == index || matches!(self.sentence.class(index), Class::Noun | Class::Name);
        is_head.then_some(Phrase { head: index, ..phrase })
    }

    /// The preposition that a phrase is the object of.
    fn governor(&self, phrase: Phrase) -> Option<usize> {
        self.word_before(phrase.start).filter(|&index| self.is_preposition(index))
    }

    fn is_preposition(&self, index: usize) -> bool {
        self.sentence.class(index) == Class::Preposition && !self.sentence.has_role(index, Role::Subordinator)
    }

    fn is_comma(&self, index: usize) -> bool {
        self.sentence.tokens.get(index).is_some_and(|token| token.text == ",")
    }
}
