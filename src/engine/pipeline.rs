//! Checks the sentences of one text, on as many threads as the caller allows, and puts the report together.

use std::ops::Range;
use std::panic::resume_unwind;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;

use super::custom::Preferences;
use super::mentions::Mentions;
use super::{Checker, Engine};
use crate::analysis::Analyzer;
use crate::analysis::foreign::{SentenceLanguage, foreign_quotations, language_of};
use crate::base::{CustomRule, Finding, Method, Options, Report, Result};
use crate::decide::{self, Judges};
use crate::markup::Prose;
use crate::ruleset::Ruleset;
use crate::text::Sentence;

/// How many sentences a thread takes at a time.
const HELPING: usize = 16;
/// A thread must fill caches of its own, which only pays for this many bytes of text.
const LEAST_BYTES_PER_THREAD: usize = 16 << 10;
const LEAST_PROOFREAD_BYTES: usize = 1 << 10;

pub(super) struct Pipeline<'a> {
    checker: &'a Checker,
    rules: &'a Ruleset,
    judges: Judges<'a>,
    options: &'a Options,
    source: &'a str,
    prose: Prose<'a>,
    /// Counted when the first misspelling is met.
    mentions: OnceLock<Mentions>,
    preferences: Preferences<'a>,
}

/// What analysis made of a sentence, with positions in the clean text.
#[derive(Clone)]
pub(super) struct Judgement {
    language: SentenceLanguage,
    pub(super) findings: Vec<Finding>,
}

/// What one sentence came to.
struct CheckedSentence {
    number: usize,
    range: Range<usize>,
    words: usize,
    language: SentenceLanguage,
    findings: Vec<Finding>,
}

impl<'a> Pipeline<'a> {
    pub(super) fn new(checker: &'a Checker, engine: &'a Engine, text: &'a str, options: &'a Options) -> Result<Self> {
        let (rules, judges) = (&engine.data.rules, engine.judges(options)?);
        let (prose, preferences) =
            (Prose::read(text, options.markup, checker.language())?, Preferences::new(options, rules)?);
        Ok(Self { checker, rules, judges, options, source: text, prose, mentions: OnceLock::new(), preferences })
    }

    pub(super) fn report(&self) -> Result<Report> {
        self.check_all().map(Self::assemble)
    }

