//! Reads the text of a Word document.

mod lines;
mod package;
mod paragraphs;
mod styles;
#[cfg(test)]
mod tests;
mod xml;

use anyhow::Result;

use package::Package;
use paragraphs::Paragraphs;
use styles::Styles;

const MEGABYTE: u64 = 1 << 20;

/// The paragraphs as they read with every tracked change accepted, each on a line, empty ones too.
///
/// The body comes first, then its text boxes, the footnotes and the endnotes.
pub fn text(bytes: &[u8]) -> Result<String> {
    let mut paragraphs = read(bytes, false)?;
    // A fixed-width font sets code apart from prose, unless it is the font of the prose.
    if paragraphs.is_mostly_typewritten() {
        paragraphs = read(bytes, true)?;
    }
    Ok(paragraphs.into_text())
}

fn read(bytes: &[u8], is_typewriting_prose: bool) -> Result<Paragraphs> {
    let (mut package, mut styles) = (Package::open(bytes)?, Styles::default());
    let parts = package.text_parts()?;
    if let Some(part) = package.styles_part(&parts[0])? {
        package.walk(&part, |node| {
            styles.visit(node);
            Ok(())
        })?;
    }
    let mut paragraphs = Paragraphs::new(styles, is_typewriting_prose);
    for part in parts {
        package.walk(&part, |node| paragraphs.visit(node))?;
        paragraphs.end_part()?;
    }
    Ok(paragraphs)
}
