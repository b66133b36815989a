//! An editor that talks to `ngrammar lsp` over pipes. It fails on any output that is not a message.

#![allow(clippy::unwrap_used, reason = "a failure here is a failed test")]

use std::io::{BufRead, BufReader, Read, Write};
use std::process::Child;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use lsp_types::Url;
use serde_json::{Value, json};

use crate::common::Sandbox;

/// Only there so that a silent server fails the test and does not hang it.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Editor {
    pub sandbox: Sandbox,
    server: Child,
    inbox: Receiver<Value>,
    /// What came while something else was waited for.
    pub unread: Vec<Value>,
}

impl Editor {
    pub fn uninitialized(sandbox: Sandbox) -> Self {
        Self::started(sandbox, &["lsp", "--stdio"])
    }

    pub fn started(sandbox: Sandbox, args: &[&str]) -> Self {
        let (mut server, (sender, inbox)) = (sandbox.start(args), mpsc::channel());
        let mut stdout = BufReader::new(server.stdout.take().unwrap());
        thread::spawn(move || {
            let mut header = String::new();
            while stdout.read_line(&mut header).unwrap() > 0 {
                let length: usize = header.strip_prefix("Content-Length: ").unwrap().trim_end().parse().unwrap();
                let mut rest = vec![0; "\r\n".len() + length];
                stdout.read_exact(&mut rest).unwrap();
                let _ = sender.send(serde_json::from_slice(&rest).unwrap());
                header.clear();
            }
        });
        Self { sandbox, server, inbox, unread: Vec::new() }
    }

    pub fn new(sandbox: Sandbox) -> Self {
        Self::with(sandbox, "utf-16", json!({"workspaceEdit": {"documentChanges": true}}))
    }

    pub fn with(sandbox: Sandbox, encoding: &str, workspace: Value) -> Self {
        let mut editor = Self::uninitialized(sandbox);
        let capabilities = json!({
            "general": {"positionEncodings": ["utf-7", encoding]},
            "textDocument": {"codeAction": {"codeActionLiteralSupport": {}}},
            "workspace": workspace,
        });
        let answer = editor.ask("initialize", json!({"rootUri": editor.uri(""), "capabilities": capabilities}));
        assert_eq!(answer["result"]["capabilities"]["positionEncoding"], encoding);
        editor.tell("initialized", json!({}));
        editor
    }

    pub fn uri(&self, name: &str) -> Url {
        Url::from_file_path(self.sandbox.path(name)).unwrap()
    }

    /// Sends some messages in one write.
    pub fn send(&mut self, bodies: &[impl ToString]) {
        let frame = |body: String| format!("Content-Length: {}\r\n\r\n{body}", body.len());
        let frames: String = bodies.iter().map(ToString::to_string).map(frame).collect();
        self.server.stdin.as_mut().unwrap().write_all(frames.as_bytes()).unwrap();
    }

    pub fn tell(&mut self, method: &str, params: Value) {
        self.send(&[json!({"jsonrpc": "2.0", "method": method, "params": params})]);
    }

    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        self.send(&[json!({"jsonrpc": "2.0", "id": "question", "method": method, "params": params})]);
        self.wait_for(|message| message["id"] == "question")
    }

    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(index);
            }
            self.unread.push(self.inbox.recv_timeout(PATIENCE).unwrap());
        }
    }

    pub fn complaint(&mut self) -> String {
        self.wait_for(|message| message["method"] == "window/showMessage")["params"]["message"].to_string()
    }

    /// The next diagnostics of a document, with their version.
    pub fn published(&mut self, name: &str) -> Value {
        let uri = json!(self.uri(name));
        self.wait_for(|it| it["method"] == "textDocument/publishDiagnostics" && it["params"]["uri"] == uri)["params"]
            .take()
    }

    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.published(name)["diagnostics"].as_array().unwrap().clone()
    }

    pub fn open(&mut self, name: &str, language: &str, text: &str) -> Vec<Value> {
        let document = json!({"uri": self.uri(name), "languageId": language, "version": 1, "text": text});
        self.tell("textDocument/didOpen", json!({"textDocument": document}));
        self.diagnostics(name)
    }

    pub fn change_message(&self, name: &str, version: usize, range: &Value, text: &str) -> Value {
        let document = json!({"uri": self.uri(name), "version": version});
        let params = json!({"textDocument": document, "contentChanges": [{"range": range, "text": text}]});
        json!({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": params})
    }

    pub fn change(&mut self, name: &str, version: usize, range: &Value, text: &str) {
        self.send(&[self.change_message(name, version, range, text)]);
    }

    pub fn actions(&mut self, name: &str) -> Vec<Value> {
        let (document, all) = (json!({"uri": self.uri(name)}), range((0, 0), (99, 0)));
        let params = json!({"textDocument": document, "range": all, "context": {"diagnostics": []}});
        self.ask("textDocument/codeAction", params)["result"].as_array().unwrap().clone()
    }

    /// Runs the command of the first action whose title starts so.
    pub fn choose(&mut self, name: &str, title: &str) -> Value {
        let action = self.actions(name).into_iter().find(|it| it["title"].as_str().unwrap().starts_with(title));
        self.ask("workspace/executeCommand", action.unwrap()["command"].take())
    }

    pub fn exit(mut self) -> Option<i32> {
        self.tell("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        // Waiting closes the server's input, which ends it.
        let _ = self.server.wait();
    }
}

pub fn range(start: (usize, usize), end: (usize, usize)) -> Value {
    json!({"start": {"line": start.0, "character": start.1}, "end": {"line": end.0, "character": end.1}})
}
