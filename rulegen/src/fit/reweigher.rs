//! Fits a weighted sum and the trees that correct it, for edits that a larger model has read.

use anyhow::Result;
use itertools::Itertools;
use ngrammar::internal::analysis::LanguageData;
use ngrammar::internal::decide::Terms;
use ngrammar::internal::edit::{Feature, Features, Scale};
use rusqlite::{Connection, params};

use super::boost::{BinTree, Binning, Row, Settings, boost, sum};
use super::trees::{self, decimal};
use super::weights::{Point, Weights};

pub struct Reweigher {
    terms: &'static Terms,
    weights: Weights,
    binning: Binning,
    trees: Vec<BinTree>,
}

/// An edit's features, its label and its weight.
pub type Lesson<'a> = (&'a Features, f32, f32);

fn point(terms: &Terms, &(features, label, weight): &Lesson<'_>) -> Point {
    Point { terms: terms.of(features).collect(), rule: features.get(Feature::Rule) as usize, label, weight }
}

impl Reweigher {
    pub fn fit(terms: &'static Terms, settings: &Settings, lessons: &[Lesson<'_>], data: &LanguageData) -> Self {
        let points = lessons.iter().map(|lesson| point(terms, lesson)).collect_vec();
        let weights = Weights::fit(&points, terms.names().count(), data.rules.rule_count());
        let binning = Binning::new(&lessons.iter().map(|(features, ..)| *features).collect_vec());
        let row = |(&(features, label, weight), point): (&Lesson<'_>, &Point)| Row {
            bins: binning.bins(features),
            label,
            weight,
            sum: weights.log_odds(point),
        };
        let trees = boost(&mut lessons.iter().zip(&points).map(row).collect_vec(), settings, 4, || ());
        Self { terms, weights, binning, trees }
    }

    pub fn log_odds(&self, features: &Features) -> f32 {
        self.weights.log_odds(&point(self.terms, &(features, 0.0, 0.0)))
            + sum(&self.trees, &self.binning.bins(features))
    }

    pub fn write(&self, database: &Connection, data: &LanguageData) -> Result<()> {
        let mut insert = database.prepare(&format!("INSERT INTO {}_weights VALUES (?, ?, ?)", self.terms.name))?;
        let own =
            self.weights.by_rule.iter().enumerate().map(|(rule, weights)| (Scale::Rule.name(rule, data), weights));
        for (rule, weights) in own.chain([(String::new(), &self.weights.shared)]) {
            for (feature, &weight) in self.terms.names().zip(weights).filter(|(_, weight)| **weight != 0.0) {
                insert.execute(params![rule, feature, decimal(weight)])?;
            }
        }
        trees::write(database, self.terms.name, self.trees.iter(), &self.binning, data)
    }
}
