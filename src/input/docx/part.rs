//! A part of the package, whole in memory, and the changes to its XML.

use std::ops::Range;

use anyhow::{Result, ensure};

use super::written::name_of;
use super::xml::{self, Node, STRICT_WORD, WORD, damaged};

pub struct XmlPart {
    pub name: String,
    /// Without a byte-order mark, which the parser does not count.
    pub xml: String,
    /// The root's tags. The second is empty if the first closes itself.
    root: [Range<usize>; 2],
    /// What the root binds the prefix `w` to.
    own_prefix: Option<String>,
    splices: Vec<(Range<usize>, String)>,
    appended: String,
}

impl XmlPart {
    pub fn new(name: &str, xml: &str) -> Result<Self> {
        let (xml, mut root, mut end) = (xml.strip_prefix('\u{feff}').unwrap_or(xml), None, 0..0);
        xml::walk_placed(xml.as_bytes(), |node, range| {
            match node {
                Node::Open(element) if root.is_none() => root = Some((range, element.attribute("w"))),
                Node::Close => end = range,
                _ => {}
            }
            Ok(())
        })?;
        let (start, own_prefix) = root.ok_or_else(|| damaged(format!("its part {name} is empty")))?;
        let (name, xml) = (name.to_owned(), xml.to_owned());
        Ok(Self { name, xml, root: [start, end], own_prefix, splices: Vec::new(), appended: String::new() })
    }

    /// Word's namespace, in the dialect that the part is in.
    pub fn namespace(&self) -> &'static str {
        if self.xml[self.root[0].clone()].contains(STRICT_WORD) { STRICT_WORD } else { WORD }
    }

    /// Lets new XML use the prefix `w`, whichever the part has itself.
    pub fn bind_prefix(&mut self) -> Result<()> {
        let namespace = self.namespace();
        if self.own_prefix.is_none() {
            let at = self.root[0].start + 1 + self.root_name().len();
            self.splice(at..at, format!(r#" xmlns:w="{namespace}""#));
        }
        let is_ours = self.own_prefix.get_or_insert_with(|| namespace.into()) == namespace;
        ensure!(is_ours, "the DOCX file has unusual XML in {}; save it again in a word processor", self.name);
        Ok(())
    }

    pub fn splice(&mut self, range: Range<usize>, xml: String) {
        self.splices.push((range, xml));
    }

    /// Adds children at the end of the root.
    pub fn append(&mut self, xml: &str) {
        self.appended += xml;
    }

    /// Adds an empty child in the root's own namespace.
    pub fn append_entry(&mut self, name: &str, attributes: &str) {
        let prefix = self.root_name().split_inclusive(':').next().filter(|it| it.ends_with(':')).unwrap_or_default();
        self.append(&format!("<{prefix}{name} {attributes}/>"));
    }

    /// The name and the new XML, if there is any.
    pub fn changed(mut self) -> Option<(String, String)> {
        let ([start, end], appended) = (self.root.clone(), std::mem::take(&mut self.appended));
        match (appended.is_empty(), end.is_empty()) {
            (true, _) => {}
            (_, true) => self.splice(start.end - "/>".len()..start.end, format!(">{appended}</{}>", self.root_name())),
            (_, false) => self.splice(end.start..end.start, appended),
        }
        self.splices.sort_by_key(|(range, _)| range.start);
        let (mut xml, mut copied) = (String::new(), 0);
        for (range, new) in &self.splices {
            xml.extend([&self.xml[copied..range.start], new]);
            copied = range.end;
        }
        (!self.splices.is_empty()).then(|| (self.name, xml + &self.xml[copied..]))
    }

    fn root_name(&self) -> &str {
        name_of(&self.xml[self.root[0].clone()])
    }
}
