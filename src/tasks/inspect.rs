//! Shows the rows that the methods have about a word.

use std::collections::HashMap;

use crate::base::{Error, Evidence, Method};
use crate::corpus::TaggedToken;
use crate::engine::Checker;
use itertools::Itertools;

/// A table can have thousands of rows about a common word.
const MOST_ROWS: usize = 12;

/// A method, the name of a figure, and a query that gives a description and that figure.
const QUERIES: [(Method, &str, &str); 10] = [
    (
        Method::Unigram,
        "likelihood",
        "SELECT 'as ' || tag || coalesce(', for ' || confused_with, ''), likelihood FROM unigrams WHERE word = ?1 ORDER BY 2",
    ),
    (
        Method::Bigram,
        "likelihood",
        "SELECT first || ' ' || second, likelihood FROM bigrams WHERE kind = 'word-tag' AND first = ?1 OR kind = 'tag-word' AND second = ?1 ORDER BY 2",
    ),
    (
        Method::Trigram,
        "likelihood",
        "SELECT format('%s [%s → %s] %s', before, tag, substitute, after), likelihood FROM trigrams WHERE before_kind = 'word' AND before = ?1 ORDER BY 2 DESC",
    ),
    (
        Method::Quadgram,
        "likelihood",
        "SELECT format('→ %s, with %s %s %s on the %s', substitute, tag1, tag2, tag3, side), likelihood FROM quadgrams WHERE word = ?1 ORDER BY 2 DESC",
    ),
    (
        Method::Spelling,
        "count",
        "SELECT iif(standing = 2, 'in a main word list', 'in no main word list'), count FROM words WHERE word = ?1",
    ),
    (
        Method::Usage,
        "least_gain",
        "SELECT format('“%s” to “%s”', trim(word || ' ' || rest), meant), least_gain FROM usage WHERE word = ?1",
    ),
    (
        Method::Differential,
        "environments",
        "SELECT format('set %d (%s): %s', set_id, source, (SELECT group_concat(written, ' / ') FROM differential_members AS other \
         WHERE other.set_id = own.set_id)), (SELECT count(*) FROM differential WHERE set_id = own.set_id) \
         FROM differential_members AS own WHERE lower(written) = ?1",
    ),
    (
        Method::Serial,
        "count",
        "SELECT format('%s %s', trim(head || ' ' || link), tag), count FROM serial_backoff WHERE head IN (?1, ?1 || ' _') ORDER BY 2 DESC",
    ),
    (
        Method::Serial,
        "count",
        "SELECT format('%s %s/%s', trim(head || ' ' || link), verb, tag), count FROM serial_phrases WHERE head = ?1 ORDER BY 2 DESC",
    ),
    (
        Method::Phrases,
        "count",
        "SELECT trim(format('%s [%s → %s] %s', before, written, meant, after)), right_count FROM phrases WHERE word = ?1 ORDER BY 2 DESC",
    ),
];

/// The strongest rows about a word in each method's tables, for a person to read.
pub fn rows_about(checker: &Checker, word: &str) -> Result<Vec<Evidence>, Error> {
    let word = word.replace('’', "'").to_lowercase();
    checker.with_analyzer(|analyzer| {
        let rows = |&(method, figure, sql): &(Method, &'static str, &str)| {
            let read =
                |row: &rusqlite::Row<'_>| Ok(Evidence::new(method.name(), row.get(0)?, &[(figure, row.get(1)?)]));
            analyzer.store.database.rows(&format!("{sql} LIMIT {MOST_ROWS}"), [&word], read)
        };
        QUERIES
            .iter()
            .filter(|(method, ..)| *method != Method::Phrases || checker.has_proofreader())
            .map(rows)
            .flatten_ok()
            .collect()
    })
}

/// Each table of the rule database, with its number of rows.
pub fn table_sizes(checker: &Checker) -> Result<Vec<(String, u64)>, Error> {
    checker.with_analyzer(|analyzer| {
        let database = &analyzer.store.database;
        let size = |table: String| {
            let sql = format!("SELECT count(*) FROM \"{}\"", table.replace('"', "\"\""));
            Ok((table, database.rows(&sql, [], |row| row.get::<_, u64>(0))?.iter().sum()))
        };
        let names = database.rows("SELECT name FROM sqlite_schema WHERE type = 'table'", [], |row| row.get(0))?;
        names.into_iter().map(size).collect()
    })
}

/// Turns a treebank's tags into the checker's, as the recipe did. A tag that the generator never met stays as it is.
pub fn gold_tags(checker: &Checker) -> Result<impl Fn(&TaggedToken) -> String + Sync + use<>, Error> {
    checker.with_analyzer(|analyzer| {
        let database = &analyzer.store.database;
        let features = database
            .rows("SELECT value FROM settings WHERE name = 'tag-features'", [], |row| row.get::<_, String>(0))?;
        let features: Vec<_> = features.iter().flat_map(|names| names.split_whitespace()).map(String::from).collect();
        let rows =
            database.rows("SELECT original, tag FROM corpus_tags", [], |row| <(String, String)>::try_from(row))?;
        let rewritten: HashMap<_, _> = rows.into_iter().collect();
        Ok(move |token: &TaggedToken| {
            let original = token.tag_with(&features);
            rewritten.get(&original).cloned().unwrap_or(original)
        })
    })
}
