//! Checks a text again after an edit, and analyses only the sentences that changed.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use super::Checker;
use super::pipeline::Judgement;
use crate::base::{Options, Report, Result};
use crate::text::{Sentence, word_before};

/// Checks the versions of one document. Each report equals that of [`Checker::check_with`], because all that reaches
/// across sentences (markup, switches, the rule for other languages) is worked out afresh.
pub struct Rechecker {
    checker: Arc<Checker>,
    options: Options,
    /// The sentences of the last version, with positions from their own start.
    known: HashMap<Key, Judgement>,
    analyzed: usize,
}

/// All that a judgement depends on, given the checker and the options.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    /// The clean text, up to and with the next visible character, which the rules for spacing look at.
    text: String,
    /// Where a full stop ends a sentence, the same text can be cut into other tokens.
    tokens: Vec<Range<usize>>,
    is_fragment: bool,
    /// For a sentence that opens with a small letter: the word before it may be an abbreviation.
    before: String,
}

impl Key {
    fn of(text: &str, sentence: &Sentence<'_>) -> Self {
        let Range { start, end } = sentence.range();
        let mut rest = text[end..].trim_start().chars();
        rest.next();
        Self {
            text: text[start..text.len() - rest.as_str().len()].into(),
            tokens: sentence.tokens.iter().map(|token| token.range.start - start..token.range.end - start).collect(),
            is_fragment: sentence.fragment,
            before: if text[start..].starts_with(char::is_lowercase) { word_before(text, start) } else { "" }.into(),
        }
    }
}

impl Rechecker {
    /// Starts with no sentence known.
    pub fn new(checker: Arc<Checker>, options: Options) -> Self {
        Self { checker, options, known: HashMap::new(), analyzed: 0 }
    }

    /// Checks the next version.
    pub fn check(&mut self, text: &str) -> Result<Report> {
        let (pipeline, mut used) = (self.checker.pipeline(text, &self.options)?, HashMap::new());
        self.analyzed = 0;
        let report = pipeline.report_by(|clean, number, sentence| {
            let (key, start) = (Key::of(clean, sentence), sentence.range().start);
            let relative = match self.known.remove(&key).or_else(|| used.remove(&key)) {
                Some(known) => known,
                None => {
                    self.analyzed += 1;
                    let judgement = self.checker.with_analyzer(|analyzer| pipeline.judge(analyzer, 0, sentence))?;
                    moved(judgement, 0, |offset| offset - start)
                }
            };
            used.insert(key, relative.clone());
            Ok(moved(relative, number, |offset| offset + start))
        });
        self.known = used;
        report
    }

    /// How many sentences the last check had to analyse.
    pub fn analyzed(&self) -> usize {
        self.analyzed
    }
}

fn moved(mut judgement: Judgement, number: usize, shift: impl Fn(usize) -> usize) -> Judgement {
    for finding in &mut judgement.findings {
        finding.sentence = number;
        for range in [&mut finding.span, &mut finding.context] {
            *range = shift(range.start)..shift(range.end);
        }
    }
    judgement
}
