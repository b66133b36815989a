//! How measures become a score. Serialised, it is a scorer file.

use std::collections::BTreeMap;

use super::words::EssayData;
use serde::{Deserialize, Serialize};

use super::measure::{MEASURES, Trait, Values, earned};

pub(super) const VERSION: u32 = 2;
/// Where a language has anchors for the errors that its proofreader finds, their names start with this.
const PROOFREAD_ANCHOR: &str = "proofreader.";

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Formula {
    version: u32,
    /// The code of the language that it was fitted on.
    pub language: String,
    /// It counts the errors of a check with the proofreader. Version 1 knew none, so its files count those of a fast one.
    #[serde(default)]
    pub proofread: bool,
    /// The score of an essay that earns nothing.
    pub base: f64,
    pub scale: Scale,
    /// A measure that is left out counts for nothing, so a file outlives the addition of new ones.
    pub measures: BTreeMap<String, Term>,
}

/// The range of a score.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Scale {
    /// The lowest score.
    pub min: f64,
    /// The highest score.
    pub max: f64,
}

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Term {
    pub worst: f64,
    pub best: f64,
    /// What the best value adds to the score.
    pub points: f64,
    /// The way from worst to best is measured in square roots, so that the first few errors or words count most.
    #[serde(default)]
    pub root: bool,
}

impl Formula {
    pub fn new(
        language: &str,
        proofread: bool,
        base: f64,
        scale: Scale,
        terms: impl IntoIterator<Item = Term>,
    ) -> Self {
        let measures = MEASURES.iter().map(|measure| measure.id.to_owned()).zip(terms).collect();
        Self { version: VERSION, language: language.into(), proofread, base, scale, measures }
    }

    pub fn standard(language: &str, proofread: bool, data: &EssayData) -> Self {
        let terms = MEASURES.iter().map(|measure| {
            let own = data.anchors.get(&[PROOFREAD_ANCHOR, measure.id].concat()).filter(|_| proofread);
            let (worst, best) = own.or(data.anchors.get(measure.id)).copied().unwrap_or(measure.anchors);
            Term { worst, best, points: 4.0 * measure.weight, root: false }
        });
        Self::new(language, proofread, 1.0, Scale { min: 1.0, max: 5.0 }, terms)
    }

    pub fn score(&self, values: &Values) -> f64 {
        let points = self.terms().zip(values).map(|(term, &value)| term.points * term.earned(value));
        (self.base + points.sum::<f64>()).clamp(self.scale.min, self.scale.max)
    }

    /// A trait's share of all the points.
    pub fn weight(&self, of: Trait) -> f64 {
        let own =
            self.terms().zip(&MEASURES).filter(|(_, measure)| measure.of == of).map(|(term, _)| term.points.abs());
        own.sum::<f64>() / self.terms().map(|term| term.points.abs()).sum::<f64>().max(f64::MIN_POSITIVE)
    }

    /// One for each of [`MEASURES`].
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        MEASURES.iter().map(|measure| self.measures.get(measure.id).copied().unwrap_or_default())
    }
}

impl Term {
    pub fn earned(self, value: f64) -> f64 {
        let bent = |value: f64| if self.root { value.max(0.0).sqrt() } else { value };
        earned(bent(value), (bent(self.worst), bent(self.best)))
    }
}

impl Scale {
    /// The score at a share of the way up.
    pub(super) fn at(self, share: f64) -> f64 {
        self.min + share * (self.max - self.min)
    }
}