    /// The report on the calling thread, with `judge` in the place of [`Self::judge`]. It is given the clean text.
    pub(super) fn report_by(
        &self,
        mut judge: impl FnMut(&str, usize, &Sentence<'_>) -> Result<Judgement>,
    ) -> Result<Report> {
        let sentences = self.prose.sentences(&self.rules.conventions).enumerate();
        let all = sentences.map(|(number, sentence)| {
            Ok(self.restored(number, &sentence, judge(self.prose.text(), number, &sentence)?))
        });
        all.collect::<Result<_>>().map(Self::assemble)
    }

    fn assemble(all: Vec<CheckedSentence>) -> Report {
        let bytes_in = |language| -> usize {
            all.iter().filter(|checked| checked.language == language).map(|checked| checked.range.len()).sum()
        };
        let foreign = bytes_in(SentenceLanguage::Foreign);
        let is_mostly_foreign =
            foreign > bytes_in(SentenceLanguage::Ours) && foreign * 2 > bytes_in(SentenceLanguage::Unsure);
        let mut report = Report::default();
        for checked in all {
            if checked.language == SentenceLanguage::Foreign
                || checked.language == SentenceLanguage::Unsure && is_mostly_foreign
            {
                report.foreign_words += checked.words;
            } else {
                report.findings.extend(checked.findings);
            }
            report.sentences.push(checked.range);
            report.words += checked.words;
        }
        report
    }

    /// What became of each sentence, in order.
    fn check_all(&self) -> Result<Vec<CheckedSentence>> {
        let sentences = Mutex::new(self.prose.sentences(&self.rules.conventions).enumerate().fuse());
        let work = || {
            self.checker.with_analyzer(|analyzer| {
                let mut all = Vec::new();
                loop {
                    let taken: Vec<_> =
                        sentences.lock().unwrap_or_else(PoisonError::into_inner).by_ref().take(HELPING).collect();
                    if taken.is_empty() {
                        return Ok(all);
                    }
                    for (number, sentence) in taken {
                        all.push(self.restored(number, &sentence, self.judge(analyzer, number, &sentence)?));
                    }
                }
            })
        };
        let least_bytes = if self.judges.proofread.is_some() { LEAST_PROOFREAD_BYTES } else { LEAST_BYTES_PER_THREAD };
        let threads = self.options.threads.min(self.prose.text().len() / least_bytes);
        thread::scope(|scope| {
            // Where the system refuses a thread, the others do its share.
            let others: Vec<_> =
                (1..threads).filter_map(|_| thread::Builder::new().spawn_scoped(scope, work).ok()).collect();
            let mut all = work()?;
            for other in others {
                all.extend(other.join().unwrap_or_else(|panic| resume_unwind(panic))?);
            }
            all.sort_by_key(|checked| checked.number);
            Ok(all)
        })
    }

    pub(super) fn judge(&self, analyzer: &mut Analyzer, number: usize, sentence: &Sentence<'_>) -> Result<Judgement> {
        if self.options.is_foreign {
            return Ok(Judgement { language: SentenceLanguage::Foreign, findings: Vec::new() });
        }
        let (language, findings) = analyzer.analyze(self.prose.text(), sentence, self.options.explain, |analysis| {
            Ok(match language_of(analysis) {
                SentenceLanguage::Foreign => (SentenceLanguage::Foreign, Vec::new()),
                language => {
                    let mut findings = decide::findings(analysis, number, self.options, self.judges)?;
                    for quoted in foreign_quotations(analysis) {
                        findings.retain(|it| it.span.end <= quoted.start || quoted.end <= it.span.start);
                    }
                    (language, self.preferences.apply(analysis, number, findings))
                }
            })
        })?;
        Ok(Judgement { language, findings })
    }

    /// A finding with the confidence that the whole document gives it, unless that is too low to report.
    fn tempered(&self, mut finding: Finding, sentence: &Sentence<'_>) -> Option<Finding> {
        if self.judges.proofread.is_none()
            || finding.confidence == decide::ASKED_FOR
            || finding.category == CustomRule::CATEGORY
        {
            return Some(finding);
        }
        let (written, first) = (&self.prose.text()[finding.span.clone()], sentence.tokens.first()?);
        let mentions = || self.mentions.get_or_init(|| Mentions::count(self.source, self.prose.text()));
        let is_misspelling = finding.methods.contains(&Method::Spelling.name());
        let may_be_name =
            first.text.chars().all(char::is_lowercase) && !self.rules.conventions.stop_words.contains(&*first.text);
        finding.confidence = if is_misspelling && written.chars().all(char::is_alphabetic) {
            mentions().temper(written, finding.replacements.first().map_or("", String::as_str), finding.confidence)
        } else if may_be_name && finding.context.start == first.range.start {
            mentions().temper_opening(&first.text, finding.confidence)
        } else {
            return Some(finding);
        };
        let (levels, least) = self.judges.levels(&self.rules.settings.levels, self.options);
        finding.level = levels.level_of(finding.confidence);
        (finding.confidence >= least).then_some(finding)
    }

    fn restored(
        &self,
        number: usize,
        sentence: &Sentence<'_>,
        Judgement { language, findings }: Judgement,
    ) -> CheckedSentence {
        CheckedSentence {
            findings: findings
                .into_iter()
                .filter_map(|finding| self.prose.restore(self.tempered(finding, sentence)?))
                .collect(),
            range: self.prose.source_range(sentence.range()),
            words: sentence.word_count(),
            number,
            language,
        }
    }
}
