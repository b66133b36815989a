//! Turns a query into rows of fixed length, each of which is searched for by itself.

use std::rc::Rc;

use itertools::Itertools;

use super::category::Category;
use crate::analysis::LanguageData;
use crate::analysis::Store;
use crate::base::{Error, Result};
use crate::models::ngrams::{Id, ORDER, UNKNOWN};
use crate::text::sentences;

const MOST_CHARACTERS: usize = 1000;
const MOST_PATTERNS: usize = 256;

/// The words that may stand at one place.
pub(super) struct Place {
    pub ids: Vec<Id>,
    /// The words that were spelled out, since forms such as "a" and "an" share an id.
    pub written: Vec<(Id, String)>,
}

pub(super) type Pattern = Vec<Rc<Place>>;

impl Place {
    fn new(words: &[String], categories: &[Category], data: &LanguageData) -> Rc<Self> {
        let vocabulary = &data.models.ngrams.vocabulary;
        let is_open = |id: Id| categories.iter().any(|category| category.contains(vocabulary.word(id), data));
        let words = words.iter().map(|word| (vocabulary.id(word), word.clone()));
        let written = words.filter(|&(id, _)| id != UNKNOWN && !is_open(id)).collect_vec();
        let ids = vocabulary.ids().filter(|&id| is_open(id)).chain(written.iter().map(|(id, _)| *id).unique());
        Rc::new(Self { ids: ids.collect(), written })
    }
}

pub(super) fn patterns(query: &str, store: &Store) -> Result<Vec<Pattern>> {
    let too_long = || Error::request(format!("a query may have at most {ORDER} words; a contraction counts as two"));
    if query.chars().count() > MOST_CHARACTERS {
        return Err(Error::request(format!("a query may have at most {MOST_CHARACTERS} characters")));
    }
    match query.split_whitespace().count() {
        0 => return Err(Error::request("the query is empty")),
        1..=ORDER => {}
        _ => return Err(too_long()),
    }
    let terms = query.split_whitespace().map(|term| readings(term, store)).collect::<Result<Vec<_>>>()?;
    let rows = terms.into_iter().multi_cartesian_product().map(|parts| parts.concat());
    let patterns = rows.filter(|row| !row.is_empty()).take(MOST_PATTERNS + 1).collect_vec();
    if patterns.iter().any(|pattern| pattern.len() > ORDER) {
        return Err(too_long());
    }
    if patterns.len() > MOST_PATTERNS {
        return Err(Error::request("the query has too many alternatives"));
    }
    Ok(patterns)
}

/// The rows of places that one term can stand for: none for an optional term, and several for a contraction.
fn readings(term: &str, store: &Store) -> Result<Vec<Pattern>> {
    let data = &*store.data;
    // Alone, a question mark or a slash is itself.
    let optional = term.strip_prefix('?').filter(|rest| !rest.is_empty());
    let body = optional.unwrap_or(term);
    let (mut words, mut categories, mut rows) = (Vec::new(), Vec::new(), Vec::new());
    for alternative in body.split(|character| character == '/' && body != "/").unique() {
        if alternative.is_empty() {
            return Err(Error::request(format!("“{term}” has an empty alternative; put ? before an optional term")));
        } else if alternative == "*" {
            categories.push(Category::Any);
        } else if let Some(category) = Category::named(alternative, store)? {
            categories.push(category);
        } else if alternative.contains('*') {
            return Err(Error::request(format!("* stands for a whole word, and cannot be part of “{alternative}”")));
        } else {
            let tokens = sentences(alternative, &data.rules.conventions).flat_map(|sentence| sentence.tokens);
            let tokens = tokens.map(|token| token.text.to_lowercase()).collect_vec();
            match &tokens[..] {
                [word] => words.push(word.clone()),
                // A clitic alone is split as if it were a quotation.
                _ if tokens.is_empty() || data.models.ngrams.vocabulary.id(alternative) != UNKNOWN => {
                    words.push(alternative.to_lowercase());
                }
                _ => rows.push(tokens.chunks(1).map(|word| Place::new(word, &[], data)).collect()),
            }
        }
    }
    if !(words.is_empty() && categories.is_empty()) {
        rows.push(vec![Place::new(&words, &categories, data)]);
    }
    rows.extend(optional.map(|_| Vec::new()));
    Ok(rows)
}
