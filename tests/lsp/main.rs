//! `ngrammar lsp`, as an editor sees it.

#![cfg(all(feature = "cli", feature = "english"))]

#[path = "../common/mod.rs"]
mod common;
mod configuration;
mod editor;
mod recheck;

use serde_json::{Value, json};

use common::Sandbox;
use editor::{Editor, range};

const MISSPELT: &str = "I did not recieve it.";

#[test]
fn positions_follow_the_encoding_and_every_line_end() {
    for (encoding, emoji) in [("utf-8", 4), ("utf-16", 2), ("utf-32", 1)] {
        let mut editor = Editor::with(Sandbox::new(), encoding, json!({"workspaceEdit": {"documentChanges": true}}));
        for (index, end) in ["\n", "\r\n", "\r"].into_iter().enumerate() {
            let name = format!("é {index}.txt");
            let found = editor.open(&name, "plaintext", &format!("It is late.{end}{end}😀 {MISSPELT}{end}"));
            let place = range((2, emoji + 11), (2, emoji + 18));
            assert_eq!((found.len(), &found[0]["range"]), (1, &place), "{encoding} {end:?}");
            assert_eq!((&found[0]["code"], &found[0]["severity"]), (&json!("spelling/unknown-word"), &json!(1)));

            let fix = editor.actions(&name)[0]["edit"]["documentChanges"][0].take();
            assert_eq!(fix["textDocument"]["version"], 1);
            assert_eq!(fix["edits"], json!([{"range": place, "newText": "receive"}]));
            editor.change(&name, 2, &place, "receive");
            assert_eq!(editor.published(&name), json!({"uri": editor.uri(&name), "version": 2, "diagnostics": []}));
        }
    }
}

#[test]
fn the_language_id_or_the_ending_chooses_the_markup() {
    let mut editor = Editor::new(Sandbox::new());
    let (markdown, html) = (format!("```\n{MISSPELT}\n```\n"), format!("<pre>\n{MISSPELT}\n</pre>\n"));
    let commit = format!("{MISSPELT}\n# {MISSPELT}\n# ------------------------ >8 ---\n{MISSPELT}\n");
    for (name, language, text, count) in [
        ("a", "markdown", &markdown, 0),
        ("b.md", "", &markdown, 0),
        ("c", "html", &html, 0),
        ("d.htm", "web", &html, 0),
        ("f", "latex", &format!("{MISSPELT} % {MISSPELT}"), 1),
        ("g", "restructuredtext", &format!("{MISSPELT}\n\n.. {MISSPELT}"), 1),
        ("h", "asciidoc", &format!("{MISSPELT}\n// {MISSPELT}"), 1),
        ("i", "typescriptreact", &format!("a = '{MISSPELT}'; // {MISSPELT}"), 1),
        ("j.py", "", &format!("a = '{MISSPELT}'  # {MISSPELT}"), 1),
        ("e.org", "org", &format!("Notes\n\n{MISSPELT}"), 1),
        ("COMMIT_EDITMSG", "text", &commit, 1),
    ] {
        assert_eq!(editor.open(name, language, text).len(), count, "{name}");
    }
}

#[test]
fn a_burst_is_checked_once_and_closing_clears() {
    let mut editor = Editor::new(Sandbox::new());
    editor.open("a.txt", "plaintext", "");
    // A column past the end of the line stands for the end.
    let key = |(index, letter): (usize, char)| {
        editor.change_message("a.txt", index + 2, &range((0, 999), (0, 999)), &letter.to_string())
    };
    editor.send(&MISSPELT.char_indices().map(key).collect::<Vec<_>>());
    let published = editor.published("a.txt");
    assert_eq!(published["version"], MISSPELT.len() + 1);
    assert_eq!(published["diagnostics"][0]["range"], range((0, 10), (0, 17)));
    editor.tell("textDocument/didClose", json!({"textDocument": {"uri": editor.uri("a.txt")}}));
    assert!(editor.diagnostics("a.txt").is_empty());
}

#[test]
fn a_uri_comes_back_as_it_was_written() {
    // Neovim's unnamed buffer, the root that it would be parsed as, and spellings that a parser changes.
    let uris = ["file://", "file:///", "file://localhost/a/../é b.txt", "FILE:///c%3a/d.txt", "untitled:Untitled-1"];
    for workspace in [json!({"workspaceEdit": {"documentChanges": true}}), json!({"applyEdit": true})] {
        let mut editor = Editor::with(Sandbox::new(), "utf-16", workspace);
        let published = |editor: &mut Editor| {
            editor.wait_for(|message| message["method"] == "textDocument/publishDiagnostics")["params"].take()
        };
        for uri in uris {
            let document = json!({"uri": uri, "languageId": "", "version": 1, "text": MISSPELT});
            editor.tell("textDocument/didOpen", json!({"textDocument": document}));
            let found = published(&mut editor);
            assert_eq!(found["uri"], uri);

            let place = &found["diagnostics"][0]["range"];
            let asked = json!({"textDocument": {"uri": uri}, "range": place, "context": {"diagnostics": []}});
            let fix = editor.ask("textDocument/codeAction", asked)["result"][0].take();
            if fix["edit"].is_object() {
                assert_eq!(fix["edit"]["documentChanges"][0]["textDocument"]["uri"], uri);
            } else {
                editor.ask("workspace/executeCommand", fix["command"].clone());
                let request = editor.wait_for(|message| message["method"] == "workspace/applyEdit");
                assert_eq!(request["params"]["edit"]["changes"][uri][0]["newText"], "receive");
            }
        }
        editor.tell("textDocument/didClose", json!({"textDocument": {"uri": uris[0]}}));
        assert_eq!(published(&mut editor), json!({"uri": uris[0], "diagnostics": []}));
    }
}

