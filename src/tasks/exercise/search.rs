//! Finds the n-grams that fit a pattern. The store cannot list its n-grams, so they are grown a word at a time.

use arrayvec::ArrayVec;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Ngram;
use super::query::Pattern;
use crate::analysis::LanguageData;
use crate::base::{Error, Result};
use crate::models::ngrams::{Id, Model, ORDER, Stream};

/// A few seconds' work.
const MOST_LOOKUPS: usize = 100_000_000;
/// Large counts are rounded, so an n-gram can seem a little commoner than its part.
const ROUNDING: f32 = 1.15;

type Row = ArrayVec<Id, ORDER>;

struct Search<'a> {
    model: Model<'a>,
    lookups_left: usize,
}

pub(super) fn search(data: &LanguageData, patterns: &[Pattern]) -> Result<Vec<Ngram>> {
    let mut search = Search { model: data.models.ngrams.model(Stream::Words), lookups_left: MOST_LOOKUPS };
    let mut found = Vec::new();
    for pattern in patterns {
        let rows = search.matches(pattern)?;
        found.extend(rows.iter().filter_map(|row| Some((search.model.count(row) as u64, spell(row, pattern, data)?))));
    }
    found.sort_by(|a, b| b.0.cmp(&a.0).then_with(|| a.1.cmp(&b.1)));
    found.dedup();
    let total: u64 = found.iter().map(|(count, _)| count).sum();
    Ok(found.into_iter().map(|(count, text)| Ngram { text, count, share: count as f32 / total as f32 }).collect())
}

impl Search<'_> {
    fn matches(&mut self, pattern: &Pattern) -> Result<Vec<Row>> {
        let width = |index: usize| pattern.get(index).map_or(usize::MAX, |place| place.ids.len());
        // The narrowest place, and of equals the one with a narrow neighbour and rare words, leaves the fewest rows.
        let cost = |&index: &usize| {
            let count: f32 = pattern[index].ids.iter().map(|&id| self.model.count(&[id])).sum();
            (width(index), width(index.wrapping_sub(1)).min(width(index + 1)), count as u64)
        };
        let Some(first) = (0..pattern.len()).min_by_key(cost) else { return Ok(Vec::new()) };
        let seen = pattern[first].ids.iter().filter(|&&id| self.model.count(&[id]) >= 1.0);
        let (mut rows, mut done) = (seen.map(|&id| Row::from_iter([id])).collect_vec(), first..first + 1);
        while done.len() < pattern.len() {
            let is_left = width(done.start.wrapping_sub(1)) < width(done.end);
            rows = self.grow(&rows, &pattern[if is_left { done.start - 1 } else { done.end }].ids, is_left)?;
            done = if is_left { done.start - 1..done.end } else { done.start..done.end + 1 };
        }
        Ok(rows)
    }

    /// The rows with one more word on one side.
    fn grow(&mut self, rows: &[Row], ids: &[Id], is_left: bool) -> Result<Vec<Row>> {
        let model = self.model;
        let edge = |row: &Row| row[if is_left { 0 } else { row.len() - 1 }];
        let edges = rows.iter().map(edge).unique().collect_vec();
        self.spend(edges.len().saturating_mul(ids.len()))?;
        // Pairs are stored exactly, and rule out most words once for all the rows that end alike.
        let beside = |edge: Id| {
            let is_seen = |&id: &Id| model.count(&if is_left { [id, edge] } else { [edge, id] }) > 0.0;
            (edge, ids.iter().copied().filter(is_seen).collect_vec())
        };
        let neighbours: FxHashMap<_, _> = edges.into_iter().map(beside).collect();
        self.spend(rows.iter().map(|row| neighbours[&edge(row)].len()).fold(0, usize::saturating_add))?;
        let mut grown = Vec::new();
        for row in rows {
            for &id in &neighbours[&edge(row)] {
                let mut row = row.clone();
                row.insert(if is_left { 0 } else { row.len() }, id);
                if self.is_stored(&row) {
                    grown.push(row);
                }
            }
        }
        Ok(grown)
    }

    /// A long n-gram can be mistaken for another. A true one has both its shorter parts, and is no commoner than they.
    fn is_stored(&self, row: &[Id]) -> bool {
        let count = self.model.count(row);
        let holds = |part: &[Id]| self.model.count(part) * ROUNDING >= count && self.is_stored(part);
        count > 0.0 && (row.len() <= 2 || holds(&row[1..]) && holds(&row[..row.len() - 1]))
    }

    fn spend(&mut self, lookups: usize) -> Result<()> {
        let refusal =
            || Error::request("the query is too broad; put a word or a small class in the place of a wildcard");
        self.lookups_left = self.lookups_left.checked_sub(lookups).ok_or_else(refusal)?;
        Ok(())
    }
}

/// The words of a row, or `None` where the query spells a word in a form that the next sound rules out.
fn spell(row: &[Id], pattern: &Pattern, data: &LanguageData) -> Option<String> {
    let vocabulary = &data.models.ngrams.vocabulary;
    let word_at = |index: usize| {
        let word = vocabulary.word(row[index]);
        let sounded = row.get(index + 1).and_then(|&next| data.rules.sounds.form_before(word, vocabulary.word(next)));
        let written = pattern[index].written.iter().filter(|(id, _)| *id == row[index]).map(|(_, word)| &**word);
        match (sounded, written.clone().next()) {
            (Some(form), Some(_)) => written.into_iter().find(|written| *written == form),
            // A number is shown as the shape that was counted.
            (None, Some(written)) if !word.starts_with('<') => Some(written),
            _ => Some(sounded.unwrap_or(word)),
        }
    };
    Some((0..row.len()).map(word_at).collect::<Option<Vec<_>>>()?.join(" "))
}
