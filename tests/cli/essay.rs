//! One essay, as pandoc and LibreOffice write it in every format.
#![allow(clippy::unwrap_used, reason = "a failure here is a failed test")]

use std::fs;
use std::path::Path;

use itertools::Itertools;
use serde_json::Value;

use crate::common::{Sandbox, pipe};
use crate::docx::zip;

const TEXTS: [&str; 5] = ["essay.md", "essay.html", "essay.tex", "essay.rst", "essay.adoc"];
const PACKAGES: [&str; 4] = ["essay.docx", "essay.odt", "libreoffice.odt", "essay.pdf"];
/// Each error that was planted, and its correction.
const ERRORS: [(&str, &str); 9] = [
    ("not wanted", "not want"),
    ("beleive", "believe"),
    ("aunt have", "aunt has"),
    ("freindly", "friendly"),
    ("has wrote", "has written"),
    ("the the", "the"),
    ("recieve", "receive"),
    ("an queue", "a queue"),
    ("friends says", "friends say"),
];

fn file(name: &str) -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("testdata/essay").join(name)).unwrap()
}

fn sandbox(names: &[&str]) -> Sandbox {
    names.iter().fold(Sandbox::new(), |sandbox, name| sandbox.with(name, file(name)))
}

fn findings(name: &str) -> Vec<Value> {
    let mut record = sandbox(&[name]).run(&["check", "--fast", "--strictness=strict", "--format=json", name]).json();
    serde_json::from_value(record["findings"].take()).unwrap()
}

#[test]
fn every_format_gives_the_same_findings() {
    // Notes come last in some formats, and a PDF may have a soft hyphen in a word.
    let brief = |it: &Value| format!("{} {} {}", it["text"], it["replacements"][0], it["rule"]).replace('\u{ad}', "");
    let found = |name| findings(name).iter().map(brief).sorted().collect_vec();
    let expected = found("essay.md");
    assert!(expected.len() >= ERRORS.len(), "{expected:?}");
    for name in TEXTS.into_iter().chain(PACKAGES) {
        assert_eq!(found(name), expected, "{name}");
    }
}

#[test]
fn fix_changes_the_errors_and_no_other_byte() {
    let sandbox = sandbox(&TEXTS);
    assert_eq!(sandbox.run(&["fix", "--fast", "--write", "."]).status, 0);
    for name in TEXTS {
        let text = String::from_utf8(file(name)).unwrap();
        let mend = |text: String, (wrong, right): &(&str, &str)| {
            text.replace(wrong, right).replace(&wrong.replace(' ', "\n"), &right.replace(' ', "\n"))
        };
        assert_eq!(sandbox.read(name), ERRORS.iter().fold(text, mend), "{name}");
    }
}

#[test]
fn a_finding_in_a_pdf_has_its_page() {
    let found = findings("essay.pdf");
    let page = |word: &str| found.iter().find(|it| it["text"] == word).unwrap()["page"].as_u64();
    assert_eq!(["beleive", "freindly", "recieve", "says"].map(page), [1, 1, 2, 3].map(Some));
    let short = pipe(file("essay.pdf"), &["check", "--fast", "--format=short"]).stdout;
    assert!(short.starts_with("<stdin>:2:") && short.contains(": page 2: "), "{short}");
}

#[test]
fn a_folder_gives_its_pdfs_but_not_those_beside_their_source_or_without_text() {
    let sandbox = sandbox(&["essay.pdf", "essay.odt", "locked.pdf"]).with("other.pdf", file("essay.pdf"));
    let outcome = sandbox.run(&["check", "--fast", "--format=json", "."]);
    assert_eq!((outcome.ids(), outcome.status), (vec!["essay.odt".into(), "other.pdf".into()], 1));
    assert!(outcome.stderr.contains("skipped locked.pdf: the PDF is locked"), "{outcome:?}");
    assert_eq!(sandbox.run(&["fix", "--fast", "--write", "."]).status, 0);
    for name in ["essay.odt", "essay.pdf"] {
        sandbox.run(&["fix", "--fast", "--write", name]).assert_fails_with("cannot be written");
        assert_eq!(fs::read(sandbox.path(name)).unwrap(), file(name));
    }
}

fn odt(manifest: &str, body: &str) -> Vec<u8> {
    let styles = r#"<style name="hidden"><text-properties display="none"/></style>
        <style name="up"><text-properties text-position="super 58%"/></style>
        <style name="T1" parent-style-name="Source_20_Text"/><style name="Source_20_Text"/>"#;
    let content = format!("<document-content>{styles}<body><text>{body}</text></body></document-content>");
    let kind = "application/vnd.oasis.opendocument.text";
    zip(&[("mimetype", kind), ("META-INF/manifest.xml", manifest), ("content.xml", &content)])
}

#[test]
fn an_odt_is_read_as_its_reader_sees_it() {
    let body = r#"<tracked-changes><p>Gone</p></tracked-changes><h>Title</h><p/>
        <p> One<s c="3"/>t<span>w</span>o<span style-name="hidden">no</span><span style-name="up">7</span>
        <annotation><p>Aside</p></annotation>and <frame><object/><desc>Sum</desc></frame> or
        <span style-name="T1">ls</span><note><note-citation>1</note-citation><note-body><p>Note</p></note-body></note
        >.<frame><text-box><p>Box</p></text-box></frame></p><list><list-item><p>item</p></list-item></list>"#;
    let documents = ngrammar::DocumentReader::default();
    let text = documents.bytes("a", &odt("", body)).unwrap().next().unwrap().unwrap().text;
    assert_eq!(text, "Title\t\n\nOne two and `x` or `ls`.\nitem\t\nBox\t\nNote\t\n");
}

#[test]
fn a_damaged_or_locked_file_says_so() {
    let cut = |name| file(name)[..3000].to_vec();
    for (name, bytes, cause) in [
        ("a.odt", cut("essay.odt"), "the ODT file is damaged"),
        ("a.odt", odt("", "<p>"), "the ODT file is damaged"),
        ("a.odt", odt("", &"<span>".repeat(1001)), "more than 1000 levels"),
        ("a.odt", odt("<encryption-data/>", ""), "the ODT file is locked"),
        ("a.pdf", cut("essay.pdf"), "the PDF is damaged"),
        ("a.pdf", file("locked.pdf"), "the PDF is locked"),
        ("a.pdf", file("essay.md"), "this is text and not a PDF"),
    ] {
        Sandbox::new().with(name, bytes).run(&["check", "--fast", name]).assert_fails_with(cause);
    }
}
