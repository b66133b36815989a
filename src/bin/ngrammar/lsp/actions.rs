//! What can be done about the findings in a range.

use itertools::Itertools;
use lsp_types::{CodeActionKind, CodeActionParams, Command, Diagnostic, TextEdit};
use serde::Serialize;
use serde_json::{Value, json};

use super::client::Client;
use super::document::{Document, Mark};
use super::names::{ADD_WORD, DISABLE_RULE, REPLACE};
use super::uri::Uri;

const SPELLING: &str = "spelling";

/// The protocol's `CodeAction`. That of `lsp_types` cannot hold a URI as it was written.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Action {
    title: String,
    kind: CodeActionKind,
    diagnostics: [Diagnostic; 1],
    #[serde(skip_serializing_if = "Option::is_none")]
    is_preferred: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    edit: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    command: Option<Command>,
}

/// The fixes come first, and then the changes to the configuration.
pub fn offer(client: &Client, uri: &Uri, document: &Document, params: &CodeActionParams) -> Vec<Value> {
    let asked = params.range;
    let is_wanted = |kind: &CodeActionKind| [CodeActionKind::QUICKFIX, CodeActionKind::EMPTY].contains(kind);
    if params.context.only.as_ref().is_some_and(|kinds| !kinds.iter().any(is_wanted)) {
        return Vec::new();
    }
    let marks = document.marks.iter().filter(|mark| mark.range.start <= asked.end && asked.start <= mark.range.end);
    let fixes = marks.clone().flat_map(|mark| fixes(client, uri, document.version, mark));
    let settings = marks.flat_map(|mark| settings(uri, mark)).unique_by(|action| action.title.clone());
    let in_form = |action: Action| match client.takes_actions {
        true => Some(json!(action)),
        false => action.command.map(|command| json!(command)),
    };
    fixes.chain(settings).filter_map(in_form).collect()
}

fn fixes(client: &Client, uri: &Uri, version: i32, mark: &Mark) -> Vec<Action> {
    // Spaces are kept, since they may be all that a fix changes.
    let on_one_line = |text: &str| text.lines().join(" ").replace(char::is_control, " ");
    let fix = |(rank, replacement): (usize, &String)| {
        let title = match (on_one_line(&mark.written), on_one_line(replacement)) {
            (old, new) if new.is_empty() => format!("Remove “{}”", old.trim()),
            (old, new) => format!("Replace “{old}” with “{new}”"),
        };
        let edit = TextEdit::new(mark.range, replacement.clone());
        let mut action = action(mark, title, REPLACE, vec![json!(uri), json!(version), json!(edit)]);
        action.is_preferred = Some(rank == 0);
        // Where the client would not notice that the text has moved on, the command lets the server do so.
        if client.takes_actions && (client.checks_versions || !client.applies_edits) {
            (action.command, action.edit) = (None, Some(workspace_edit(client, uri, version, &edit)));
        }
        action
    };
    mark.finding.replacements.iter().enumerate().map(fix).collect()
}

fn settings(uri: &Uri, mark: &Mark) -> impl Iterator<Item = Action> {
    let (word, rule) = (&mark.written, &mark.finding.rule);
    let add = (mark.finding.category == SPELLING && is_word(word))
        .then(|| action(mark, format!("Add “{word}” to the dictionary"), ADD_WORD, vec![json!(uri), json!(word)]));
    add.into_iter().chain([action(mark, format!("Turn off {rule}"), DISABLE_RULE, vec![json!(uri), json!(rule)])])
}

/// Whether it is one word, without markup inside.
pub fn is_word(text: &str) -> bool {
    let is_foreign =
        |it: char| it.is_whitespace() || it.is_control() || it.is_ascii_punctuation() && !"'-.".contains(it);
    !text.is_empty() && !text.contains(is_foreign)
}

fn action(mark: &Mark, title: String, command: &str, arguments: Vec<Value>) -> Action {
    Action {
        command: Some(Command::new(title.clone(), command.into(), Some(arguments))),
        title,
        kind: CodeActionKind::QUICKFIX,
        diagnostics: [mark.diagnostic()],
        is_preferred: None,
        edit: None,
    }
}

pub fn workspace_edit(client: &Client, uri: &Uri, version: i32, edit: &TextEdit) -> Value {
    match client.checks_versions {
        true => json!({"documentChanges": [{"textDocument": {"uri": uri, "version": version}, "edits": [edit]}]}),
        false => json!({"changes": {uri.to_string(): [edit]}}),
    }
}
