//! The fields of a record, with positions turned from bytes into code points, lines and columns.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};

use crate::base::position::Positions;
use crate::base::{Evidence, Finding, Options, Report, rounded, significant};
#[cfg(feature = "input")]
use crate::input::{Container, Part, RawDocument};

/// Rises when a field is removed or changes its meaning, and not when one is added.
pub const SCHEMA: u32 = 1;

/// A checked document, with its positions in code points.
#[derive(Serialize)]
pub struct Details<'a> {
    schema: u32,
    pub id: &'a str,
    /// The file that holds the document.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<String>,
    /// Its columns and offsets are those of the file's own text, so a tool can apply its replacements there.
    #[serde(skip)]
    pub is_verbatim: bool,
    pub language: &'a str,
    pub strictness: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_confidence: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub threshold: Option<f32>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub deep: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub notice: Option<String>,
    pub findings: Vec<PlacedFinding<'a>>,
    pub sentences: Vec<Span>,
    pub summary: Summary<'a>,
}

#[derive(Serialize)]
pub struct PlacedFinding<'a> {
    pub rule: &'a str,
    pub category: &'a str,
    pub methods: &'a [&'static str],
    pub sentence: usize,
    pub start: usize,
    pub end: usize,
    pub line: usize,
    pub column: usize,
    /// Where it stands in its file, which for a document of a batch is not where it stands in the document.
    #[serde(skip)]
    pub place: Place,
    /// The same, given only for a row of a batch.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<Place>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub paragraph: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub page: Option<usize>,
    pub level: &'static str,
    pub text: &'a str,
    pub context: Span,
    pub confidence: f64,
    pub explanation: &'a str,
    pub description: &'a str,
    pub suggestion: &'a str,
    pub replacements: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    pub evidence: Option<Vec<Fact<'a>>>,
    /// The sentence up to the span.
    #[serde(skip)]
    pub before: &'a str,
    /// The sentence after the span.
    #[serde(skip)]
    pub after: &'a str,
}

/// Lines and columns of a file, from 1, in code points. The end is just past the last character.
#[derive(Clone, Copy, Serialize)]
pub struct Place {
    pub line: usize,
    pub column: usize,
    pub end_line: usize,
    pub end_column: usize,
}

/// One piece of evidence.
#[derive(Serialize)]
pub struct Fact<'a> {
    pub source: &'a str,
    pub detail: &'a str,
    #[serde(serialize_with = "as_object")]
    pub values: Vec<(&'static str, f64)>,
}

#[derive(Serialize)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

#[derive(Serialize)]
pub struct Summary<'a> {
    pub words: usize,
    pub sentences: usize,
    pub findings: usize,
    pub per_100_words: f64,
    pub by_category: BTreeMap<&'a str, usize>,
}

impl<'a> Details<'a> {
    pub fn new(id: &'a str, text: &'a str, report: &'a Report, language: &'a str, options: &Options) -> Self {
        Self {
            schema: SCHEMA,
            id,
            path: None,
            is_verbatim: true,
            language,
            strictness: options.strictness.name(),
            min_confidence: options.min_confidence,
            threshold: options.threshold,
            deep: options.deep,
            notice: report.foreign_notice(language),
            findings: place_findings(text, report, options.explain),
            sentences: place_sentences(text, report),
            summary: Summary::of(report),
        }
    }

