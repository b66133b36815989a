//! Weighs an edit again once a larger model has read it: a weighted sum of a few features, and trees that correct it.

use super::ConfidenceModel;
use super::packed::Packed;
use crate::analysis::LanguageData;
use crate::base::Result;
use crate::edit::{Feature, Features, MISSING};
use crate::ruleset::Levels;
use crate::ruleset::database::Database;

/// What a [`Reweigher`] sums.
pub struct Terms {
    /// Names its rows: the table `NAME_weights`, its trees, and the settings `NAME.confidence.LEVEL`.
    pub name: &'static str,
    /// The features, each with the amount that counts as 1.
    pub features: &'static [(Feature, f32)],
}

impl Terms {
    /// The name of each term in the database. The first is the bias.
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        std::iter::once("").chain(self.features.iter().map(|&(feature, _)| Feature::ALL[feature as usize].0))
    }

    /// The terms of an edit. Each levels off, since one verdict of a model can be far out.
    pub fn of<'a>(&self, features: &'a Features) -> impl Iterator<Item = f32> + 'a {
        let term = |&(feature, unit): &(Feature, f32)| match features.get(feature) {
            MISSING => 0.0,
            value => 4.0 * (value / unit / 4.0).tanh(),
        };
        std::iter::once(1.0).chain(self.features.iter().map(term))
    }
}

pub(crate) struct Reweigher {
    pub levels: Levels,
    terms: &'static Terms,
    /// For each rule.
    weights: Vec<Vec<f32>>,
    trees: Packed,
}

impl Reweigher {
    pub(crate) fn load(database: &Database, data: &LanguageData, terms: &'static Terms) -> Result<Self> {
        let (table, rules) = (format!("{}_weights", terms.name), &data.rules.wording.rules);
        let mut weights = vec![vec![0.0; terms.names().count()]; rules.len()];
        let read = |row: &rusqlite::Row<'_>| <(String, String, f32)>::try_from(row);
        for (id, feature, weight) in database.rows(&format!("SELECT rule, feature, weight FROM {table}"), [], read)? {
            let unknown = || database.invalid(&table, format!("the feature {feature} is unknown; upgrade ngrammar"));
            let term = terms.names().position(|name| name == feature).ok_or_else(unknown)?;
            let applying = weights.iter_mut().zip(rules).filter(|(_, rule)| id.is_empty() || rule.id == id);
            applying.for_each(|(weights, _)| weights[term] += weight);
        }
        let levels = Levels::load(database, &format!("{}.confidence", terms.name))?;
        Ok(Self { levels, terms, weights, trees: ConfidenceModel::trees(database, data, terms.name)? })
    }

    pub(super) fn log_odds(&self, features: &Features, rule: usize) -> f32 {
        let sum: f32 = self.terms.of(features).zip(&self.weights[rule]).map(|(term, weight)| term * weight).sum();
        sum + self.trees.sum(features)
    }
}
