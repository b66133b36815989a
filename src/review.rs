//! Checks the sentences of one text, on as many threads as the caller allows, and puts the report together.

use std::ops::Range;
use std::panic::resume_unwind;
use std::sync::{Mutex, PoisonError};
use std::thread;

use crate::analysis::Analyzer;
use crate::custom::Preferences;
use crate::error::Result;
use crate::foreign::{Language, language_of};
use crate::prose::Prose;
use crate::ruleset::Ruleset;
use crate::text::Sentence;
use crate::{Checker, Finding, Options, Report, decide};

/// How many sentences a thread takes at a time.
const HELPING: usize = 16;
/// A thread must fill caches of its own, which only pays for this many bytes of text.
const LEAST_BYTES_PER_THREAD: usize = 16 << 10;

pub(crate) struct Reviewer<'a> {
    checker: &'a Checker,
    rules: &'a Ruleset,
    options: &'a Options,
    prose: Prose<'a>,
    preferences: Preferences<'a>,
}

/// What analysis made of a sentence, with positions in the clean text.
#[derive(Clone)]
pub(crate) struct Judgement {
    language: Language,
    pub(crate) findings: Vec<Finding>,
}

/// What one sentence came to.
struct Verdict {
    number: usize,
    range: Range<usize>,
    words: usize,
    language: Language,
    findings: Vec<Finding>,
}

impl<'a> Reviewer<'a> {
    pub(crate) fn new(checker: &'a Checker, rules: &'a Ruleset, text: &'a str, options: &'a Options) -> Result<Self> {
        if options.deep {
            rules.second_opinion()?;
        }
        let (prose, preferences) = (Prose::read(text, options.markup)?, Preferences::new(options, rules)?);
        Ok(Self { checker, rules, options, prose, preferences })
    }

    pub(crate) fn report(&self) -> Result<Report> {
        self.verdicts().map(Self::assemble)
    }

    /// The report on the calling thread, with `judge` in the place of [`Self::judge`]. It is given the clean text.
    pub(crate) fn report_by(
        &self,
        mut judge: impl FnMut(&str, usize, &Sentence<'_>) -> Result<Judgement>,
    ) -> Result<Report> {
        let sentences = self.prose.sentences(&self.rules.conventions).enumerate();
        let verdicts = sentences.map(|(number, sentence)| {
            Ok(self.verdict(number, &sentence, judge(self.prose.text(), number, &sentence)?))
        });
        verdicts.collect::<Result<_>>().map(Self::assemble)
    }

    fn assemble(verdicts: Vec<Verdict>) -> Report {
        let bytes_in = |language| -> usize {
            verdicts.iter().filter(|verdict| verdict.language == language).map(|verdict| verdict.range.len()).sum()
        };
        let foreign = bytes_in(Language::Foreign);
        let is_mostly_foreign = foreign > bytes_in(Language::Ours) && foreign * 2 > bytes_in(Language::Unsure);
        let mut report = Report::default();
        for verdict in verdicts {
            if verdict.language == Language::Foreign || verdict.language == Language::Unsure && is_mostly_foreign {
                report.foreign_words += verdict.words;
            } else {
                report.findings.extend(verdict.findings);
            }
            report.sentences.push(verdict.range);
            report.words += verdict.words;
        }
        report
    }

    /// A verdict for each sentence, in order.
    fn verdicts(&self) -> Result<Vec<Verdict>> {
        let sentences = Mutex::new(self.prose.sentences(&self.rules.conventions).enumerate().fuse());
        let work = || {
            self.checker.with_analyzer(|analyzer| {
                let mut verdicts = Vec::new();
                loop {
                    let taken: Vec<_> =
                        sentences.lock().unwrap_or_else(PoisonError::into_inner).by_ref().take(HELPING).collect();
                    if taken.is_empty() {
                        return Ok(verdicts);
                    }
                    for (number, sentence) in taken {
                        verdicts.push(self.verdict(number, &sentence, self.judge(analyzer, number, &sentence)?));
                    }
                }
            })
        };
        let threads = self.options.threads.min(self.prose.text().len() / LEAST_BYTES_PER_THREAD);
        thread::scope(|scope| {
            // Where the system refuses a thread, the others do its share.
            let others: Vec<_> =
                (1..threads).filter_map(|_| thread::Builder::new().spawn_scoped(scope, work).ok()).collect();
            let mut verdicts = work()?;
            for other in others {
                verdicts.extend(other.join().unwrap_or_else(|panic| resume_unwind(panic))?);
            }
            verdicts.sort_by_key(|verdict| verdict.number);
            Ok(verdicts)
        })
    }

    pub(crate) fn judge(&self, analyzer: &mut Analyzer, number: usize, sentence: &Sentence<'_>) -> Result<Judgement> {
        let (language, findings) = analyzer.analyze(self.prose.text(), sentence, self.options.explain, |analysis| {
            Ok(match language_of(analysis) {
                Language::Foreign => (Language::Foreign, Vec::new()),
                language => (
                    language,
                    self.preferences.apply(analysis, number, decide::findings(analysis, number, self.options)?),
                ),
            })
        })?;
        Ok(Judgement { language, findings })
    }

    fn verdict(&self, number: usize, sentence: &Sentence<'_>, Judgement { language, findings }: Judgement) -> Verdict {
        Verdict {
            findings: findings.into_iter().filter_map(|finding| self.prose.restore(finding)).collect(),
            range: self.prose.source_range(sentence.range()),
            words: sentence.word_count(),
            number,
            language,
        }
    }
}
