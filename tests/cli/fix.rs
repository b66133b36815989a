//! `ngrammar fix`

use std::fs;
use std::io::{BufRead, BufReader, Write};

use crate::common::{Outcome, RIGHT, Sandbox, pipe, record, run};

/// An error that is found at the default level, and has one repair.
const WRONG: &str = "She has wrote a letter.";
const CORRECTED: &str = "She has written a letter.";

/// A text with all that a careless rewrite would lose.
fn awkward(sentence: &str) -> String {
    format!("\u{feff}{sentence}  \r\n\r\n\t😀 \x1b[0m\x07\r\r{RIGHT}\n\n\n\n\n\n\n\n\n{sentence}")
}

/// Records with all that writing the JSON again would lose.
fn awkward_records(sentence: &str) -> String {
    let others = format!(r#""n": 1.10, "big": 123456789012345678901234567890, "in": {{"text": "{WRONG}"}}"#);
    format!("{{ {others}, \"text\" : \"{sentence}\\n\", \"a\": \"\\u00e9\" }}\r\n\n{{\"text\": \"\\u0031\"}}\n")
}

#[test]
fn the_corrected_text_is_printed_and_summed_up() {
    let Outcome { status, stdout, stderr } = run(&["fix", "--text", WRONG]);
    assert_eq!((status, stdout), (0, format!("{CORRECTED}\n")));
    assert_eq!(stderr, "ngrammar: made 1 correction in 1 of 1 document\n");
}

#[test]
fn the_cut_decides_what_is_corrected() {
    assert_eq!(pipe(WRONG, &["fix", "--min-confidence=1"]).stdout, WRONG);
}

#[test]
fn printing_keeps_every_other_byte_and_leaves_the_file() {
    for (name, text) in [("a.txt", awkward as fn(&str) -> String), ("a.jsonl", awkward_records)] {
        let sandbox = Sandbox::new().with(name, text(WRONG));
        assert_eq!(sandbox.run(&["fix", name]).stdout, text(CORRECTED));
        assert_eq!(sandbox.read(name), text(WRONG));
    }
}

#[test]
fn a_diff_exits_with_1_only_if_it_shows_a_change() {
    let outcome = run(&["fix", "--diff", "--text", WRONG]);
    assert_eq!(outcome.stdout, format!("--- <text>\n+++ <text>\n@@ -1 +1 @@\n-{WRONG}\n+{CORRECTED}\n"));
    assert_eq!((outcome.status, &*outcome.stderr), (1, "ngrammar: would make 1 correction in 1 of 1 document\n"));
    let outcome = run(&["fix", "--diff", "--text", RIGHT]);
    assert_eq!((outcome.status, &*outcome.stdout), (0, ""));
}

#[cfg(unix)]
#[test]
fn a_diff_applies_with_patch() {
    let sandbox = Sandbox::new().with("my essay.txt", awkward(WRONG)).with("b.jsonl", awkward_records(WRONG));
    let diff = sandbox.run(&["fix", "--diff", "my essay.txt", "b.jsonl"]).stdout;
    let sandbox = sandbox.with("fix.diff", diff);
    let mut patch = std::process::Command::new("patch");
    let patched = patch.args(["-p0", "-i", "fix.diff"]).current_dir(sandbox.path(".")).output().unwrap();
    assert!(patched.status.success(), "{patched:?}");
    assert_eq!(sandbox.read("my essay.txt"), awkward(CORRECTED));
    assert_eq!(sandbox.read("b.jsonl"), awkward_records(CORRECTED));
}

#[test]
fn writing_keeps_every_other_byte_and_leaves_nothing_behind() {
    let marked_records = |sentence| format!("\u{feff}{}", awkward_records(sentence).trim_end());
    let sandbox = Sandbox::new().with("a.txt", awkward(WRONG)).with("b.jsonl", marked_records(WRONG));
    let Outcome { status, stdout, stderr } = sandbox.run(&["fix", "--write", "a.txt", "b.jsonl"]);
    assert_eq!((status, &*stdout, &*stderr), (0, "", "ngrammar: made 3 corrections in 2 of 3 documents\n"));
    assert_eq!([sandbox.read("a.txt"), sandbox.read("b.jsonl")], [awkward(CORRECTED), marked_records(CORRECTED)]);
    assert_eq!(fs::read_dir(sandbox.path(".")).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn writing_follows_a_link_keeps_permissions_and_spares_a_correct_file() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

    let sandbox = Sandbox::new().with("wrong.txt", WRONG).with("right.txt", RIGHT);
    fs::set_permissions(sandbox.path("wrong.txt"), fs::Permissions::from_mode(0o750)).unwrap();
    symlink("wrong.txt", sandbox.path("link.txt")).unwrap();
    let metadata = |name| fs::symlink_metadata(sandbox.path(name)).unwrap();
    let stamp = |name| (metadata(name).ino(), metadata(name).modified().unwrap());
    let before = stamp("right.txt");

    assert_eq!(sandbox.run(&["fix", "--write", "link.txt", "right.txt", "link.txt"]).status, 0);
    assert!(metadata("link.txt").is_symlink());
    assert_eq!((&*sandbox.read("wrong.txt"), metadata("wrong.txt").mode() & 0o777), (CORRECTED, 0o750));
    assert_eq!(stamp("right.txt"), before);
}

#[test]
fn writing_needs_files() {
    let sandbox = Sandbox::new().with("a.txt", WRONG);
    for input in [&[][..], &["a.txt", "-"], &["--text", WRONG]] {
        sandbox.pipe(WRONG, &[&["fix", "--write"], input].concat()).assert_fails_with("--write replaces files");
    }
    assert_eq!(sandbox.run(&["fix", "--write", "--diff", "a.txt"]).status, 2);
    assert_eq!(sandbox.read("a.txt"), WRONG);
}

#[test]
fn a_file_that_is_refused_stays_as_it_was_and_the_run_goes_on() {
    let broken = record(1, WRONG) + "{\n";
    let sandbox = Sandbox::new().with("locked.txt", WRONG).with("broken.jsonl", &broken).with("a.txt", WRONG);
    let mut permissions = fs::metadata(sandbox.path("locked.txt")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(sandbox.path("locked.txt"), permissions).unwrap();

    sandbox.run(&["fix", "--write", "locked.txt"]).assert_fails_with("locked.txt: the file is read-only");
    sandbox.run(&["fix", "--write", "broken.jsonl"]).assert_fails_with("broken.jsonl:2:1: not valid JSON");
    assert_eq!(sandbox.run(&["fix", "--write", "locked.txt", "broken.jsonl", "a.txt"]).status, 2);
    assert_eq!(["locked.txt", "broken.jsonl", "a.txt"].map(|name| sandbox.read(name)), [WRONG, &broken, CORRECTED]);
}

#[test]
fn records_are_answered_as_they_arrive_and_past_a_bad_one() {
    let sandbox = Sandbox::new();
    let mut child = sandbox.start(&["fix", "--input-format=jsonl", "--jobs=2"]);
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for id in ["first", "second"] {
        write!(child.stdin.as_mut().unwrap(), "[]\n{}", record(id, WRONG)).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), record(id, CORRECTED).trim_end());
    }
    let outcome = Outcome::of(child);
    assert!(outcome.status == 2 && outcome.stderr.contains("<stdin>:3: expected an object"), "{outcome:?}");
    assert!(outcome.stderr.ends_with("2 of 2 documents; other input failed, as reported above\n"), "{outcome:?}");
}
