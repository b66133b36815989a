//! The XML format: the JSON's names, as one document that is written piece by piece.

use std::fmt::Display;
use std::io;

use anyhow::Result;
use ngrammar::internal::record::{Details, PlacedFinding, SCHEMA, Summary};
use quick_xml::Writer;
use quick_xml::escape::escape;
use quick_xml::events::{BytesEnd, BytesStart, BytesText, Event};

use super::escape::visible;

pub const CLOSING: &str = "</ngrammar>\n";

type Xml = Writer<Vec<u8>>;

pub fn opening() -> String {
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<ngrammar schema=\"{SCHEMA}\">\n")
}

pub fn document(record: &Details<'_>) -> Result<String> {
    let mut start =
        tag("document", &[("id", &record.id), ("language", &record.language), ("strictness", &record.strictness)]);
    for (name, cut) in [("min_confidence", record.min_confidence), ("threshold", record.threshold)] {
        if let Some(cut) = cut {
            start.push_attribute((name, cut.to_string().as_str()));
        }
    }
    start.extend_attributes(record.deep.then_some(("deep", "true")));
    let mut xml = Writer::new_with_indent(Vec::new(), b' ', 2);
    xml.write_event(Event::Start(start))?;
    for finding in &record.findings {
        write_finding(&mut xml, finding)?;
    }
    for sentence in &record.sentences {
        xml.write_event(Event::Empty(tag("sentence", &[("start", &sentence.start), ("end", &sentence.end)])))?;
    }
    write_summary(&mut xml, &record.summary)?;
    close(&mut xml, "document")?;
    Ok(String::from_utf8(xml.into_inner())? + "\n")
}

fn write_finding(xml: &mut Xml, finding: &PlacedFinding<'_>) -> io::Result<()> {
    xml.write_event(Event::Start(tag(
        "finding",
        &[
            ("rule", &finding.rule),
            ("category", &finding.category),
            ("methods", &finding.methods.join(" ")),
            ("sentence", &finding.sentence),
            ("start", &finding.start),
            ("end", &finding.end),
            ("line", &finding.line),
            ("column", &finding.column),
            ("level", &finding.level),
            ("confidence", &finding.confidence),
        ],
    )))?;
    let texts = [
        ("text", finding.text),
        ("explanation", finding.explanation),
        ("description", finding.description),
        ("suggestion", finding.suggestion),
    ];
    let replacements = finding.replacements.iter().map(|replacement| ("replacement", replacement.as_str()));
    for (name, text) in texts.into_iter().chain(replacements) {
        xml.create_element(name).write_text_content(BytesText::from_escaped(escaped(text)))?;
    }
    xml.write_event(Event::Empty(tag("context", &[("start", &finding.context.start), ("end", &finding.context.end)])))?;
    for fact in finding.evidence.iter().flatten() {
        xml.write_event(Event::Start(tag("evidence", &[("source", &fact.source), ("detail", &fact.detail)])))?;
        for (name, value) in &fact.values {
            xml.write_event(Event::Empty(tag("value", &[("name", name), ("number", value)])))?;
        }
        close(xml, "evidence")?;
    }
    close(xml, "finding")
}

fn write_summary(xml: &mut Xml, summary: &Summary<'_>) -> io::Result<()> {
    let Summary { words, sentences, findings, per_100_words, by_category } = summary;
    xml.write_event(Event::Start(tag(
        "summary",
        &[("words", words), ("sentences", sentences), ("findings", findings), ("per_100_words", per_100_words)],
    )))?;
    for (name, findings) in by_category {
        xml.write_event(Event::Empty(tag("category", &[("name", name), ("findings", findings)])))?;
    }
    close(xml, "summary")
}

fn tag(name: &'static str, attributes: &[(&str, &dyn Display)]) -> BytesStart<'static> {
    let mut tag = BytesStart::new(name);
    for (name, value) in attributes {
        // Given as bytes, a value is not escaped a second time.
        tag.push_attribute((name.as_bytes(), escaped(&value.to_string()).as_bytes()));
    }
    tag
}

fn close(xml: &mut Xml, name: &str) -> io::Result<()> {
    xml.write_event(Event::End(BytesEnd::new(name)))
}

/// XML 1.0 cannot hold most controls even as references, and a parser rewrites raw tabs and line ends.
fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in escape(text).chars() {
        match character {
            '\t' | '\n' | '\r' => safe += &format!("&#{};", u32::from(character)),
            '\u{fffe}' | '\u{ffff}' => safe.push(char::REPLACEMENT_CHARACTER),
            _ => safe.push(visible(character)),
        }
    }
    safe
}
