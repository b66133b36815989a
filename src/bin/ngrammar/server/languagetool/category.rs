//! Our categories under LanguageTool's names, by which clients colour matches and turn them off.

use ngrammar::CustomRule;
use serde::Serialize;

#[derive(Serialize)]
pub struct Category {
    pub id: &'static str,
    pub name: &'static str,
    #[serde(skip)]
    pub issue_type: &'static str,
}

impl Category {
    pub fn of(ours: &str) -> Self {
        let (id, name, issue_type) = match ours {
            "spelling" => ("TYPOS", "Possible Typo", "misspelling"),
            "punctuation" => ("PUNCTUATION", "Punctuation", "typographical"),
            "capitalization" => ("CASING", "Capitalization", "typographical"),
            CustomRule::CATEGORY => ("STYLE", "Style", "style"),
            _ => ("GRAMMAR", "Grammar", "grammar"),
        };
        Self { id, name, issue_type }
    }
}
