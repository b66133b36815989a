//! Creates the rule database and fills the tables that come straight from the recipe.

use std::path::Path;

use anyhow::{Context, Result};
use itertools::Itertools;
use ngrammar::internal::ruleset::{SCHEMA, SCHEMA_VERSION, Tagset};
use ngrammar::internal::tagger::Tag;
use rusqlite::{Connection, ToSql, params};

use crate::recipe::{Essay, Explanation, Recipe};
use crate::tables::Counts;

/// Each version, the tables in which it allows more values, and those that it adds.
const MIGRATIONS: [(u32, &[&str], &[&str]); 2] = [
    (2, &["abbreviations", "confidence_trees"], &["proofreader_weights", "phrases", "jargon"]),
    (3, &[], &["reasons", "explanations", "glosses"]),
];

/// An empty database with a transaction open. Until [`finish`], no checker accepts it.
pub fn create(path: &Path) -> Result<Connection> {
    std::fs::create_dir_all(path.parent().unwrap_or(path))?;
    let database = Connection::open(path)?;
    database.execute_batch(SCHEMA)?;
    database.execute_batch("BEGIN")?;
    Ok(database)
}

/// Copies a database of this version or an earlier one into the newest schema. Tables of the user's own are kept.
pub fn copy(old: &Path, new: &Path) -> Result<()> {
    std::fs::create_dir_all(new.parent().unwrap_or(new))?;
    std::fs::write(new, std::fs::read(old)?)?;
    let database = reopen(new)?;
    let version = database.pragma_query_value(None, "user_version", |row| row.get::<_, u32>(0))?;
    let newest = Connection::open_in_memory()?;
    newest.execute_batch(SCHEMA)?;
    for (_, widened, added) in MIGRATIONS.into_iter().filter(|&(to, ..)| version < to) {
        for table in widened.iter().chain(added) {
            let sql: String =
                newest.query_row("SELECT sql FROM sqlite_schema WHERE name = ?", [table], |row| row.get(0))?;
            let again = format!(
                "ALTER TABLE {table} RENAME TO old; {sql}; INSERT INTO {table} SELECT * FROM old; DROP TABLE old"
            );
            database.execute_batch(if widened.contains(table) { &again } else { &sql })?;
        }
    }
    finish(database)
}

/// Opens a finished database with a transaction open.
pub fn reopen(path: &Path) -> Result<Connection> {
    let database = Connection::open(path)?;
    database.execute_batch("BEGIN")?;
    Ok(database)
}

pub fn finish(database: Connection) -> Result<()> {
    database.execute_batch(&format!("PRAGMA user_version = {SCHEMA_VERSION}; COMMIT; VACUUM"))?;
    Ok(database.close().map_err(|(_, error)| error)?)
}

pub fn set(database: &Connection, name: &str, value: impl ToSql) -> Result<()> {
    database.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", params![name, value])?;
    Ok(())
}

/// The language's name and the tokenizer's data.
pub fn write_text(database: &Connection, recipe: &Recipe) -> Result<()> {
    set(database, "language", &recipe.language)?;
    set(database, "variants", recipe.variants.join(" "))?;
    set(database, "tag-features", recipe.corpora.tag_features.join(" "))?;
    set(database, "spelling.tagger-lists-words", recipe.spelling.from_lexicon && recipe.lexicon.least_count > 0)?;
    let orthography = recipe.text.orthography();
    set(database, "plural-ending", orthography.plural_ending)?;
    set(database, "accented-vowels", orthography.accented_vowels)?;
    set(database, "corpus-clitics", orthography.corpus_clitics.join(" "))?;
    for (kind, words) in &recipe.text.abbreviations {
        for word in words.iter() {
            database.execute("INSERT OR REPLACE INTO abbreviations VALUES (?, ?)", [&word.to_lowercase(), kind])?;
        }
    }
    for (written, words) in &recipe.text.contractions {
        database.execute("INSERT INTO contractions VALUES (?, ?, 0)", [written, &words.join(" ")])?;
    }
    for ending in &recipe.text.endings {
        database.execute("INSERT OR REPLACE INTO contractions VALUES (?, ?, 1)", ending)?;
    }
    Ok(())
}

/// Empties the tables that do not hang on the counts, and fills those that the recipe spells out.
pub fn write_rules(database: &Connection, recipe: &Recipe) -> Result<()> {
    for table in [
        "roles",
        "usage",
        "spared",
        "attached",
        "corrections",
        "confidence_network",
        "confidence_trees",
        "deep_weights",
    ] {
        database.execute(&format!("DELETE FROM {table}"), [])?;
    }
    database.execute("DELETE FROM settings WHERE name LIKE 'deep.%'", [])?;
    set(database, "differential.precision", recipe.differential.precision)?;
    set(database, "rare-ngram.least-expected", recipe.ngrams.least_expected)?;
    set(database, "paired-marks", recipe.text.paired_marks.iter().flat_map(<[_; 2]>::from).join(" "))?;
    for slots in &recipe.words.spared {
        database.execute("INSERT OR IGNORE INTO spared VALUES (?)", [slots])?;
    }
    for attached in &recipe.lexicon.attached {
        for ending in attached.endings.iter() {
            let row = params![ending, attached.hosts, attached.adds_accent];
            database.execute("INSERT OR IGNORE INTO attached VALUES (?, ?, ?)", row)?;
        }
    }
    for (level, confidence) in &recipe.levels {
        set(database, &format!("confidence.{}", level.parse::<ngrammar::Strictness>()?), confidence)?;
    }
    write_wording(database, recipe)
}

