//! The language server: its life from `initialize` to `exit`.

mod actions;
mod client;
mod commands;
mod document;
mod lines;
mod names;
mod refusal;
mod session;
mod transport;
mod uri;

use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use anyhow::Result;
use lsp_server::{ErrorCode, Message, Request, Response};
use lsp_types::notification::{Exit, Notification};
use lsp_types::request::{Initialize, Request as _, Shutdown};
use serde_json::Value;

use crate::config::Overrides;
use client::Client;
use refusal::{Refusal, parse};
use session::Session;
use transport::Incoming;

/// Changes that are closer together than this are checked as one.
const PAUSE: Duration = Duration::from_millis(100);
/// How often an idle server looks at its configurations. Not every client can watch files for it.
const POLL: Duration = Duration::from_secs(1);

pub enum Ending {
    AfterShutdown,
    Abrupt,
}

enum Stage {
    Starting(Box<Overrides>),
    Running(Box<Session>),
    ShutDown,
}

/// Serves one client on standard input and output.
pub fn run(overrides: Overrides) -> Result<Ending> {
    let (inbox, mut stage) = (transport::listen()?, Stage::Starting(overrides.into()));
    loop {
        let is_behind = matches!(&stage, Stage::Running(session) if session.is_behind());
        let incoming = match inbox.recv_timeout(if is_behind { PAUSE } else { POLL }) {
            Ok(incoming) => Some(incoming?),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => break,
        };
        match (incoming, &mut stage) {
            (Some(Incoming::Message(Message::Notification(notice))), _) if notice.method == Exit::METHOD => break,
            (Some(Incoming::Message(Message::Notification(notice))), Stage::Running(session)) => session.hear(notice),
            (Some(Incoming::Message(Message::Request(request))), stage) => {
                let id = request.id.clone();
                transport::send(match stage.answer(request) {
                    Ok(result) => Response::new_ok(id, result),
                    Err(Refusal(code, message)) => Response::new_err(id, code as i32, message),
                });
            }
            (Some(Incoming::Malformed { id, refusal, is_change }), stage) => {
                transport::refuse(&id, &refusal);
                if let (Stage::Running(session), true) = (stage, is_change) {
                    session.lose_change(None, &refusal.1);
                }
            }
            (None, Stage::Running(session)) => session.refresh(),
            _ => {}
        }
    }
    Ok(if matches!(stage, Stage::ShutDown) { Ending::AfterShutdown } else { Ending::Abrupt })
}

impl Stage {
    fn answer(&mut self, Request { method, params, .. }: Request) -> Result<Value, Refusal> {
        match (&mut *self, &*method) {
            (Self::Starting(overrides), Initialize::METHOD) => {
                let client = Client::new(&parse::<serde_json::Map<_, _>>(params)?.into());
                let greeting = client.greeting();
                *self = Self::Running(Box::new(Session::new(client, Overrides::clone(overrides))));
                Ok(greeting)
            }
            (Self::Starting(_), _) => {
                Err(Refusal(ErrorCode::ServerNotInitialized, "“initialize” must come first".into()))
            }
            (Self::ShutDown, _) => Err(Refusal(ErrorCode::InvalidRequest, "the server is shut down".into())),
            (_, Initialize::METHOD) => Err(Refusal(ErrorCode::InvalidRequest, "“initialize” came twice".into())),
            (_, Shutdown::METHOD) => {
                *self = Self::ShutDown;
                Ok(Value::Null)
            }
            (Self::Running(session), _) => session.answer(&method, params),
        }
    }
}
