//! Our categories and spelling rules under LanguageTool's names, by which clients colour matches and turn them off.

use ngrammar::CustomRule;
use serde::Serialize;

use crate::config::without_variant;

/// Clients offer and apply their own dictionary only for a rule whose id starts so.
const SPELLER: &str = "MORFOLOGIK_RULE_";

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

    pub fn is_spelling(&self) -> bool {
        self.issue_type == "misspelling"
    }
}

/// The one id of all spelling rules, such as `MORFOLOGIK_RULE_EN_US`.
pub fn speller_of(language: &str) -> String {
    format!("{SPELLER}{}", language.to_uppercase().replace('-', "_"))
}

/// Any region's id counts, since a client names the one that it asked for and may have got the nearest.
pub fn is_speller_of(language: &str, id: &str) -> bool {
    let code = id.strip_prefix(SPELLER).and_then(|tag| tag.split('_').next());
    code.is_some_and(|code| code.eq_ignore_ascii_case(without_variant(language)))
}
