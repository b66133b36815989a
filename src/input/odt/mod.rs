//! Reads the text of an OpenDocument file, into the same form as that of a Word document.

mod paragraphs;
mod styles;

use std::io::{Cursor, Read};

use anyhow::{Result, anyhow, ensure};
use zip::ZipArchive;

use super::docx::package::Package;
use super::docx::xml::Node;
use paragraphs::Paragraphs;
use styles::Styles;

const MEDIA_TYPE: &[u8] = b"application/vnd.oasis.opendocument.text";

/// Whether a zip archive says that it is one.
pub fn is_odt(bytes: &[u8]) -> bool {
    let mut media_type = [0; MEDIA_TYPE.len()];
    let read = |mut archive: ZipArchive<_>| archive.by_name("mimetype").ok()?.read_exact(&mut media_type).ok();
    ZipArchive::new(Cursor::new(bytes)).ok().and_then(read).is_some() && media_type == MEDIA_TYPE
}

/// The paragraphs, each on a line, empty ones too. The body comes first, then its text boxes and the notes.
pub fn text(bytes: &[u8]) -> Result<String> {
    // The readers of the archive and of its XML are those of Word documents, and their messages say so.
    read(bytes).map_err(|cause| anyhow!(format!("{cause:#}").replacen("DOCX", "ODT", 1)))
}

fn read(bytes: &[u8]) -> Result<String> {
    let (mut package, mut styles) = (Package::open(bytes)?, Styles::default());
    package.walk("META-INF/manifest.xml", |node| {
        let is_locked = matches!(node, Node::Open(element) if element.name() == b"encryption-data");
        ensure!(!is_locked, "the ODT file is locked; save a copy without its password");
        Ok(())
    })?;
    if package.find("styles.xml").is_some() {
        package.walk("styles.xml", |node| {
            styles.visit(&node);
            Ok(())
        })?;
    }
    let mut read = |is_typewriting_prose| {
        let mut paragraphs = Paragraphs::new(styles.clone(), is_typewriting_prose);
        package.walk("content.xml", |node| paragraphs.visit(node)).map(|()| paragraphs)
    };
    // A fixed-width font sets code apart from prose, unless it is the font of the prose.
    let paragraphs = read(false)?;
    if paragraphs.is_mostly_typewritten() { read(true)?.into_text() } else { paragraphs.into_text() }
}
