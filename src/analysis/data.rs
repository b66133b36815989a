//! All that is needed to analyse a sentence of one language.

use std::sync::Mutex;

use super::store::Words;
use crate::models::Models;
use crate::ruleset::Ruleset;
use crate::ruleset::database::Location;

/// A language's rows and models, shared by all threads.
pub struct LanguageData {
    /// The rows that are read at the start.
    pub rules: Ruleset,
    /// The models.
    pub models: Models,
    /// Where each thread finds the other rows.
    pub(super) database: Location,
    /// Those that any thread has loaded.
    pub(super) words: Mutex<Words>,
}

impl LanguageData {
    pub(crate) fn new(rules: Ruleset, models: Models, database: Location) -> Self {
        Self { rules, models, database, words: Mutex::default() }
    }
}
