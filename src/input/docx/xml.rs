//! Streams the XML of a part, with its namespaces resolved, in bounded memory.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::BufRead;
use std::ops::Range;

use anyhow::{Result, anyhow, bail, ensure};
use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::PrefixDeclaration;

use super::MEGABYTE;

pub const WORD: &str = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
pub const STRICT_WORD: &str = "http://purl.oclc.org/ooxml/wordprocessingml/main";
const DEEPEST: usize = 1000;
const MOST_NAMESPACES: usize = 10_000;
/// The parser holds one tag or one stretch of text at a time.
const LONGEST_NODE: u64 = 64 * MEGABYTE;
/// Values that are looked at are keywords and the names of parts.
const LONGEST_VALUE: usize = 4096;

pub enum Node<'a> {
    Open(Element<'a>),
    Text(&'a str),
    Close,
}

pub struct Element<'a> {
    pub namespace: Namespace,
    tag: &'a BytesStart<'a>,
}

#[derive(Clone, Copy)]
pub enum Namespace {
    Word,
    Math,
    Compatibility,
    Other,
}

impl Element<'_> {
    pub fn name(&self) -> &[u8] {
        self.tag.local_name().into_inner()
    }

    pub fn attribute(&self, name: &str) -> Option<String> {
        let mut attributes = self.tag.attributes();
        let mut attributes = attributes.with_checks(false).map_while(Result::ok);
        let found = attributes.find(|it| it.key.local_name().as_ref() == name.as_bytes())?;
        let value = str::from_utf8(&found.value).ok().filter(|value| value.len() <= LONGEST_VALUE)?;
        Some(unescape(value).ok()?.into_owned())
    }
}

impl Namespace {
    /// Each has a transitional name and may have a strict one.
    fn of(uri: &[u8]) -> Self {
        match uri {
            _ if uri == WORD.as_bytes() || uri == STRICT_WORD.as_bytes() => Self::Word,
            b"http://schemas.openxmlformats.org/officeDocument/2006/math"
            | b"http://purl.oclc.org/ooxml/officeDocument/math" => Self::Math,
            b"http://schemas.openxmlformats.org/markup-compatibility/2006" => Self::Compatibility,
            _ => Self::Other,
        }
    }
}

pub fn damaged(cause: impl Display) -> anyhow::Error {
    // A parser's message can quote a name of any length.
    anyhow!("the DOCX file is damaged: {:.200}", cause.to_string())
}

/// Shows each node to `visit`. Every `Open` gets its `Close`, or the walk fails.
pub fn walk(source: impl BufRead, mut visit: impl FnMut(Node<'_>) -> Result<()>) -> Result<()> {
    walk_placed(source, |node, _| visit(node))
}

/// The same, with each node's bytes after any byte-order mark. The `Close` of an empty element has none.
pub fn walk_placed(
    mut source: impl BufRead,
    mut visit: impl FnMut(Node<'_>, Range<usize>) -> Result<()>,
) -> Result<()> {
    let is_utf16 = matches!(source.fill_buf().map_err(damaged)?, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
    ensure!(!is_utf16, "the DOCX file holds UTF-16 XML, which is not supported; save it again in a word processor");
    let mut reader = Reader::from_reader(source.take(LONGEST_NODE));
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut scopes) = (Vec::new(), Scopes::default());
    loop {
        buffer.clear();
        reader.get_mut().set_limit(LONGEST_NODE);
        let start = reader.buffer_position() as usize;
        let event = reader.read_event_into(&mut buffer);
        let mut visit = |node: Node<'_>| visit(node, start..reader.buffer_position() as usize);
        if reader.get_ref().limit() == 0 {
            bail!("the DOCX file has a tag or a text of more than {} MB", LONGEST_NODE / MEGABYTE);
        }
        match event.map_err(damaged)? {
            Event::Start(tag) => visit(Node::Open(Element { namespace: scopes.enter(&tag)?, tag: &tag }))?,
            Event::End(_) => {
                scopes.leave();
                visit(Node::Close)?;
            }
            Event::Text(text) => visit(Node::Text(&text.decode().map_err(damaged)?))?,
            Event::CData(text) => visit(Node::Text(&text.decode().map_err(damaged)?))?,
            Event::GeneralRef(name) => {
                let reference = format!("&{};", name.decode().map_err(damaged)?);
                visit(Node::Text(&unescape(&reference).map_err(damaged)?))?;
            }
            Event::Eof if scopes.starts.is_empty() => return Ok(()),
            Event::Eof => return Err(damaged("its XML is cut short")),
            _ => {}
        }
    }
}

/// The prefixes in force. The parser's own resolver goes through all of them for each element, in quadratic time.
#[derive(Default)]
struct Scopes {
    bound: BTreeMap<Vec<u8>, Namespace>,
    /// Each declared prefix, with what it meant before.
    shadowed: Vec<(Vec<u8>, Option<Namespace>)>,
    /// Where each open element's declarations start in `shadowed`.
    starts: Vec<usize>,
}

impl Scopes {
    fn enter(&mut self, tag: &BytesStart<'_>) -> Result<Namespace> {
        ensure!(self.starts.len() < DEEPEST, "the DOCX file nests its XML more than {DEEPEST} levels deep");
        self.starts.push(self.shadowed.len());
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(damaged)?;
            let prefix = match attribute.key.as_namespace_binding() {
                Some(PrefixDeclaration::Named(prefix)) => prefix,
                Some(PrefixDeclaration::Default) => &[],
                None => continue,
            };
            ensure!(self.shadowed.len() < MOST_NAMESPACES, "the DOCX file has more than {MOST_NAMESPACES} namespaces");
            self.shadowed.push((prefix.to_vec(), self.bound.insert(prefix.to_vec(), Namespace::of(&attribute.value))));
        }
        let prefix = tag.name().prefix().map_or(&[][..], |prefix| prefix.into_inner());
        Ok(self.bound.get(prefix).copied().unwrap_or(Namespace::Other))
    }

    fn leave(&mut self) {
        let start = self.starts.pop().unwrap_or_default();
        for (prefix, before) in self.shadowed.drain(start..).rev() {
            match before {
                Some(namespace) => self.bound.insert(prefix, namespace),
                None => self.bound.remove(&prefix),
            };
        }
    }
}
