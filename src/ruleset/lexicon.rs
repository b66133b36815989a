//! The inflection lexicon: from a word to the other forms of its lemmas.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Tagset;
use super::database::{Database, text};
use crate::base::Result;
use crate::edit::OwnedPiece;
use crate::models::ngrams::Vocabulary;
use crate::models::tagger::Tag;

/// One form of a lemma.
#[derive(Debug, Clone)]
pub struct Form {
    /// In small letters.
    pub word: OwnedPiece,
    /// It is the word that was looked up.
    pub is_own: bool,
    /// Recognised, but never suggested.
    pub is_rare: bool,
    /// Forms with the same number are of one lemma and paradigm.
    pub lemma: u8,
}

impl std::ops::Deref for Form {
    type Target = OwnedPiece;

    fn deref(&self) -> &OwnedPiece {
        &self.word
    }
}

struct Ending {
    tag: Tag,
    cut: usize,
    ending: String,
    is_rare: bool,
}

pub(crate) struct Lexicon {
    paradigms: FxHashMap<i64, Vec<Ending>>,
    regular: FxHashMap<String, Vec<Tag>>,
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
        let mut regular: FxHashMap<String, Vec<Tag>> = FxHashMap::default();
        for Ending { tag, ending, .. } in paradigms.values().flatten().filter(|it| it.cut == 0 && !it.is_rare) {
            let tags = regular.entry(ending.clone()).or_default();
            if !tags.contains(tag) {
                tags.push(*tag);
            }
        }
        Ok(Self { paradigms, regular })
    }

    /// The tags of the forms that are made by adding an ending to a lemma.
    pub(super) fn regular_tags(&self, ending: &str) -> &[Tag] {
        self.regular.get(ending).map_or(&[], Vec::as_slice)
    }

    pub(super) fn commonest_ending(&self, tag: Tag) -> Option<&str> {
        let endings =
            self.paradigms.values().flatten().filter(|it| it.tag == tag && it.cut == 0 && !it.ending.is_empty());
        endings
            .map(|it| &*it.ending)
            .counts()
            .into_iter()
            .max_by_key(|&(ending, count)| (count, ending))
            .map(|(ending, _)| ending)
    }

    /// Every form of every lemma of a word, the word itself included.
    pub(crate) fn forms(&self, database: &Database, vocabulary: &Vocabulary, word: &str) -> Result<Vec<Form>> {
        let (mut forms, mut number) = (Vec::new(), 0_u8);
        database.rows("SELECT lemma, paradigm FROM lexicon WHERE word = ?", [word], |row| {
            let lemma = text(row, 0)?;
            for Ending { tag, cut, ending, is_rare } in self.paradigms.get(&row.get(1)?).into_iter().flatten() {
                let stem = lemma.char_indices().rev().take(*cut).last().map_or(lemma, |(at, _)| &lemma[..at]);
                let form = OwnedPiece::new(&[stem, ending].concat(), *tag, vocabulary);
                forms.push(Form { is_own: *form.text == *word, word: form, is_rare: *is_rare, lemma: number });
            }
            number = number.wrapping_add(1);
            Ok(())
        })?;
        Ok(forms)
    }
}
