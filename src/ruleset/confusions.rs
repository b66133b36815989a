//! The confusion sets and their differential grammars.

use arrayvec::ArrayVec;
use rustc_hash::FxHashMap;

use super::Tagset;
use super::database::{Database, text};
use super::eigenunits::{Eigenunits, Environment};
use super::settings::setting;
use crate::base::Result;
use crate::edit::OwnedPiece;
use crate::models::ngrams::Vocabulary;

/// The most members of a set.
pub const MOST_MEMBERS: usize = 4;

/// One of the words that a set's writers choose between.
#[derive(Debug)]
pub struct Member {
    /// Its tokens: two for a contraction.
    pub words: Vec<OwnedPiece>,
    /// As it is typed.
    pub written: String,
    /// How often the corpus has it.
    pub count: f32,
}

/// How often each member stood in each significant environment.
pub(crate) type Grammar = FxHashMap<Environment, [f32; MOST_MEMBERS]>;

/// All sets. Their grammars are read on demand.
pub struct Confusions {
    /// Each set's id and members.
    pub sets: Vec<(i64, ArrayVec<Member, MOST_MEMBERS>)>,
    pub(crate) eigenunits: Eigenunits,
    /// The paper's φ.
    pub(crate) precision: f32,
    by_first_word: FxHashMap<String, Vec<(usize, usize)>>,
}

impl Confusions {
    pub(super) fn load(database: &Database, tagset: &Tagset, vocabulary: &Vocabulary) -> Result<Self> {
        let units =
            |kind| database.rows("SELECT unit FROM eigenunits WHERE kind = ?", [kind], |row| row.get::<_, String>(0));
        let eigenunits = Eigenunits::new(&units("word")?, &units("suffix")?, &units("vowel")?.concat());
        let eigenunits = eigenunits.ok_or_else(|| database.invalid("eigenunits", "it makes over 256 units"))?;
        let mut all = Self {
            sets: Vec::new(),
            eigenunits,
            precision: setting(database, "differential.precision")?,
            by_first_word: FxHashMap::default(),
        };
        let sql = "SELECT set_id, member, tags, written, count FROM differential_members ORDER BY set_id, position";
        let fits = database.rows(sql, [], |row| {
            let tags = text(row, 2)?.split(' ').map(|tag| tagset.named(tag).unwrap_or_default());
            let words: Vec<_> =
                text(row, 1)?.split(' ').zip(tags).map(|(word, tag)| OwnedPiece::new(word, tag, vocabulary)).collect();
            let id = row.get(0)?;
            if all.sets.last().is_none_or(|(last, _)| *last != id) {
                all.sets.push((id, ArrayVec::new()));
            }
            let set = all.sets.len() - 1;
            all.by_first_word.entry(words[0].text.to_lowercase()).or_default().push((set, all.sets[set].1.len()));
            Ok(words.len() <= 4
                && all.sets[set].1.try_push(Member { words, written: row.get(3)?, count: row.get(4)? }).is_ok())
        })?;
        if fits.contains(&false) {
            return Err(database.invalid(
                "differential_members",
                format!("a set has over {MOST_MEMBERS} members, or a member over 4 words"),
            ));
        }
        Ok(all)
    }

    /// The sets and members that start with a word.
    pub(crate) fn starting_with(&self, word: &str) -> Vec<(usize, usize)> {
        self.by_first_word.get(word).cloned().unwrap_or_default()
    }

    pub(crate) fn grammar(&self, database: &Database, set: usize) -> Result<Grammar> {
        let rows = database.rows(
            "SELECT environment, counts FROM differential WHERE set_id = ?",
            [self.sets[set].0],
            |row| {
                let mut counts =
                    text(row, 1)?.split(' ').map(|count| count.parse::<u32>().map_or(0.0, |count| count as f32));
                let counts = std::array::from_fn(|_| counts.next().unwrap_or(0.0));
                Ok(self.eigenunits.parse(text(row, 0)?).map(|environment| (environment, counts)))
            },
        )?;
        Ok(rows.into_iter().flatten().collect())
    }
}
