//! Finds the parts of the zip archive that hold text, bounds how much is unzipped, and zips it again.

use std::io::{self, BufReader, Cursor, Read, Write};
use std::ops::Range;

use anyhow::{Result, anyhow, bail, ensure};
use zip::result::ZipError;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::MEGABYTE;
use super::part::XmlPart;
use super::xml::{self, Node, damaged};

const MOST_UNZIPPED: u64 = 256 * MEGABYTE;
const USUAL_MAIN_PART: &str = "word/document.xml";
const USUAL_STYLES_PART: &str = "word/styles.xml";

/// Other documents that are zip archives, by the start of a part's name.
const KINDS_BY_PART: [(&str, &str); 3] = [
    ("xl/workbook.", "an Excel workbook (.xlsx)"),
    ("ppt/presentation.", "a PowerPoint presentation (.pptx)"),
    ("Index/RawDocument.iwa", "an Apple Pages, Numbers or Keynote file (.pages, .numbers, .key)"),
];
/// And by the start of the part that is named `mimetype`.
const KINDS_BY_TYPE: [(&str, &str); 4] = [
    ("application/vnd.oasis.opendocument.text", "an OpenDocument text (.odt)"),
    ("application/vnd.oasis.opendocument.spreadsheet", "an OpenDocument spreadsheet (.ods)"),
    ("application/vnd.oasis.opendocument.presentation", "an OpenDocument presentation (.odp)"),
    ("application/epub+zip", "an e-book (.epub)"),
];

