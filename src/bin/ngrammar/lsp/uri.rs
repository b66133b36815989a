//! A document's URI as its client wrote it. A parsed one is spelled anew, and the client would not know it again.

use std::fmt;
use std::path::PathBuf;

use lsp_types::Url;
use serde::{Deserialize, Serialize};
use serde_json::Value;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
pub struct Uri(String);

impl Uri {
    pub fn new(value: &Value) -> Option<Self> {
        value.as_str().map(|text| Self(text.into()))
    }

    /// Of the document that a message is about.
    pub fn in_params(params: &Value) -> Option<Self> {
        Self::new(&params["textDocument"]["uri"])
    }

    pub fn path(&self) -> Option<PathBuf> {
        Url::parse(&self.0).ok().filter(|url| url.scheme() == "file")?.to_file_path().ok()
    }
}

impl fmt::Display for Uri {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}
