//! The open documents of one client, kept checked.

use std::collections::BTreeMap;

use lsp_server::{ErrorCode, Notification};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Notification as _, PublishDiagnostics,
};
use lsp_types::request::{CodeActionRequest, ExecuteCommand, Request as _};
use lsp_types::{CodeActionParams, Diagnostic, DidChangeTextDocumentParams, DidOpenTextDocumentParams};
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::{Value, json};

use super::actions;
use super::client::Client;
use super::document::{Document, Mark};
use super::refusal::{Refusal, parse};
use super::transport::{complain, send};
use super::uri::Uri;
use crate::config::{Overrides, Watched, nearest_file};

pub struct Session {
    pub client: Client,
    pub configurations: Watched,
    documents: BTreeMap<Uri, Document>,
    /// How many requests the server has sent.
    pub requests: i32,
}

impl Session {
    pub fn new(client: Client, overrides: Overrides) -> Self {
        Self { client, configurations: Watched::with(overrides), documents: BTreeMap::new(), requests: 0 }
    }

    pub fn is_behind(&self) -> bool {
        self.documents.values().any(|document| document.is_behind)
    }

    pub fn answer(&mut self, method: &str, params: Value) -> Result<Value, Refusal> {
        match method {
            CodeActionRequest::METHOD => {
                let (uri, params): (_, CodeActionParams) = about_document(params)?;
                // The diagnostics that the client sends along may be stale, so actions come from the text as it is.
                self.refresh();
                Ok(json!(actions::offer(&self.client, &uri, self.document(&uri)?, &params)))
            }
            ExecuteCommand::METHOD => self.execute(parse(params)?).map(|()| Value::Null),
            _ => Err(Refusal(ErrorCode::MethodNotFound, format!("unknown method “{method}”"))),
        }
    }

    pub fn document(&self, uri: &Uri) -> Result<&Document, Refusal> {
        self.documents.get(uri).ok_or_else(|| Refusal(ErrorCode::InvalidParams, format!("{uri} is not open")))
    }

    pub fn hear(&mut self, Notification { method, params }: Notification) {
        let heard = match &*method {
            DidOpenTextDocument::METHOD => about_document(params).map(|(uri, params)| self.open(uri, params)),
            DidCloseTextDocument::METHOD => about_document(params).map(|(uri, IgnoredAny)| self.close(&uri)),
            DidChangeTextDocument::METHOD => {
                let uri = Uri::in_params(&params);
                if let Err(Refusal(_, cause)) =
                    about_document(params).and_then(|(uri, params)| self.change(&uri, params))
                {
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

    fn open(&mut self, uri: Uri, params: DidOpenTextDocumentParams) {
        let document = Document::new(&uri, params.text_document);
        self.documents.insert(uri, document);
    }

    fn close(&mut self, uri: &Uri) {
        self.documents.remove(uri);
        publish(uri, &[], None);
    }

    fn change(&mut self, uri: &Uri, params: DidChangeTextDocumentParams) -> Result<(), Refusal> {
        let Some(document) = self.documents.get_mut(uri) else { return Ok(()) };
        document.version = params.text_document.version;
        Ok(params.content_changes.into_iter().try_for_each(|change| document.change(change, self.client.encoding))?)
    }

    /// Stops checking a document whose text is no longer known, or all if it is unknown which.
    pub fn lose_change(&mut self, uri: Option<&Uri>, cause: &str) {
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
            publish(uri, &document.marks, Some(document.version));
        }
    }
}

fn about_document<T: DeserializeOwned>(params: Value) -> Result<(Uri, T), Refusal> {
    let uri = Uri::in_params(&params);
    let params = parse(params)?;
    Ok((uri.ok_or_else(|| Refusal(ErrorCode::InvalidParams, "bad parameters: no document is named".into()))?, params))
}

fn publish(uri: &Uri, marks: &[Mark], version: Option<i32>) {
    let diagnostics: Vec<Diagnostic> = marks.iter().map(Mark::diagnostic).collect();
    let mut params = json!({"uri": uri, "diagnostics": diagnostics});
    if let Some(version) = version {
        params["version"] = version.into();
    }
    send(Notification::new(PublishDiagnostics::METHOD.into(), params));
}
