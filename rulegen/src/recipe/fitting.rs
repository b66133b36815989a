//! The sections that say how the confidence models are fitted.

use std::collections::BTreeMap;
use std::path::PathBuf;

use ngrammar::internal::deep::Pretrained;
use serde::Deserialize;

use crate::fit::plant::Kind;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Fit {
    /// How much of each plain text to keep out of the counts.
    pub held_out_bytes: usize,
    /// How many times errors are planted in that text.
    pub rounds: u64,
    pub trees: usize,
    pub correction_trees: usize,
    /// What a planted example weighs against a real one in the second stage.
    pub planted_weight: f32,
    #[serde(default)]
    pub corrections: Vec<Corrections>,
    #[serde(default)]
    pub rates: BTreeMap<Kind, f32>,
    #[serde(default)]
    pub errors: Vec<PlantedError>,
    /// Levels that are set by false alarms in 1,000 held-out words.
    #[serde(default)]
    pub false_alarms: BTreeMap<String, f32>,
    /// Levels that are set where F with this β peaks.
    #[serde(default)]
    pub peak_beta: BTreeMap<String, f32>,
}

/// The second opinion.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Deep {
    pub pretrained: Pretrained,
    /// How many sentences with planted errors it reads, and what each weighs against a real one.
    pub planted: usize,
    pub planted_weight: f32,
    /// How many clean sentences it reads, to set the levels.
    pub clean: usize,
    #[serde(default)]
    pub taught: Vec<Taught>,
}

/// Learners' text that the pretrained model labels.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Taught {
    pub paths: Vec<PathBuf>,
    #[serde(default = "full_weight")]
    pub weight: f32,
    pub credit: String,
    pub terms: String,
}

/// M2 files.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Corrections {
    pub paths: Vec<PathBuf>,
    #[serde(default = "full_weight")]
    pub weight: f32,
    /// Its writers are like the users, so it sets the rates of planted errors and the levels.
    #[serde(default)]
    pub typical: bool,
    /// Learn replacement rules from it.
    #[serde(default = "yes")]
    pub learn_rules: bool,
    pub credit: String,
    pub terms: String,
}

fn yes() -> bool {
    true
}

fn full_weight() -> f32 {
    1.0
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PlantedError {
    pub right: String,
    pub wrong: String,
    #[serde(default)]
    pub before: String,
    #[serde(default)]
    pub after: String,
    pub rate: f32,
}
