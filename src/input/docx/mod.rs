//! Reads the text of a Word document, and writes changes and comments back into it.

mod blank;
mod changes;
mod comments;
mod leaves;
pub(super) mod lines;
pub(super) mod package;
mod paragraphs;
mod part;
mod recorder;
mod revise;
mod runs;
pub(super) mod styles;
#[cfg(test)]
mod tests;
mod written;
pub(super) mod xml;

use anyhow::Result;

pub use blank::document;
pub use changes::changes;
use leaves::Layout;
pub use lines::is_unwritten;
use package::Package;
use paragraphs::Paragraphs;
pub use revise::{Note, Revised, corrected, is_reviewed, reviewed};
use styles::Styles;
pub use written::{Signature, escaped};

const MEGABYTE: u64 = 1 << 20;

/// The paragraphs as they read with every tracked change accepted, each on a line, empty ones too.
///
/// The body comes first, then its text boxes, the footnotes and the endnotes.
pub fn text(bytes: &[u8]) -> Result<String> {
    Ok(layout(bytes, false)?.text)
}

fn layout(bytes: &[u8], keeps_leaves: bool) -> Result<Layout> {
    let mut paragraphs = read(bytes, false, keeps_leaves)?;
    // A fixed-width font sets code apart from prose, unless it is the font of the prose.
    if paragraphs.is_mostly_typewritten() {
        paragraphs = read(bytes, true, keeps_leaves)?;
    }
    Ok(paragraphs.into_layout())
}

fn read(bytes: &[u8], is_typewriting_prose: bool, keeps_leaves: bool) -> Result<Paragraphs> {
    let (mut package, mut styles) = (Package::open(bytes)?, Styles::default());
    let parts = package.text_parts()?;
    if let Some(part) = package.styles_part(&parts[0])? {
        package.walk(&part, |node| {
            styles.visit(node);
            Ok(())
        })?;
    }
    let mut paragraphs = Paragraphs::new(styles, is_typewriting_prose, keeps_leaves);
    for part in parts {
        package.walk_placed(&part, |node, range| paragraphs.visit(node, range))?;
        paragraphs.end_part()?;
    }
    Ok(paragraphs)
}
