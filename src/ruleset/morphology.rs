//! Words that the lexicon does not list: right ones with pronouns attached, and wrong ones with a regular ending.

use super::database::Database;
use super::{Slot, Tagset};
use crate::base::Result;
use crate::models::tagger::Tag;
use crate::text::without_accents;

/// An ending of a regular conjugation.
pub struct RegularEnding {
    /// What the lemma ends in.
    pub of_lemma: String,
    /// What the form has in its place.
    pub ending: String,
    /// The form's tag.
    pub tag: Tag,
}

/// One or more pronouns that are written onto the end of a word.
struct Attached {
    ending: String,
    hosts: Slot,
    /// The host gets an accent that it does not have alone.
    adds_accent: bool,
}

/// A language's regular conjugations and attached pronouns. It may have neither.
pub struct Morphology {
    /// The endings of every regular conjugation.
    pub regular: Vec<RegularEnding>,
    attached: Vec<Attached>,
}

impl Morphology {
    pub(super) fn load(database: &Database, tagset: &Tagset) -> Result<Self> {
        let regular = database.rows("SELECT of_lemma, ending, tag FROM conjugations", [], |row| {
            let (of_lemma, ending, tag): (_, _, String) = row.try_into()?;
            Ok(tagset.named(&tag).map(|tag| RegularEnding { of_lemma, ending, tag }))
        })?;
        let parse = |(ending, hosts, adds_accent): (String, String, bool)| {
            let hosts = Slot::parse(&hosts, tagset).map_err(|cause| database.invalid("attached", cause))?;
            Ok(Attached { ending, hosts, adds_accent })
        };
        let attached = database.rows("SELECT ending, hosts, adds_accent FROM attached", [], |row| row.try_into())?;
        Ok(Self {
            regular: regular.into_iter().flatten().collect(),
            attached: attached.into_iter().map(parse).collect::<Result<_>>()?,
        })
    }

    pub(crate) fn has_attached(&self) -> bool {
        !self.attached.is_empty()
    }

    /// Each word that could be this one without its pronouns, with what it must then be.
    pub(crate) fn hosts<'a>(&'a self, word: &'a str) -> impl Iterator<Item = (String, &'a Slot)> {
        self.attached.iter().filter_map(|it| {
            let written = word.strip_suffix(&it.ending)?;
            let host = if it.adds_accent { without_accents(written) } else { written.into() };
            (it.adds_accent == (host != written)).then(|| (host.into_owned(), &it.hosts))
        })
    }
}
