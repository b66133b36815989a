//! `ngrammar check`: its options and output formats.

use quick_xml::events::Event;
use serde_json::{Value, json};

use crate::common::{Outcome, RIGHT, SENSITIVE, Sandbox, WRONG, pipe, record, run};

fn check_json(text: &str, options: &[&str]) -> Value {
    pipe(text, &[&["check", "--format=json"], options].concat()).json()
}

fn findings(document: &Value) -> &[Value] {
    document["findings"].as_array().expect("a list of findings")
}

#[test]
fn the_exit_status_tells_clean_text_from_findings() {
    for clean in [RIGHT, ""] {
        let outcome = run(&["check", "--text", clean]);
        assert_eq!((outcome.status, &*outcome.stdout, &*outcome.stderr), (0, "", ""));
    }
    assert_eq!(run(&["check", SENSITIVE, "--text", WRONG]).status, 1);
}

#[test]
fn json_has_the_promised_fields_and_counts_code_points() {
    let document = check_json(&format!("Zoë 😀\r\n\r\n{WRONG}"), &[SENSITIVE]);
    for (field, value) in [("schema", json!(1)), ("language", json!("en")), ("strictness", json!("very-strict"))] {
        assert_eq!(document[field], value);
    }
    assert_eq!(document["sentences"][1], json!({"start": 9, "end": 31}));

    let finding = findings(&document).iter().find(|finding| finding["text"] == "have").unwrap();
    for (field, value) in [("sentence", 1), ("start", 13), ("end", 17), ("line", 3), ("column", 5)] {
        assert_eq!(finding[field], value, "{field}");
    }
    for field in ["rule", "category", "description", "suggestion"] {
        assert_ne!(finding[field].as_str().unwrap(), "", "{field}");
    }
    assert!(finding["replacements"].as_array().unwrap().contains(&json!("has")));
    assert!((0.0..=1.0).contains(&finding["confidence"].as_f64().unwrap()));
    assert!(finding["methods"][0].is_string() && finding.get("evidence").is_none());
}

#[test]
fn the_context_takes_in_the_span_in_json_and_xml() {
    let text = format!("Zoë 😀\r\n\r\n{WRONG}");
    let document = check_json(&text, &[SENSITIVE]);
    let finding = findings(&document).iter().find(|finding| finding["text"] == "have").unwrap();
    let [start, end] = ["start", "end"].map(|edge| finding["context"][edge].as_u64().unwrap());
    assert!((9..=13).contains(&start) && (17..=31).contains(&end), "{finding}");
    let xml = pipe(&text, &["check", SENSITIVE, "--format=xml"]).stdout;
    assert!(xml.contains(&format!("<context start=\"{start}\" end=\"{end}\"/>")), "{xml}");
}

#[test]
fn the_summary_adds_up() {
    let document = check_json(&format!("{WRONG} {RIGHT}"), &[SENSITIVE]);
    let (summary, count) = (&document["summary"], findings(&document).len());
    assert_eq!([&summary["words"], &summary["sentences"], &summary["findings"]], [8, 2, count]);
    assert_eq!(summary["per_100_words"], 12.5 * count as f64);
    let categorised: u64 = summary["by_category"].as_object().unwrap().values().filter_map(Value::as_u64).sum();
    assert_eq!(categorised, count as u64);
}

#[test]
fn text_underlines_the_span_in_its_unwrapped_sentence() {
    let sandbox = Sandbox::new().with("essay.txt", format!("{RIGHT} She have\ntwo bicycles.\n"));
    let shown = sandbox.run(&["check", SENSITIVE, "essay.txt"]).stdout;
    assert!(shown.contains("essay.txt:1:27: warning["), "{shown}");
    assert!(shown.contains("1 | She have two bicycles.\n  |     ^^^^\n"), "{shown}");
}

#[test]
fn colour_is_used_only_where_it_is_wanted() {
    let (sandbox, args) = (Sandbox::new(), ["check", SENSITIVE, "--text", WRONG]);
    assert!(!sandbox.run(&args).stdout.contains('\x1b'));
    assert!(Outcome::of(sandbox.command(&args).env("CLICOLOR_FORCE", "1").spawn().unwrap()).stdout.contains('\x1b'));
}

