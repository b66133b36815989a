//! What each tag means. The checker knows only these classes and features, never a corpus's own tag names.

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde::de::value::{Error as NameError, StrDeserializer};

use super::database::Database;
use crate::error::Result;
use crate::tagger::{Tag, Tagger};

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
    #[default]
    Other,
}

/// A grammatical property of a tag.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[allow(missing_docs)]
pub enum Trait {
    Singular,
    Plural,
    Base,
    Finite,
    Past,
    Participle,
    Gerund,
    Comparative,
    Existential,
}

/// Reads a class, a feature or another name that the database spells in kebab case.
pub fn parse_name<'a, T: Deserialize<'a>>(name: &'a str) -> Result<T, NameError> {
    T::deserialize(StrDeserializer::new(name))
}

#[derive(Clone, Default)]
struct Meaning {
    description: String,
    class: Class,
    traits: u16,
}

/// The meanings of a tagger's tags.
pub struct Tagset {
    meanings: Vec<Meaning>,
    by_name: FxHashMap<String, Tag>,
}

impl Tagset {
    pub(super) fn load(database: &Database, tagger: &Tagger) -> Result<Self> {
        let rows = database.rows("SELECT tag, description, class, features FROM tags", [], |row| row.try_into())?;
        Self::new(tagger.tags(), rows).map_err(|cause| database.invalid("tags", cause))
    }

    /// From a tagger's tags, and rows of a tag, its description, its class and its features.
    pub fn new(tags: &[String], rows: Vec<(String, String, String, String)>) -> Result<Self, String> {
        let mut by_name: FxHashMap<_, _> = tags.iter().cloned().zip(0..=Tag::MAX).collect();
        by_name.insert("END".into(), 0);
        let mut meanings = vec![Meaning::default(); 256];
        for (name, description, class, features) in rows {
            let invalid = |cause: NameError| format!("{name}: {cause}");
            let tag = *by_name.get(&name).ok_or_else(|| format!("the tagger model has no tag {name}"))?;
            let bit = |feature| parse_name::<Trait>(feature).map(|feature| 1 << feature as u16);
            let traits = features.split_whitespace().try_fold(0, |traits, feature| Ok(traits | bit(feature)?));
            meanings[usize::from(tag)] =
                Meaning { description, class: parse_name(&class).map_err(invalid)?, traits: traits.map_err(invalid)? };
        }
        Ok(Self { meanings, by_name })
    }

    /// The tag of a name. `START` and `END` are both tag 0.
    pub fn named(&self, name: &str) -> Option<Tag> {
        self.by_name.get(name).copied()
    }

    /// The tag's broad part of speech.
    pub fn class(&self, tag: Tag) -> Class {
        self.meanings[usize::from(tag)].class
    }

    /// Whether the tag has a property.
    pub fn has(&self, tag: Tag, property: Trait) -> bool {
        self.meanings[usize::from(tag)].traits & 1 << property as u16 != 0
    }

    pub(crate) fn description(&self, tag: Tag) -> &str {
        &self.meanings[usize::from(tag)].description
    }
}
