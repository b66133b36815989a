//! The kinds of edit.

use serde::Deserialize;

/// How the words of an edit are related to those that they replace.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Relation {
    /// Another form of the same lemma.
    Inflection,
    /// Only in patterns: an inflection that changes nothing but gender, number or person.
    Agreement,
    /// The same words in another order.
    Order,
    /// A doubled word, removed.
    Repeat,
    /// Another part of speech from the same root.
    Derivation,
    /// The word is in no main word list.
    Spelling,
    /// The same, because an irregular word was given a regular ending.
    Regularized,
    /// The spelling of another variant of the language.
    Variant,
    /// Two words written as one.
    Join,
    /// The form that the next sound calls for.
    Sound,
    /// The same letters, with other accents.
    Accent,
    /// The same letters, with or without a capital.
    Case,
    /// The same mark, with other spaces.
    Spacing,
    /// A preposition and a verb's form, changed together.
    Serial,
    /// The same letters, with an apostrophe added, dropped or moved.
    Apostrophe,
    /// The same letters, with a hyphen added or dropped.
    Hyphen,
    /// Several words of a fixed phrase.
    Phrase,
    /// Something is wrong, but no repair is known.
    Unknown,
    /// None of the others.
    Other,
}
