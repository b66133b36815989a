//! Marked-up files, Word documents, folders and the limits.
#![allow(clippy::unwrap_used, reason = "a failure here is a failed test")]

use std::fs;

use crate::common::{RIGHT, Sandbox, WRONG, pipe};
use crate::docx;

#[test]
fn markup_is_chosen_by_name_and_kept_by_fix() {
    let markdown = |verb| format!("# Notes\n\n    {WRONG}\n\nShe has *{verb}* a [letter](recieve.md).\n");
    let html = |verb| format!("<script>{WRONG}</script><p>She&nbsp;has <b>{verb}</b> a letter.</p>");
    let sandbox = Sandbox::new().with("a.MD", markdown("wrote")).with("b.html", html("wrote"));
    let places = sandbox.run(&["check", "--format=short", "a.MD", "b.html"]).stdout;
    assert_eq!(
        places.lines().map(|line| line.split(' ').next().unwrap()).collect::<Vec<_>>(),
        ["a.MD:5:10:", "b.html:1:59:"]
    );
    assert_eq!(sandbox.run(&["fix", "--write", "a.MD", "b.html"]).status, 0);
    assert_eq!([sandbox.read("a.MD"), sandbox.read("b.html")], [markdown("written"), html("written")]);
}

#[test]
fn a_word_document_is_checked_by_paragraph_and_fixed_in_place() {
    let bytes = docx::docx(
        "<w:p><w:r><w:t>My letter</w:t></w:r></w:p><w:p/><w:p><w:r><w:t>She has wr</w:t></w:r>\
         <w:del><w:r><w:delText>xx</w:delText></w:r></w:del><w:r><w:t>ote a letter.</w:t></w:r></w:p>",
    );
    let sandbox = Sandbox::new().with("a.docx", &bytes).with("text.docx", WRONG);
    let finding = &sandbox.run(&["check", "--format=json", "a.docx"]).json()["findings"][0];
    assert!(finding["paragraph"] == 3 && finding["column"] == 9 && finding["text"] == "wrote", "{finding}");
    assert!(sandbox.run(&["fix", "--diff", "a.docx"]).stdout.contains("+She has written a letter."));
    assert_eq!(sandbox.run(&["fix", "--fast", "--write", "a.docx"]).status, 0);
    let fixed = fs::read(sandbox.path("a.docx")).unwrap();
    let xml = docx::xml(&fixed, "word/document.xml");
    assert!(xml.contains(">written a letter.<") && xml.contains(">xx<") && !xml.contains("<w:ins"), "{xml}");
    assert_eq!(sandbox.run(&["fix", "--fast", "--write", "a.docx"]).status, 0);
    assert_eq!(fs::read(sandbox.path("a.docx")).unwrap(), fixed);
    sandbox.run(&["check", "text.docx"]).assert_fails_with("this is text and not a Word document");
}

fn flagged_in(document: &[u8]) -> Vec<String> {
    let report = pipe(document, &["check", "--format=json", "--fast"]).json();
    report["findings"].as_array().unwrap().iter().map(|it| it["text"].as_str().unwrap().trim().to_owned()).collect()
}

#[test]
fn equations_code_note_marks_and_items_of_pandoc_raise_no_alarm() {
    assert_eq!(flagged_in(docx::REPORT), ["wrote", "recieve", "the", "becuase"]);
}

#[test]
fn a_drop_cap_capitals_and_hidden_text_of_libreoffice_raise_no_alarm() {
    assert_eq!(flagged_in(docx::STORY), ["beautifull", "recieve", "wrote", "mornning"]);
}

#[test]
fn a_folder_is_walked_in_order_as_git_sees_it() {
    let mut sandbox = Sandbox::new().with(".gitignore", "build/\n").with("ngrammar.toml", "exclude = [\"old\"]");
    for name in
        ["z.txt", "b/2.md", "b/1.html", "a.txt", "build/x.md", "old/x.md", ".hidden/x.md", "main.rs", "~$a.docx"]
    {
        fs::create_dir_all(sandbox.path(name).parent().unwrap()).unwrap();
        sandbox = sandbox.with(name, RIGHT);
    }
    let sandbox = sandbox.with("c.pdf", "%PDF-1.4").with("marks.csv", "x,y\n1,2\n");
    let outcome = sandbox.run(&["check", "--format=json", "--jobs=3", "."]);
    assert_eq!((outcome.ids(), outcome.status), (["a.txt", "b/1.html", "b/2.md", "z.txt"].map(String::from).into(), 0));
    assert!(outcome.stderr.contains("skipped c.pdf") && outcome.stderr.contains("skipped marks.csv"), "{outcome:?}");
    assert!(sandbox.run(&["check", "old/x.md"]).stderr.contains("the configuration excludes it"));
}

#[test]
fn threads_share_a_long_document_without_changing_its_result() {
    // A fast check needs more text before it starts a thread.
    for (flag, count) in [("--fast", 1200), ("--no-config", 70)] {
        let book = format!("{RIGHT} {WRONG}\n\n").repeat(count);
        let [serial, parallel] =
            ["--jobs=1", "--jobs=3"].map(|jobs| pipe(&book, &["check", "--format=json", flag, jobs]).json());
        assert_eq!(serial["summary"]["findings"], count);
        assert_eq!(serial, parallel);
    }
}

#[test]
fn a_run_on_is_cut_into_pieces_and_checked() {
    let text = "we went to the shop and ".repeat(1000) + "I did not recieve it";
    let document = pipe(text, &["check", "--format=json", "--fast"]).json();
    assert!(document["summary"]["sentences"].as_u64() > Some(20));
    assert!(document["findings"].as_array().unwrap().iter().any(|finding| finding["text"] == "recieve"));
}

#[test]
fn past_the_limit_a_document_or_a_row_is_refused() {
    let huge = vec![b'a'; (64 << 20) + 1];
    pipe(&huge, &["check"]).assert_fails_with("larger than the limit of 64 MB");
    pipe(&huge, &["check", "--input-format=jsonl"]).assert_fails_with("<stdin>:1: the line is larger");
}

/// A limit on the size of files kills the process in the middle of writing.
#[cfg(unix)]
#[test]
fn an_interrupted_write_leaves_the_old_file_whole() {
    let text = format!("{WRONG}\n\n").repeat(2000);
    let sandbox = Sandbox::new().with("a.txt", &text);
    let mut shell = std::process::Command::new("sh");
    shell.args([
        "-c",
        "ulimit -c 0; ulimit -f 8; exec \"$0\" fix --fast --write a.txt",
        env!("CARGO_BIN_EXE_ngrammar"),
    ]);
    assert!(!shell.current_dir(sandbox.path(".")).output().unwrap().status.success());
    let sizes = fs::read_dir(sandbox.path(".")).unwrap().map(|entry| entry.unwrap().metadata().unwrap().len());
    assert!(sizes.min().is_some_and(|draft| (1..=8192).contains(&draft)), "no draft was begun");
    assert_eq!(sandbox.read("a.txt"), text);

    assert_eq!(sandbox.run(&["fix", "--fast", "--write", "."]).status, 0);
    assert_eq!(sandbox.read("a.txt"), text.replace("have", "has"));
}
