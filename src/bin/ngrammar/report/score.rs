//! Writes essays' scores: for people, as JSON, and as a gradebook.

use anyhow::Result;
use clap::ValueEnum;
use itertools::{Itertools, chain};
use ngrammar::internal::base::rounded;
use ngrammar::internal::record::{SCHEMA, details};
use ngrammar::internal::score::{Agreement, Fitted, Trait};
use ngrammar::{Assessment, Record};

use super::{json_line, output, printable};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ScoreFormat {
    /// Each trait with its measurements and advice
    Text,
    /// A line for each essay
    Short,
    /// A line of JSON for each essay
    Json,
    /// A gradebook, with a row for each essay
    Csv,
}

impl ScoreFormat {
    pub fn opening(self) -> String {
        let headings = chain!(["id", "score", "band"], Trait::ALL.map(Trait::id), ["words", "findings", "cautions"]);
        // Without a byte-order mark, Excel reads a file in the system's code page.
        let mark = if output::is_new_file() { "\u{feff}" } else { "" };
        if self == Self::Csv { format!("{mark}{}\n", headings.format(",")) } else { String::new() }
    }

    pub fn render(self, record: Record<'_>, it: &Assessment) -> String {
        let scored = record.with_score(it);
        let record = details(&scored);
        let headline =
            format!("{}: {:.1} of {}, {}\n", printable(record.id), rounded(it.score, 1), it.scale.max, it.band);
        match self {
            Self::Json => scored.to_json() + "\n",
            Self::Short => headline,
            Self::Text => headline + &traits(it) + "\n",
            Self::Csv => {
                let figures = chain!(
                    [it.score.to_string(), it.band.into()],
                    it.traits.iter().map(|of| of.score.to_string()),
                    [record.summary.words, record.summary.findings].map(|count| count.to_string()),
                );
                chain!([text_cell(record.id)], figures, [text_cell(&it.cautions.join(" "))]).join(",") + "\n"
            }
        }
    }
}

fn traits(assessment: &Assessment) -> String {
    let width = assessment.traits.iter().map(|of| of.name.chars().count()).max().unwrap_or(0);
    let mut lines = assessment.cautions.iter().map(|caution| format!("  {caution}")).collect_vec();
    for of in &assessment.traits {
        let filled = (2.0 * of.score).round() as usize;
        let bar = "█".repeat(filled) + &"░".repeat(10_usize.saturating_sub(filled));
        let figures = of.measurements.iter().map(|(name, value)| format!("{} {value}", name.replace('_', " ")));
        lines.push(format!("  {:width$}  {bar} {:.1}  {}", of.name, of.score, of.advice));
        lines
            .extend(figures.chunks(2).into_iter().map(|mut pair| format!("{:1$}{2}", "", width + 20, pair.join(", "))));
    }
    lines.iter().map(|line| printable(line) + "\n").collect()
}

/// A spreadsheet runs a cell that starts like a formula, even in quotes, unless an apostrophe comes first.
fn text_cell(text: &str) -> String {
    let text = printable(text);
    let is_risky = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    // A spreadsheet that expects semicolons would start a cell at one, whatever the quotes.
    let text =
        ['=', '+', '-', '@'].iter().fold(text, |text, sign| text.replace(&format!(";{sign}"), &format!(";'{sign}")));
    let text = if is_risky { format!("'{text}") } else { text };
    if text.contains([',', ';', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

/// What `score --fit` found.
pub fn fit_summary(fitted: &Fitted, essays: usize, format: ScoreFormat) -> Result<String> {
    let (scale, weights) =
        (fitted.formula.scale, Trait::ALL.map(|of| (of.id(), rounded(fitted.formula.weight(of), 3))));
    if format == ScoreFormat::Json {
        let weights: std::collections::BTreeMap<_, _> = weights.into();
        return json_line(&serde_json::json!({
            "schema": SCHEMA, "essays": essays, "scale": scale, "weights": weights,
            "cross_validated": fitted.cross_validated, "default": fitted.standard,
        }));
    }
    let row = |name: &str, it: &Agreement| {
        format!("{name:26}{:11.2}{:8.2}{:12.2}\n", it.correlation, it.kappa, it.mean_error)
    };
    Ok(format!(
        "Fitted on {essays} essays, graded from {} to {}.\n\n{:26}correlation   kappa  mean error\n{}{}\nWeights: {}\n",
        scale.min,
        scale.max,
        "",
        row("Fitted, cross-validated", &fitted.cross_validated),
        row("The default formula", &fitted.standard),
        weights.iter().map(|(id, weight)| format!("{id} {:.0}%", 100.0 * weight)).join(", "),
    ))
}
