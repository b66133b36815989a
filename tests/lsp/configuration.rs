//! Following `ngrammar.toml`, and saving in it.

use std::fs;

use crate::MISSPELT;
use crate::common::Sandbox;
use crate::editor::Editor;

const FILE: &str = "ngrammar.toml";

#[test]
fn words_and_rules_are_saved_at_the_root_and_apply_to_every_document() {
    let mut editor = Editor::new(Sandbox::new());
    fs::create_dir(editor.sandbox.path("inner")).unwrap();
    assert_eq!(editor.open("inner/a.txt", "plaintext", MISSPELT).len(), 1);
    let found = editor.open("b.md", "markdown", &format!("{MISSPELT} We painted the the fence."));
    assert_eq!(found.len(), 2);

    editor.choose("inner/a.txt", "Add “recieve”");
    assert_eq!((editor.diagnostics("inner/a.txt").len(), editor.diagnostics("b.md").len()), (0, 1));
    editor.choose("b.md", "Turn off");
    assert!(editor.diagnostics("b.md").is_empty());
    assert_eq!(editor.sandbox.read(FILE), format!("words = [\"recieve\"]\ndisable = [{}]\n", found[1]["code"]));
}

#[test]
fn without_a_workspace_the_file_is_made_beside_the_document() {
    let mut editor = Editor::uninitialized(Sandbox::new());
    editor.ask("initialize", serde_json::json!({"capabilities": {}}));
    fs::create_dir(editor.sandbox.path("inner")).unwrap();
    editor.open("inner/a.txt", "plaintext", MISSPELT);
    // Such a client is offered bare commands.
    let command = editor.actions("inner/a.txt").into_iter().find(|it| it["command"] == "ngrammar.addWord");
    editor.ask("workspace/executeCommand", command.unwrap());
    assert_eq!(editor.sandbox.read("inner/ngrammar.toml"), "words = [\"recieve\"]\n");
}

#[test]
fn saving_keeps_every_other_byte() {
    let rule = "[[rules]]\nid = 'a'\npattern = 'b'\nmessage = 'c'\n";
    for (before, added, after) in [
        ("\u{feff}# Ours\r\nversion = 1 # one\r\n", "words = [\"recieve\"]\r\n", "\r\n# End\n"),
        ("version = 1", "\nwords = [\"recieve\"]\n", ""),
        ("", "words = [\"recieve\"]\n", rule),
        ("words = [", "\"recieve\"", "]"),
        ("words = [ 'a'", ", \"recieve\"", " ] # few"),
        ("words = [\r\n\t'a', # first\r\n", "\t\"recieve\",\r\n", "]\r\n"),
    ] {
        let mut editor = Editor::new(Sandbox::new().with(FILE, [before, after].concat()));
        editor.open("a.txt", "plaintext", MISSPELT);
        editor.choose("a.txt", "Add");
        assert_eq!(editor.sandbox.read(FILE), [before, added, after].concat());
        assert!(editor.diagnostics("a.txt").is_empty());
    }
    let mut editor = Editor::new(Sandbox::new().with(FILE, "words = [\n  'a' # one, only\n]"));
    editor.open("a.txt", "plaintext", MISSPELT);
    editor.choose("a.txt", "Add");
    assert_eq!(editor.sandbox.read(FILE), "words = [\n  'a', # one, only\n  \"recieve\"\n]");
}

#[test]
fn a_changed_file_is_followed_and_a_broken_one_is_shown_once_and_left_alone() {
    let mut editor = Editor::new(Sandbox::new().with(FILE, "exclude = ['a.txt']"));
    assert!(editor.open("a.txt", "plaintext", MISSPELT).is_empty());
    fs::remove_file(editor.sandbox.path(FILE)).unwrap();
    assert_eq!(editor.diagnostics("a.txt").len(), 1);

    fs::write(editor.sandbox.path("draft"), "wrods = []").unwrap();
    fs::rename(editor.sandbox.path("draft"), editor.sandbox.path(FILE)).unwrap();
    assert!(editor.complaint().contains("ngrammar.toml:1: unknown key “wrods”"));
    assert_eq!(editor.open("b.txt", "plaintext", MISSPELT).len(), 1);
    assert_eq!(editor.choose("b.txt", "Add")["error"]["code"], -32803);
    assert_eq!(editor.sandbox.read(FILE), "wrods = []");
    assert!(editor.unread.iter().all(|message| message["method"] != "window/showMessage"));

    fs::write(editor.sandbox.path(FILE), "language = 'en-GB'\nwords = ['recieve']").unwrap();
    while !editor.diagnostics("b.txt").is_empty() {}
    assert_eq!(editor.open("c.txt", "plaintext", "I like the color of it.")[0]["code"], "spelling/variant");
}

#[test]
fn flags_win_over_the_file_and_a_wrong_one_is_refused() {
    let sandbox = Sandbox::new().with(FILE, "language = \"en-US\"\n");
    sandbox.run(&["lsp", "--language=xx"]).assert_fails_with("xx");
    let mut editor = Editor::started(sandbox, &["lsp", "--language=en-GB", "--strictness=liberal"]);
    editor.ask("initialize", serde_json::json!({"capabilities": {}}));
    assert_eq!(editor.open("a.txt", "plaintext", "The color is red.")[0]["code"], "spelling/variant");
}
