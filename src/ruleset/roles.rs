//! What the chunker and the methods need to know about a language's small words, beyond their tags.

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::Tagset;
use super::database::Database;
use crate::base::{Result, parse_name};
use crate::edit::OwnedPiece;
use crate::models::ngrams::Vocabulary;

/// A part that a word plays. `docs/recipes.md` describes each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[allow(missing_docs)]
pub enum Role {
    Article,
    Preposition,
    Auxiliary,
    Subordinator,
    Adding,
    Singular,
    Plural,
    Possessive,
}

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct RoleSet(u16);

impl RoleSet {
    pub(crate) fn has(self, role: Role) -> bool {
        self.0 & 1 << role as u16 != 0
    }
}

pub(crate) struct Roles {
    by_word: FxHashMap<String, RoleSet>,
    /// The commonest first.
    words: Vec<(Role, OwnedPiece)>,
}

impl Roles {
    pub(super) fn load(database: &Database, tagset: &Tagset, vocabulary: &Vocabulary) -> Result<Self> {
        let mut roles = Self { by_word: FxHashMap::default(), words: Vec::new() };
        for (role, word, tag) in
            database.rows("SELECT role, word, tag FROM roles", [], |row| <(String, String, String)>::try_from(row))?
        {
            let role: Role = parse_name(&role).map_err(|cause| database.invalid("roles", cause))?;
            roles.words.push((role, OwnedPiece::new(&word, tagset.named(&tag).unwrap_or_default(), vocabulary)));
            roles.by_word.entry(word).or_default().0 |= 1 << role as u16;
        }
        roles.words.sort_by_key(|(role, word)| (*role as u8, word.id));
        // A word's variant, such as "an", shares its id, and is chosen by the sound that follows.
        roles.words.dedup_by_key(|(role, word)| (*role, word.id));
        Ok(roles)
    }

    /// The roles of a word in small letters.
    pub(crate) fn of(&self, word: &str) -> RoleSet {
        self.by_word.get(word).copied().unwrap_or_default()
    }

    pub(crate) fn words(&self, role: Role) -> impl Iterator<Item = &OwnedPiece> + Clone {
        let first = self.words.partition_point(|(other, _)| (*other as u8) < role as u8);
        self.words[first..].iter().take_while(move |(other, _)| *other == role).map(|(_, word)| word)
    }
}
