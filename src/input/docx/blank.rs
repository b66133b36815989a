//! Makes a Word document of plain paragraphs.

use std::io::{Cursor, Write};

use anyhow::Result;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::comments::{CONTENT_TYPES, RELATIONSHIPS};
use super::written::{escaped, paragraphs};
use super::xml::WORD;

const TYPES: &str = r#"<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
<Override PartName="/word/document.xml"
 ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"/>
<Override PartName="/word/styles.xml"
 ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.styles+xml"/>
<Override PartName="/word/settings.xml"
 ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.settings+xml"/>
</Types>"#;
const KINDS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
/// Without it, Word opens the file as one of 2007.
const SETTINGS: &str = r#"<w:compat>
<w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>"#;

/// A document with a paragraph for each line. It is read as the same text if each line ends, and none in a tab.
pub fn document(text: &str, language: &str) -> Result<Vec<u8>> {
    let word = |root, content: &str| format!(r#"<w:{root} xmlns:w="{WORD}">{content}</w:{root}>"#);
    let list = |entries: &[(&str, &str)]| {
        let entry =
            |(kind, target): &_| format!(r#"<Relationship Id="{kind}" Type="{KINDS}/{kind}" Target="{target}"/>"#);
        format!(
            r#"<Relationships xmlns="{RELATIONSHIPS}">{}</Relationships>"#,
            entries.iter().map(entry).collect::<String>()
        )
    };
    let body = text.strip_suffix('\n').map_or_else(String::new, |lines| paragraphs(lines, "", ""));
    let styles = format!(
        r#"<w:docDefaults><w:rPrDefault><w:rPr>
<w:rFonts w:ascii="Calibri" w:hAnsi="Calibri"/><w:sz w:val="24"/><w:lang w:val="{}"/>
</w:rPr></w:rPrDefault><w:pPrDefault><w:pPr>
<w:spacing w:after="200" w:line="360" w:lineRule="auto"/>
</w:pPr></w:pPrDefault></w:docDefaults>
<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/></w:style>"#,
        escaped(language)
    );
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in [
        (CONTENT_TYPES, TYPES.to_owned()),
        ("_rels/.rels", list(&[("officeDocument", "word/document.xml")])),
        ("word/document.xml", word("document", &format!("<w:body>{body}<w:sectPr/></w:body>"))),
        ("word/_rels/document.xml.rels", list(&[("styles", "styles.xml"), ("settings", "settings.xml")])),
        ("word/styles.xml", word("styles", &styles)),
        ("word/settings.xml", word("settings", SETTINGS)),
    ] {
        archive.start_file(name, SimpleFileOptions::default())?;
        archive.write_all(xml.as_bytes())?;
    }
    Ok(archive.finish()?.into_inner())
}