pub struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// How many more bytes may be unzipped.
    allowance: u64,
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        ensure!(bytes.starts_with(b"PK"), "not a DOCX file: it is not a zip archive");
        Ok(Self { archive: ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?, allowance: MOST_UNZIPPED })
    }

    /// The names of the main part, then of the footnotes and the endnotes if there are any.
    pub fn text_parts(&mut self) -> Result<Vec<String>> {
        if let Some(kind) = self.other_kind() {
            bail!("this is {kind}, not a DOCX file; export its text as .docx or .txt");
        }
        let [main] = self.related("", ["/officeDocument"])?;
        let Some(main) = main.or_else(|| self.find(USUAL_MAIN_PART).map(|_| USUAL_MAIN_PART.to_owned())) else {
            bail!("this is a zip archive with no Word document in it, not a DOCX file; unzip it first");
        };
        let notes = self.related(&main, ["/footnotes", "/endnotes"])?;
        Ok([main].into_iter().chain(notes.into_iter().flatten()).collect())
    }

    /// The name of the part that holds the styles of the main one, if it is there.
    pub fn styles_part(&mut self, main: &str) -> Result<Option<String>> {
        let [styles] = self.related(main, ["/styles"])?;
        Ok(styles.or_else(|| Some(USUAL_STYLES_PART.into())).filter(|part| self.find(part).is_some()))
    }

    /// Shows each node of a part's XML to `visit`.
    pub fn walk(&mut self, part: &str, mut visit: impl FnMut(Node<'_>) -> Result<()>) -> Result<()> {
        self.walk_placed(part, |node, _| visit(node))
    }

    /// The same, with each node's bytes.
    pub fn walk_placed(&mut self, part: &str, visit: impl FnMut(Node<'_>, Range<usize>) -> Result<()>) -> Result<()> {
        let index = self.find(part).ok_or_else(|| damaged(format!("its part {part} is missing")))?;
        self.measure(index)?;
        xml::walk_placed(BufReader::new(self.archive.by_index(index).map_err(unreadable)?), visit)
    }

    /// A part to change, if it is there.
    pub fn part(&mut self, name: &str) -> Result<Option<XmlPart>> {
        let Some(index) = self.find(name) else { return Ok(None) };
        self.measure(index)?;
        let xml = io::read_to_string(self.archive.by_index(index).map_err(unreadable)?).map_err(damaged)?;
        XmlPart::new(name, &xml).map(Some)
    }

    /// The archive with new XML in these parts, and with every other one copied as it is zipped.
    pub fn with_parts(mut self, parts: Vec<(String, String)>, comment: &str) -> Result<Vec<u8>> {
        let parts: Vec<_> = parts.iter().map(|(name, xml)| (self.find(name), name, xml)).collect();
        let (mut out, options) = (ZipWriter::new(Cursor::new(Vec::new())), SimpleFileOptions::default());
        for index in 0..self.archive.len() {
            let file = self.archive.by_index_raw(index).map_err(unreadable)?;
            if let Some((.., xml)) = parts.iter().find(|(place, ..)| *place == Some(index)) {
                out.start_file(String::from_utf8_lossy(file.name_raw()), options).map_err(damaged)?;
                out.write_all(xml.as_bytes())?;
            } else {
                out.raw_copy_file(file).map_err(damaged)?;
            }
        }
        for (_, name, xml) in parts.iter().filter(|(place, ..)| place.is_none()) {
            out.start_file(name, options).map_err(damaged)?;
            out.write_all(xml.as_bytes())?;
        }
        out.set_comment(comment)?;
        Ok(out.finish()?.into_inner())
    }

    /// Unzipping is many times faster than parsing, so a part that lies about its size is found out by a dry run.
    fn measure(&mut self, index: usize) -> Result<()> {
        let file = self.archive.by_index(index).map_err(unreadable)?;
        let declared = file.size();
        ensure!(declared <= self.allowance, "the DOCX file unzips to more than {} MB", MOST_UNZIPPED / MEGABYTE);
        self.allowance -= declared;
        let actual = io::copy(&mut file.take(declared + 1), &mut io::sink()).map_err(damaged)?;
        ensure!(actual == declared, damaged("a part does not unzip to the size that it declares"));
        Ok(())
    }

    /// The part that `source` names for each kind of relationship. The package itself is the source "".
    pub fn related<const N: usize>(&mut self, source: &str, kinds: [&str; N]) -> Result<[Option<String>; N]> {
        let list = relationships_of(source);
        let mut parts = [const { None }; N];
        if self.find(&list).is_some() {
            self.walk(&list, |node| {
                if let Node::Open(element) = node
                    && let Some(kind) = element.attribute("Type")
                    && let Some(slot) = kinds.iter().position(|ending| kind.ends_with(ending))
                {
                    parts[slot] = element.attribute("Target").map(|target| beside(source, &target));
                }
                Ok(())
            })?;
        }
        Ok(parts)
    }

    /// Part names ignore case, and some writers on Windows put backslashes in them.
    pub fn find(&self, part: &str) -> Option<usize> {
        let is_part = |name: &str| name.replace('\\', "/").eq_ignore_ascii_case(part);
        self.archive.file_names().position(|name| name.is_ok_and(|name| is_part(&name)))
    }

    fn other_kind(&mut self) -> Option<&'static str> {
        let has_part = |start| self.archive.file_names().flatten().any(|name| name.starts_with(start));
        if let Some((_, kind)) = KINDS_BY_PART.into_iter().find(|&(start, _)| has_part(start)) {
            return Some(kind);
        }
        let mut media_type = String::new();
        self.archive.by_name("mimetype").ok()?.take(100).read_to_string(&mut media_type).ok()?;
        KINDS_BY_TYPE.into_iter().find(|(start, _)| media_type.starts_with(start)).map(|(_, kind)| kind)
    }
}

fn folder_and_name(part: &str) -> (&str, &str) {
    part.split_at(part.rfind('/').map_or(0, |slash| slash + 1))
}

/// The part that lists those that a part refers to.
pub fn relationships_of(source: &str) -> String {
    let (folder, name) = folder_and_name(source);
    format!("{folder}_rels/{name}.rels")
}

/// The name of the part that `source` calls `target`.
pub fn beside(source: &str, target: &str) -> String {
    let folder = if target.starts_with('/') { "" } else { folder_and_name(source).0 };
    let mut steps = Vec::new();
    for step in folder.split('/').chain(target.split('/')) {
        match step {
            "" | "." => {}
            ".." => drop(steps.pop()),
            _ => steps.push(step),
        }
    }
    steps.join("/")
}

fn unreadable(error: ZipError) -> anyhow::Error {
    match error {
        ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => {
            anyhow!("cannot unzip the DOCX file: {error}")
        }
        _ => damaged(error),
    }
}
