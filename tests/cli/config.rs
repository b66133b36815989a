//! `ngrammar.toml`, the flags that override it, and `rules test`.

use crate::common::{Outcome, Sandbox, WRONG};

const RULE: &str = "[[rules]]\nid = 'use'\npattern = 'utilize'\nmessage = 'Be plain.'\nreplacements = ['use']\n";

fn configured(config: impl AsRef<[u8]>) -> Sandbox {
    Sandbox::new().with("ngrammar.toml", config)
}

fn check(sandbox: &Sandbox, text: &str, flags: &[&str]) -> Outcome {
    sandbox.run(&[&["check", "--format=json", "--text", text], flags].concat())
}

#[test]
fn the_nearest_file_applies_alone() {
    let sandbox = configured("disable = ['agreement']");
    std::fs::create_dir_all(sandbox.path("a/b")).expect("a folder");
    let sandbox =
        sandbox.with("a/ngrammar.toml", "language = 'en-GB'").with("a/b/in.txt", WRONG).with("out.txt", WRONG);
    let documents = sandbox.run(&["check", "--format=json", "a/b/in.txt", "a/../out.txt"]).json_lines();
    let seen: Vec<_> = documents.iter().map(|it| format!("{} {}", it["language"], it["summary"]["findings"])).collect();
    assert_eq!(seen, ["\"en-GB\" 1", "\"en\" 0"]);
}

#[test]
fn flags_override_a_file_from_windows() {
    let config = "\u{feff}version = 1\r\nlanguage = 'en-GB'\r\nstrictness = 'strict'\r\nwords = ['recieve']\r\n";
    let sandbox = configured(config).with("other.toml", "strictness = 'very-strict'");
    let seen = |flags: &[&str]| {
        let json = check(&sandbox, "I did not recieve it.", flags).json();
        format!("{} {} {}", json["language"], json["strictness"], json["summary"]["findings"]).replace('"', "")
    };
    assert_eq!(seen(&[]), "en-GB strict 0");
    assert_eq!(seen(&["--language=en-US", "--strictness=normal"]), "en-US normal 0");
    assert_eq!(seen(&["--no-config"]), "en normal 1");
    assert_eq!(seen(&["--no-config", "--disable=verb,spelling"]), "en normal 0");
    assert_eq!(seen(&["--config=other.toml"]), "en very-strict 1");
    check(&sandbox, WRONG, &["--config=absent.toml"]).assert_fails_with("absent.toml");
    check(&sandbox, WRONG, &["--disable=speling"]).assert_fails_with("the nearest is “spelling”");
}

#[test]
fn fail_on_changes_only_the_status() {
    let sandbox = configured(format!("fail-on = 'never'\n{RULE}"));
    let outcome = check(&sandbox, "We utilize it.", &[]);
    assert_eq!((outcome.status, outcome.json()["findings"][0]["rule"].as_str()), (0, Some("custom/use")));
    assert_eq!(check(&sandbox, "We utilize it.", &["--fail-on=liberal"]).status, 1);
    let doubtful =
        |level| check(&sandbox, "She has two children and a dog.", &["--min-confidence=0", "--fast", level]).status;
    assert_eq!((doubtful("--fail-on=normal"), doubtful("--fail-on=very-strict")), (0, 1));
}

#[test]
fn mistakes_are_reported_with_their_line() {
    for (config, message) in [
        ("\nstrictnes = 'strict'".into(), "2: unknown key “strictnes”; the nearest is “strictness”"),
        ("strictness = 'strikt'".into(), "1: unknown level “strikt”; the nearest is “strict”"),
        ("fail-on = 'nevr'".into(), "1: unknown level “nevr”; the nearest is “never”"),
        ("language = 'en-GBR'".into(), "1: unknown language “en-GBR”; the nearest is “en-GB”"),
        ("disable = [\n'a-an']".into(), "2: unknown rule or category “a-an”; the nearest is “determiner/a-an”"),
        ("future = 1\nversion = 2".into(), "2: version 2 needs a newer ngrammar"),
        ("words = 'one'".into(), "1: invalid type: string \"one\", expected a list"),
        ("exclude = ['{a']".into(), "1: error parsing glob"),
        ("\n\nwords = [".into(), "3: "),
        (format!("{RULE}exmples = []"), "6: unknown key “exmples”; the nearest is “examples”"),
        (format!("{RULE}examples = [{{ fixed = 'a' }}]"), "6: “fixed” needs “wrong”"),
        (format!("{RULE}{RULE}"), "7: two rules have the id “use”"),
        (RULE.replace("utilize", "<NOPE>"), "2: rule “use”: “<NOPE>”"),
    ] {
        configured(config).run(&["rules", "list"]).assert_fails_with(&format!("ngrammar.toml:{message}"));
    }
    configured(b"\n# \xe9").run(&["rules", "list"]).assert_fails_with("ngrammar.toml:2: not UTF-8");
}

#[test]
fn rules_test_runs_the_examples() {
    let test = |examples: &str| {
        let outcome = configured(format!("{RULE}examples = [{examples}]")).run(&["rules", "test"]);
        format!("{} {}", outcome.status, outcome.stdout.trim_end())
    };
    assert_eq!(test("{ wrong = 'Utilize it.', fixed = 'Use it.' }, { right = 'Use it.' }"), "0 custom/use: ok");
    assert_eq!(test(""), "0 custom/use: no examples");
    assert_eq!(test("{ wrong = 'Use it.' }"), "1 custom/use: FAILED: nothing is found in “Use it.”");
    assert_eq!(test("{ right = 'Utilize it.' }"), "1 custom/use: FAILED: “Utilize” is reported in “Utilize it.”");
    assert_eq!(
        test("{ wrong = 'Utilize', fixed = 'Try' }"),
        "1 custom/use: FAILED: “Utilize” becomes “Use”, not “Try”"
    );
}

#[test]
fn own_rules_are_listed_and_shown() {
    let sandbox = configured(format!("{RULE}examples = [{{ wrong = 'Utilize it.', fixed = 'Use it.' }}]"));
    assert!(sandbox.run(&["rules", "list"]).stdout.contains("custom/use"));
    assert!(!sandbox.run(&["rules", "list", "--no-config"]).stdout.contains("custom/use"));
    assert_eq!(sandbox.run(&["rules", "show", "custom/use", "--format=json"]).json()["right_example"], "Use it.");
}

#[test]
fn other_commands_take_the_language_from_the_working_folder() {
    let sandbox = configured("language = 'xx'");
    sandbox.run(&["ngrams", "of the"]).assert_fails_with("ngrammar.toml:1: unknown language “xx”");
    assert_eq!(sandbox.run(&["ngrams", "of the", "--language=en"]).status, 0);
}