    #[cfg(feature = "input")]
    pub(super) fn place_in(&mut self, part: &Part, document: &RawDocument, report: &Report) {
        self.is_verbatim = document.container == Container::File;
        if matches!(document.container, Container::Docx | Container::Odt | Container::Pdf) {
            for (placed, finding) in self.findings.iter_mut().zip(&report.findings) {
                let before = &document.pages[..document.pages.partition_point(|it| it.offset <= finding.span.start)];
                (placed.paragraph, placed.page) = (Some(placed.line), before.last().map(|start| start.page));
            }
        } else if document.container == Container::Row {
            let (mut offset, mut positions) =
                (document.quoting.offsets(part.written(document)), Positions::new(&part.content));
            for (placed, finding) in self.findings.iter_mut().zip(&report.findings) {
                let [(line, column), (end_line, end_column)] = [finding.span.start, finding.span.end]
                    .map(|byte| part.in_file(positions.advance_to(document.range.start + offset(byte))));
                placed.place = Place { line, column, end_line, end_column };
                placed.source = Some(placed.place);
            }
        }
    }

    /// What a finding's place is a place in: the file, or else the document.
    pub fn location(&self, finding: &PlacedFinding<'_>) -> String {
        match &self.path {
            Some(path) if path != self.id => {
                format!("{path}:{}:{}: {}", finding.place.line, finding.place.column, self.id)
            }
            _ if let Some(page) = finding.page => {
                format!("{}:{}:{}: page {page}", self.id, finding.line, finding.column)
            }
            _ => format!("{}:{}:{}", self.id, finding.line, finding.column),
        }
    }
}

fn place_findings<'a>(text: &'a str, report: &'a Report, explain: bool) -> Vec<PlacedFinding<'a>> {
    let mut positions = Positions::new(text);
    let place = |finding: &'a Finding| {
        let span = &finding.span;
        let sentence = report.sentences.get(finding.sentence).unwrap_or(span);
        let start = positions.advance_to(span.start);
        let last = positions.advance_to(span.end);
        let end = last.offset;
        // Contexts overlap, and moving the cursor back would start it again from the top.
        let length = |bytes| text.get(bytes).map_or(0, |part: &str| part.chars().count());
        let context = Span {
            start: start.offset - length(finding.context.start..span.start),
            end: end + length(span.end..finding.context.end),
        };
        PlacedFinding {
            rule: &finding.rule,
            category: &finding.category,
            methods: &finding.methods,
            sentence: finding.sentence,
            start: start.offset,
            end,
            line: start.line,
            column: start.column,
            place: Place { line: start.line, column: start.column, end_line: last.line, end_column: last.column },
            source: None,
            paragraph: None,
            page: None,
            level: finding.level.name(),
            text: &text[span.clone()],
            context,
            confidence: rounded(finding.confidence.into(), 4),
            explanation: &finding.explanation,
            description: &finding.description,
            suggestion: &finding.suggestion,
            replacements: &finding.replacements,
            evidence: explain.then(|| finding.evidence.iter().map(Fact::of).collect()),
            before: text.get(sentence.start..span.start).unwrap_or_default(),
            after: text.get(span.end..sentence.end).unwrap_or_default(),
        }
    };
    report.findings.iter().map(place).collect()
}

fn place_sentences(text: &str, report: &Report) -> Vec<Span> {
    let mut positions = Positions::new(text);
    let mut offset = |byte| positions.advance_to(byte).offset;
    report.sentences.iter().map(|bytes| Span { start: offset(bytes.start), end: offset(bytes.end) }).collect()
}

impl<'a> Fact<'a> {
    pub fn of(evidence: &'a Evidence) -> Self {
        let values = evidence.values.iter().map(|&(name, value)| (name, significant(value))).collect();
        Self { source: evidence.source, detail: &evidence.detail, values }
    }
}

impl<'a> Summary<'a> {
    fn of(report: &'a Report) -> Self {
        let mut by_category = BTreeMap::new();
        for finding in &report.findings {
            *by_category.entry(finding.category.as_str()).or_default() += 1;
        }
        Self {
            words: report.words,
            sentences: report.sentences.len(),
            findings: report.findings.len(),
            per_100_words: rounded(100.0 * report.findings.len() as f64 / report.words.max(1) as f64, 2),
            by_category,
        }
    }
}

fn as_object<S: Serializer>(pairs: &[(&'static str, f64)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().copied())
}
