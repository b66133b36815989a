//! LanguageTool's API.

use serde_json::{Value, json};

use crate::client::Server;

fn matches(server: &Server, fields: &[(&str, &str)]) -> Vec<Value> {
    server.form(&[&[("language", "en-US")], fields].concat()).json()["matches"].as_array().unwrap().clone()
}

fn place(found: &Value) -> Value {
    json!([found["offset"], found["length"], found["replacements"][0]["value"]])
}

#[test]
fn positions_count_utf16_units() {
    let text = format!(
        "{} We met.\nI did not recieve it. She has wrote a letter to all of her good friends.",
        "😀".repeat(20)
    );
    let found = matches(&Server::start(&[]), &[("text", &text)]);
    assert_eq!(found.iter().map(place).collect::<Value>(), json!([[59, 7, "receive"], [79, 5, "written"]]));
    let context =
        format!("...{} We met. I did not recieve it. She has wrote a letter to all of he...", "😀".repeat(10));
    assert_eq!(found[0]["context"], json!({"text": context, "offset": 42, "length": 7}));
    assert_eq!(found[0]["sentence"], "I did not recieve it.");
    assert_eq!(found[0]["rule"]["category"]["id"], "TYPOS");
}

#[test]
fn positions_count_markup_that_is_not_checked() {
    let server = Server::start(&[]);
    let first = |data: Value| place(&matches(&server, &[("data", &data.to_string())])[0]);
    assert_eq!(first(json!({"text": "I did not recieve it."})), json!([10, 7, "receive"]));
    let across = json!([
        {"markup": "<p é>"}, {"text": "I did not"}, {"markup": "&nbsp;", "interpretAs": " "}, {"markup": "<i>"},
        {"text": "rec"}, {"markup": "<b>"}, {"text": "ieve"}, {"markup": "</b>"}, {"text": " it."},
    ]);
    assert_eq!(first(json!({"annotation": across})), json!([23, 10, "rec<b>eive"]));
}

#[test]
fn fields_choose_the_rules() {
    let server = Server::start(&[]);
    let categories = |fields: &[(&str, &str)]| -> Value {
        let found = matches(&server, &[&[("text", "I did not recieve it. She has wrote a letter.")], fields].concat());
        found.iter().map(|it| it["rule"]["category"]["id"].clone()).collect()
    };
    assert_eq!(categories(&[("disabledRules", "NO_SUCH"), ("colour", "red")]), json!(["TYPOS", "GRAMMAR"]));
    assert_eq!(categories(&[("disabledCategories", "STYLE,TYPOS")]), json!(["GRAMMAR"]));
    assert_eq!(categories(&[("disabledRules", "verb/form")]), json!(["TYPOS"]));
    assert_eq!(categories(&[("enabledOnly", "true"), ("enabledCategories", "TYPOS")]), json!(["TYPOS"]));
    assert_eq!(categories(&[("enabledOnly", "true"), ("enabledRules", "verb/form")]), json!(["GRAMMAR"]));
    assert_eq!(categories(&[("mode", "allButTextLevelOnly")]), json!(["TYPOS", "GRAMMAR"]));
    assert_eq!(categories(&[("mode", "textLevelOnly")]), json!([]));
}

#[test]
fn picky_is_strict() {
    let (server, text) = (Server::start(&["--min-confidence=1"]), "She has wrote a letter.");
    assert_eq!(matches(&server, &[("text", text), ("level", "default")]).len(), 0);
    let [found] = &matches(&server, &[("text", text), ("level", "picky")])[..] else { panic!("not one match") };
    assert_eq!(found["rule"]["tags"], json!(["picky"]));
}

#[test]
fn the_language_is_named_in_any_case_or_left_to_the_server() {
    let server = Server::start(&[]);
    let code = |query: &str| server.get(&format!("/v2/check?text=&{query}")).json()["language"]["code"].clone();
    assert_eq!(code("language=EN-gb"), "en-GB");
    assert_eq!(code("language=auto"), "en");
    assert_eq!(code("language=auto&preferredVariants=de-DE,en-GB"), "en-GB");
    let american = json!({"name": "English (US)", "code": "en", "longCode": "en-US"});
    assert!(server.get("/v2/languages").json().as_array().unwrap().contains(&american));
}

#[test]
fn errors_are_plain_text() {
    let server = Server::start(&["--max-text=5"]);
    for (query, status, fault) in [
        ("check?text=Hi", 400, "“language” is missing"),
        ("check?language=en", 400, "give either"),
        ("check?language=en&text=&data=", 400, "give either"),
        ("check?language=xx&text=", 400, "unknown language “xx”"),
        ("check?language=en&data=%7B%7D", 400, "bad “data”"),
        ("check?language=en&text=&level=harsh", 400, "unknown level"),
        ("check?language=en&text=&mode=some", 400, "unknown mode"),
        ("check?language=en&text=&enabledOnly=true", 400, "“enabledOnly” needs"),
        ("check?language=en&text=Hello.", 413, "the text has 6 bytes"),
        ("words", 404, "no such path"),
    ] {
        let reply = server.get(&format!("/v2/{query}"));
        assert!(reply.status == status && reply.body.starts_with(&format!("Error: {fault}")), "{reply:?}");
    }
    assert_eq!(server.get("/v2/maxtextlength").body, "5");
}
