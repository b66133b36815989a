//! The rules that findings are reported under, and the templates of their messages.

use rustc_hash::FxHashMap;

use super::Tagset;
use super::database::Database;
use super::explanations::Explanations;
use super::pattern::Pattern;
use crate::base::{Result, Rule};

/// The templates that every language must have.
const REQUIRED_MESSAGES: &[&str] = &[
    "unigram",
    "bigram",
    "bigram-start",
    "bigram-end",
    "trigram",
    "differential",
    "serial",
    "rare-ngram",
    "quadgram-left",
    "quadgram-right",
    "replace",
    "insert-before",
    "insert-after",
    "remove",
    "reorder",
    "respace",
    "review",
];

pub(crate) struct RuleText {
    pub description: String,
    pub hint: String,
    pub in_fragments: bool,
}

pub(crate) struct Wording {
    pub rules: Vec<Rule>,
    /// One for each of `rules`.
    pub texts: Vec<RuleText>,
    /// Each with an index into `rules`.
    pub patterns: Vec<(usize, Pattern)>,
    pub explanations: Explanations,
    messages: FxHashMap<String, String>,
}

impl Wording {
    pub(super) fn load(database: &Database, tagset: &Tagset) -> Result<Self> {
        let sql =
            "SELECT id, category, summary, wrong_example, right_example, description, hint, in_fragments FROM rules";
        let rows = database.rows(sql, [], |row| {
            let (id, category, summary, wrong_example, right_example, description, hint, in_fragments) =
                row.try_into()?;
            Ok((
                Rule { why: String::clone(&summary), id, category, summary, wrong_example, right_example },
                RuleText { description, hint, in_fragments },
            ))
        })?;
        let (mut rules, texts): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
        let explanations = Explanations::load(database, tagset, &mut rules)?;
        let pairs = |sql| database.rows(sql, [], |row| <(String, String)>::try_from(row));
        let parse = |(id, pattern): &(String, String)| {
            let rule = rules.iter().position(|rule| rule.id == *id).ok_or_else(|| format!("there is no rule {id}"));
            rule.and_then(|rule| Ok((rule, Pattern::parse(pattern, tagset)?)))
                .map_err(|cause| database.invalid("rule_patterns", format!("“{pattern}”: {cause}")))
        };
        let patterns = pairs("SELECT rule, pattern FROM rule_patterns ORDER BY position")?;
        let patterns = patterns.iter().map(parse).collect::<Result<_>>()?;
        let messages: FxHashMap<_, _> = pairs("SELECT name, template FROM messages")?.into_iter().collect();
        match REQUIRED_MESSAGES.iter().find(|&&name| !messages.contains_key(name)) {
            Some(name) => Err(database.invalid("messages", format!("the template “{name}” is missing"))),
            None => Ok(Self { rules, texts, patterns, explanations, messages }),
        }
    }

    pub(crate) fn message(&self, name: &str) -> Option<&str> {
        self.messages.get(name).map(String::as_str)
    }
}

/// Fills each `{name}` of a template in one pass, so that braces in a user's words stay text.
pub(crate) fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let mut parts = template.split('{');
    let mut filled = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let known = |(name, rest)| values.iter().find(|(key, _)| *key == name).map(|(_, value)| [*value, rest]);
        filled.extend(part.split_once('}').and_then(known).unwrap_or(["{", part]));
    }
    filled
}

#[cfg(test)]
mod tests {
    #[test]
    fn values_are_not_filled_again() {
        assert_eq!(super::fill("{a} and {b} {c}", &[("a", "{b}"), ("b", "x")]), "{b} and x {c}");
    }
}
