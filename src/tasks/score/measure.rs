//! The traits, their measures, and the default formula. `docs/scoring.md` gives the reasons.

/// One of the six sides of an essay that are scored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trait {
    Grammar,
    Spelling,
    Vocabulary,
    Discourse,
    Organisation,
    Variety,
}

impl Trait {
    pub const ALL: [Self; 6] =
        [Self::Grammar, Self::Spelling, Self::Vocabulary, Self::Discourse, Self::Organisation, Self::Variety];

    pub fn id(self) -> &'static str {
        ["grammar", "spelling", "vocabulary", "discourse", "organisation", "variety"][self as usize]
    }
}

/// One figure about an essay.
pub struct Measure {
    /// Its name in reports and in scorer files.
    pub id: &'static str,
    pub of: Trait,
    /// The values that earn nothing and everything, unless the language has its own.
    pub anchors: (f64, f64),
    /// Its share of the default score.
    pub weight: f64,
}

const fn measure(id: &'static str, of: Trait, anchors: (f64, f64), weight: f64) -> Measure {
    Measure { id, of, anchors, weight }
}

pub const MEASURES: [Measure; 16] = [
    measure("errors_per_100_words", Trait::Grammar, (5.0, 0.5), 0.2),
    measure("word_order_bits", Trait::Grammar, (1.4, 2.3), 0.1),
    measure("misspellings_per_100_words", Trait::Spelling, (4.0, 0.0), 0.1),
    measure("slips_per_100_words", Trait::Spelling, (3.0, 0.1), 0.05),
    measure("root_type_token_ratio", Trait::Vocabulary, (5.0, 11.0), 0.12),
    measure("advanced_words_percent", Trait::Vocabulary, (1.0, 12.0), 0.04),
    measure("word_rarity_bits", Trait::Vocabulary, (8.5, 10.5), 0.04),
    measure("different_discourse_words", Trait::Discourse, (1.0, 14.0), 0.05),
    measure("kinds_of_discourse_word", Trait::Discourse, (1.0, 7.0), 0.03),
    measure("words", Trait::Organisation, (100.0, 500.0), 0.1),
    measure("paragraphs", Trait::Organisation, (1.0, 5.0), 0.05),
    measure("overlong_percent", Trait::Variety, (60.0, 0.0), 0.04),
    measure("participles_percent", Trait::Variety, (1.0, 6.0), 0.02),
    measure("different_openings_percent", Trait::Variety, (40.0, 90.0), 0.02),
    measure("length_spread_percent", Trait::Variety, (10.0, 40.0), 0.02),
    measure("complex_sentences_percent", Trait::Variety, (10.0, 50.0), 0.02),
];

/// A value for each of [`MEASURES`].
pub type Values = [f64; MEASURES.len()];

/// How far a value is from the worst to the best, from 0 to 1.
pub fn earned(value: f64, (worst, best): (f64, f64)) -> f64 {
    if worst == best { 0.0 } else { ((value - worst) / (best - worst)).clamp(0.0, 1.0) }
}
