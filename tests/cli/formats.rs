//! The formats for other programs, colour, and what the binary prints about itself.

#![allow(clippy::unwrap_used, reason = "a failure here is a failed test")]

use serde_json::{Value, json};

use crate::common::{Outcome, RIGHT, SENSITIVE, Sandbox, WRONG, pipe, record, run};

const DOUBLED: &str = "Fine.\n😀 We painted the the fence.\n";
const HOSTILE: &str = "a\x1b[2J\x07\r\n::error::\u{9b}\u{202e}<&\"%,";

fn published_schema() -> Value {
    serde_json::from_str(include_str!("../../docs/report.schema.json")).unwrap()
}

/// The schema, allowing no field that it does not name.
fn closed(mut schema: Value) -> Value {
    if let Some(object) = schema.as_object_mut() {
        object.values_mut().for_each(|inner| *inner = closed(inner.take()));
        if object.contains_key("properties") {
            object.insert("additionalProperties".to_owned(), false.into());
        }
    }
    schema
}

fn sarif_run(outcome: &Outcome) -> Value {
    let mut log: Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert_eq!((&log["version"], log["runs"].as_array().unwrap().len()), (&json!("2.1.0"), 1));
    log["runs"][0].take()
}

#[test]
fn json_has_the_fields_of_the_published_schema_and_no_others() {
    let validator = jsonschema::draft202012::new(&closed(published_schema())).unwrap();
    let batch = record(7, WRONG) + &record("empty", "");
    let sandbox = Sandbox::new().with("a.txt", DOUBLED).with("b.jsonl", batch);
    for option in [SENSITIVE, "--explain", "--min-confidence=0.2", "--threshold=6.5"] {
        let documents = sandbox.run(&["check", "--format=json", option, "a.txt", "b.jsonl"]).json_lines();
        assert_eq!(documents.len(), 3);
        for document in &documents {
            validator.validate(document).unwrap();
        }
    }
}

#[test]
fn the_published_schema_allows_new_fields_but_not_lost_ones() {
    let mut document = pipe(DOUBLED, &["check", "--format=json"]).json();
    document["findings"][0]["new"] = true.into();
    assert!(jsonschema::is_valid(&published_schema(), &document));
    assert!(!jsonschema::is_valid(&closed(published_schema()), &document));
    document["findings"][0].as_object_mut().unwrap().remove("level");
    assert!(!jsonschema::is_valid(&published_schema(), &document));
}

#[test]
fn sarif_places_each_result_and_describes_its_rule_once() {
    let sandbox = Sandbox::new().with("é #1.txt", DOUBLED).with("clean.txt", RIGHT).with("b.txt", DOUBLED);
    let finding = &sandbox.run(&["check", "--format=json", "b.txt"]).json()["findings"][0];
    let absolute = sandbox.path("b.txt");
    let outcome = sandbox.run(&["check", "--format=sarif", "./é #1.txt", "clean.txt", absolute.to_str().unwrap()]);
    let run = sarif_run(&outcome);
    assert_eq!((outcome.status, &run["invocations"][0]["executionSuccessful"]), (1, &json!(true)));
    assert_eq!(run["columnKind"], "unicodeCodePoints");

    let [first, second] = run["results"].as_array().unwrap().as_slice() else { panic!("{run}") };
    let column = finding["column"].as_u64().unwrap();
    let end = column + finding["text"].as_str().unwrap().chars().count() as u64;
    let region = json!({"startLine": 2, "startColumn": column, "endLine": 2, "endColumn": end});
    let place = json!({"artifactLocation": {"uri": "%C3%A9%20%231.txt"}, "region": region});
    assert_eq!(first["locations"], json!([{"physicalLocation": place}]));
    assert_eq!(first["level"], if finding["level"] == "liberal" { "error" } else { "warning" });
    let replacement = json!({"deletedRegion": region, "insertedContent": {"text": finding["replacements"][0]}});
    assert_eq!(first["fixes"][0]["artifactChanges"][0]["replacements"], json!([replacement]));
    let uri = second["locations"][0]["physicalLocation"]["artifactLocation"]["uri"].as_str().unwrap();
    assert!(uri.starts_with("file:///") && uri.ends_with("/b.txt"), "{uri}");

    let [rule] = run["tool"]["driver"]["rules"].as_array().unwrap().as_slice() else { panic!("{run}") };
    assert_eq!((&rule["id"], &first["ruleId"]), (&finding["rule"], &finding["rule"]));
    assert!(rule["shortDescription"]["text"].is_string());
}

