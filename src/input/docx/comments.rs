//! The part that holds the comments, and its entries in the package's lists.

use anyhow::Result;

use super::package::{Package, beside, relationships_of};
use super::part::XmlPart;
use super::written::{Signature, escaped, paragraphs};
use super::xml::{self, Node, WORD};

pub const CONTENT_TYPES: &str = "[Content_Types].xml";
pub const RELATIONSHIPS: &str = "http://schemas.openxmlformats.org/package/2006/relationships";
const USUAL_NAME: &str = "comments.xml";
const CONTENT_TYPE: &str = "application/vnd.openxmlformats-officedocument.wordprocessingml.comments+xml";
const KIND: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/comments";
const STRICT_KIND: &str = "http://purl.oclc.org/ooxml/officeDocument/relationships/comments";
/// Nine points. LibreOffice would set comments as large as the body, and cut them short.
const SMALL_TYPE: &str = r#"<w:rPr><w:sz w:val="18"/></w:rPr>"#;
const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>"#;

pub struct Comments {
    pub part: XmlPart,
    /// The lists that name it.
    lists: Vec<XmlPart>,
}

impl Comments {
    /// The document's own, or an empty part where it has none.
    pub fn open(package: &mut Package<'_>, main: &XmlPart) -> Result<Self> {
        let ([related], namespace) = (package.related(&main.name, ["/comments"])?, main.namespace());
        let mut lists = Vec::new();
        if related.is_none() {
            let mut list = open_or(package, &relationships_of(&main.name), "Relationships", "xmlns", RELATIONSHIPS)?;
            let id = (1..).map(|number| format!("rIdComments{number}")).find(|id| !list.xml.contains(id));
            let (id, kind) = (id.unwrap_or_default(), if namespace == WORD { KIND } else { STRICT_KIND });
            list.append_entry("Relationship", &format!(r#"Id="{id}" Type="{kind}" Target="{USUAL_NAME}""#));
            lists.push(list);
        }
        let name = related.unwrap_or_else(|| beside(&main.name, USUAL_NAME));
        if let Some(mut types) = package.part(CONTENT_TYPES)?
            && !has_type(&types, &name)?
        {
            types.append_entry("Override", &format!(r#"PartName="/{}" ContentType="{CONTENT_TYPE}""#, escaped(&name)));
            lists.push(types);
        }
        let mut part = open_or(package, &name, "w:comments", "xmlns:w", namespace)?;
        part.bind_prefix()?;
        Ok(Self { part, lists })
    }

    pub fn add(&mut self, id: u32, text: &str, signature: &Signature) {
        let paragraphs = paragraphs(text, "<w:r><w:annotationRef/></w:r>", SMALL_TYPE);
        self.part.append(&format!("<w:comment {}>{paragraphs}</w:comment>", signature.attributes(id)));
    }

    /// The parts that change, which are none if no comment was added.
    pub fn changed(self) -> Vec<(String, String)> {
        let Some(own) = self.part.changed() else { return Vec::new() };
        self.lists.into_iter().filter_map(XmlPart::changed).chain([own]).collect()
    }
}

fn open_or(package: &mut Package<'_>, name: &str, root: &str, binding: &str, namespace: &str) -> Result<XmlPart> {
    let empty = || XmlPart::new(name, &format!(r#"{DECLARATION}<{root} {binding}="{namespace}"/>"#));
    package.part(name)?.map_or_else(empty, Ok)
}

fn has_type(types: &XmlPart, part: &str) -> Result<bool> {
    let mut is_listed = false;
    xml::walk(types.xml.as_bytes(), |node| {
        if let Node::Open(element) = node
            && let Some(name) = element.attribute("PartName")
        {
            is_listed |= name.trim_start_matches('/').eq_ignore_ascii_case(part);
        }
        Ok(())
    })?;
    Ok(is_listed)
}
