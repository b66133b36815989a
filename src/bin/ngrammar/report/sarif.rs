//! The `sarif` format: a SARIF 2.1.0 log of one run. The results come before the rules, so that they can be streamed.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::Result;
use itertools::Itertools;
use ngrammar::internal::base::json_safe;
use ngrammar::internal::record::{Details, Place, PlacedFinding};
use ngrammar::{CustomRule, Rule};
use serde::Deserialize;
use serde_json::{Value, json};

use super::annotation::{file, message, severity};
use super::json_line;

pub const OPENING: &str = concat!(
    r#"{"$schema":"https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json","#,
    r#""version":"2.1.0","runs":[{"columnKind":"unicodeCodePoints","newlineSequences":["\r\n","\n","\r"],"results":["#,
);

/// A line for each finding, with no commas between them.
pub fn results(record: &Details<'_>) -> Result<String> {
    let artifact = json!({"uri": uri(&file(record))});
    record.findings.iter().map(|finding| json_line(&result(record, finding, &artifact))).collect()
}

fn result(record: &Details<'_>, finding: &PlacedFinding<'_>, artifact: &Value) -> Value {
    let Place { line, column, end_line, end_column } = finding.place;
    let region = json!({"startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column});
    let mut result = json!({
        "ruleId": finding.rule,
        "level": severity(finding, "note"),
        "message": plain_message(&message(record, finding)),
        "locations": [{"physicalLocation": {"artifactLocation": artifact, "region": region}}],
        "properties": {"confidence": finding.confidence},
    });
    if let Some(evidence) = &finding.evidence {
        result["properties"]["evidence"] = json!(evidence);
    }
    if record.is_verbatim && !finding.replacements.is_empty() {
        let fix = |text| {
            let replacement = json!({"deletedRegion": region, "insertedContent": {"text": text}});
            json!({"artifactChanges": [{"artifactLocation": artifact, "replacements": [replacement]}]})
        };
        result["fixes"] = finding.replacements.iter().unique().map(fix).collect();
    }
    result
}

/// What the log must remember of the results that have gone out.
#[derive(Default)]
pub struct Log {
    has_results: bool,
    rules_seen: BTreeSet<String>,
}

impl Log {
    /// Makes the lines of [`results`] elements of the log's array.
    pub fn append(&mut self, results: &str) -> String {
        #[derive(Deserialize)]
        struct Cited {
            #[serde(rename = "ruleId")]
            rule: String,
        }
        let mut elements = String::new();
        for result in results.lines() {
            self.rules_seen.extend(serde_json::from_str(result).map(|Cited { rule }| rule));
            elements += if self.has_results { ",\n" } else { "\n" };
            elements += result;
            self.has_results = true;
        }
        elements
    }

    pub fn closing(&self, rules: &[Rule], succeeded: bool) -> String {
        let describe = |id: &String| {
            rules.iter().find(|rule| rule.id == *id).map_or_else(|| own_descriptor(id), built_in_descriptor)
        };
        let rules = self.rules_seen.iter().map(describe).collect_vec();
        let tool = json!({"driver": {"name": "ngrammar", "version": env!("CARGO_PKG_VERSION"), "rules": rules}});
        let tool = json_safe(&tool.to_string());
        format!("\n],\"tool\":{tool},\"invocations\":[{{\"executionSuccessful\":{succeeded}}}]}}]}}\n")
    }
}

fn built_in_descriptor(rule: &Rule) -> Value {
    let Rule { id, category, summary, why, wrong_example, right_example, .. } = rule;
    let examples = [("Wrong", wrong_example), ("Right", right_example)].into_iter().filter(|(_, it)| !it.is_empty());
    let examples: String = examples.map(|(label, example)| format!("\n{label}: {example}")).collect();
    descriptor(id, category, summary, &format!("{why}{examples}"))
}

fn own_descriptor(id: &str) -> Value {
    let summary = format!("The text matches {id}, one of this project's own rules.");
    descriptor(
        id,
        CustomRule::CATEGORY,
        &summary,
        &format!("{summary}\nIt is defined under “rules” in the configuration."),
    )
}

/// GitHub requires both descriptions and the help.
fn descriptor(id: &str, category: &str, summary: &str, help: &str) -> Value {
    json!({
        "id": id,
        "shortDescription": plain_message(summary),
        "fullDescription": plain_message(summary),
        "help": plain_message(help),
        "properties": {"tags": [category]},
    })
}

/// Braces would be read as placeholders, and brackets as links.
fn plain_message(text: &str) -> Value {
    let unlinked = text.replace('\\', r"\\").replace('[', r"\[").replace(']', r"\]");
    json!({"text": unlinked.replace('{', "{{").replace('}', "}}")})
}

fn uri(path: &str) -> String {
    let encode = |byte: u8| match byte {
        _ if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    let encoded: String = path.bytes().map(encode).collect();
    match (Path::new(path).is_absolute(), path.starts_with('/')) {
        (false, _) => encoded,
        (true, true) => format!("file://{encoded}"),
        // A drive letter keeps its colon.
        (true, false) => format!("file:///{}", encoded.replacen("%3A", ":", 1)),
    }
}

#[cfg(test)]
mod tests {
    use ngrammar::{Checker, Options};

    use super::*;

    #[test]
    fn a_message_holds_no_placeholder_and_no_link() {
        assert_eq!(plain_message(r"{0} \[a](b)")["text"], r"{{0}} \\\[a\](b)");
    }

    #[test]
    fn a_row_is_named_in_its_message_and_has_no_fixes() {
        let (text, options) = ("She has wrote a letter.", Options::default());
        let report = Checker::new("en").unwrap().check_with(text, &options).unwrap();
        let mut record = Details::new("essay-7", text, &report, "en", &options);
        (record.path, record.is_verbatim) = (Some("./class.csv".to_owned()), false);
        let result: Value = serde_json::from_str(&results(&record).unwrap()).unwrap();
        assert_eq!(result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], "class.csv");
        assert!(result["message"]["text"].as_str().unwrap().starts_with("essay-7: "));
        assert_eq!(result.get("fixes"), None);
    }
}
