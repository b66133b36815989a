//! What `$NAME` stands for in an exercise or a query.

use itertools::Itertools;

use crate::analysis::{LanguageData, Store};
use crate::base::{Error, Result, parse_name};
use crate::models::tagger::{Class, Tag};
use crate::ruleset::Role;

/// A set of words.
#[derive(Debug, Clone, Copy)]
pub(super) enum Category {
    Any,
    Role(Role),
    Class(Class),
    Tag(Tag),
}

impl Category {
    /// The set that a term names, or `None` for an ordinary word, such as a price.
    pub(super) fn named(term: &str, store: &Store) -> Result<Option<Self>> {
        let Some(name) = term.strip_prefix('$').filter(|name| name.starts_with(char::is_alphabetic)) else {
            return Ok(None);
        };
        let sql = "SELECT role FROM roles UNION SELECT class FROM tags ORDER BY 1";
        let names: Vec<String> = store.database.rows(sql, [], |row| row.get(0))?;
        let small = name.to_lowercase();
        let exact = |name: &str| parse_name(name).map(Self::Role).or_else(|_| parse_name(name).map(Self::Class)).ok();
        let tag = || {
            let tags = store.data.models.tagger.tags().iter().zip(0..=Tag::MAX);
            // Tag 0 is the boundary, which no word has.
            tags.skip(1).find(|(tag, _)| tag.to_lowercase() == small).map(|(_, tag)| Self::Tag(tag))
        };
        let longer = names.iter().filter(|name| name.starts_with(&small)).collect_vec();
        let found = exact(&small).or_else(tag).or_else(|| exact(longer.iter().exactly_one().ok()?));
        found.map(Some).ok_or_else(|| match longer.len() {
            0 => Error::unknown("class", term, names.iter().map(|name| format!("${name}"))),
            _ => Error::request(format!("“{term}” could be ${}", longer.iter().join(" or $"))),
        })
    }

    /// Whether a word of the vocabulary is in the set. Out of context, a word has only its likeliest tag.
    pub(super) fn contains(self, word: &str, data: &LanguageData) -> bool {
        match self {
            Self::Any => word.contains(char::is_alphanumeric),
            Self::Role(role) => data.rules.roles.of(word).has(role),
            Self::Class(class) => data.rules.tagset.class(data.models.tagger.likeliest_tag(word)) == class,
            Self::Tag(tag) => data.models.tagger.likeliest_tag(word) == tag,
        }
    }
}
