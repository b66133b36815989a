//! The notation that says which rule an edit falls under: `relation: written => meant`.

use super::database::Database;
use super::{Tagset, Trait};
use crate::base::parse_name;
use crate::edit::Relation;
use crate::models::tagger::{Class, Tag};

/// Any of some words, tags and classes.
#[derive(Debug, Default)]
pub struct Slot {
    words: Vec<String>,
    /// A bit for each tag that is chosen by name or by class.
    tags: [u64; 4],
}

impl Slot {
    /// Reads choices such as `the|$noun+plural|<NN>`.
    pub fn parse(text: &str, tagset: &Tagset) -> Result<Self, String> {
        let mut slot = Self::default();
        let mut add_tags = |is_chosen: &dyn Fn(Tag) -> bool| {
            (0..=Tag::MAX)
                .filter(|&tag| is_chosen(tag))
                .for_each(|tag| slot.tags[usize::from(tag / 64)] |= 1 << (tag % 64));
        };
        for choice in text.split('|') {
            if matches!(choice, "*" | "") {
                return Ok(Self { words: Vec::new(), tags: [u64::MAX; 4] });
            } else if let Some(name) = tag_in(choice) {
                let named = tagset.named(name).ok_or_else(|| format!("the corpus has no tag {name}"))?;
                add_tags(&|tag| tag == named);
            } else if let Some(name) = choice.strip_prefix('$').filter(|name| !name.is_empty()) {
                let mut names = name.split('+');
                let class: Class = parse_name(names.next().unwrap_or_default()).map_err(|cause| cause.to_string())?;
                let traits: Vec<Trait> =
                    names.map(parse_name).collect::<Result<_, _>>().map_err(|cause| cause.to_string())?;
                // The boundary has no class of its own.
                add_tags(&|tag| tag != 0 && tagset.class(tag) == class && traits.iter().all(|&it| tagset.has(tag, it)));
            } else {
                slot.words.push(choice.to_lowercase());
            }
        }
        Ok(slot)
    }

    /// The same, but a tag that the corpus lacks matches nothing. A recipe may extend one that has other tags.
    pub(super) fn parse_loosely(text: &str, tagset: &Tagset) -> Result<Self, String> {
        let is_known = |choice: &&str| tag_in(choice).is_none_or(|name| tagset.named(name).is_some());
        let known: Vec<_> = text.split('|').filter(is_known).collect();
        if known.is_empty() { Ok(Self::default()) } else { Self::parse(&known.join("|"), tagset) }
    }

    #[inline]
    pub(crate) fn matches(&self, word: &str, tag: Tag) -> bool {
        self.tags[usize::from(tag / 64)] >> (tag % 64) & 1 == 1
            || self.words.iter().any(|listed| listed.eq_ignore_ascii_case(word))
    }
}

fn tag_in(choice: &str) -> Option<&str> {
    choice.strip_prefix('<')?.strip_suffix('>')
}

pub(crate) struct Pattern {
    pub relation: Option<Relation>,
    /// What is removed and what is added. Without them, any edit matches.
    pub sides: Option<[Vec<Slot>; 2]>,
}

impl Pattern {
    pub(super) fn parse(text: &str, tagset: &Tagset) -> Result<Self, String> {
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
        Ok(Self { relation, sides })
    }
}

/// The rows of the `spared` table.
pub(super) fn spared(database: &Database, tagset: &Tagset) -> crate::base::Result<Vec<Vec<Slot>>> {
    let slots = |row: &String| row.split_whitespace().map(|slot| Slot::parse(slot, tagset)).collect::<Result<_, _>>();
    let rows = database.rows("SELECT slots FROM spared", [], |row| row.get(0))?;
    rows.iter().map(|row| slots(row).map_err(|cause| database.invalid("spared", cause))).collect()
}
