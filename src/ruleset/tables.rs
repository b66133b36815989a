//! The rows of Konchady's four tables, and their stop lists.

use rustc_hash::FxHashMap;

use super::Tagset;
use super::database::{Database, text};
use crate::base::Result;
use crate::edit::OwnedPiece;
use crate::models::ngrams::Vocabulary;
use crate::models::tagger::Tag;

/// A tag or a stop word: tags come first, then the stop words in the order of [`Tables::stop_words`].
pub type Unit = u16;
pub(crate) const FIRST_WORD_UNIT: Unit = 256;
/// The bigram table is held as a square of all units.
pub const MOST_STOP_WORDS: usize = 1024;

pub(crate) struct StopWord {
    pub word: OwnedPiece,
    pub count: f32,
    pub insertable: bool,
}

impl std::ops::Deref for StopWord {
    type Target = OwnedPiece;

    fn deref(&self) -> &OwnedPiece {
        &self.word
    }
}

#[derive(Debug)]
pub(crate) struct UnigramRow {
    pub tag: Tag,
    pub count: f32,
    pub likelihood: f32,
    pub confused_with: Option<Box<str>>,
}

#[derive(Clone, Copy)]
pub(crate) struct BigramRow {
    pub count: f32,
    pub likelihood: f32,
}

/// A row of the trigram or the quadgram table, less the key that it was found by.
pub(crate) struct Substitution<Context, Substitute> {
    pub context: Context,
    pub substitute: Substitute,
    pub count: f32,
    pub substitute_count: f32,
    pub likelihood: f32,
}

/// The tag after, and the substitute tag.
pub(crate) type TrigramRow = Substitution<Tag, Tag>;
/// The second and third tags, and the substitute's index in [`Tables::stop_pairs`].
pub(crate) type QuadgramRow = Substitution<[Tag; 2], usize>;

/// What is small or consulted for every word, and so is read at the start.
pub(crate) struct Tables {
    pub stop_words: Vec<StopWord>,
    units: FxHashMap<String, Unit>,
    pub stop_tags: Vec<(Tag, Tag)>,
    /// A word, its substitute and the substitute's tag.
    pub stop_pairs: Vec<(String, String, Tag)>,
    bigrams: Vec<Vec<Option<BigramRow>>>,
}

impl Tables {
    pub(super) fn load(database: &Database, tagset: &Tagset, vocabulary: &Vocabulary) -> Result<Self> {
        let tag = |row: &rusqlite::Row<'_>, column| text(row, column).map(|name| tagset.named(name));
        let stop_words = database.rows("SELECT word, tag, count, insertable FROM stop_words", [], |row| {
            let tag = tag(row, 1)?.unwrap_or_default();
            Ok(StopWord {
                word: OwnedPiece::new(text(row, 0)?, tag, vocabulary),
                count: row.get(2)?,
                insertable: row.get(3)?,
            })
        })?;
        if stop_words.len() > MOST_STOP_WORDS {
            return Err(database.invalid("stop_words", format!("it has over {MOST_STOP_WORDS} rows")));
        }
        let units: FxHashMap<_, _> =
            stop_words.iter().map(|word| word.text.to_lowercase()).zip(FIRST_WORD_UNIT..).collect();
        let stop_tags =
            database.rows("SELECT tag, substitute FROM stop_tags", [], |row| Ok(tag(row, 0)?.zip(tag(row, 1)?)))?;
        let stop_pairs = database.rows("SELECT word, substitute, tag FROM stop_pairs", [], |row| {
            Ok((row.get(0)?, row.get(1)?, tag(row, 2)?.unwrap_or_default()))
        })?;
        let size = usize::from(FIRST_WORD_UNIT) + stop_words.len();
        let mut bigrams = vec![Vec::new(); size];
        database.rows("SELECT kind, first, second, count, likelihood FROM bigrams", [], |row| {
            let unit =
                |name, is_word| if is_word { units.get(name).copied() } else { tagset.named(name).map(Unit::from) };
            let kind = text(row, 0)?;
            let pair = unit(text(row, 1)?, kind == "word-tag").zip(unit(text(row, 2)?, kind == "tag-word"));
            if let Some((first, second)) = pair {
                let seconds = &mut bigrams[usize::from(first)];
                seconds.resize(seconds.len().max(usize::from(second) + 1), None);
                seconds[usize::from(second)] = Some(BigramRow { count: row.get(3)?, likelihood: row.get(4)? });
            }
            Ok(())
        })?;
        Ok(Self { stop_words, units, stop_tags: stop_tags.into_iter().flatten().collect(), stop_pairs, bigrams })
    }

