//! What the client can do, and what the server offers it.

use std::path::{Path, PathBuf};

use lsp_types::{CodeActionKind, TextDocumentSyncKind};
use serde_json::{Value, json};

use super::lines::Encoding;
use super::names::{COMMANDS, NAME};
use super::uri::Uri;

pub struct Client {
    pub encoding: Encoding,
    /// It takes code actions, and not only commands.
    pub takes_actions: bool,
    /// It refuses an edit that was made for another version of a document.
    pub checks_versions: bool,
    /// It makes an edit when the server asks.
    pub applies_edits: bool,
    roots: Vec<PathBuf>,
}

impl Client {
    /// Reads only what is needed, so that an oddity elsewhere in the parameters does no harm.
    pub fn new(params: &Value) -> Self {
        let can = &params["capabilities"];
        let mut encodings = can["general"]["positionEncodings"].as_array().into_iter().flatten();
        let folders = params["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
        let root = |uri: &Value| Uri::new(uri)?.path();
        Self {
            encoding: encodings.find_map(|name| serde_json::from_value(name.clone()).ok()).unwrap_or_default(),
            takes_actions: can["textDocument"]["codeAction"]["codeActionLiteralSupport"].is_object(),
            checks_versions: can["workspace"]["workspaceEdit"]["documentChanges"] == true,
            applies_edits: can["workspace"]["applyEdit"] == true,
            roots: folders.chain([&params["rootUri"]]).filter_map(root).collect(),
        }
    }

    /// The result of `initialize`.
    pub fn greeting(&self) -> Value {
        json!({
            "serverInfo": {"name": NAME, "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": self.encoding,
                "textDocumentSync": {"openClose": true, "change": TextDocumentSyncKind::INCREMENTAL},
                "codeActionProvider":
                    if self.takes_actions { json!({"codeActionKinds": [CodeActionKind::QUICKFIX]}) } else { json!(true) },
                "executeCommandProvider": {"commands": COMMANDS},
            },
        })
    }

    /// Where the search for a document's configuration starts. One that is no file belongs to the first workspace.
    pub fn folder_of(&self, uri: &Uri) -> Option<PathBuf> {
        uri.path().and_then(|path| path.parent().map(Path::to_owned)).or_else(|| self.roots.first().cloned())
    }

    /// The innermost workspace that holds a folder, or else the folder itself.
    pub fn root_of<'a>(&'a self, folder: &'a Path) -> &'a Path {
        folder.ancestors().find(|it| self.roots.iter().any(|root| root == it)).unwrap_or(folder)
    }
}
