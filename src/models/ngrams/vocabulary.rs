//! The words of the n-gram store, numbered from the commonest.

use std::borrow::Cow;

use crate::base::model_file::{Bytes, u32_at};
use crate::models::tagger::{Class, Tag};
use crate::text::lowercase;

/// A word's number. 0 is no word.
pub type Id = u16;

/// The names of the first ids. No token is spelled like these.
pub const RESERVED_WORDS: [&str; 4] = ["<none>", "<s>", "<unknown>", "<name>"];
/// The start and the end of a sentence.
pub const BOUNDARY: Id = 1;
/// Any word outside the vocabulary.
pub const UNKNOWN: Id = 2;
/// Any name but the commonest.
pub const NAME: Id = 3;
/// Words with a lower id stand for themselves in the stream of classes.
pub const COMMON_WORDS: Id = 400;
/// Names with a lower id keep it.
const COMMON_NAMES: Id = 6000;

/// The word as the vocabulary spells it: in small letters, and a number by its shape.
pub fn key_of(word: &str) -> Cow<'_, str> {
    if !word.starts_with(|c: char| c.is_ascii_digit()) || word == "1" {
        return lowercase(word);
    }
    match word.bytes().all(|byte| byte.is_ascii_digit()) {
        true if word.len() == 4 => "<year>".into(),
        false if word.ends_with(char::is_alphabetic) => "<numbered>".into(),
        _ => "<number>".into(),
    }
}

/// A word's id in the stream of classes.
pub fn class_of(id: Id, tag: Tag) -> Id {
    if id < COMMON_WORDS && id != UNKNOWN && id != NAME { id } else { COMMON_WORDS + Id::from(tag) }
}

/// From words to ids and back.
pub struct Vocabulary {
    index: fst::Map<Bytes>,
    text: Bytes,
    offsets: Bytes,
}

impl Vocabulary {
    /// From the first three sections of a store.
    pub fn open(index: Bytes, text: Bytes, offsets: Bytes) -> std::io::Result<Self> {
        Ok(Self { index: index.into_index()?, text, offsets })
    }

    /// The id of a word, whatever its part of speech.
    pub fn id(&self, word: &str) -> Id {
        self.index.get(&*key_of(word)).map_or(UNKNOWN, |id| id as Id)
    }

    /// The bytes that can follow a word within a longer one, as a set of their lowest five bits.
    pub(crate) fn continuations(&self, word: &str) -> u32 {
        let index = self.index.as_fst();
        let end = word
            .bytes()
            .try_fold(index.root(), |node, byte| Some(index.node(node.transition_addr(node.find_input(byte)?))));
        end.map_or(0, |node| node.transitions().fold(0, |set, next| set | 1 << (next.inp % 32)))
    }

    /// The id that a word is counted under when it has this class.
    pub fn in_class(id: Id, class: Class) -> Id {
        if class == Class::Name && (id >= COMMON_NAMES || id == UNKNOWN) { NAME } else { id }
    }

    /// The word of an id.
    pub fn word(&self, id: Id) -> &str {
        let offset = |index: usize| u32_at(&self.offsets, index).map(|offset| offset as usize);
        let bytes =
            offset(id.into()).zip(offset(usize::from(id) + 1)).and_then(|(start, end)| self.text.get(start..end));
        bytes.and_then(|bytes| str::from_utf8(bytes).ok()).unwrap_or_default()
    }

    /// The id of every real word, from the commonest.
    pub fn ids(&self) -> impl Iterator<Item = Id> + use<> {
        (0..=Id::MAX).take((self.offsets.len() / 4).saturating_sub(1)).skip(RESERVED_WORDS.len())
    }
}
