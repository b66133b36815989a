//! What a check returns.

use std::ops::Range;

use super::Strictness;

/// The result of checking one text.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The findings in text order. Their spans do not overlap.
    pub findings: Vec<Finding>,
    /// The byte range of each sentence, title and list item.
    pub sentences: Vec<Range<usize>>,
    /// How many words the text has as written: a contraction is one, and punctuation is none.
    pub words: usize,
    /// How many of those words are in sentences that were passed over, because they are in another language.
    pub foreign_words: usize,
}

impl Report {
    /// Says that some of a text was passed over.
    pub(crate) fn foreign_notice(&self, language: &str) -> Option<String> {
        let (foreign, words) = (self.foreign_words, self.words);
        let amount =
            if foreign == words { "the text seems".into() } else { format!("{foreign} of {words} words seem") };
        (foreign > 0).then(|| format!("{amount} to be in a language other than {language}, and went unchecked"))
    }
}

/// One likely error.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// The stable id of the rule, such as `agreement/subject-verb`.
    pub rule: String,
    /// The stable name of the rule's category, such as `agreement`.
    pub category: String,
    /// The methods that proposed the edit.
    pub methods: Vec<&'static str>,
    /// The sentence's index in [`Report::sentences`].
    pub sentence: usize,
    /// A byte range of the checked text, never empty: an insertion takes in the word beside it.
    pub span: Range<usize>,
    /// The bytes of the words that decided, which take in `span`.
    pub context: Range<usize>,
    /// The chance that a teacher would make this edit, from 0 to 1.
    pub confidence: f32,
    /// The first level that reports it, or the last level if none does.
    pub level: Strictness,
    /// Why the edit is needed, in one or two plain sentences about this sentence's own words.
    pub explanation: String,
    /// What looks wrong.
    pub description: String,
    /// What to do about it.
    pub suggestion: String,
    /// Texts that can each take the place of `span`, best first. Empty where no repair is known.
    pub replacements: Vec<String>,
    /// The rows and counts behind the finding, if [`Options::explain`](crate::Options::explain) was set.
    pub evidence: Vec<Evidence>,
}

/// One row or count behind a finding.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Evidence {
    /// The method or model that it comes from.
    pub source: &'static str,
    /// What was looked up.
    pub detail: String,
    /// The figures that were found, by name.
    pub values: Vec<(&'static str, f64)>,
}

impl Evidence {
    pub(crate) fn new(source: &'static str, detail: String, values: &[(&'static str, f32)]) -> Self {
        let rounded = |&(name, value): &(_, f32)| (name, (f64::from(value) * 100.0).round() / 100.0);
        Self { source, detail, values: values.iter().filter(|(_, value)| value.is_finite()).map(rounded).collect() }
    }
}

/// A kind of error that the checker can report.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// The stable id, such as `agreement/subject-verb`.
    pub id: String,
    /// The stable name of its category.
    pub category: String,
    /// What the rule finds, in one sentence.
    pub summary: String,
    /// The grammar behind it, for a learner.
    pub why: String,
    /// A sentence with such an error.
    pub wrong_example: String,
    /// The same sentence, corrected.
    pub right_example: String,
}

/// A token and its part of speech.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct TaggedWord {
    /// The token, with a contraction expanded.
    pub word: String,
    /// Its tag, from the tag set of the language's corpus.
    pub tag: String,
    /// Its byte range in the text.
    pub span: Range<usize>,
}

/// A corpus or word list that a language's data was built from.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Source {
    /// Its name, with its makers.
    pub credit: String,
    /// Its licence or terms of use.
    pub terms: String,
}
