//! The JSON record that every front end writes.

#[allow(missing_docs, reason = "not public API")]
mod details;

pub use details::{Details, Fact, Place, PlacedFinding, SCHEMA, Summary};

use serde::Serialize;

use crate::base::{Error, Options, Report, json_safe};
use crate::engine::Checker;
#[cfg(feature = "input")]
use crate::input::{Part, RawDocument};
use crate::tasks::score::Assessment;

/// One document's result, as `ngrammar check --format json` and the server write it. Its positions are in code points.
///
/// ```
/// # #[cfg(feature = "english")] {
/// let (checker, options) = (ngrammar::Checker::new("en")?, ngrammar::Options::default());
/// let text = "I did not wanted to go.";
/// let report = checker.check_with(text, &options)?;
/// let json = ngrammar::Record::new("essay-1", text, &report, &checker, &options)?.to_json();
/// assert!(json.starts_with(r#"{"schema":1,"id":"essay-1","language":"en""#));
/// assert!(json.contains(r#""start":10,"end":16"#));
/// # }
/// # Ok::<(), ngrammar::Error>(())
/// ```
#[derive(Serialize)]
pub struct Record<'a> {
    #[serde(flatten)]
    details: Details<'a>,
    #[serde(flatten)]
    assessment: Option<&'a Assessment>,
}

impl<'a> Record<'a> {
    /// From a text, its report, and the checker and options that made the report. A report that does not fit the
    /// text is refused.
    pub fn new(
        id: &'a str,
        text: &'a str,
        report: &'a Report,
        checker: &'a Checker,
        options: &Options,
    ) -> Result<Self, Error> {
        let mut spans = report.findings.iter().map(|finding| &finding.span).chain(&report.sentences);
        if let Some(span) = spans.find(|&span| text.get(span.clone()).is_none()) {
            return Err(Error::request(format!("the report is of another text: this one has no bytes {span:?}")));
        }
        Ok(Self { details: Details::new(id, text, report, checker.language(), options), assessment: None })
    }

    /// Adds a score, as `ngrammar score --format json` writes it, to the record of that assessment's report.
    #[must_use]
    pub fn with_score(self, assessment: &'a Assessment) -> Self {
        Self { assessment: Some(assessment), ..self }
    }

    /// One line of JSON, without a line end. Characters that could steer a terminal are escaped.
    pub fn to_json(&self) -> String {
        // Only a map with keys that are not strings can fail, and a record has none.
        json_safe(&serde_json::to_string(self).unwrap_or_default())
    }
}

impl std::fmt::Debug for Record<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Record").field("id", &self.details.id).finish_non_exhaustive()
    }
}

/// What a record holds, for the formats other than JSON.
pub fn details<'r, 'a>(record: &'r Record<'a>) -> &'r Details<'a> {
    &record.details
}

/// Points a record's findings into the file that holds its document.
#[cfg(feature = "input")]
pub fn place_in_file(
    record: &mut Record<'_>,
    path: Option<String>,
    part: &Part,
    document: &RawDocument,
    report: &Report,
) {
    record.details.path = path;
    record.details.place_in(part, document, report);
}
