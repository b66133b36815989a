//! The notation that says which rule an edit falls under: `relation: written => meant`.

use serde::Deserialize;

use super::{Class, Tagset, Trait, parse_name};
use crate::tagger::Tag;

/// How the words of an edit are related to those that they replace.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Relation {
    /// Another form of the same lemma.
    Inflection,
    /// The same words in another order.
    Order,
    /// A doubled word, removed.
    Repeat,
    /// Something is wrong, but no repair is known.
    Unknown,
    /// None of the others.
    Other,
}

/// Any of some words, tags and classes. With none of them, anything.
#[derive(Default)]
pub(crate) struct Slot {
    words: Vec<String>,
    tags: Vec<Tag>,
    classes: Vec<(Class, Vec<Trait>)>,
}

impl Slot {
    fn parse(text: &str, tagset: &Tagset) -> Result<Self, String> {
        let mut slot = Self::default();
        for choice in text.split('|').filter(|&choice| choice != "*") {
            if let Some(name) = choice.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
                slot.tags.push(tagset.named(name).ok_or_else(|| format!("the corpus has no tag {name}"))?);
            } else if let Some(name) = choice.strip_prefix('$').filter(|name| !name.is_empty()) {
                let mut names = name.split('+');
                let class = parse_name(names.next().unwrap_or_default()).map_err(|cause| cause.to_string())?;
                let traits = names.map(parse_name).collect::<Result<_, _>>().map_err(|cause| cause.to_string())?;
                slot.classes.push((class, traits));
            } else {
                slot.words.push(choice.to_lowercase());
            }
        }
        Ok(slot)
    }

    pub(crate) fn matches(&self, word: &str, tag: Tag, tagset: &Tagset) -> bool {
        self.words.is_empty() && self.tags.is_empty() && self.classes.is_empty()
            || self.tags.contains(&tag)
            || self
                .classes
                .iter()
                .any(|(class, traits)| *class == tagset.class(tag) && traits.iter().all(|&it| tagset.has(tag, it)))
            || self.words.iter().any(|listed| listed.eq_ignore_ascii_case(word))
    }
}

pub(crate) struct Pattern {
    /// An index into the ruleset's rules.
    pub rule: usize,
    pub relation: Option<Relation>,
    /// What is removed and what is added. Without them, any edit matches.
    pub sides: Option<[Vec<Slot>; 2]>,
}

impl Pattern {
    pub(super) fn parse(rule: usize, text: &str, tagset: &Tagset) -> Result<Self, String> {
        let (relation, edit) =
            text.split_once(':').filter(|(name, _)| !name.contains([' ', '|', '<'])).unwrap_or(("", text));
        let relation =
            (!relation.is_empty()).then(|| parse_name(relation)).transpose().map_err(|cause| cause.to_string())?;
        let side =
            |slots: &str| slots.split_whitespace().map(|slot| Slot::parse(slot, tagset)).collect::<Result<_, _>>();
        let sides = match edit.split_once("=>") {
            Some((written, meant)) => Some([side(written)?, side(meant)?]),
            None if edit.trim().is_empty() => None,
            None => return Err("it has no “=>”".into()),
        };
        Ok(Self { rule, relation, sides })
    }
}
