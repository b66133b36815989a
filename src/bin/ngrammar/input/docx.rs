//! Reads the text of a Word document.

// The paths are spelled out, so that a fuzz target can include this file by its own path.
#[path = "docx/package.rs"]
mod package;
#[path = "docx/paragraphs.rs"]
mod paragraphs;
#[cfg(test)]
#[path = "docx/tests.rs"]
mod tests;
#[path = "docx/xml.rs"]
mod xml;

use anyhow::Result;

use package::Package;
use paragraphs::Paragraphs;

const MEGABYTE: u64 = 1 << 20;

/// The paragraphs as they read with every tracked change accepted, each on a line, empty ones too.
///
/// The body comes first, then its text boxes, the footnotes and the endnotes.
pub fn text(bytes: &[u8]) -> Result<String> {
    let mut package = Package::open(bytes)?;
    let mut paragraphs = Paragraphs::default();
    for part in package.text_parts()? {
        package.walk(&part, |node| paragraphs.visit(node))?;
        paragraphs.end_part()?;
    }
    Ok(paragraphs.into_text())
}
