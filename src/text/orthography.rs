//! The letters and endings of a language that the code needs by name.

/// As in the recipe's `text` section.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Orthography {
    /// What makes an acronym plural, and is followed by a bare apostrophe in a possessive. It may be empty.
    pub plural_ending: String,
    /// The letters that can take an acute accent when pronouns are attached to a word.
    pub accented_vowels: String,
    /// What tokenised corpora split off the end of a word, in small letters.
    pub corpus_clitics: Vec<String>,
}

impl Default for Orthography {
    /// What a recipe or a database without these settings was made with.
    fn default() -> Self {
        Self {
            plural_ending: "s".into(),
            accented_vowels: "aeiou".into(),
            corpus_clitics: ["n't", "'s", "'re", "'ve", "'ll", "'d", "'m"].map(String::from).into(),
        }
    }
}

impl Orthography {
    /// Whether a text ends as a plural does.
    pub(crate) fn ends_in_plural(&self, text: &str) -> bool {
        !self.plural_ending.is_empty() && text.ends_with(&self.plural_ending)
    }
}
