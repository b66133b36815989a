//! The JSON API.

use serde_json::json;

use crate::client::{JSON, Server};
use crate::common::{Sandbox, run};

const TEXT: &str = "😀 We met. She has wrote a letter.";

#[test]
fn answers_are_those_of_the_commands() {
    let server = Server::start(&[]);
    let checked = run(&["check", "--format=json", "--explain", "--strictness=strict", "--text", TEXT]).json();
    let request = json!({"text": TEXT, "explain": true, "strictness": "strict"});
    assert_eq!(server.post("/api/check", &request).json(), checked);

    let exercise = "It depends {of,on,at} you.";
    let solved = run(&["choose", "--format=json", "--top=2", exercise]).json();
    assert_eq!(server.post("/api/solve", &json!({"exercise": exercise, "top": 2})).json(), solved);
}

#[test]
fn a_score_comes_with_the_findings() {
    let scored = Server::start(&[]).post("/api/score", &json!({"text": TEXT, "id": "ann"})).json();
    assert_eq!((&scored["id"], &scored["findings"][0]["text"]), (&json!("ann"), &json!("wrote")));
    assert!((1.0..=5.0).contains(&scored["score"].as_f64().unwrap()));
}

#[test]
fn tags_are_placed_in_code_points_of_the_markup() {
    let tagged = Server::start(&[]).post("/api/tag", &json!({"text": "<p>Zoë sings.</p>", "markup": "html"})).json();
    assert_eq!(tagged["sentences"][0][1], json!({"word": "sings", "tag": "VBZ", "start": 7, "end": 12}));
}

#[test]
fn the_configuration_serves_every_language() {
    let config = "language = 'en-GB'\nstrictness = 'strict'\ndisable = ['verb']\n\
                  [[rules]]\nid = 'plain'\npattern = 'letter'\nmessage = 'Say note.'";
    let server = Server::start_in(Sandbox::new().with("ngrammar.toml", config), &["--max-text=500"]);
    let info = server.get("/api/info").json();
    assert_eq!((&info["language"], &info["strictness"]), (&json!("en-GB"), &json!("strict")));
    assert_eq!(info["limits"]["text"], 500);
    assert_eq!(info["rules"].as_array().unwrap().last().unwrap()["id"], "custom/plain");
    for language in info["languages"].as_array().unwrap() {
        let checked = server.post("/api/check", &json!({"text": TEXT, "language": language["code"]})).json();
        assert_eq!(checked["language"], language["code"]);
        let counts = &checked["summary"]["by_category"];
        assert!(counts["custom"] == 1 && counts["verb"].is_null(), "{checked}");
    }
}

#[test]
fn a_level_in_the_request_replaces_the_servers_cut() {
    let server = Server::start(&["--min-confidence=1"]);
    let count = |request| server.post("/api/check", &request).json()["summary"]["findings"].clone();
    assert_eq!(count(json!({"text": TEXT})), 0);
    assert_eq!(count(json!({"text": TEXT, "strictness": "normal"})), 1);
}

#[test]
fn files_give_their_documents() {
    let server = Server::start(&[]);
    let extract = |name: &str, bytes: &[u8]| server.ask(&format!("POST /api/extract?name={name}"), &[], bytes);
    let page = json!({"id": "my é.md", "text": "# Hi", "markup": "markdown"});
    assert_eq!(extract("my%20%C3%A9.md", b"\xef\xbb\xbf# Hi").json(), json!({"documents": [page]}));
    let rows = extract("a.csv", b"id,text\nann,\"One, two.\"\nbo,Three.\n").json();
    assert_eq!(rows["documents"][0], json!({"id": "ann", "text": "One, two.", "markup": "text"}));
    assert_eq!(rows["documents"][1]["id"], "bo");

    extract("a.docx", b"PK\x03\x04 cut short").assert_fails(400, "a.docx");
    extract("a.jsonl", b"{\"text\": \"Hi.\"}\n{").assert_fails(400, "a.jsonl:2");
    extract("a.jsonl", "{\"text\": \"Hi.\"}\n".repeat(10_001).as_bytes()).assert_fails(413, "10000 documents");
}

#[test]
fn an_essay_is_marked_without_its_dismissed_findings() {
    let server = Server::start(&["--fast"]);
    let mark = |query: &str, body: &str| server.ask(&format!("POST /api/mark?{query}"), &[], body);
    let page = mark("to=html&name=a.txt", TEXT);
    assert!(page.body.contains("<del>wrote</del><ins>written</ins>"), "{page:?}");
    assert_eq!(page.header("content-disposition"), Some("attachment; filename=\"essay.marked.html\""));
    assert!(mark("to=html&markup=text&comments_only=true", TEXT).body.contains("<mark>wrote</mark>"));
    assert!(mark("to=html&markup=text&dismissed=3,18", TEXT).body.contains("She has wrote a letter."));

    mark("to=pdf", TEXT).assert_fails(400, "`docx` or `html`");
    mark("colour=red", TEXT).assert_fails(400, "unknown field `colour`");
    mark("dismissed=first", TEXT).assert_fails(400, "takes offsets");
    mark("name=a.jsonl", &"{\"text\": \"Hi.\"}\n".repeat(2)).assert_fails(400, "exactly one essay");
    mark("name=a.docx", "PK\x03\x04 cut short").assert_fails(400, "a.docx");
}

#[test]
fn bad_requests_are_told_their_fault() {
    let server = Server::start(&[]);
    for (request, fault) in [
        (json!({}), "missing field `text`"),
        (json!(["Hi."]), "JSON object"),
        (json!({"text": "", "colour": 1}), "unknown field `colour`"),
        (json!({"text": "", "language": "../en"}), "unknown language “../en”"),
        (json!({"text": "", "strictness": "harsh"}), "unknown strictness “harsh”"),
        (json!({"text": "", "markup": "tex"}), "`tex`"),
    ] {
        server.post("/api/check", &request).assert_fails(400, fault);
    }
    server.ask("POST /api/check", &[JSON], b"{\"text\": \"\xff\"}").assert_fails(400, "bad JSON");
    server.ask("POST /api/check", &[], "{}").assert_fails(415, "application/json");
    server.post("/api/solve", &json!({"exercise": "Nothing to do."})).assert_fails(400, "gap");
    server.get("/api/nothing").assert_fails(404, "no such path");
    let refusal = server.get("/api/check");
    refusal.assert_fails(405, "does not take GET");
    assert_eq!(refusal.header("allow"), Some("POST"));
}

#[test]
#[cfg(feature = "spanish")]
fn auto_tells_the_language_and_a_deep_check_needs_the_flag() {
    let (server, text) = (Server::start(&[]), "Vivo en un casa grande.");
    assert_eq!(server.post("/api/check", &json!({"text": text, "language": "auto"})).json()["language"], "es");
    for language in ["auto", "es-MX"] {
        let answer = server.form(&[("text", text), ("language", language), ("preferredVariants", "en-GB")]).json();
        assert_eq!(answer["language"]["code"], "es");
        assert_eq!(answer["matches"][0]["replacements"][0]["value"], "una");
    }
    server.post("/api/check", &json!({"text": text, "deep": true})).assert_fails(400, "started with --deep");
}
