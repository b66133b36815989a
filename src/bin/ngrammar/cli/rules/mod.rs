//! `ngrammar rules`

mod catalog;
mod examples;

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, Subcommand};
use itertools::Itertools;
use ngrammar::internal::tasks::{rows_about, table_sizes};
use ngrammar::{Checker, Evidence};
use serde_json::json;

use super::Status;
use super::args::{ConfigArgs, DataArgs};
use crate::config::{Overrides, Profiles};
use crate::report::output::{self, PlainFormat};
use crate::report::{json_line, printable, table};

/// Each method's name, what it finds, and the tables that it reads.
const METHODS: [[&str; 3]; 12] = [
    ["tables", "Rare tags and runs of tags", "unigrams, bigrams, trigrams, quadgrams"],
    ["moving-window", "Noun number, articles, verb forms, prepositions", "roles, lexicon"],
    ["spelling", "Misspelled, joined and split words", "words, letter_edits"],
    ["mechanics", "Doubled words, forms by sound, capitals, spaces", "words, sound_variants, onsets"],
    ["usage", "Commas, small words, word class, word order", "usage"],
    ["differential", "A real word in place of a similar one", "eigenunits, differential_members, differential"],
    ["serial", "A preposition and a verb form, wrong together", "serial_phrases, serial_backoff"],
    ["rare-ngram", "Common words that are not seen together", "settings"],
    ["corrections", "Edits that teachers made again and again", "corrections"],
    ["context", "Small words and forms that the whole sentence calls for", "roles, lexicon"],
    ["proofreader", "Most kinds of error, by a small neural network", "lexicon, words"],
    ["phrases", "A wrong word in a fixed phrase or a compound", "phrases"],
];

#[derive(Args)]
pub struct Rules {
    #[command(subcommand)]
    action: Action,
    #[command(flatten)]
    data: DataArgs,
    #[command(flatten)]
    config: ConfigArgs,
}

#[derive(Subcommand)]
enum Action {
    /// List the kinds of error that can be reported
    List(FormatArg),
    /// Show one rule, with its reason and an example
    Show {
        /// The rule's id, as in a finding or in `rules list`
        id: String,
        #[command(flatten)]
        output: FormatArg,
    },
    /// Run the examples of the configuration's own rules
    Test,
    /// Show the strongest rows that each method has about a word
    Word {
        /// The word
        word: String,
        #[command(flatten)]
        output: FormatArg,
    },
    /// List the methods, with the tables that each reads
    Methods(FormatArg),
    /// Show the size of each table, and the sources of the data with their terms
    Info(FormatArg),
    /// Write the data to a folder, to edit with sqlite3 and use with --data
    Export {
        /// The folder; no file in it is overwritten
        dir: PathBuf,
    },
}

#[derive(Args)]
struct FormatArg {
    /// How to write the result
    #[arg(long, value_enum, default_value = "text")]
    format: PlainFormat,
}

impl Rules {
    pub fn run(&self) -> Result<Status> {
        let overrides = Overrides { lookup: self.config.lookup(), ..self.data.overrides() };
        let profile = Profiles::new(overrides)?.for_path(None)?;
        let checker = &profile.checker;
        output::print(&match &self.action {
            Action::List(output) => catalog::list(&profile, output.format)?,
            Action::Show { id, output } => catalog::show(&profile, id, output.format)?,
            Action::Test => return examples::test(&profile),
            Action::Word { word, output } => rows(&rows_about(checker, word)?, output.format)?,
            Action::Methods(output) => methods(output.format)?,
            Action::Info(output) => info(checker, output.format)?,
            Action::Export { dir } => table(checker.export(dir)?.iter().map(|path| [path.display().to_string()])),
        })?;
        Ok(Status::Clean)
    }
}

fn methods(format: PlainFormat) -> Result<String> {
    match format {
        PlainFormat::Text => Ok(table(METHODS)),
        PlainFormat::Json => json_line(&METHODS.map(|[name, summary, tables]| json!({"name": name, "summary": summary, "tables": tables.split(", ").collect_vec()}))),
    }
}

fn rows(rows: &[Evidence], format: PlainFormat) -> Result<String> {
    let figures = |row: &Evidence| row.values.iter().map(|(name, value)| format!("{name} = {value}")).join(", ");
    let object = |row: &Evidence| json!({"source": row.source, "detail": row.detail, "values": BTreeMap::from_iter(row.values.clone())});
    match format {
        PlainFormat::Text => {
            Ok(table(rows.iter().map(|row| [row.source.to_owned(), row.detail.clone(), figures(row)])))
        }
        PlainFormat::Json => json_line(&rows.iter().map(object).collect_vec()),
    }
}

fn info(checker: &Checker, format: PlainFormat) -> Result<String> {
    let (sizes, sources) = (table_sizes(checker)?, checker.sources()?);
    match format {
        PlainFormat::Text => {
            let sizes = sizes.into_iter().map(|(name, rows)| [name, rows.to_string()]);
            let sizes = table([["Table", "Rows"].map(String::from)].into_iter().chain(sizes));
            let sources = sources
                .iter()
                .map(|source| format!("{}\n    {}\n", printable(&source.credit), printable(&source.terms)));
            Ok(format!("Language: {}\n\n{sizes}\nSources\n{}", checker.language(), sources.format("")))
        }
        PlainFormat::Json => json_line(&json!({
            "language": checker.language(),
            "tables": BTreeMap::from_iter(sizes),
            "sources": sources.iter().map(|source| json!({"credit": source.credit, "terms": source.terms})).collect_vec(),
        })),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_method_is_listed() {
        let families = ngrammar::Methods::default().names().filter_map(|name| name.split('/').next()).dedup();
        assert_eq!(families.collect_vec(), METHODS.map(|[name, ..]| name));
    }
}
