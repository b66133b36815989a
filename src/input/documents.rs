//! The public way from a file to its documents.

use std::path::Path;

use super::{Columns, InputFormat, Part, Parts, Reading, file_parts, parts};
use crate::base::{Error, Markup, Options, Result};

/// One text to work on: a whole file, or a row of a table or of JSONL.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Document {
    /// The file's name, or the row's id. A row without an id is named by its file and line.
    pub id: String,
    /// The text, decoded and with its markup. A Word document has a line for each paragraph.
    pub text: String,
    /// How the text is marked up.
    pub markup: Markup,
    /// The Word document that it was read from.
    pub(crate) package: Option<Vec<u8>>,
}

impl Document {
    /// A text that was not read from a file.
    pub fn new(id: impl Into<String>, text: impl Into<String>, markup: Markup) -> Self {
        Self { id: id.into(), text: text.into(), markup, package: None }
    }

    /// The default options, with the document's markup.
    pub fn options(&self) -> Options {
        Options { markup: self.markup, ..Options::default() }
    }
}

/// Reads text, each [`Markup`], DOCX, ODT, PDF, CSV and JSONL, told apart by the ending of the name. It needs the
/// `input` feature, and for PDF the `pdf` feature.
///
/// Documents are read as they are asked for, so a batch can be of any length. A bad row is an error in its place.
///
/// ```
/// let table = b"id,essay\nana,She have two bicycles.\nben,It depends of you.\n";
/// let mut reader = ngrammar::DocumentReader::default();
/// reader.text_column = Some("essay".into());
/// let documents: Vec<_> = reader.bytes("class.csv", table)?.collect::<Result<_, _>>()?;
/// assert_eq!((&*documents[1].id, &*documents[1].text), ("ben", "It depends of you."));
/// # Ok::<(), ngrammar::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct DocumentReader {
    /// The encoding, such as `windows-1250`. UTF-8, UTF-16 and Windows-1252 are recognised without it.
    pub encoding: Option<String>,
    /// The column of a table that holds the text, by heading or by number. Without it, the column is guessed.
    pub text_column: Option<String>,
    /// The column that names each text, in the same way.
    pub id_column: Option<String>,
}

impl DocumentReader {
    /// The documents of a file.
    pub fn file(&self, path: &Path) -> Result<impl Iterator<Item = Result<Document, Error>> + use<>, Error> {
        file_parts(path, &self.reading(path)?).map(documents)
    }

    /// The documents of a file that is already in memory, such as an upload.
    pub fn bytes<'a>(
        &self,
        name: &str,
        bytes: &'a [u8],
    ) -> Result<impl Iterator<Item = Result<Document, Error>> + use<'a>, Error> {
        parts(name, Box::new(bytes), &self.reading(name.as_ref())?).map(documents)
    }

    fn reading(&self, path: &Path) -> Result<Reading> {
        let columns = Columns { text: self.text_column.clone(), id: self.id_column.clone(), grade: None };
        let charset = self.encoding.as_deref().map(str::parse).transpose()?;
        Ok(Reading::new(Some(path), InputFormat::Auto, charset, columns))
    }
}

fn documents(parts: Parts<'_>) -> impl Iterator<Item = Result<Document>> {
    parts.filter_map(|part| part.map(Part::into_document).transpose())
}

impl Part {
    /// Its document, if it has one.
    pub fn into_document(self) -> Option<Document> {
        let raw = self.document.as_ref()?;
        let document = Document::new(&raw.id, self.text(raw), raw.markup);
        Some(Document { package: self.package, ..document })
    }
}
