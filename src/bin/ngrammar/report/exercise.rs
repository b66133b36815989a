//! Writes solved exercises and the matches of a query.

use anyhow::Result;
use itertools::Itertools;
use ngrammar::internal::base::{Positions, significant};
use ngrammar::internal::record::{Fact, SCHEMA};
use ngrammar::{Answer, Evidence, Gap, Ngram};
use serde_json::json;

use super::{json_line, printable, table};

/// A table of answers for each gap, under a heading if there is more than one to tell apart.
pub fn gaps_text(exercise: &str, gaps: &[Gap], is_one_of_many: bool) -> String {
    let answers = |gap: &Gap| table(gap.answers.iter().map(answer_row));
    match gaps {
        [only] if !is_one_of_many => answers(only),
        [only] => format!("# {}\n{}\n", printable(exercise), answers(only)),
        _ => {
            let section = |(gap, number): (&Gap, usize)| {
                format!("# gap {number}: {}\n{}", printable(&exercise[gap.span.clone()]), answers(gap))
            };
            let sections = gaps.iter().zip(1..).map(section).join("");
            if is_one_of_many { format!("# {}\n{sections}\n", printable(exercise)) } else { sections }
        }
    }
}

fn answer_row(answer: &Answer) -> [String; 3] {
    let brief = |fact: &Evidence| match fact.values.iter().find(|(name, _)| *name == "count") {
        Some((_, count)) => format!("“{}” {count}", fact.detail),
        None => fact.detail.clone(),
    };
    // The share already sums up the model's scores.
    let facts = answer.evidence.iter().filter(|fact| fact.source != "model").map(brief).join("; ");
    let or = |text: &str, empty: &str| if text.is_empty() { empty } else { text }.to_owned();
    [or(&answer.text, "(nothing)"), percent(answer.probability), or(&facts, "not seen beside these words")]
}

pub fn gaps_json(exercise: &str, gaps: &[Gap]) -> Result<String> {
    let answer = |answer: &Answer| {
        json!({
            "text": answer.text,
            "probability": significant(answer.probability.into()),
            "evidence": answer.evidence.iter().map(Fact::of).collect_vec(),
        })
    };
    let mut positions = Positions::new(exercise);
    let gap = |gap: &Gap| {
        let [start, end] = [gap.span.start, gap.span.end].map(|byte| positions.advance_to(byte).offset);
        json!({"start": start, "end": end, "answers": gap.answers.iter().map(answer).collect_vec()})
    };
    json_line(&json!({"schema": SCHEMA, "text": exercise, "gaps": gaps.iter().map(gap).collect_vec()}))
}

pub fn ngrams_text(ngrams: &[Ngram]) -> String {
    table(ngrams.iter().map(|ngram| [ngram.text.clone(), ngram.count.to_string(), percent(ngram.share)]))
}

pub fn ngrams_json(query: &str, ngrams: &[Ngram]) -> Result<String> {
    let ngram = |it: &Ngram| json!({"text": it.text, "count": it.count, "share": significant(it.share.into())});
    json_line(&json!({"schema": SCHEMA, "query": query, "matches": ngrams.iter().map(ngram).collect_vec()}))
}

fn percent(share: f32) -> String {
    format!("{:5.1}%", 100.0 * share)
}
