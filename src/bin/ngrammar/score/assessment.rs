//! An essay's score as users see it. Serialised, it is the promised JSON.

use itertools::izip;
use ngrammar::internal::tasks::EssayData;
use serde::{Serialize, Serializer};

use super::essay::{Essay, WordList};
use super::formula::{Formula, Scale};
use super::measure::{MEASURES, Trait};
use crate::report::{Record, rounded};

/// Each takes in the scores that round to one of the five steps of the scale.
const BANDS: [&str; 5] = ["beginning", "emerging", "developing", "competent", "advanced"];
/// From this score up, a trait is praised, with no advice on its weakest measure.
const STRONG: f64 = 4.5;

/// A checked document with its score.
#[derive(Serialize)]
pub struct Scored<'a> {
    #[serde(flatten)]
    pub record: Record<'a>,
    #[serde(flatten)]
    pub assessment: Assessment,
}

#[derive(Serialize)]
pub struct Assessment {
    pub score: f64,
    pub scale: Scale,
    pub band: &'static str,
    /// Why the score was held down.
    pub cautions: Vec<String>,
    #[serde(serialize_with = "as_object")]
    pub traits: Vec<(&'static str, TraitScore)>,
}

#[derive(Serialize)]
pub struct TraitScore {
    pub name: String,
    pub score: f64,
    pub weight: f64,
    pub advice: String,
    #[serde(serialize_with = "as_object")]
    pub measurements: Vec<(&'static str, f64)>,
    #[serde(serialize_with = "as_object", skip_serializing_if = "Vec::is_empty")]
    words: Vec<(&'static str, Vec<Counted>)>,
}

#[derive(Serialize)]
struct Counted {
    word: String,
    count: usize,
}

impl Assessment {
    /// The traits are always on the `standard` formula's scale, whichever `formula` gives the score.
    pub(super) fn new(essay: &Essay, formula: &Formula, standard: &Formula, data: &EssayData) -> Self {
        let message = |name: &str| data.messages.get(name).map_or(name, String::as_str).to_owned();
        let (scale, score) = (formula.scale, rounded(super::capped(formula, essay), 2));
        let holds_down = |&&(_, ceiling): &&(_, f64)| ceiling < 0.5 || scale.at(ceiling) < formula.score(&essay.values);
        let assess = |of: Trait| {
            let own = || izip!(&MEASURES, standard.terms(), essay.values).filter(|(measure, ..)| measure.of == of);
            let lost = || own().map(|(measure, term, value)| (measure.id, term.points * (1.0 - term.earned(value))));
            let score = 5.0 - 4.0 * lost().map(|it| it.1).sum::<f64>() / own().map(|it| it.1.points).sum::<f64>();
            let weakest = lost().max_by(|a, b| a.1.total_cmp(&b.1)).filter(|_| score < STRONG);
            // No words make no errors, which is no strength.
            let score = score.min(standard.scale.at(essay.ceiling()));
            let caution = essay.ceilings.iter().find(|(_, ceiling)| standard.scale.at(*ceiling) < STRONG);
            let advice = weakest.map(|(id, _)| id).or(caution.map(|(name, _)| *name));
            TraitScore {
                name: message(of.id()),
                score: rounded(score, 2),
                weight: rounded(formula.weight(of), 3),
                advice: message(advice.unwrap_or(&format!("{}-strong", of.id()))),
                measurements: own().map(|(measure, _, value)| (measure.id, rounded(value, 2))).collect(),
                words: match of {
                    Trait::Vocabulary => {
                        vec![("advanced", counted(&essay.advanced)), ("repeated", counted(&essay.repeated))]
                    }
                    Trait::Discourse => vec![("used", counted(&essay.discourse))],
                    _ => Vec::new(),
                },
            }
        };
        // From the score as people see it, so that the two never seem to disagree.
        let step = (4.0 * (rounded(score, 1) - scale.min) / (scale.max - scale.min)).round() as usize;
        Self {
            score,
            scale,
            band: BANDS[step.min(BANDS.len() - 1)],
            cautions: essay.ceilings.iter().filter(holds_down).map(|(name, _)| message(name)).collect(),
            traits: Trait::ALL.map(|of| (of.id(), assess(of))).into(),
        }
    }
}

fn counted(words: &WordList) -> Vec<Counted> {
    words.iter().map(|(word, count)| Counted { word: word.clone(), count: *count }).collect()
}

fn as_object<S: Serializer>(pairs: &[(&'static str, impl Serialize)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}