/// Replaces the credits, the messages and the rules.
pub fn write_wording(database: &Connection, recipe: &Recipe) -> Result<()> {
    database
        .execute_batch("DELETE FROM sources; DELETE FROM messages; DELETE FROM rule_patterns; DELETE FROM rules")?;
    for source in recipe.sources() {
        database.execute("INSERT OR IGNORE INTO sources VALUES (?, ?)", source)?;
    }
    for message in &recipe.messages {
        database.execute("INSERT INTO messages VALUES (?, ?)", message)?;
    }
    for rule in &recipe.rules {
        let (wrong, right) = &rule.example;
        let row = params![
            rule.id,
            rule.category(),
            rule.summary,
            rule.description,
            rule.hint,
            !rule.sentences_only,
            wrong,
            right
        ];
        database
            .execute("INSERT INTO rules VALUES (?, ?, ?, ?, ?, ?, ?, ?)", row)
            .with_context(|| format!("the rule {}", rule.id))?;
        for pattern in &rule.patterns {
            database.execute("INSERT INTO rule_patterns (rule, pattern) VALUES (?, ?)", [&rule.id, pattern])?;
        }
    }
    write_explanations(database, recipe)
}

fn write_explanations(database: &Connection, recipe: &Recipe) -> Result<()> {
    database.execute_batch("DELETE FROM reasons; DELETE FROM explanations; DELETE FROM glosses")?;
    for (rule, why) in recipe.rules.iter().filter_map(|rule| Some((&rule.id, rule.why.as_ref()?))) {
        database.execute("INSERT INTO reasons VALUES (?, ?)", [rule, why])?;
    }
    let own = recipe.rules.iter().map(|rule| (&*rule.id, &rule.explanations));
    for (rule, explanations) in own.chain([("", &recipe.explanations)]) {
        for Explanation { edit, when, say } in explanations {
            database.execute("INSERT INTO explanations VALUES (NULL, ?, ?, ?, ?)", [rule, edit, when, say])?;
        }
    }
    for (word, gloss) in &recipe.glosses {
        database.execute("INSERT OR REPLACE INTO glosses VALUES (?, ?)", [&word.to_lowercase(), gloss])?;
    }
    Ok(())
}

/// Removes all that comes with a proofreader.
pub fn clear_proofreader(database: &Connection) -> Result<()> {
    Ok(database.execute_batch(
        "DELETE FROM phrases; DELETE FROM jargon; DELETE FROM proofreader_weights;
         DELETE FROM confidence_trees WHERE model = 'proofreader';
         DELETE FROM settings WHERE name LIKE 'proofreader.%' OR name = 'checksum.proofreader'",
    )?)
}

/// Replaces what the essay scorer reads.
pub fn write_essay(database: &Connection, essay: &Essay) -> Result<()> {
    database.execute_batch("DELETE FROM discourse; DELETE FROM essay_anchors; DELETE FROM essay_messages")?;
    for (kind, phrases) in &essay.discourse {
        for phrase in phrases.split(',').map(|phrase| phrase.split_whitespace().join(" ").to_lowercase()) {
            database.execute("INSERT OR IGNORE INTO discourse VALUES (?, ?)", [&phrase, kind])?;
        }
    }
    for (measure, (worst, best)) in &essay.anchors {
        database.execute("INSERT INTO essay_anchors VALUES (?, ?, ?)", params![measure, worst, best])?;
    }
    for message in &essay.messages {
        database.execute("INSERT INTO essay_messages VALUES (?, ?)", message)?;
    }
    Ok(())
}

/// A tag that the recipe does not describe is described by its commonest word.
pub fn write_tags(database: &Connection, recipe: &Recipe, tags: &[String], counts: &Counts) -> Result<Tagset> {
    let mut rows = Vec::new();
    for (name, tag) in tags.iter().zip(0..=Tag::MAX).skip(1) {
        let (description, class, features) = match recipe.tags.get(name) {
            Some(meaning) => (meaning.description.clone(), &*meaning.class, meaning.features.iter().join(" ")),
            None => {
                let commonest = counts.words.iter().filter_map(|(word, tags)| Some((tags.get(&tag)?, word))).max();
                let template = recipe.messages.get("tag-by-example").map_or("“{word}”", String::as_str);
                (template.replace("{word}", commonest.map_or("", |(_, word)| word)), "other", String::new())
            }
        };
        database.execute(
            "INSERT INTO tags VALUES (?, ?, ?, ?, ?)",
            params![name, description, class, features, counts.of_tag(tag)],
        )?;
        rows.push((name.clone(), description, class.to_owned(), features));
    }
    Tagset::new(tags, rows).map_err(|cause| anyhow::anyhow!("the recipe's tags: {cause}"))
}
