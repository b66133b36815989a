//! An essay's score as users see it. Serialised, it is the promised JSON.

use super::words::EssayData;
use crate::base::{Report, rounded};
use itertools::izip;
use serde::{Serialize, Serializer};

use super::essay::{Essay, WordList};
use super::formula::{Formula, Scale};
use super::measure::{MEASURES, Trait};

/// Each takes in the scores that round to one of the five steps of the scale.
const BANDS: [&str; 5] = ["beginning", "emerging", "developing", "competent", "advanced"];
/// From this score up, a trait is praised, with no advice on its weakest measure.
const STRONG: f64 = 4.5;

/// An essay's score, with the traits and the findings behind it.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Assessment {
    /// The score, to two decimals.
    pub score: f64,
    /// From 1 to 5, or the range of the grades that the scorer was fitted on.
    pub scale: Scale,
    /// The score in a word: `beginning`, `emerging`, `developing`, `competent` or `advanced`.
    pub band: &'static str,
    /// Why the score was held down.
    pub cautions: Vec<String>,
    /// Grammar, spelling, vocabulary, discourse, organisation and variety.
    #[serde(serialize_with = "by_id")]
    pub traits: Vec<TraitScore>,
    /// The findings that the options ask for. The score does not hang on their strictness.
    #[serde(skip)]
    pub report: Report,
}

/// One side of an essay.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct TraitScore {
    /// The stable id, such as `grammar`.
    #[serde(skip)]
    pub id: &'static str,
    /// Its name in the essay's language.
    pub name: String,
    /// From 1 to 5, whichever scorer is used.
    pub score: f64,
    /// Its share of the whole score, from 0 to 1.
    pub weight: f64,
    /// What would raise it most, or praise.
    pub advice: String,
    /// The figures behind it, by name.
    #[serde(serialize_with = "as_object")]
    pub measurements: Vec<(&'static str, f64)>,
    #[serde(serialize_with = "as_object", skip_serializing_if = "Vec::is_empty")]
    words: Vec<(&'static str, Vec<Counted>)>,
}

#[derive(Debug, Clone, Serialize)]
struct Counted {
    word: String,
    count: usize,
}

impl Assessment {
    /// The traits are always on the `standard` formula's scale, whichever `formula` gives the score.
    pub(super) fn new(essay: &Essay, formula: &Formula, standard: &Formula, data: &EssayData, report: Report) -> Self {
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
                id: of.id(),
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
            traits: Trait::ALL.map(assess).into(),
            report,
        }
    }
}

fn counted(words: &WordList) -> Vec<Counted> {
    words.iter().map(|(word, count)| Counted { word: word.clone(), count: *count }).collect()
}

fn by_id<S: Serializer>(traits: &[TraitScore], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(traits.iter().map(|it| (it.id, it)))
}

fn as_object<S: Serializer>(pairs: &[(&'static str, impl Serialize)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}
