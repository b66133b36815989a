//! The open documents of one client, kept checked.

use std::collections::BTreeMap;

use lsp_server::{ErrorCode, Notification};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Notification as _, PublishDiagnostics,
};
use lsp_types::request::{CodeActionRequest, ExecuteCommand, Request as _};
use lsp_types::{
    CodeActionParams, DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    PublishDiagnosticsParams, Url,
};
use serde_json::{Value, json};

use super::actions;
use super::client::Client;
use super::document::{Document, Mark};
use super::refusal::{Refusal, parse};
use super::transport::{complain, notify};
use crate::config::{Watched, nearest_file};

pub struct Session {
    pub client: Client,
    pub configurations: Watched,
    documents: BTreeMap<Url, Document>,
    /// How many requests the server has sent.
    pub requests: i32,
}

impl Session {
    pub fn new(client: Client) -> Self {
        Self { client, configurations: Watched::default(), documents: BTreeMap::new(), requests: 0 }
    }

    pub fn is_behind(&self) -> bool {
        self.documents.values().any(|document| document.is_behind)
    }

    pub fn answer(&mut self, method: &str, params: Value) -> Result<Value, Refusal> {
        match method {
            CodeActionRequest::METHOD => {
                let params: CodeActionParams = parse(params)?;
                // The diagnostics that the client sends along may be stale, so actions come from the text as it is.
                self.refresh();
                Ok(json!(actions::offer(&self.client, self.document(&params.text_document.uri)?, &params)))
            }
            ExecuteCommand::METHOD => self.execute(parse(params)?).map(|()| Value::Null),
            _ => Err(Refusal(ErrorCode::MethodNotFound, format!("unknown method “{method}”"))),
        }
    }

    pub fn document(&self, uri: &Url) -> Result<&Document, Refusal> {
        self.documents.get(uri).ok_or_else(|| Refusal(ErrorCode::InvalidParams, format!("{uri} is not open")))
    }

    pub fn hear(&mut self, Notification { method, params }: Notification) {
        let heard = match &*method {
            DidOpenTextDocument::METHOD => parse(params).map(|params| self.open(params)),
            DidCloseTextDocument::METHOD => parse(params).map(|params| self.close(params)),
            DidChangeTextDocument::METHOD => {
                let uri = params["textDocument"]["uri"].as_str().and_then(|uri| Url::parse(uri).ok());
                if let Err(Refusal(_, cause)) = parse(params).and_then(|params| self.change(params)) {
                    self.lose_change(uri.as_ref(), &cause);
                }
                Ok(())
            }
            _ => Ok(()),
        };
        if let Err(Refusal(_, cause)) = heard {
            complain(&format!("{method}: {cause}"));
        }
    }

    fn open(&mut self, params: DidOpenTextDocumentParams) {
        self.documents.insert(params.text_document.uri.clone(), Document::new(params.text_document));
    }

    fn close(&mut self, params: DidCloseTextDocumentParams) {
        self.documents.remove(&params.text_document.uri);
        notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(params.text_document.uri, Vec::new(), None));
    }

    fn change(&mut self, params: DidChangeTextDocumentParams) -> Result<(), Refusal> {
        let Some(document) = self.documents.get_mut(&params.text_document.uri) else { return Ok(()) };
        document.version = params.text_document.version;
        Ok(params.content_changes.into_iter().try_for_each(|change| document.change(change, self.client.encoding))?)
    }

    /// Stops checking a document whose text is no longer known, or all if it is unknown which.
    pub fn lose_change(&mut self, uri: Option<&Url>, cause: &str) {
        for (uri, document) in self.documents.iter_mut().filter(|(open, _)| uri.is_none_or(|uri| uri == *open)) {
            document.lose_text();
            complain(&format!("{uri}: {cause}; open the document again to have it checked"));
        }
    }

    /// Checks each document whose text or configuration changed, and publishes its diagnostics.
    pub fn refresh(&mut self) {
        for (uri, document) in &mut self.documents {
            let file = self.client.folder_of(uri).and_then(|folder| nearest_file(&folder));
            let profile = self.configurations.profile(file.as_deref());
            self.configurations.take_problems().iter().for_each(|problem| complain(&format!("{problem:#}")));
            let failure = match profile {
                Ok(profile) if !document.is_behind && document.is_checked_with(&profile) => continue,
                Ok(profile) => document.check(uri, profile, self.client.encoding),
                Err(_) if !document.is_behind => continue,
                Err(error) => {
                    document.is_behind = false;
                    document.marks.clear();
                    Some(format!("{error:#}"))
                }
            };
            if let Some(failure) = failure {
                complain(&format!("{uri}: {failure}"));
            }
            let diagnostics = document.marks.iter().map(Mark::diagnostic).collect();
            notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(
                uri.clone(),
                diagnostics,
                Some(document.version),
            ));
        }
    }
}