    /// The unit of a stop word, given in small letters.
    pub(crate) fn unit_of(&self, word: &str) -> Option<Unit> {
        self.units.get(word).copied()
    }

    pub(crate) fn stop_word(&self, unit: Unit) -> Option<&StopWord> {
        self.stop_words.get(usize::from(unit.checked_sub(FIRST_WORD_UNIT)?))
    }

    pub(crate) fn bigram(&self, first: Unit, second: Unit) -> Option<BigramRow> {
        *self.bigrams[usize::from(first)].get(usize::from(second))?
    }
}

pub(crate) fn unigrams(database: &Database, tagset: &Tagset, word: &str) -> Result<Vec<UnigramRow>> {
    let sql = "SELECT tag, count, likelihood, confused_with FROM unigrams WHERE word = ?";
    let rows = database.rows(sql, [word], |row| {
        let (count, likelihood, confused_with) = (row.get(1)?, row.get(2)?, row.get(3)?);
        Ok(tagset.named(text(row, 0)?).map(|tag| UnigramRow { tag, count, likelihood, confused_with }))
    })?;
    Ok(rows.into_iter().flatten().collect())
}

/// `key` is the kind of the unit before, that unit, and the stop tag.
pub(crate) fn trigrams(database: &Database, tagset: &Tagset, key: [&str; 3]) -> Result<Vec<TrigramRow>> {
    let sql = "SELECT count, substitute_count, likelihood, after, substitute FROM trigrams \
               WHERE before_kind = ? AND before = ? AND tag = ?";
    substitutions(database, sql, key, |row| Ok(tagset.named(text(row, 3)?).zip(tagset.named(text(row, 4)?))))
}

/// `key` is the stop word, the side and the first tag.
pub(crate) fn quadgrams(
    database: &Database,
    tagset: &Tagset,
    tables: &Tables,
    key: [&str; 3],
) -> Result<Vec<QuadgramRow>> {
    let sql = "SELECT count, substitute_count, likelihood, tag2, tag3, substitute FROM quadgrams \
               WHERE word = ? AND side = ? AND tag1 = ?";
    substitutions(database, sql, key, |row| {
        let (context, substitute) = (tagset.named(text(row, 3)?).zip(tagset.named(text(row, 4)?)), text(row, 5)?);
        let pair = tables.stop_pairs.iter().position(|(word, other, _)| word == key[0] && other == substitute);
        Ok(context.map(<[Tag; 2]>::from).zip(pair))
    })
}

fn substitutions<C, S>(
    database: &Database,
    sql: &str,
    key: [&str; 3],
    read: impl Fn(&rusqlite::Row<'_>) -> rusqlite::Result<Option<(C, S)>>,
) -> Result<Vec<Substitution<C, S>>> {
    let rows = database.rows(sql, key, |row| {
        let (count, substitute_count, likelihood) = (row.get(0)?, row.get(1)?, row.get(2)?);
        Ok(read(row)?.map(|(context, substitute)| Substitution {
            context,
            substitute,
            count,
            substitute_count,
            likelihood,
        }))
    })?;
    Ok(rows.into_iter().flatten().collect())
}
