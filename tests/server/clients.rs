//! What the editors' LanguageTool clients send, and what each relies on in the answer.

use serde_json::{Value, json};

use crate::client::Server;

const MISSPELT: &str = "I did not recieve it.";

fn start() -> Server {
    Server::start(&["--fast"])
}

fn matches(server: &Server, fields: &[(&str, &str)]) -> Vec<Value> {
    server.form(fields).json()["matches"].as_array().unwrap().clone()
}

#[test]
fn libreoffice_is_answered_in_the_locale_of_any_document() {
    let server = start();
    let listed = server.get("/v2/languages").json();
    for language in ["en-AU", "en-CA", "en-NZ", "en-ZA"] {
        assert_eq!(listed.as_array().unwrap().iter().filter(|it| it["longCode"] == language).count(), 1, "{language}");
        let found = matches(&server, &[("text", MISSPELT), ("language", language)]);
        assert_eq!(found[0]["replacements"][0]["value"], "receive", "{language}");
    }
    let found = matches(&server, &[("text", "I like the color of it."), ("language", "en-NZ")]);
    assert_eq!(found[0]["replacements"][0]["value"], "colour");
}

#[test]
fn a_misspelling_has_the_id_that_dictionaries_go_by_and_ours_below_it() {
    let server = start();
    let rules = |language, fields: &[(&str, &str)]| -> Value {
        let text = format!("{MISSPELT} She has wrote a letter.");
        let found = matches(&server, &[&[("text", &*text), ("language", language)], fields].concat());
        found.iter().map(|it| json!([it["rule"]["id"], it["rule"]["subId"]])).collect()
    };
    let (spelling, grammar) = (json!(["MORFOLOGIK_RULE_EN_US", "spelling/unknown-word"]), json!(["verb/form", null]));
    assert_eq!(rules("en-US", &[("disabledRules", "MORFOLOGIK_RULE_ES")]), json!([spelling, grammar]));
    for id in ["MORFOLOGIK_RULE_EN_US", "spelling/unknown-word"] {
        assert_eq!(rules("en-US", &[("disabledRules", id)]), json!([grammar]));
        assert_eq!(rules("en-US", &[("enabledRules", id), ("enabledOnly", "true")]), json!([spelling]));
    }
    assert_eq!(rules("en-NZ", &[("disabledRules", "MORFOLOGIK_RULE_EN_NZ")]), json!([grammar]));
}

#[test]
fn ltex_can_write_a_replacement_over_its_source() {
    let server = start();
    let fixed = |before: &str, markup: Value, inside: &str, closing: &str, after: &str| {
        let mut source = [before, markup["markup"].as_str().unwrap(), inside, closing, after].concat();
        let nodes = json!([{"text": before}, markup, {"text": inside}, {"markup": closing}, {"text": after}]);
        let data = json!({"annotation": nodes}).to_string();
        for found in matches(&server, &[("data", &data), ("language", "en-US")]).iter().rev() {
            let [offset, length] = ["offset", "length"].map(|name| found[name].as_u64().unwrap() as usize);
            source.replace_range(offset..offset + length, found["replacements"][0]["value"].as_str().unwrap());
        }
        source
    };
    let emphasis = json!({"markup": r"\emph{"});
    assert_eq!(fixed("I saw the ", emphasis.clone(), "the", "}", " cat."), r"I saw \emph{the} cat.");
    assert_eq!(fixed("I saw ", emphasis.clone(), "the", "}", " the cat."), r"I saw \emph{the} cat.");
    assert_eq!(fixed("I did not rec", emphasis, "ieve", "}", " it."), r"I did not rec\emph{eive} it.");
    let maths = |meaning| json!({"markup": "$x$", "interpretAs": meaning});
    assert_eq!(fixed("We know ", maths("Dummy0"), "", "", " ."), "We know $x$.");
    assert_eq!(fixed("I did not ", maths("recieve"), "", "", " it."), "I did not $x$ it.");
}

#[test]
fn only_the_matches_that_picky_adds_are_tagged() {
    let server = start();
    let text = include_str!("../../testdata/v1/essay.txt");
    let at = |level| matches(&server, &[("text", text), ("language", "en"), ("level", level)]);
    let (added, usual): (Vec<_>, Vec<_>) =
        at("picky").into_iter().partition(|it| it["rule"]["tags"] == json!(["picky"]));
    assert!(!added.is_empty() && !usual.is_empty());
    assert_eq!(usual, at("default"));
}

#[test]
fn emacs_is_answered_after_it_closes_its_sending_side() {
    let (server, body) = (start(), "language=en-US&text=I%20did%20not%20recieve%20it.");
    let length = format!("Content-Length: {}", body.len());
    let reply = server.begin("POST /v2/check", &[&length]).send(body).stop_sending().reply();
    assert_eq!(reply.json()["matches"][0]["replacements"][0]["value"], "receive");
}

#[test]
#[cfg(feature = "spanish")]
fn the_add_on_gets_no_matches_in_a_language_that_we_lack_or_that_it_skips() {
    let server = start();
    let ask = |text, skipped| {
        let answer = server.form(&[("text", text), ("language", "auto"), ("noopLanguages", skipped)]).json();
        let code = &answer["language"]["detectedLanguage"]["code"];
        json!([code, answer["matches"].as_array().unwrap().len(), answer["notice"].is_string()])
    };
    for text in crate::common::FOREIGN {
        assert_eq!(ask(text, ""), json!(["zz", 0, true]), "{text}");
        let record = server.post("/api/check", &json!({"text": text, "language": "auto"})).json();
        assert!(record["findings"] == json!([]) && record["notice"].is_string(), "{record}");
    }
    assert_eq!(ask("Vivo en un casa grande.", "de,es"), json!(["zz", 0, true]));
    assert_eq!(ask("Vivo en un casa grande.", "de,en"), json!(["es", 1, false]));
    assert_eq!(ask(MISSPELT, "de,es"), json!(["en", 1, false]));
}

#[test]
fn obsidian_and_the_add_ons_get_in_once_they_are_allowed_and_pages_do_not() {
    let ask =
        |server: &Server, origin| server.ask("POST /v2/check", &[&format!("Origin: {origin}")], "language=en&text=");
    let clients = ["app://obsidian.md", "moz-extension://5b0c2d1e-7f3a-4c19-9d42-0a6e8b7c1f55"];
    let (closed, open) =
        (start(), Server::start(&["--allow-origin=app://obsidian.md", "--allow-origin=moz-extension://*"]));
    for origin in clients {
        ask(&closed, origin).assert_fails(403, "start the server with --allow-origin");
        let reply = ask(&open, origin);
        assert_eq!((reply.status, reply.header("access-control-allow-origin")), (200, Some(origin)));
    }
    for origin in ["https://other.example", "https://moz-extension", "app://other", "chrome-extension://a", "null"] {
        ask(&open, origin).assert_fails(403, "--allow-origin");
    }
}
