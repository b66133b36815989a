//! The classes that tags fall into.

use serde::Deserialize;

/// A broad part of speech.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[allow(missing_docs)]
pub enum Class {
    Noun,
    Name,
    Pronoun,
    Relative,
    Verb,
    Modal,
    Adjective,
    Adverb,
    Determiner,
    Possessive,
    Number,
    Preposition,
    Infinitive,
    Particle,
    Conjunction,
    Mark,
    Clitic,
    #[default]
    Other,
}
