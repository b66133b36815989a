//! What each tag means. The checker knows only these classes and features, never a corpus's own tag names.

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde::de::value::Error as NameError;

use super::database::Database;
use crate::base::{Result, parse_name};
use crate::models::tagger::{Class, Tag};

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
    Masculine,
    Feminine,
    Neuter,
    First,
    Second,
    Third,
    Imperfect,
    Future,
    Conditional,
    Subjunctive,
    Imperative,
}

const NUMBER: u32 = 1 << Trait::Singular as u32 | 1 << Trait::Plural as u32;
const GENDER: u32 = 0b111 << Trait::Masculine as u32;
const PERSON: u32 = 0b111 << Trait::First as u32;

#[derive(Clone, Default)]
struct Meaning {
    description: String,
    class: Class,
    traits: u32,
}

/// The meanings of a tagger's tags.
pub struct Tagset {
    names: Vec<String>,
    meanings: Vec<Meaning>,
    by_name: FxHashMap<String, Tag>,
    /// Determiners or adjectives have a gender or a number.
    pub has_concord: bool,
}

impl Tagset {
    pub(super) fn load(database: &Database, tags: &[String]) -> Result<Self> {
        let rows = database.rows("SELECT tag, description, class, features FROM tags", [], |row| row.try_into())?;
        Self::new(tags, rows).map_err(|cause| database.invalid("tags", cause))
    }

    /// From a tagger's tags, and rows of a tag, its description, its class and its features.
    pub fn new(tags: &[String], rows: Vec<(String, String, String, String)>) -> Result<Self, String> {
        let mut by_name: FxHashMap<_, _> = tags.iter().cloned().zip(0..=Tag::MAX).collect();
        by_name.insert("END".into(), 0);
        let mut meanings = vec![Meaning::default(); 256];
        for (name, description, class, features) in rows {
            let invalid = |cause: NameError| format!("{name}: {cause}");
            let tag = *by_name.get(&name).ok_or_else(|| format!("the tagger model has no tag {name}"))?;
            let bit = |feature| parse_name::<Trait>(feature).map(|feature| 1 << feature as u32);
            let traits = features.split_whitespace().try_fold(0, |traits, feature| Ok(traits | bit(feature)?));
            meanings[usize::from(tag)] =
                Meaning { description, class: parse_name(&class).map_err(invalid)?, traits: traits.map_err(invalid)? };
        }
        let agrees = |it: &Meaning| {
            matches!(it.class, Class::Determiner | Class::Adjective) && it.traits & (NUMBER | GENDER) != 0
        };
        Ok(Self { has_concord: meanings.iter().any(agrees), names: tags.into(), meanings, by_name })
    }

    /// The tag of a name. `START` and `END` are both tag 0.
    pub fn named(&self, name: &str) -> Option<Tag> {
        self.by_name.get(name).copied()
    }

    /// The name of a tag, which is empty beyond the last.
    pub(crate) fn name(&self, tag: usize) -> &str {
        self.names.get(tag).map_or("", String::as_str)
    }

    /// The tag's broad part of speech.
    pub fn class(&self, tag: Tag) -> Class {
        self.meanings[usize::from(tag)].class
    }

    /// Whether the tag has a property.
    pub fn has(&self, tag: Tag, property: Trait) -> bool {
        self.meanings[usize::from(tag)].traits & 1 << property as u32 != 0
    }

    /// Whether the tag has a gender or a number.
    pub(crate) fn inflects(&self, tag: Tag) -> bool {
        self.traits(tag) & (NUMBER | GENDER) != 0
    }

    /// Whether two tags differ in gender, number or person, if they share any of the three.
    pub(crate) fn clash(&self, a: Tag, b: Tag) -> Option<bool> {
        let marked = [NUMBER, GENDER, PERSON].map(|kind| (self.traits(a) & kind, self.traits(b) & kind));
        marked.into_iter().filter(|&(a, b)| a != 0 && b != 0).map(|(a, b)| a & b == 0).reduce(|any, next| any || next)
    }

    /// Whether the tag has a person.
    pub fn has_person(&self, tag: Tag) -> bool {
        self.traits(tag) & PERSON != 0
    }

    /// Whether a verb has its subject's person, which is the third unless the subject has another.
    pub(crate) fn has_person_of(&self, verb: Tag, subject: Tag) -> bool {
        let wanted = if self.has_person(subject) { self.traits(subject) & PERSON } else { 1 << Trait::Third as u32 };
        !self.has_person(verb) || self.traits(verb) & wanted != 0
    }

    /// Whether two tags differ in nothing but gender, number and person.
    pub fn is_same_tense(&self, a: Tag, b: Tag) -> bool {
        (self.traits(a) ^ self.traits(b)) & !(NUMBER | GENDER | PERSON) == 0
    }

    fn traits(&self, tag: Tag) -> u32 {
        self.meanings[usize::from(tag)].traits
    }

    pub(crate) fn description(&self, tag: Tag) -> &str {
        &self.meanings[usize::from(tag)].description
    }
}
