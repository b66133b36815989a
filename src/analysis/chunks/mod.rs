//! A shallow parse over tags: base noun phrases, their heads, and each verb's subject.

mod concord;
mod subject;

pub(crate) use concord::partners;
pub(crate) use subject::{Link, Number, Subject, determiner_number, number_of, subject_of};

use crate::models::tagger::{Class, Tag};
use crate::ruleset::{Tagset, Trait};

/// A noun phrase that holds no other. It ends at its head.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Phrase {
    /// Its first token.
    pub start: usize,
    /// Its first token after any determiners and possessors.
    pub body: usize,
    /// Its last token.
    pub head: usize,
}

/// The noun phrases of a sentence.
pub struct Chunks {
    /// In order.
    pub phrases: Vec<Phrase>,
    /// For each token, its phrase's index.
    owners: Vec<Option<u16>>,
}

impl Chunks {
    /// Finds the phrases.
    pub fn new(tags: &[Tag], tagset: &Tagset) -> Self {
        let (mut phrases, mut owners, mut start) = (Vec::new(), vec![None; tags.len()], 0);
        while start < tags.len() {
            match phrase_at(start, tags, tagset) {
                Some(phrase) => {
                    owners[start..=phrase.head].fill(Some(phrases.len() as u16));
                    phrases.push(phrase);
                    start = phrase.head + 1;
                }
                None => start += 1,
            }
        }
        Self { phrases, owners }
    }

    /// The phrase that a token is in.
    pub fn at(&self, index: usize) -> Option<Phrase> {
        self.owners.get(index).copied().flatten().map(|owner| self.phrases[usize::from(owner)])
    }

    /// For each token, whether it is in the stream of heads: no adverb is, and no modifier but a stop word or a number.
    pub fn heads(&self, tags: &[Tag], tagset: &Tagset, is_stop_word: impl Fn(usize) -> bool) -> Vec<bool> {
        let is_head = |(index, &tag): (usize, &Tag)| match tagset.class(tag) {
            Class::Adverb | Class::Clitic => false,
            Class::Number => true,
            _ => {
                is_stop_word(index) || self.at(index).is_none_or(|phrase| !(phrase.body..phrase.head).contains(&index))
            }
        };
        tags.iter().enumerate().map(is_head).collect()
    }
}

fn phrase_at(start: usize, tags: &[Tag], tagset: &Tagset) -> Option<Phrase> {
    let class = |index: usize| tags.get(index).map_or(Class::Other, |&tag| tagset.class(tag));
    if class(start) == Class::Pronoun {
        return Some(Phrase { start, body: start, head: start });
    }
    let is_nominal = |index: usize| matches!(class(index), Class::Noun | Class::Name);
    // An adjective may come after a verb, a preposition or a determiner and still begin the phrase. A participle
    // may only where no verb could take it.
    let takes_participle = matches!(class(start.wrapping_sub(1)), Class::Preposition);
    let (mut body, mut head, mut found) = (start, None, None);
    for (index, &tag) in tags.iter().enumerate().skip(start) {
        let (is_open, is_inside) = (head.is_none(), index > start);
        match class(index) {
            Class::Determiner if index == body => body += 1,
            // Where modifiers agree, nouns do not modify each other.
            Class::Noun if tagset.has_concord && !is_open => break,
            Class::Noun | Class::Name => {
                // A plural rarely modifies a name, so a name after one begins a new phrase.
                head = Some(index);
                found = Some(Phrase { start, body, head: index });
                if tagset.has(tag, Trait::Plural) && class(index + 1) == Class::Name && class(index) == Class::Noun {
                    break;
                }
            }
            Class::Possessive if !is_open => (body, head) = (index + 1, None),
            Class::Number | Class::Adjective if is_open => {}
            Class::Adverb if is_open && class(index + 1) == Class::Adjective => {}
            Class::Adverb if is_open && is_inside && class(index + 1) == Class::Verb => {}
            Class::Verb if is_open && is_nominal(index + 1) | (class(index + 1) == Class::Adjective) => {
                let is_participle = tagset.has(tag, Trait::Participle);
                if !(is_inside && (is_participle || tagset.has(tag, Trait::Gerund))
                    || takes_participle && is_participle)
                {
                    break;
                }
            }
            Class::Conjunction | Class::Mark
                if is_open
                    && is_inside
                    && class(index - 1) == Class::Adjective
                    && class(index + 1) == Class::Adjective => {}
            _ => break,
        }
    }
    // A determiner or a number with no noun stands for one.
    let alone =
        matches!(class(start), Class::Determiner | Class::Number).then_some(Phrase { start, body: start, head: start });
    found.or(alone)
}
