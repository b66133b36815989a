//! A program that uses only the public API gets what the commands give.

use ngrammar::{Checker, Document, DocumentReader, Error, Markup, Record, Scorer};

use crate::common::Sandbox;
use crate::docx::docx;

const ESSAY: &str = "I did not wanted to clean the room.";

fn only_document(sandbox: &Sandbox, name: &str) -> Result<Document, Error> {
    let documents: Vec<_> = DocumentReader::default().file(&sandbox.path(name))?.collect::<Result<_, _>>()?;
    assert_eq!(documents.len(), 1);
    Ok(documents[0].clone())
}

#[test]
fn a_word_document_is_read_scored_and_fixed() {
    let sandbox = Sandbox::new().with("a.docx", docx(&format!("<w:p><w:r><w:t>{ESSAY}</w:t></w:r></w:p>")));
    let (checker, document) = (Checker::new("en").unwrap(), only_document(&sandbox, "a.docx").unwrap());
    assert_eq!((document.text.trim_end(), document.markup), (ESSAY, Markup::Paragraphs));
    let assessment = Scorer::default().score(&checker, &document.text, &document.options()).unwrap();
    assert_eq!(sandbox.run(&["score", "--format=json", "a.docx"]).json()["score"], assessment.score);
    let fixed = checker.fix(&document.text, &document.options()).unwrap();
    assert_eq!((fixed.text.trim_end(), fixed.corrections), ("I did not want to clean the room.", 1));
    assert_eq!(sandbox.run(&["fix", "a.docx"]).stdout, fixed.text);
}

#[test]
fn a_record_is_the_json_of_check_and_of_score() {
    let (checker, options) = (Checker::new("en").unwrap(), ngrammar::Options::default());
    let assessment = Scorer::default().score(&checker, ESSAY, &options).unwrap();
    let record = Record::new("<text>", ESSAY, &assessment.report, &checker, &options).unwrap();
    let printed = |command| Sandbox::new().run(&[command, "--format=json", "--text", ESSAY]).stdout;
    assert_eq!(record.to_json() + "\n", printed("check"));
    assert_eq!(record.with_score(&assessment).to_json() + "\n", printed("score"));
}

#[test]
fn a_report_of_another_text_is_refused() {
    let (checker, options) = (Checker::new("en").unwrap(), ngrammar::Options::default());
    let error = Record::new("x", "Short.", &checker.check(ESSAY).unwrap(), &checker, &options).unwrap_err();
    assert!(error.to_string().contains("the report is of another text"), "{error}");
}

#[test]
fn a_file_that_cannot_be_read_is_named_with_the_cause() {
    let sandbox = Sandbox::new().with("a.pdf", "%PDF-1.7").with("b.jsonl", "\n{\"text\": 1}\n");
    assert!(matches!(only_document(&sandbox, "missing.txt"), Err(Error::Io { .. })));
    assert!(only_document(&sandbox, "a.pdf").unwrap_err().to_string().contains("a.pdf: the PDF is damaged"));
    assert!(matches!(only_document(&sandbox, "b.jsonl"), Err(Error::Data { line: Some(2), .. })));
    assert!(Scorer::read(sandbox.path("a.pdf")).unwrap_err().to_string().contains("a.pdf: not a scorer file"));
}
