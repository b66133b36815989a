//! One page about the essays of a class.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use itertools::Itertools;

use super::remarks::{Remarks, commonest};
use super::sheet::Sheet;
use super::{Marker, html};
use crate::base::{Error, rounded};
use crate::engine::Checker;
use crate::input::Document;
use crate::input::docx::{Note, escaped};
use crate::tasks::score::Assessment;

const KINDS_SHOWN: usize = 10;
const EXAMPLES_OF_A_KIND: usize = 3;
/// In bytes, on each side of an example's error.
const EXAMPLE_REACH: usize = 60;
const HEADINGS: [&str; 7] = ["Essay", "Score", "Band", "Words", "Errors", "Per 100 words", "Commonest"];

/// The scores of a class, and its commonest errors with examples, for the teacher. It needs the `input` feature.
#[derive(Debug, Clone, Default)]
pub struct Overview {
    /// Each essay's score, and its row of the table.
    essays: Vec<(f64, String)>,
    by_rule: BTreeMap<String, Kind>,
}

#[derive(Debug, Clone, Default)]
struct Kind {
    summary: String,
    errors: usize,
    essays: usize,
    examples: Vec<String>,
}

impl Overview {
    /// Takes in an essay. `marked` is the path of its marked file from the page's folder, with `/` between its parts.
    pub fn add(
        &mut self,
        checker: &Checker,
        document: &Document,
        assessment: &Assessment,
        marked: Option<&str>,
    ) -> Result<(), Error> {
        let (remarks, report, name) = (Remarks::new(checker)?, &assessment.report, escaped(&document.id));
        let notes = Marker::default().notes(&remarks, document, assessment)?;
        let (sheet, kinds) = (Sheet::new(document, report, notes, checker.language())?, commonest(&report.findings));
        for &(first, count) in &kinds {
            let new = || Kind { summary: remarks.kind(first).into(), ..Kind::default() };
            let kind = self.by_rule.entry(first.rule.clone()).or_insert_with(new);
            (kind.errors, kind.essays) = (kind.errors + count, kind.essays + 1);
            let own = report.findings.iter().zip(&sheet.notes).filter(|(finding, _)| finding.rule == first.rule);
            let surest = own.max_by(|(one, _), (other, _)| one.confidence.total_cmp(&other.confidence));
            if let Some((_, note)) = surest.filter(|_| kind.examples.len() < EXAMPLES_OF_A_KIND) {
                kind.examples.push(format!("<li>{} <cite>{name}</cite></li>", example(&sheet.text, note)));
            }
        }
        let cells = [
            marked.map_or_else(|| name.clone(), |path| format!(r#"<a href="{}">{name}</a>"#, percent_encoded(path))),
            format!("{:.1}&nbsp;of&nbsp;{}", rounded(assessment.score, 1), assessment.scale.max),
            assessment
                .cautions
                .iter()
                .fold(assessment.band.into(), |cell, it| format!("{cell}<small>{}</small>", escaped(it))),
            report.words.to_string(),
            report.findings.len().to_string(),
            format!("{:.1}", 100.0 * report.findings.len() as f64 / report.words.max(1) as f64),
            kinds.first().map_or_else(String::new, |(first, _)| escaped(&first.rule)),
        ];
        self.essays.push((assessment.score, format!("<tr><td>{}</td></tr>\n", cells.join("</td><td>"))));
        Ok(())
    }

    /// The page, which needs no other file.
    pub fn to_html(&self) -> String {
        let count = self.essays.len();
        let mean = self.essays.iter().map(|(score, _)| score).sum::<f64>() / count.max(1) as f64;
        let (headings, rows) = (HEADINGS.join("</th><th>"), self.essays.iter().map(|(_, row)| row).join(""));
        let body = format!(
            "<p>Essays: {count}. Mean score: {mean:.1}. The score measures language, not content.</p>\n\
             <h2>Scores</h2>\n<div class=\"wide\"><table>\n<thead><tr><th>{headings}</th></tr></thead>\n\
             <tbody>\n{rows}</tbody>\n</table></div>\n<h2>Commonest errors</h2>\n{}",
            self.chart()
        );
        html::page("Class overview", "en", &body)
    }

    fn chart(&self) -> String {
        let kinds = self.by_rule.iter().sorted_by_key(|(_, kind)| Reverse((kind.errors, kind.essays))).collect_vec();
        let Some((_, top)) = kinds.first() else { return "<p>No errors were found.</p>\n".into() };
        let bar = |(rule, kind): &(&String, &Kind)| {
            let (rule, summary, examples) = (escaped(rule), escaped(&kind.summary), kind.examples.concat());
            let width = 100.0 * kind.errors as f64 / top.errors as f64;
            let figures = format!("{} in {} of {} essays", kind.errors, kind.essays, self.essays.len());
            format!(
                "<figure><figcaption>{summary} <code>{rule}</code></figcaption>\
                 <svg role=\"img\" aria-label=\"{figures}\"><rect width=\"{width:.1}%\" height=\"100%\" rx=\"2\"/></svg>\
                 <b>{figures}</b><ul>{examples}</ul></figure>\n"
            )
        };
        kinds.iter().take(KINDS_SHOWN).map(bar).collect()
    }
}

/// A note with the whole words around it.
fn example(text: &str, note: &Note) -> String {
    let (before, after) = (&text[..note.span.start], &text[note.span.end..]);
    let before = &before[before.ceil_char_boundary(before.len().saturating_sub(EXAMPLE_REACH))..];
    let before = match (before.rsplit_once('\n'), before.split_once(' ')) {
        (Some((_, line)), _) => line.to_owned(),
        (_, Some((_, words))) if before.len() < note.span.start => format!("… {words}"),
        _ => before.to_owned(),
    };
    let after = &after[..after.floor_char_boundary(EXAMPLE_REACH)];
    let after = match after.split_once('\n') {
        Some((line, _)) => line.to_owned(),
        None => format!("{} …", after.rsplit_once(' ').map_or(after, |(words, _)| words)),
    };
    [escaped(&before), html::marked(text, note), escaped(&after)].concat()
}

/// With no colon left, a file's name cannot pass for a scheme.
fn percent_encoded(path: &str) -> String {
    let encoded = |byte: u8| match byte.is_ascii_alphanumeric() || b"/.-_".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    path.bytes().map(encoded).collect()
}