#[test]
fn short_gives_a_line_for_each_finding() {
    let shown = pipe(WRONG, &["check", SENSITIVE, "--format=short", "-"]).stdout;
    assert_eq!(shown.lines().count(), findings(&check_json(WRONG, &[SENSITIVE])).len());
    assert!(shown.contains("<stdin>:1:5: "), "{shown}");
}

#[test]
fn control_characters_never_come_out_raw() {
    let batch = record("a\x1b[2J\u{9b}", "She have two bicycles and \x07\x1b[31m\u{9b}\u{202e} a car.");
    for format in ["text", "short", "json", "xml"] {
        let shown = pipe(&batch, &["check", SENSITIVE, "--input-format=jsonl", "--format", format]).stdout;
        assert!(shown.contains("a␛[2J") || shown.contains("a\\u001b[2J"), "{shown}");
        assert!(!shown.contains(|c: char| c == '\u{202e}' || (c.is_control() && c != '\n')), "{shown:?}");
    }
}

#[test]
fn xml_stays_well_formed_around_odd_text_and_a_bad_record() {
    let batch = [record("<a & \"b\">\0\n", WRONG), "{\n".to_owned(), record("c", RIGHT)].concat();
    let outcome = pipe(batch, &["check", SENSITIVE, "--explain", "--input-format=jsonl", "--format=xml"]);
    outcome.assert_fails_with("<stdin>:2");

    let mut reader = quick_xml::Reader::from_str(&outcome.stdout);
    let mut ids = Vec::new();
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) if tag.name().as_ref() == b"document" => {
                ids.push(tag.try_get_attribute("id").unwrap().unwrap().unescape_value().unwrap().into_owned());
            }
            Event::Eof => break,
            _ => {}
        }
    }
    assert_eq!(ids, ["<a & \"b\">␀\n", "c"]);
    for part in ["<text>have</text>", "<replacement>has</replacement>", "<evidence ", "</ngrammar>"] {
        assert!(outcome.stdout.contains(part), "{part} in {}", outcome.stdout);
    }
}

#[test]
fn explain_shows_the_evidence() {
    let document = check_json(WRONG, &[SENSITIVE, "--explain"]);
    let evidence = &findings(&document)[0]["evidence"][0];
    assert!(evidence["source"].is_string() && evidence["values"].is_object(), "{evidence}");
    let shown = run(&["check", SENSITIVE, "--explain", "--text", WRONG]).stdout;
    assert!(shown.contains(evidence["detail"].as_str().unwrap()), "{shown}");
}

#[test]
fn a_confidence_or_a_threshold_takes_the_place_of_the_level() {
    for (option, low, high) in [("--min-confidence", "0", "1"), ("--threshold", "0", "1000000")] {
        assert!(!findings(&check_json(WRONG, &[option, low])).is_empty(), "{option}");
        assert!(findings(&check_json(WRONG, &[option, high])).is_empty(), "{option}");
    }
}

#[test]
fn only_the_chosen_method_proposes() {
    let text = format!("{WRONG} I did not wanted to go.");
    let document = check_json(&text, &["--min-confidence=0", "--method=tables/trigram"]);
    assert!(!findings(&document).is_empty());
    assert!(findings(&document).iter().all(|finding| finding["methods"] == json!(["tables/trigram"])), "{document}");
}

#[test]
fn bad_options_are_refused_with_the_reason() {
    for (options, reason) in [
        (&["--strictness=harsh"][..], "very-strict"),
        (&["--method=magic"], "tables/bigram"),
        (&["--min-confidence=1.5"], "from 0 to 1"),
        (&["--threshold=NaN"], "expected a number"),
        (&["--threshold=6", "--strictness=strict"], "cannot be used with"),
        (&["--language=tlh"], "unknown language"),
        (&["--jobs=0"], "--jobs"),
    ] {
        let outcome = run(&[&["check", "--text", RIGHT], options].concat());
        assert!(outcome.status == 2 && outcome.stdout.is_empty() && outcome.stderr.contains(reason), "{outcome:?}");
    }
}
