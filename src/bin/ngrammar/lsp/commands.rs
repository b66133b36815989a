//! Carries out the action that the user chose.

use anyhow::{Context, Result, ensure};
use itertools::chain;
use lsp_server::{ErrorCode, Request};
use lsp_types::request::{ApplyWorkspaceEdit, Request as _};
use lsp_types::{ExecuteCommandParams, TextEdit};
use ngrammar::internal::base::unknown;
use serde_json::json;

use super::actions::{is_word, workspace_edit};
use super::document::Mark;
use super::names::{ADD_WORD, COMMANDS, DISABLE_RULE, REPLACE};
use super::refusal::{Refusal, parse};
use super::session::Session;
use super::transport;
use super::uri::Uri;
use crate::config::{FILE_NAME, Profile, add_to_list, nearest_file};

impl Session {
    pub fn execute(&mut self, params: ExecuteCommandParams) -> Result<(), Refusal> {
        let arguments = params.arguments.into();
        match &*params.command {
            REPLACE => {
                let (uri, version, edit) = parse(arguments)?;
                self.replace(uri, version, edit)
            }
            ADD_WORD => {
                let (uri, word): (Uri, String) = parse(arguments)?;
                Ok(self.save(&uri, "words", &word, |_| {
                    ensure!(is_word(&word), "“{word}” is not one word");
                    Ok(())
                })?)
            }
            DISABLE_RULE => {
                let (uri, rule): (Uri, String) = parse(arguments)?;
                Ok(self.save(&uri, "disable", &rule, |profile| ensure_known(&rule, profile))?)
            }
            other => Err(Refusal(ErrorCode::InvalidParams, unknown("command", other, COMMANDS))),
        }
    }

    fn replace(&mut self, uri: Uri, version: i32, edit: TextEdit) -> Result<(), Refusal> {
        self.refresh();
        let document = self.document(&uri)?;
        // Versions start again when a document is reopened, so the finding must be there too.
        let offers = |mark: &Mark| mark.range == edit.range && mark.finding.replacements.contains(&edit.new_text);
        if document.version != version || !document.marks.iter().any(offers) {
            return Err(Refusal(ErrorCode::ContentModified, "the text has changed since this fix was offered".into()));
        }
        let params = json!({"edit": workspace_edit(&self.client, &uri, version, &edit)});
        self.requests = self.requests.wrapping_add(1);
        transport::send(Request::new(self.requests.into(), ApplyWorkspaceEdit::METHOD.into(), params));
        Ok(())
    }

    /// Adds to a list in a document's configuration, if that is sound and `accept` agrees.
    fn save(&mut self, uri: &Uri, key: &str, entry: &str, accept: impl Fn(&Profile) -> Result<()>) -> Result<()> {
        let folder =
            self.client.folder_of(uri).context("there is no project to save this in; save the document first")?;
        let existing = nearest_file(&folder);
        accept(&*self.configurations.reload(existing.as_deref()).context("correct the configuration first")?)?;
        let path = existing.unwrap_or_else(|| self.client.root_of(&folder).join(FILE_NAME));
        add_to_list(&path, key, entry)?;
        self.refresh();
        Ok(())
    }
}

/// An unknown rule would break the configuration.
fn ensure_known(rule: &str, profile: &Profile) -> Result<()> {
    let built_in = profile.checkers().flat_map(|checker| checker.rules()).map(|it| &it.id);
    let known = chain!(built_in, profile.own_rules.iter().map(|it| &it.id)).collect::<Vec<_>>();
    ensure!(known.iter().any(|id| *id == rule), unknown("rule", rule, known));
    Ok(())
}
