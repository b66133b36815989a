//! Reads the text of a Word document.

mod package;
mod paragraphs;
#[cfg(test)]
mod tests;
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
