//! A stretch of an input as it was written, and the document in it.

use std::borrow::Cow;
use std::fmt::Display;
use std::ops::Range;
use std::sync::Arc;

use crate::base::position::Position;
use crate::base::{Error, Markup};

use super::{Charset, Quoting};

/// A whole input, or one row of a batch.
pub struct Part {
    /// The input's name.
    pub name: Arc<str>,
    /// Without a byte-order mark. For DOCX, ODT and PDF, the paragraphs.
    pub content: String,
    pub first_line: usize,
    /// Only an element of a JSON array starts inside a line.
    pub first_column: usize,
    pub charset: Charset,
    pub has_mark: bool,
    /// A header and a blank row have none.
    pub document: Option<RawDocument>,
    /// The bytes of a Word document, to write corrections into.
    pub package: Option<Vec<u8>>,
}

/// A document as it stands in its part, with any escapes.
pub struct RawDocument {
    /// A file's path, or a row's id.
    pub id: String,
    /// What a teacher gave it, where that was asked for.
    pub grade: Option<String>,
    pub markup: Markup,
    pub container: Container,
    /// Where it is written in the part's content.
    pub range: Range<usize>,
    pub quoting: Quoting,
    /// Only a PDF has them. They are in the order of the text.
    pub pages: Vec<PageStart>,
}

/// Where in a document some text of a page starts.
pub struct PageStart {
    pub offset: usize,
    /// From 1.
    pub page: usize,
}

/// What holds a document.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Container {
    /// A text file of its own.
    File,
    /// A row of CSV or JSONL.
    Row,
    Docx,
    Odt,
    Pdf,
}

impl Part {
    pub(super) fn whole(name: &str, content: String, markup: Markup, container: Container) -> Self {
        let document = RawDocument {
            id: name.into(),
            grade: None,
            markup,
            container,
            range: 0..content.len(),
            quoting: Quoting::None,
            pages: Vec::new(),
        };
        let (charset, document) = (Charset::UTF_8, Some(document));
        Self {
            name: name.into(),
            content,
            first_line: 1,
            first_column: 1,
            charset,
            has_mark: false,
            document,
            package: None,
        }
    }

    /// The file and the line, for a message.
    pub fn place(&self) -> String {
        format!("{}:{}", self.name, self.first_line)
    }

    /// The line and column in the file of a position in the part.
    pub(crate) fn in_file(&self, Position { line, column, .. }: Position) -> (usize, usize) {
        (self.first_line + line - 1, if line == 1 { self.first_column + column - 1 } else { column })
    }

    pub(super) fn invalid(&self, cause: impl Display) -> Error {
        Error::at_line(&self.name, self.first_line, cause)
    }

    /// The document as it is written, with its escapes.
    pub fn written(&self, document: &RawDocument) -> &str {
        &self.content[document.range.clone()]
    }

    pub fn text(&self, document: &RawDocument) -> Cow<'_, str> {
        document.quoting.unescape(self.written(document))
    }

    /// All of the part, with its byte-order mark, and with `written` in the place of any document.
    pub fn rewritten(&self, written: Option<&str>) -> String {
        let mark = if self.has_mark { "\u{feff}" } else { "" };
        let Some((RawDocument { range, quoting, .. }, written)) = self.document.as_ref().zip(written) else {
            return [mark, &self.content].concat();
        };
        let is_same = written == &self.content[range.clone()];
        let written = if is_same { written.into() } else { quoting.enclose(written) };
        [mark, &self.content[..range.start], &written, &self.content[range.end..]].concat()
    }

    /// Makes the part a row that holds a document. Without an id, it is named by its place.
    pub(super) fn with_row(
        mut self,
        id: Option<String>,
        grade: Option<String>,
        range: Range<usize>,
        quoting: Quoting,
    ) -> Self {
        let id = id.unwrap_or_else(|| self.place());
        let (markup, container) = (Markup::Plain, Container::Row);
        self.document = Some(RawDocument { id, grade, markup, container, range, quoting, pages: Vec::new() });
        self
    }
}
