mod revise;

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::text;

const NAMESPACES: &str = "xmlns='http://schemas.openxmlformats.org/wordprocessingml/2006/main' \
    xmlns:m='http://schemas.openxmlformats.org/officeDocument/2006/math' \
    xmlns:mc='http://schemas.openxmlformats.org/markup-compatibility/2006'";

fn zip(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(*name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// `[words]` is short for a run.
fn part(root: &str, content: &str) -> String {
    format!("<{root} {NAMESPACES}>{}</{root}>", content.replace('[', "<r><t>").replace(']', "</t></r>"))
}

fn docx(body: &str) -> Vec<u8> {
    zip(&[("word/document.xml", &part("document", &format!("<body>{body}</body>")))])
}

fn read(body: &str) -> String {
    text(&docx(body)).unwrap()
}

fn run(properties: &str, text: &str) -> String {
    format!("<r><rPr>{properties}</rPr><t>{text}</t></r>")
}

fn relationships(targets: &[(&str, &str)]) -> String {
    let one = |(kind, target): &(_, _)| format!("<Relationship Type='relationships/{kind}' Target='{target}'/>");
    format!("<Relationships>{}</Relationships>", targets.iter().map(one).collect::<String>())
}

#[track_caller]
fn assert_refused(bytes: &[u8], cause: &str) {
    let message = text(bytes).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn runs_are_joined_and_each_paragraph_is_a_line() {
    let table = "<tbl><tr><tc><p>[a]</p></tc><tc><p>[b]</p></tc></tr></tbl>";
    assert_eq!(read(&format!("<p>[Wo]\n<hyperlink>[rd\nby]</hyperlink></p><p/>{table}")), "Word by\n\na\t\nb\t\n");
}

#[test]
fn entities_and_special_characters_are_read() {
    let stops = "<pPr><tabs><tab/></tabs></pPr>";
    let body = format!("<p>{stops}[&lt;&#233;&#10;&amp;]<r><tab/><br/><noBreakHyphen/><softHyphen/></r></p>");
    assert_eq!(read(&body), "<é &\t\u{2028}-\u{ad}\n");
    assert_eq!(read("<p>[If ]<m:oMath><m:r><m:t>a=b</m:t></m:r></m:oMath>[ holds]</p>"), "If `x` holds\n");
}

#[test]
fn tracked_changes_are_accepted() {
    assert_eq!(read("<p><del>[a]</del><ins>[b]</ins><moveFrom>[c]</moveFrom><moveTo>[d]</moveTo></p>"), "bd\n");
    let joined = "<p><pPr><rPr><del/></rPr></pPr>[a]</p>";
    assert_eq!(read(&format!("{joined}<p>[b]</p>{joined}")), "ab\na\n");
    let rows = format!("<tr><trPr><del/></trPr><tc><p>[gone]</p></tc></tr><tr><tc>{joined}</tc><tc>{joined}</tc></tr>");
    assert_eq!(read(&format!("<tbl>{rows}</tbl>")), "a\t\na\t\n");
}

#[test]
fn hidden_runs_are_skipped() {
    let once_hidden = "<rPrChange><rPr><vanish/></rPr></rPrChange>";
    let runs = [run("<vanish/>", "a"), run("<vanish val='0'/>", "b"), run(once_hidden, "c")].concat();
    assert_eq!(read(&format!("<p><pPr><rPr><vanish/></rPr></pPr>{runs}</p>")), "bc\n");
}

#[test]
fn styles_are_inherited_and_overruled() {
    let styles = "<style styleId='a'><rPr><vanish/></rPr></style><style styleId='b'><basedOn val='a'/></style>\
        <style styleId='c'><name val='HTML Code'/><basedOn val='c'/></style>\
        <style styleId='d'><name val='heading 1'/></style>";
    let [hidden, code] = ["b", "c"].map(|id| format!("<rStyle val='{id}'/>"));
    let runs = [run(&hidden, "gone"), run(&format!("{hidden}<vanish val='0'/>"), "seen "), run(&code, "ls")].concat();
    let body =
        format!("<p>{runs}</p><p><pPr><pStyle val='b'/></pPr>[gone]</p><p><pPr><pStyle val='d'/></pPr>[top]</p>");
    let bytes = zip(&[("word/document.xml", &part("document", &body)), ("word/styles.xml", &part("styles", styles))]);
    assert_eq!(text(&bytes).unwrap(), "seen `ls`\n\ntop\t\n");
}

#[test]
fn note_marks_are_skipped_and_ordinals_kept() {
    let raised = |text| run("<vertAlign val='superscript'/>", text);
    let body = format!("<p>[the 2]{}[ day]{}[in 1990]{}</p>", raised("nd"), raised("a,b "), raised("12"));
    assert_eq!(read(&body), "the 2nd day in 1990\n");
}

#[test]
fn code_is_one_noun_and_a_listing_is_no_prose() {
    let code = |text| run("<rStyle val='VerbatimChar'/>", text);
    let listing = "<p><pPr><pStyle val='SourceCode'/></pPr>[let a]</p>";
    let body = format!("<p>[Use]{}{}[or ]{}[s]</p>{listing}", code(" git"), code(" log "), code("a`b"));
    assert_eq!(read(&body), "Use `git log` or `aˋb`\u{2060}s\n\n");
}

#[test]
fn a_fixed_width_font_is_code_unless_most_of_the_text_has_it() {
    let typed = |text| run("<rFonts ascii='Courier New'/>", text);
    assert_eq!(read(&format!("<p>[Then run ]{}</p>", typed("ls"))), "Then run `ls`\n");
    assert_eq!(read(&format!("<p>[Title]</p><p>{}</p>", typed("My whole essay"))), "Title\nMy whole essay\n");
}

#[test]
fn a_drop_cap_joins_its_word_and_capitals_stay_as_typed() {
    let body = format!("<p><pPr><framePr dropCap='drop'/></pPr>[O]</p><p>[nce in ]{}</p>", run("<caps/>", "rome"));
    assert_eq!(read(&body), "Once in \u{2062}rome\u{2063}\n");
}

#[test]
fn only_a_short_item_ends_in_a_tab() {
    let item = |list, text: &str| format!("<p><pPr><numPr><numId val='{list}'/></numPr></pPr>[{text}]</p>");
    assert_eq!(read(&[item(1, "a"), item(0, "b"), item(0, "c\t"), item(1, "")].concat()), "a\t\nb\nc\t \n\n");
    assert!(read(&item(1, &"long ".repeat(100))).ends_with("long \n"));
}

#[test]
fn only_the_result_of_a_field_is_read() {
    let [begin, separate, end] = ["begin", "separate", "end"].map(|it| format!("<r><fldChar fldCharType='{it}'/></r>"));
    let instruction = format!("<r><instrText>IF</instrText></r>{begin}{separate}[inner]{end}[more]");
    assert_eq!(read(&format!("<p>{begin}{instruction}{separate}[a]{end}[b]{begin}</p><p>[c]</p>")), "ab\nc\n");
}

#[test]
fn text_boxes_and_notes_follow_the_body_once() {
    let shape = "<txbxContent><p>[box]</p></txbxContent>";
    let shapes = format!("<mc:Choice>{shape}</mc:Choice> <mc:Fallback>{shape}</mc:Fallback>");
    let body = format!("<body><p>[a]<r><mc:AlternateContent>{shapes}</mc:AlternateContent></r>[b]</p><p/></body>");
    let bytes = zip(&[
        ("_rels/.rels", &relationships(&[("officeDocument", "/text/Main.xml")])),
        ("text/main.xml", &part("document", &body)),
        ("text/_rels/main.xml.rels", &relationships(&[("endnotes", "../end.xml"), ("footnotes", "foot.xml")])),
        (
            "text/foot.xml",
            &part("footnotes", "<footnote type='separator'><p/></footnote><footnote><p>[f]</p></footnote>"),
        ),
        ("end.xml", &part("endnotes", "<endnote><p>[e]</p></endnote>")),
    ]);
    assert_eq!(text(&bytes).unwrap(), "ab\n\nbox\t\nf\t\ne\t\n");
}

#[test]
fn namespaces_count_and_prefixes_do_not() {
    let strict = "<s:p xmlns:s='http://purl.oclc.org/ooxml/wordprocessingml/main'><s:r><s:t>a</s:t></s:r></s:p>";
    assert_eq!(read(&format!("{strict}<p xmlns='other'>[b]</p><s:p/><p>[c]</p>")), "a\nc\n");
}

#[test]
fn other_archives_are_named() {
    for (name, content, kind) in [
        ("xl/workbook.xml", "", ".xlsx"),
        ("ppt/presentation.xml", "", ".pptx"),
        ("Index/RawDocument.iwa", "", ".pages"),
        ("mimetype", "application/vnd.oasis.opendocument.text", ".odt"),
        ("mimetype", "application/epub+zip", ".epub"),
        ("essay.txt", "", "no Word document"),
    ] {
        assert_refused(&zip(&[(name, content)]), kind);
    }
    assert_refused(b"", "not a zip archive");
    assert_refused(&docx("<altChunk/>"), "another format");
}

#[test]
fn damage_is_reported() {
    for xml in ["", "<html/>", &format!("<document {NAMESPACES}><p>"), &part("document", "<p>[&nbsp;]</p>")] {
        assert_refused(&zip(&[("word/document.xml", xml)]), "is damaged");
    }
    assert_refused(&docx("<p></r>"), "is damaged");
    assert_refused(&zip(&[("_rels/.rels", &relationships(&[("officeDocument", "a.xml")]))]), "a.xml is missing");
    let whole = docx("<p>[a]</p>");
    assert_refused(&whole[..whole.len() / 2], "is damaged");
    for at in 0..whole.len() {
        let mut bytes = whole.clone();
        bytes[at] ^= 0xff;
        assert_eq!(text(&bytes).unwrap_or_else(|_| "a\n".to_owned()), "a\n");
    }
}

#[test]
fn the_declared_size_is_limited_and_not_trusted() {
    let declaring = |size: u32| {
        let mut bytes = docx(&"<p/>".repeat(10_000));
        let directory = bytes.windows(4).rposition(|window| window == b"PK\x01\x02").unwrap();
        for at in [22, directory + 24] {
            bytes[at..at + 4].copy_from_slice(&size.to_le_bytes());
        }
        bytes
    };
    assert_refused(&declaring(3 << 30), "more than 256 MB");
    assert_refused(&declaring(1000), "is damaged");
}

#[test]
fn nesting_and_text_are_limited() {
    assert_refused(&docx(&"<sdt>".repeat(200_000)), "more than 1000 levels");
    assert_refused(&docx(&format!("<p {}/>", "xmlns:a='b' ".repeat(20_000))), "namespaces");
    let megabyte = "a".repeat(1 << 20);
    assert_refused(&docx(&format!("<p>[{megabyte}]</p>").repeat(65)), "64 MB of text");
    assert_refused(&docx(&megabyte.repeat(65)), "a text of more than 64 MB");
}
