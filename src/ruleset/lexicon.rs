//! The inflection lexicon: from a word to the other forms of its lemmas.

use rustc_hash::FxHashMap;

use super::Tagset;
use super::database::{Database, text};
use crate::error::Result;
use crate::tagger::Tag;

/// One form of a lemma.
#[derive(Debug, Clone)]
pub struct Form {
    /// In small letters.
    pub text: Box<str>,
    /// Its part of speech.
    pub tag: Tag,
    /// Recognised, but never suggested.
    pub is_rare: bool,
    /// Forms with the same number are of one lemma and paradigm.
    pub lemma: u8,
}

struct Ending {
    tag: Tag,
    cut: usize,
    ending: String,
    is_rare: bool,
}

pub(super) struct Lexicon {
    paradigms: FxHashMap<i64, Vec<Ending>>,
}

impl Lexicon {
    pub(super) fn load(database: &Database, tagset: &Tagset) -> Result<Self> {
        let mut paradigms: FxHashMap<i64, Vec<Ending>> = FxHashMap::default();
        database.rows("SELECT paradigm, tag, cut, ending, is_rare FROM paradigms", [], |row| {
            if let Some(tag) = tagset.named(text(row, 1)?) {
                let ending = Ending { tag, cut: row.get(2)?, ending: row.get(3)?, is_rare: row.get(4)? };
                paradigms.entry(row.get(0)?).or_default().push(ending);
            }
            Ok(())
        })?;
        Ok(Self { paradigms })
    }

    /// Every form of every lemma of a word, the word itself included.
    pub(super) fn forms(&self, database: &Database, word: &str) -> Result<Vec<Form>> {
        let (mut forms, mut number) = (Vec::new(), 0_u8);
        database.rows("SELECT lemma, paradigm FROM lexicon WHERE word = ?", [word], |row| {
            let lemma = text(row, 0)?;
            for Ending { tag, cut, ending, is_rare } in self.paradigms.get(&row.get(1)?).into_iter().flatten() {
                let stem = lemma.char_indices().rev().take(*cut).last().map_or(lemma, |(at, _)| &lemma[..at]);
                forms.push(Form { text: [stem, ending].concat().into(), tag: *tag, is_rare: *is_rare, lemma: number });
            }
            number = number.wrapping_add(1);
            Ok(())
        })?;
        Ok(forms)
    }
}
