//! Hands an essay back with its corrections and comments.

mod html;
mod overview;
mod remarks;
mod sheet;

use std::path::Path;

pub use overview::Overview;

use self::remarks::Remarks;
use self::sheet::Sheet;
use super::score::Assessment;
use crate::base::{Error, Finding, Result};
use crate::engine::Checker;
use crate::input::docx::{self, Note, Revised, Signature};
use crate::input::{Document, InputFormat};

/// Writes an essay as a teacher would hand it back. It needs the `input` feature.
///
/// ```
/// # #[cfg(feature = "english")] {
/// use ngrammar::{Checker, Document, MarkedFormat, Marker, Markup, Scorer};
///
/// let checker = Checker::new("en")?;
/// let essay = Document::new("ana", "She has wrote a letter.", Markup::Plain);
/// let assessment = Scorer::default().score(&checker, &essay.text, &essay.options())?;
/// let mut marker = Marker::default();
/// marker.format = MarkedFormat::Html;
/// let page = marker.mark(&checker, &essay, &assessment)?.bytes;
/// assert!(String::from_utf8_lossy(&page).contains("<del>wrote</del><ins>written</ins>"));
/// # }
/// # Ok::<(), ngrammar::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Marker {
    /// The kind of file to write.
    pub format: MarkedFormat,
    /// Point at each error and name its kind, but do not correct it.
    pub comments_only: bool,
    /// Whose name the tracked changes and the comments bear.
    pub author: String,
}

impl Default for Marker {
    fn default() -> Self {
        Self { format: MarkedFormat::default(), comments_only: false, author: env!("CARGO_PKG_NAME").into() }
    }
}

/// The kind of file that a marked essay is.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MarkedFormat {
    /// The writer's own Word document, or else a new one, with tracked changes and comments.
    #[default]
    Docx,
    /// One page that needs no other file.
    Html,
}

impl MarkedFormat {
    /// The ending of such a file's name, without its dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Docx => "docx",
            Self::Html => "html",
        }
    }
}

/// A marked essay.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Marked {
    /// The whole file.
    pub bytes: Vec<u8>,
    /// What was left undone and why, for a person to read.
    pub warnings: Vec<String>,
}

impl Marker {
    /// Marks the findings in an assessment of the document, and closes with its score. To leave a finding out, take
    /// it out of the assessment's report first. An assessment that does not fit the text is refused.
    pub fn mark(&self, checker: &Checker, document: &Document, assessment: &Assessment) -> Result<Marked, Error> {
        let (remarks, report) = (Remarks::new(checker)?, &assessment.report);
        let (notes, closing) = (self.notes(&remarks, document, assessment)?, remarks.closing(assessment));
        let sheet = |notes| Sheet::new(document, report, notes, checker.language());
        let signature = Signature { author: self.author.clone(), date: now(checker)? };
        let review = |package: &[u8], text: &str, notes: &[Note]| {
            docx::reviewed(package, text, notes, &closing.join("\n"), &signature)
        };
        let revised = match (self.format, &document.package) {
            (MarkedFormat::Docx, Some(package)) => review(package, &document.text, &notes),
            (MarkedFormat::Docx, None) => {
                let Sheet { text, notes } = sheet(notes)?;
                docx::document(&text, checker.language()).and_then(|package| review(&package, &text, &notes))
            }
            (MarkedFormat::Html, _) => {
                let page = html::essay(title(&document.id), checker.language(), &sheet(notes)?, &closing);
                Ok(Revised { bytes: page.into_bytes(), warnings: Vec::new() })
            }
        };
        let Revised { bytes, mut warnings } =
            revised.map_err(|cause| Error::data(&document.id, format!("{cause:#}")))?;
        warnings.extend(report.foreign_notice(checker.language()));
        Ok(Marked { bytes, warnings })
    }

    fn notes(&self, remarks: &Remarks<'_>, document: &Document, assessment: &Assessment) -> Result<Vec<Note>> {
        let mut end = 0;
        let note = |finding: &Finding| {
            let span = finding.span.clone();
            if span.start < end || document.text.get(span.clone()).is_none() {
                return Err(Error::request(format!("the assessment is of another text: bytes {span:?} do not fit")));
            }
            end = span.end;
            // An explanation usually holds the answer.
            let comment = if self.comments_only { remarks.kind(finding) } else { &finding.explanation };
            let comment = if comment.is_empty() { &finding.description } else { comment }.to_owned();
            Ok(Note {
                span,
                replacement: finding.replacements.first().filter(|_| !self.comments_only).cloned(),
                comment,
            })
        };
        assessment.report.findings.iter().map(note).collect()
    }
}

/// Whether a file is a marked essay or an overview that nobody has saved again, so that replacing it loses nothing.
pub fn is_own_work(bytes: &[u8]) -> bool {
    docx::is_reviewed(bytes) || html::is_untouched(bytes)
}

/// A file's name without its folders, which are the teacher's business, or a row's whole id.
fn title(id: &str) -> &str {
    InputFormat::of(id.as_ref()).and_then(|_| Path::new(id).file_name()?.to_str()).unwrap_or(id)
}

/// SQLite has a calendar, which the standard library lacks.
fn now(checker: &Checker) -> Result<String> {
    let sql = "SELECT strftime('%Y-%m-%dT%H:%M:%SZ', 'now')";
    let rows = checker.with_analyzer(|it| it.store.database.rows(sql, [], |row| row.get::<_, String>(0)))?;
    Ok(rows.concat())
}
