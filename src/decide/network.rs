//! The first part of the confidence model: a small network over an edit's measures. Evidence in bits adds up smoothly,
//! which trees only imitate in steps, so the network gives the first log-odds and the trees correct it.

use crate::analysis::LanguageData;
use crate::base::Result;
use crate::edit::{CATEGORIES, Feature, Features, MISSING, Scale, category_of};
use crate::ruleset::database::{Database, text};

/// The width of both hidden layers.
pub const WIDTH: usize = 48;
/// The weights from one input to a layer.
pub type Weights = [f32; WIDTH];

/// How an amount is brought near the range from -1 to 1.
#[derive(Debug, Clone, Copy, Default)]
pub struct Scaling {
    /// It is a ratio, so its plain logarithm is taken.
    pub is_ratio: bool,
    /// Taken from the logarithm.
    pub mean: f32,
    /// What the rest is multiplied by.
    pub factor: f32,
}

impl Scaling {
    /// The scaled amount.
    pub fn apply(self, amount: f32) -> f32 {
        let log = if self.is_ratio { amount.max(1e-9).ln() } else { (0.25 * amount.abs()).ln_1p().copysign(amount) };
        ((log - self.mean) * self.factor).clamp(-6.0, 6.0)
    }
}

/// The weights.
#[derive(Clone)]
pub struct Network {
    /// For each feature.
    pub scalings: Vec<Scaling>,
    /// For each feature and category, its index in `inputs`. An amount is category 0, and `inputs[0]` is all zeros.
    pub places: Vec<[u16; CATEGORIES]>,
    /// The first layer.
    pub inputs: Vec<Weights>,
    /// From each unit of the first layer to the second, then the second's biases.
    pub hidden: Vec<Weights>,
    /// From the second layer to the log-odds.
    pub output: Weights,
}

impl Default for Network {
    /// Always answers 0.
    fn default() -> Self {
        let (features, zeros) = (Feature::ALL.len(), [0.0; WIDTH]);
        let (scalings, places) = (vec![Scaling::default(); features], vec![[0; CATEGORIES]; features]);
        Self { scalings, places, inputs: vec![zeros], hidden: vec![zeros; WIDTH + 1], output: zeros }
    }
}

/// The category under which a feature's value enters the network.
pub fn input_category(scale: Scale, value: f32) -> usize {
    if scale == Scale::Amount && value != MISSING { 0 } else { category_of(value) }
}

/// Adds a multiple of some weights.
#[inline]
pub fn add_scaled(sum: &mut Weights, weights: &Weights, factor: f32) {
    sum.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += weight * factor);
}

impl Network {
    /// Each input's index and strength.
    pub fn encode<'a>(&'a self, features: &'a Features) -> impl Iterator<Item = (u16, f32)> + 'a {
        features.0.iter().zip(Feature::ALL).enumerate().map(|(feature, (&value, &(_, scale)))| {
            let is_amount = scale == Scale::Amount && value != MISSING;
            (
                self.places[feature][input_category(scale, value)],
                if is_amount { self.scalings[feature].apply(value) } else { 1.0 },
            )
        })
    }

    /// Both hidden layers, and the log-odds.
    pub fn forward(&self, inputs: impl Iterator<Item = (u16, f32)>) -> ([Weights; 2], f32) {
        let mut first = [0.0; WIDTH];
        inputs.for_each(|(index, strength)| add_scaled(&mut first, &self.inputs[usize::from(index)], strength));
        let (first, mut second) = (first.map(|unit| unit.max(0.0)), self.hidden[WIDTH]);
        first.iter().zip(&self.hidden).for_each(|(&unit, weights)| add_scaled(&mut second, weights, unit));
        let second = second.map(|unit| unit.max(0.0));
        ([first, second], second.iter().zip(&self.output).map(|(unit, weight)| unit * weight).sum())
    }

    /// The log-odds that an edit is right.
    pub fn log_odds(&self, features: &Features) -> f32 {
        self.forward(self.encode(features)).1
    }

    pub(super) fn load(database: &Database, data: &LanguageData) -> Result<Self> {
        let mut network = Self::default();
        let sql = "SELECT layer, feature, category, weights, is_ratio, mean, factor FROM confidence_network";
        let faults = database.rows(sql, [], |row| {
            let (layer, name, category, bytes) =
                (row.get(0)?, text(row, 1)?, text(row, 2)?, row.get_ref(3)?.as_blob()?);
            let weights: Vec<_> = bytes.as_chunks().0.iter().map(|&digits| f32::from_le_bytes(digits)).collect();
            let Some(weights) =
                Weights::try_from(weights).ok().filter(|weights| weights.iter().all(|it| it.is_finite()))
            else {
                return Ok(Some(format!("{name} {category}: expected {WIDTH} numbers")));
            };
            match (layer, Feature::ALL.iter().position(|(known, _)| *known == name), name.parse::<usize>()) {
                (1, Some(feature), _) => {
                    let category =
                        if category.is_empty() { Some(0) } else { Feature::ALL[feature].1.category(category, data) };
                    if let Some((category, place)) = category.zip(u16::try_from(network.inputs.len()).ok()) {
                        network.places[feature][category] = place;
                        network.inputs.push(weights);
                    }
                    if let Some(is_ratio) = row.get(4)? {
                        network.scalings[feature] = Scaling { is_ratio, mean: row.get(5)?, factor: row.get(6)? };
                    }
                }
                (2, _, Ok(unit @ 0..=WIDTH)) => network.hidden[unit] = weights,
                (3, ..) => network.output = weights,
                _ => return Ok(Some(format!("the input {name} of layer {layer} is unknown; upgrade ngrammar"))),
            }
            Ok(None)
        })?;
        faults
            .into_iter()
            .flatten()
            .next()
            .map_or(Ok(network), |fault| Err(database.invalid("confidence_network", fault)))
    }
}
