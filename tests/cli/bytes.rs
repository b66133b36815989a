//! The same text, however it was saved.

use std::fs;

use serde_json::Value;

use crate::common::{Sandbox, pipe};

const WRONG: &str = "The café’s office is fine.\nShe has wrote a letter.\n\nI did not recieve it.\n";
const CORRECTED: &str = "The café’s office is fine.\nShe has written a letter.\n\nI did not receive it.\n";

type Saver = fn(&str) -> Vec<u8>;

fn wide(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

fn windows_1252(text: &str) -> Vec<u8> {
    text.chars().map(|character| if character == '’' { 0x92 } else { character as u8 }).collect()
}

const SAVERS: &[(&str, Saver)] = &[
    ("mark", |text| format!("\u{feff}{text}").into()),
    ("utf-16le", |text| wide(&format!("\u{feff}{text}"), u16::to_le_bytes)),
    ("utf-16be", |text| wide(&format!("\u{feff}{text}"), u16::to_be_bytes)),
    ("utf-16le, no mark", |text| wide(text, u16::to_le_bytes)),
    ("windows-1252", windows_1252),
    ("crlf", |text| text.replace('\n', "\r\n").into()),
    ("cr", |text| text.replace('\n', "\r").into()),
    ("decomposed", |text| text.replace('é', "e\u{301}").into()),
    ("no-break space", |text| text.replace("has ", "has\u{a0}").into()),
    ("soft hyphen", |text| text.replace("letter", "let\u{ad}ter").replace("not rec", "not re\u{ad}c").into()),
    ("zero width", |text| text.replace("has", "h\u{200b}as\u{200d}").into()),
    ("ligature", |text| text.replace("ffi", "ﬃ").replace("fi", "ﬁ").into()),
];

fn findings(bytes: &[u8]) -> Vec<[Value; 3]> {
    let document = pipe(bytes, &["check", "--format=json"]).json();
    let findings = document["findings"].as_array().expect("a list").iter();
    findings.map(|finding| ["rule", "line", "confidence"].map(|field| finding[field].clone())).collect()
}

#[test]
fn each_form_gives_the_findings_of_the_clean_file() {
    let clean = findings(WRONG.as_bytes());
    assert_eq!(clean.len(), 2);
    for (form, save) in SAVERS {
        assert_eq!(findings(&save(WRONG)), clean, "{form}");
    }
}

#[test]
fn each_form_is_written_back_as_it_was() {
    let table = |text: &str| format!("id,text\n0,Fine.\n1,\"{text}\"\n");
    for (form, save) in SAVERS {
        let sandbox = Sandbox::new().with("a.txt", save(WRONG)).with("b.csv", save(&table(WRONG)));
        let outcome = sandbox.run(&["fix", "--write", "a.txt", "b.csv"]);
        assert_eq!(outcome.status, 0, "{form}: {outcome:?}");
        assert_eq!(fs::read(sandbox.path("a.txt")).unwrap(), save(CORRECTED), "{form}");
        assert_eq!(fs::read(sandbox.path("b.csv")).unwrap(), save(&table(CORRECTED)), "{form}");
    }
}

#[test]
fn what_is_not_text_is_named() {
    let noise: Vec<u8> = (0..4000_u32).map(|index| (index.wrapping_mul(2_654_435_761) >> 24) as u8).collect();
    for (bytes, cause) in [
        (&b"%PDF-1.7\n1 0 obj"[..], "the PDF is damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "old Word .doc"),
        (b"{\\rtf1 Hello}", "RTF"),
        (&noise, "binary file"),
        (b"Caf\xc3\xa9 and th\xc3\xa9.\nCaf\xe9", "<stdin>:2:4: not valid UTF-8"),
        (b"\xcf\xf0\xe8\xe2\xe5\xf2, \xea\xe0\xea \xf3 \xf2\xe5\xe1\xff \xe4\xe5\xeb\xe0?", "name its --encoding"),
    ] {
        pipe(bytes, &["check"]).assert_fails_with(cause);
    }
}

#[test]
fn another_code_page_can_be_named() {
    let outcome = pipe(b"The caf\x8e has wrote a letter.", &["check", "--encoding=macintosh"]);
    assert!(outcome.stdout.contains("The café has"), "{outcome:?}");
}

#[test]
fn a_correction_that_the_encoding_lacks_leaves_the_file_alone() {
    let rule = "[[rules]]\nid = \"arrow\"\npattern = \"arrow\"\nmessage = \"Draw it.\"\nreplacements = [\"→\"]";
    let sandbox = Sandbox::new().with("ngrammar.toml", rule).with("a.txt", b"The caf\xe9 has an arrow.");
    sandbox.run(&["fix", "--write", "a.txt"]).assert_fails_with("windows-1252 has no “→”");
    assert_eq!(fs::read(sandbox.path("a.txt")).unwrap(), b"The caf\xe9 has an arrow.");
}

#[test]
fn a_text_in_another_language_gets_one_notice() {
    for text in [
        "Hier soir, nous sommes allés au cinéma avec des amis. Bonne nuit. Le film était vraiment trop long pour moi.",
        "Gestern sind wir mit dem Zug nach Hause gefahren. Das war gut. Die Reise dauerte länger als erwartet.",
        "Вчера мы ходили в кино с друзьями. Фильм был очень длинный.",
        "昨天晚上我们和朋友一起去看电影了。",
    ] {
        let outcome = pipe(text, &["check", "--strictness=very-strict", "--format=short"]);
        assert_eq!((outcome.status, &*outcome.stdout, outcome.stderr.lines().count()), (0, "", 1), "{outcome:?}");
        assert!(outcome.stderr.contains("the text seems to be in a language other than en"), "{outcome:?}");
    }
}

#[test]
fn bad_spelling_is_not_another_language() {
    let document = pipe(
        "I beleive teh goverment shuld definately recieve it.",
        &["check", "--format=json", "--strictness=very-strict"],
    )
    .json();
    assert!(document["findings"].as_array().unwrap().len() >= 4 && document["notice"].is_null(), "{document}");
}
