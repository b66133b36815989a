//! `ngrammar mark`. The tests in `e2e/` give its files to pandoc and LibreOffice.
#![allow(clippy::unwrap_used, reason = "a failure here is a failed test")]

use std::fs;

use ngrammar::{Checker, Document, Marker, Markup, Scorer};

use crate::common::{Outcome, Sandbox};
use crate::docx::{REPORT, STORY, parts, xml};

const ESSAY: &str = "She has wrote a letter. I did not recieve it.";

fn mark(sandbox: &Sandbox, args: &[&str]) -> Outcome {
    sandbox.run(&[&["mark", "--fast"], args].concat())
}

#[track_caller]
fn marked(sandbox: &Sandbox, args: &[&str], name: &str) -> Vec<u8> {
    let outcome = mark(sandbox, args);
    assert_eq!((outcome.status, &*outcome.stderr), (0, ""), "{outcome:?}");
    fs::read(sandbox.path(name)).unwrap()
}

#[test]
fn the_students_own_document_comes_back_with_all_else_kept() {
    for (original, own_comments) in [(REPORT, 0), (STORY, 1)] {
        let sandbox = Sandbox::new().with("a.docx", original);
        let bytes = marked(&sandbox, &["a.docx", "--author", "Ms <Lee>"], "a.marked.docx");
        assert_eq!(fs::read(sandbox.path("a.docx")).unwrap(), original);
        let (before, after) = (parts(original), parts(&bytes));
        let changed = before.iter().filter(|&(name, content)| after[name] != *content).map(|(name, _)| &**name);
        let may_change = ["word/document.xml", "word/footnotes.xml", "word/comments.xml"];
        assert!(before.len() == after.len() && changed.clone().all(|name| may_change.contains(&name)), "{changed:?}");

        let report = sandbox.run(&["check", "--fast", "--format=json", "a.docx"]).json();
        let (findings, comments) =
            (report["findings"].as_array().unwrap(), xml(&bytes, "word/comments.xml").replace("&apos;", "'"));
        assert_eq!(comments.matches("<w:comment ").count(), own_comments + findings.len() + 1);
        assert_eq!(comments.matches("w:author=\"Ms &lt;Lee&gt;\"").count(), findings.len() + 1);
        assert!(findings.iter().all(|it| comments.contains(it["explanation"].as_str().unwrap())), "{comments}");
        let score = sandbox.run(&["score", "--fast", "--format=json", "a.docx"]).json()["score"].as_f64().unwrap();
        assert!(comments.contains(&format!("Score: {:.1} of 5", (score * 10.0).round() / 10.0)), "{comments}");
        assert!(comments.contains("1. A word is misspelled."), "{comments}");
        assert_eq!(sandbox.run(&["check", "--fast", "a.marked.docx"]).status, 0);
    }
}

#[test]
fn comments_only_gives_no_answer_away() {
    let sandbox = Sandbox::new().with("a.txt", ESSAY);
    let bytes = marked(&sandbox, &["--comments-only", "a.txt"], "a.marked.docx");
    let page = marked(&sandbox, &["--comments-only", "--to=html", "./a.txt"], "a.marked.html");
    let page = String::from_utf8(page).unwrap().replace("Written by", "");
    assert!(page.contains("<h1>a.txt</h1>") && page.contains("<mark>wrote</mark>"));
    for all in [xml(&bytes, "word/document.xml") + &xml(&bytes, "word/comments.xml"), page] {
        assert!(all.contains("A verb has the wrong form"));
        assert!(["written", "receive", "<w:ins ", "<w:del ", "<ins>"].iter().all(|it| !all.contains(it)), "{all}");
    }
}

#[test]
fn other_formats_give_their_prose_without_markup() {
    let sandbox = Sandbox::new()
        .with("a.md", "# A *letter*\n\nShe has **wr**ote it\nwith `a<b`. I did not [recieve](x.md) it.\n")
        .with("b.html", "<h1>A letter</h1><p>She has <b>wr</b>ote it with <code>a</code>. I did not rec&#105;eve it.")
        .with("c.txt", "A letter\n\nShe has wrote it\nwith `a<b`. I did not recieve it.\n");
    for (name, code) in [("a.md", "a<b"), ("b.html", "a"), ("c.txt", "a<b")] {
        let bytes = marked(&sandbox, &[name], &format!("{}.marked.docx", &name[..1]));
        let accepted = sandbox.pipe(bytes, &["fix", "--fast"]);
        assert_eq!(accepted.stdout, format!("A letter\nShe has written it with `{code}`. I did not receive it.\n"));
        assert!(accepted.stderr.contains("made 0 corrections"), "{accepted:?}");
    }
}

