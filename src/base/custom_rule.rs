//! A rule of the writer's own, as it is written.

/// A rule of the writer's own. A check refuses one that is malformed, even if the text is empty.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct CustomRule {
    /// Letters, digits, `-` and `_`. Its findings have the rule `custom/<id>`.
    pub id: String,
    /// Words separated by spaces, each a choice such as `word|other|<TAG>|$class+trait`, or `*` for any token.
    /// Square brackets mark the words that are reported and replaced; without them, all are.
    pub pattern: String,
    /// The description of each finding.
    pub message: String,
    /// What may take the place of the marked words, best first. `$1` is what the pattern's first word matched.
    pub replacements: Vec<String>,
}

impl CustomRule {
    /// The category of every own rule's findings, and the name of their method.
    pub const CATEGORY: &str = "custom";

    /// A rule without replacements.
    pub fn new(id: impl Into<String>, pattern: impl Into<String>, message: impl Into<String>) -> Self {
        Self { id: id.into(), pattern: pattern.into(), message: message.into(), replacements: Vec::new() }
    }
}