#[test]
fn sarif_gives_every_rule_what_github_requires() {
    let own = "[[rules]]\nid = 'cats'\npattern = 'cat'\nmessage = 'Say which.'";
    let sandbox = Sandbox::new().with("ngrammar.toml", own);
    let run = sarif_run(&sandbox.run(&["check", "--fast", "--format=sarif", "--text", "I did not recieve the cat."]));
    let [own, built_in] = run["tool"]["driver"]["rules"].as_array().unwrap().as_slice() else { panic!("{run}") };
    assert_eq!([&own["id"], &built_in["id"]], ["custom/cats", "spelling/unknown-word"]);
    for part in ["shortDescription", "fullDescription", "help"] {
        assert!([own, built_in].iter().all(|rule| !rule[part]["text"].as_str().unwrap().is_empty()), "{part}");
    }
    assert!(built_in["help"]["text"].as_str().unwrap().contains("\nWrong: "));
}

#[test]
fn sarif_is_whole_when_an_input_fails() {
    let outcome = Sandbox::new().with("clean.txt", RIGHT).run(&["check", "--format=sarif", "lost.txt", "clean.txt"]);
    outcome.assert_fails_with("lost.txt");
    let run = sarif_run(&outcome);
    assert_eq!((&run["results"], &run["invocations"][0]["executionSuccessful"]), (&json!([]), &json!(false)));
}

#[test]
fn github_gets_a_command_for_each_finding() {
    let sandbox = Sandbox::new().with("5%, a.txt", "😀 I did not recieve it.").with("b.txt", DOUBLED);
    let outcome = sandbox.run(&["check", "--format=github", "5%, a.txt", "b.txt"]);
    let [first, second] = outcome.stdout.lines().collect::<Vec<_>>()[..] else { panic!("{outcome:?}") };
    assert!(first.starts_with("::error ") || first.starts_with("::warning "), "{first}");
    assert!(first.contains(" file=5%25%2C a.txt,line=1,col=13,endLine=1,endColumn=20,title=spelling"), "{first}");
    assert!(second.contains(" file=b.txt,line=2,col="), "{second}");
}

#[test]
#[cfg(unix)]
fn controls_in_a_text_an_id_or_a_file_name_are_never_written_raw() {
    let text = format!("{WRONG} {HOSTILE}\0\u{ffff} {WRONG}");
    let name = format!("{HOSTILE}.txt");
    let sandbox = Sandbox::new().with(&name, WRONG).with("batch.jsonl", record(HOSTILE, &text));
    for format in ["text", "short", "json", "xml", "sarif", "github"] {
        let args = ["check", SENSITIVE, "--explain", "--format", format, &name, "batch.jsonl", "lost\x1b\n.txt"];
        let outcome = sandbox.run(&args);
        outcome.assert_fails_with("lost␛ .txt");
        let is_raw = |it: char| it != '\n' && (it.is_control() || it == '\u{202e}');
        assert!(outcome.stdout.contains("have") && !outcome.stdout.contains(is_raw), "{outcome:?}");
        assert!(!outcome.stdout.contains("\n::error::"), "{outcome:?}");
        match format {
            "xml" => assert!(outcome.stdout.contains("id=\"a␛[2J␇&#13;&#10;::error::��&lt;&amp;&quot;%,.txt\"")),
            "github" => assert!(outcome.stdout.contains("file=a␛[2J␇%0D%0A%3A%3Aerror%3A%3A��<&\"%25%2C.txt,line=1,")),
            _ => {}
        }
    }
}

#[test]
fn no_color_wins_over_forced_colour() {
    let is_coloured = |variables: &[&str]| {
        let sandbox = Sandbox::new();
        let mut command = sandbox.command(&["check", "--text", DOUBLED]);
        Outcome::of(command.envs(variables.iter().map(|name| (name, "1"))).spawn().unwrap()).stdout.contains('\x1b')
    };
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]) && !is_coloured(&[]));
}

#[test]
fn each_shell_gets_completions() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let outcome = run(&["completions", shell]);
        assert!(outcome.status == 0 && outcome.stdout.contains("strictness"), "{outcome:?}");
    }
}

#[test]
fn one_manual_page_covers_every_command() {
    let page = run(&["man"]).stdout;
    assert_eq!(page.matches("\n.TH ").count(), 1);
    for part in [".SH \"NGRAMMAR CHECK\"", ".SH \"NGRAMMAR RULES EXPORT\"", r"\-\-write", "sarif", "Exit status"] {
        assert!(page.contains(part), "{part}");
    }
}

#[test]
fn the_pre_commit_hooks_run() {
    let hooks = include_str!("../../.pre-commit-hooks.yaml");
    let sandbox = Sandbox::new().with("a.md", DOUBLED);
    let status = |entry: &str| sandbox.run(&entry.split(' ').chain(["a.md"]).collect::<Vec<_>>()).status;
    let entries = hooks.lines().filter_map(|line| line.strip_prefix("  entry: ngrammar "));
    assert_eq!(entries.map(status).collect::<Vec<_>>(), [1, 0]);
    assert_eq!(sandbox.read("a.md"), DOUBLED.replace("the the", "the"));
}
