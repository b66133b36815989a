//! What the formats for code review, `sarif` and `github`, say about a finding.

use std::path::MAIN_SEPARATOR;

use ngrammar::Strictness;
use ngrammar::internal::record::{Details, PlacedFinding};

/// The file to annotate, with forward slashes, and without the `./` that keeps a host from matching it.
pub fn file(record: &Details<'_>) -> String {
    let path = record.path.as_deref().unwrap_or(record.id).replace(MAIN_SEPARATOR, "/");
    path.strip_prefix("./").map_or(path.as_str(), |rest| rest.trim_start_matches('/')).to_owned()
}

/// The finding in words, after the id of a document that is only a part of its file.
pub fn message(record: &Details<'_>, finding: &PlacedFinding<'_>) -> String {
    let is_part = record.path.as_deref().is_some_and(|path| path != record.id);
    let id = if is_part { format!("{}: ", record.id) } else { String::new() };
    format!("{id}{} {}", finding.explanation, finding.suggestion).trim_end().to_owned()
}

/// The surer a finding, the graver. The formats differ only in their name for the `mildest`.
pub fn severity(finding: &PlacedFinding<'_>, mildest: &'static str) -> &'static str {
    match finding.level.parse() {
        Ok(Strictness::Liberal) => "error",
        Ok(Strictness::Normal) => "warning",
        _ => mildest,
    }
}