#[test]
fn a_title_shows_a_change_of_spacing() {
    let mut editor = Editor::new(Sandbox::new());
    editor.open("a.txt", "plaintext", "We went home .");
    assert_eq!(editor.actions("a.txt")[0]["title"], "Replace “ .” with “.”");
}

#[test]
fn a_stale_fix_is_refused_for_a_client_that_checks_no_versions() {
    let mut editor = Editor::with(Sandbox::new(), "utf-16", json!({"applyEdit": true}));
    editor.open("a.txt", "plaintext", MISSPELT);
    let stale = editor.actions("a.txt")[0]["command"].take();
    editor.change("a.txt", 2, &range((0, 0), (0, 1)), "They");
    assert_eq!(editor.ask("workspace/executeCommand", stale)["error"]["code"], -32801);

    editor.choose("a.txt", "Replace “recieve” with “receive”");
    let request = editor.wait_for(|message| message["method"] == "workspace/applyEdit");
    let edits = &request["params"]["edit"]["changes"][editor.uri("a.txt").as_str()];
    assert_eq!(*edits, json!([{"range": range((0, 13), (0, 20)), "newText": "receive"}]));
}

#[test]
fn a_change_that_does_not_fit_stops_fixes_until_the_whole_text_comes() {
    let mut editor = Editor::new(Sandbox::new());
    let text = format!("😀 {MISSPELT}");
    editor.open("a.txt", "plaintext", &text);
    for (place, cause) in [
        (range((7, 0), (7, 0)), "past the end"),
        (range((0, 1), (0, 2)), "inside a character"),
        (range((0, 5), (0, 4)), "ends before it starts"),
        (json!({"start": -1}), "bad parameters"),
    ] {
        editor.change("a.txt", 2, &place, "x");
        assert!(editor.complaint().contains(cause), "{cause}");
        assert!(editor.actions("a.txt").is_empty() && editor.diagnostics("a.txt").is_empty());
        editor.change("a.txt", 3, &Value::Null, &text);
        assert_eq!(editor.diagnostics("a.txt").len(), 1);
    }
    editor.send(&[r#"{"method": "textDocument/didChange", "params": "\ud83d"}"#]);
    assert!(editor.complaint().contains("not JSON") && editor.actions("a.txt").is_empty());
}

#[test]
fn bad_requests_get_errors_and_the_server_lives() {
    let mut editor = Editor::new(Sandbox::new());
    for (body, code) in [("{", -32700), ("[]", -32600), (r#"{"id": 1}"#, -32600), (r#"{"id": 1, "method": 2}"#, -32600)]
    {
        editor.send(&[body]);
        assert_eq!(editor.wait_for(|_| true)["error"]["code"], code, "{body}");
    }
    let uri = editor.uri("a.txt");
    for (method, params, code) in [
        ("textDocument/hover", json!({}), -32601),
        ("initialize", json!({}), -32600),
        ("textDocument/codeAction", json!(3), -32602),
        ("workspace/executeCommand", json!({"command": "other"}), -32602),
        ("workspace/executeCommand", json!({"command": "ngrammar.addWord", "arguments": [uri]}), -32602),
        ("workspace/executeCommand", json!({"command": "ngrammar.addWord", "arguments": [uri, "a\nb"]}), -32803),
        ("workspace/executeCommand", json!({"command": "ngrammar.disableRule", "arguments": [uri, "no"]}), -32803),
    ] {
        assert_eq!(editor.ask(method, params)["error"]["code"], code, "{method}");
    }
    assert!(!editor.sandbox.path("ngrammar.toml").exists());
    assert_eq!(editor.open("a.txt", "plaintext", MISSPELT).len(), 1);
}

#[test]
fn the_exit_status_tells_whether_shutdown_came_first() {
    let mut editor = Editor::uninitialized(Sandbox::new());
    assert_eq!(editor.ask("shutdown", Value::Null)["error"]["code"], -32002);
    assert_eq!(editor.exit(), Some(1));

    let mut editor = Editor::new(Sandbox::new());
    assert_eq!(editor.ask("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(editor.ask("textDocument/codeAction", json!({}))["error"]["code"], -32600);
    assert_eq!(editor.exit(), Some(0));

    assert_eq!(common::pipe("", &["lsp"]).status, 1);
    common::pipe("hello\n", &["lsp"]).assert_fails_with("expected a header");
    common::pipe("Content-Length: 99999999999999\r\n\r\n", &["lsp"]).assert_fails_with("larger than");
    common::pipe("Content-Length: 9\r\n\r\n{}", &["lsp"]).assert_fails_with("cut short");
}
