//! Generates Konchady's four tables and their stop lists.

mod bigrams;
mod counts;
mod substitutions;
mod unigrams;

use anyhow::Result;
use itertools::Itertools;
use ngrammar::internal::tagger::Tag;
use rusqlite::{Connection, params};

pub use bigrams::g_squared;
pub use counts::Counts;
pub use unigrams::lookalikes;

use crate::lexicon::Lexicon;
use crate::recipe::Recipe;
use crate::treebank::Treebank;

/// The recipe's stop lists, numbered.
pub struct StopLists {
    /// In small letters.
    words: Vec<String>,
    tags: Vec<(Tag, Tag)>,
    /// Each word of the quadgram sets, once.
    paired: Vec<String>,
    /// Indexes into `paired`: a word and its substitute.
    pairs: Vec<(usize, usize)>,
    /// The words that have a variant by sound, each followed by it.
    sounded: Vec<String>,
    plural_ending: String,
}

impl StopLists {
    pub fn new(recipe: &Recipe, treebank: &Treebank) -> Result<Self> {
        let mut tags = Vec::new();
        for (tag, substitutes) in &recipe.tables.stop_tags {
            for substitute in substitutes.iter().unique() {
                tags.push((treebank.tag(tag, "tables.stop_tags")?, treebank.tag(substitute, "tables.stop_tags")?));
            }
        }
        let sets = &recipe.words.stop_pairs;
        let paired = sets.iter().flat_map(|set| set.iter().cloned()).unique().collect_vec();
        let are_paired = |&(a, b): &(usize, usize)| {
            a != b && sets.iter().any(|set| set.contains(&paired[a]) && set.contains(&paired[b]))
        };
        let pairs = (0..paired.len()).cartesian_product(0..paired.len()).filter(are_paired).collect();
        Ok(Self {
            plural_ending: recipe.text.orthography().plural_ending,
            words: recipe.words.stop.iter().map(|word| word.to_lowercase()).unique().collect(),
            tags,
            paired,
            pairs,
            sounded: recipe
                .sounds
                .variants
                .iter()
                .flat_map(|(word, variant)| [word.clone(), variant.clone()])
                .collect(),
        })
    }
}

/// What the writers of the tables share.
pub struct Inputs<'a> {
    pub recipe: &'a Recipe,
    pub tags: &'a [String],
    pub lexicon: &'a Lexicon,
    pub lists: &'a StopLists,
    pub counts: &'a Counts,
}

impl Inputs<'_> {
    pub fn tag(&self, tag: Tag) -> &str {
        &self.tags[usize::from(tag)]
    }

    /// A tag's name where it follows another unit.
    fn tag_after(&self, tag: Tag) -> &str {
        if tag == 0 { "END" } else { self.tag(tag) }
    }
}

pub fn write(database: &Connection, inputs: &Inputs<'_>) -> Result<()> {
    let Inputs { recipe, lists, counts, .. } = inputs;
    for word in recipe.words.stop.iter().unique_by(|word| word.to_lowercase()) {
        let (tag, count) = counts.commonest_tag(&word.to_lowercase());
        let insertable = count > 0 && recipe.words.insertable.contains(word);
        database
            .execute("INSERT INTO stop_words VALUES (?, ?, ?, ?)", params![word, inputs.tag(tag), count, insertable])?;
    }
    for &(tag, substitute) in &lists.tags {
        database.execute("INSERT INTO stop_tags VALUES (?, ?)", [inputs.tag(tag), inputs.tag(substitute)])?;
    }
    for &(word, substitute) in &lists.pairs {
        let tag = inputs.tag(counts.commonest_tag(&lists.paired[substitute]).0);
        database.execute(
            "INSERT INTO stop_pairs VALUES (?, ?, ?)",
            [&lists.paired[word], &lists.paired[substitute], tag],
        )?;
    }
    unigrams::write(database, inputs)?;
    bigrams::write(database, inputs)?;
    substitutions::write_trigrams(database, inputs)?;
    substitutions::write_quadgrams(database, inputs)
}

/// Two decimals are all that a person or the checker needs.
pub fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}