#[test]
fn a_class_keeps_its_folders_and_gets_an_overview() {
    let sandbox = Sandbox::new();
    for name in ["class/ana", "class/ben #2"] {
        fs::create_dir_all(sandbox.path(name)).unwrap();
    }
    let sandbox = sandbox
        .with("class/ana/essay.docx", STORY)
        .with("class/ana/essay.txt", ESSAY)
        .with("class/ben #2/essay.txt", ESSAY)
        .with("class/broken.docx", &STORY[..1000]);
    let outcome = mark(&sandbox, &["class", "--out", "back", "--jobs=2"]);
    outcome.assert_fails_with("broken.docx: the DOCX file is damaged");
    let written: Vec<_> =
        outcome.stdout.lines().map(|line| line.split_once(": ").unwrap().0.replace('\\', "/")).collect();
    let names = ["ana/essay.marked.docx", "ana/essay-2.marked.docx", "ben #2/essay.marked.docx", "class-overview.html"];
    assert_eq!(written, names.map(|name| format!("back/{name}")));
    assert!(written.iter().all(|name| sandbox.path(name).is_file()));
    let overview = sandbox.read("back/class-overview.html");
    for expected in
        ["href=\"ben%20%232/essay.marked.docx\"", "5 in 3 of 3 essays", "<del>wrote</del><ins>written</ins>"]
    {
        assert!(overview.contains(expected), "{overview}");
    }
}

#[test]
fn a_second_run_replaces_only_what_nobody_edited() {
    let sandbox = Sandbox::new().with("a.txt", ESSAY).with("b.txt", ESSAY);
    for _ in 0..2 {
        assert_eq!(mark(&sandbox, &["."]).stdout.lines().count(), 3);
    }
    assert_eq!(fs::read_dir(sandbox.path(".")).unwrap().count(), 5);
    let edited = sandbox.read("class-overview.html").replace("Scores", "Marks");
    let sandbox = sandbox.with("class-overview.html", &edited);
    mark(&sandbox, &["."]).assert_fails_with("class-overview.html: this file may hold somebody's edits");
    let sandbox = sandbox.with("a.marked.docx", STORY);
    mark(&sandbox, &["a.txt"]).assert_fails_with("a.marked.docx: this file may hold somebody's edits");
    mark(&sandbox, &["--force", "a.txt", "a.marked.docx"]).assert_fails_with("this is one of the essays");
    assert_eq!(
        (fs::read(sandbox.path("a.marked.docx")).unwrap(), sandbox.read("class-overview.html")),
        (STORY.into(), edited)
    );
    assert_ne!(marked(&sandbox, &["--force", "a.txt"], "a.marked.docx"), STORY);
    mark(&sandbox, &["--out=b.txt", "a.txt"]).assert_fails_with("--out takes a folder");
}

#[test]
fn names_and_essays_of_a_table_stay_text() {
    let table = format!("id,text\n../<b>,\"<script>x</script> \u{1} {ESSAY}\"\n../<b>,{ESSAY}\n");
    let sandbox = Sandbox::new().with("class.csv", table);
    let page = String::from_utf8(marked(&sandbox, &["class.csv", "--to=html"], "class.____b_.marked.html")).unwrap();
    assert!(sandbox.path("class.____b_-2.marked.html").is_file());
    assert!(page.contains("<h1>../&lt;b&gt;</h1>") && page.contains("&lt;script&gt;"), "{page}");
    for page in [page, sandbox.read("class-overview.html")] {
        assert!(["<script", "../<b>", "\u{1}"].iter().all(|it| !page.contains(it)), "{page}");
    }
    assert!(!xml(&marked(&sandbox, &["class.csv"], "class.____b_.marked.docx"), "word/document.xml").contains('\u{1}'));
}

#[test]
fn an_essay_with_no_errors_or_no_words_is_handed_back_too() {
    let sandbox = Sandbox::new();
    let bytes = marked(&sandbox, &["--text", "She has two children."], "essay.marked.docx");
    assert!(xml(&bytes, "word/comments.xml").contains("No errors were found."));
    assert!(!parts(&marked(&sandbox, &["--text", ""], "essay.marked.docx")).contains_key("word/comments.xml"));
}

#[test]
fn the_library_refuses_an_assessment_of_another_text() {
    let (checker, mut options) = (Checker::new("en").unwrap(), ngrammar::Options::default());
    options.fast = true;
    let assessment = Scorer::default().score(&checker, ESSAY, &options).unwrap();
    let error =
        Marker::default().mark(&checker, &Document::new("a", "Short.", Markup::Plain), &assessment).unwrap_err();
    assert!(error.to_string().contains("the assessment is of another text"), "{error}");
}
