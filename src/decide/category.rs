//! The categories of words, tags and rules, and their names in the database.

use crate::analysis::LanguageData;
use crate::edit::{CATEGORIES, Scale};
use crate::models::ngrams::{Id, NAME, UNKNOWN};
use crate::models::tagger::Tag;

const WORD_UNITS: Id = 256;

pub(super) fn word_unit(id: Id, tag: Tag) -> f32 {
    if id < WORD_UNITS && id != UNKNOWN && id != NAME { id.into() } else { tag_unit(tag) }
}

pub(super) fn tag_unit(tag: Tag) -> f32 {
    (WORD_UNITS + Id::from(tag)).into()
}

impl Scale {
    /// How the database spells a category: by name, so that a row added to another table does not change its meaning.
    pub fn name(self, category: usize, data: &LanguageData) -> String {
        match self {
            _ if category == CATEGORIES - 1 => "<missing>".into(),
            Self::Rule => data.rules.wording.rules[category].id.clone(),
            Self::Unit if category < WORD_UNITS.into() => data.models.ngrams.vocabulary.word(category as Id).into(),
            Self::Unit => format!("/{}", data.rules.unit_name(category as Id - WORD_UNITS)),
            Self::Amount | Self::Case => category.to_string(),
        }
    }

    /// The category of a name, unless that is gone from the data.
    pub(super) fn category(self, name: &str, data: &LanguageData) -> Option<usize> {
        match self {
            _ if name == "<missing>" => Some(CATEGORIES - 1),
            Self::Rule => data.rules.wording.rules.iter().position(|rule| rule.id == name),
            Self::Unit => match name.strip_prefix('/').and_then(|tag| data.rules.tagset.named(tag)) {
                Some(tag) => Some(tag_unit(tag) as usize),
                None => Some(data.models.ngrams.vocabulary.id(name).into()),
            },
            Self::Amount | Self::Case => name.parse().ok(),
        }
        .filter(|&category| category < CATEGORIES)
    }
}
