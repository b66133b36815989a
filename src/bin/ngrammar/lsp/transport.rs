//! Messages on standard input and output. The reader of `lsp_server` would stop at the first malformed one.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use anyhow::{Context, Result, ensure};
use lsp_server::{ErrorCode, Message};
use lsp_types::notification::{DidChangeTextDocument, Notification, ShowMessage};
use lsp_types::{MessageType, ShowMessageParams};
use serde_json::{Value, json};

use super::names::NAME;
use super::refusal::Refusal;

const LONGEST_HEADER: u64 = 4096;
const MOST_MEGABYTES: u64 = 512;

pub enum Incoming {
    Message(Message),
    Malformed {
        id: Value,
        refusal: Refusal,
        /// It may have been an edit, which the server has now missed.
        is_change: bool,
    },
}

/// Reads until the input ends, or is so broken that the next message cannot be found.
pub fn listen() -> Result<Receiver<Result<Incoming>>> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        let mut stdin = io::stdin().lock();
        while let Some(body) = read_body(&mut stdin).context("standard input").transpose() {
            let is_last = body.is_err();
            if sender.send(body.map(|body| decode(&body))).is_err() || is_last {
                break;
            }
        }
    })?;
    Ok(receiver)
}

fn read_body(input: &mut impl BufRead) -> Result<Option<Vec<u8>>> {
    let mut length = None;
    loop {
        let mut line = String::new();
        if input.take(LONGEST_HEADER).read_line(&mut line)? == 0 {
            return Ok(None);
        }
        if line.trim().is_empty() {
            break;
        }
        let (name, value) = line.split_once(':').context("expected a header of the Language Server Protocol")?;
        if name.eq_ignore_ascii_case("Content-Length") {
            length = Some(value.trim().parse::<u64>().context("Content-Length is not a number")?);
        }
    }
    let (length, mut body) = (length.context("a message has no Content-Length")?, Vec::new());
    ensure!(length <= MOST_MEGABYTES << 20, "a message is larger than {MOST_MEGABYTES} MB");
    ensure!(input.take(length).read_to_end(&mut body)? as u64 == length, "the last message is cut short");
    Ok(Some(body))
}

fn decode(body: &[u8]) -> Incoming {
    let malformed = |id, code, message| {
        // Without its prefix, since a slash may be escaped.
        let method = DidChangeTextDocument::METHOD.rsplit('/').next().unwrap_or_default();
        let is_change = memchr::memmem::find(body, format!("/{method}\"").as_bytes()).is_some();
        Incoming::Malformed { id, refusal: Refusal(code, message), is_change }
    };
    let value: Value = match serde_json::from_slice(body) {
        Ok(value) => value,
        Err(cause) => return malformed(Value::Null, ErrorCode::ParseError, format!("not JSON: {cause}")),
    };
    let id = Some(&value["id"]).filter(|id| id.is_number() || id.is_string()).cloned().unwrap_or_default();
    let message = match (value.get("method"), value.get("id")) {
        (Some(_), Some(_)) => serde_json::from_value(value).map(Message::Request),
        (Some(_), None) => serde_json::from_value(value).map(Message::Notification),
        (None, _) if value.get("result").or(value.get("error")).is_some() => {
            serde_json::from_value(value).map(Message::Response)
        }
        (None, _) => return malformed(id, ErrorCode::InvalidRequest, "the message has no method".into()),
    };
    message.map_or_else(|cause| malformed(id, ErrorCode::InvalidRequest, cause.to_string()), Incoming::Message)
}

/// A failure means that the client is gone, and then the end of the input stops the server.
pub fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut io::stdout().lock());
}

/// Answers a malformed message, whose id may be one that `lsp_server` cannot hold.
pub fn refuse(id: &Value, Refusal(code, message): &Refusal) {
    let body = json!({"jsonrpc": "2.0", "id": id, "error": {"code": *code as i32, "message": message}}).to_string();
    let mut stdout = io::stdout().lock();
    let _ = write!(stdout, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| stdout.flush());
}

fn notify<N: Notification>(params: N::Params) {
    send(lsp_server::Notification::new(N::METHOD.into(), params));
}

/// Shows an error to the user.
pub fn complain(message: &str) {
    notify::<ShowMessage>(ShowMessageParams { typ: MessageType::ERROR, message: format!("{NAME}: {message}") });
}
