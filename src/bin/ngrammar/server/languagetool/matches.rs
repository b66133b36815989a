//! Findings as LanguageTool's matches, with positions in UTF-16 units of the text as it was sent.

use std::ops::Range;

use ngrammar::{Finding, Report};
use serde::Serialize;

use super::annotated::{Annotated, Stretch};
use super::category::Category;
use crate::config::Profile;
use crate::server::api::rules;

/// How many units a context has on each side.
const REACH: usize = 40;
const CUT: &str = "...";

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Match<'a> {
    message: String,
    short_message: &'static str,
    offset: usize,
    length: usize,
    replacements: Vec<Replacement>,
    context: Context,
    sentence: &'a str,
    r#type: Type,
    rule: Rule<'a>,
    ignore_for_incomplete_sentence: bool,
    context_for_sure_match: u8,
}

#[derive(Serialize)]
struct Replacement {
    value: String,
}

#[derive(Serialize)]
struct Context {
    text: String,
    offset: usize,
    length: usize,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Type {
    type_name: &'static str,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Rule<'a> {
    id: &'a str,
    description: &'a str,
    issue_type: &'static str,
    category: Category,
}

pub fn of<'a>(report: &'a Report, text: &'a Annotated, profile: &'a Profile) -> Vec<Match<'a>> {
    let (mut byte, mut offset) = (0, 0);
    let convert = |finding: &'a Finding| {
        let Stretch { sent, checked } = text.locate(&finding.span)?;
        offset += units(&text.sent[byte..sent.start]);
        byte = sent.start;
        // Where the match has grown, so must what takes its place.
        let (before, after) =
            (&text.checked[checked.start..finding.span.start], &text.checked[finding.span.end..checked.end]);
        let replacement = |value: &String| Replacement { value: [before, value, after].concat() };
        let category = Category::of(&finding.category);
        let description = rules(profile).find(|&(id, ..)| id == finding.rule).map_or("", |(.., summary)| summary);
        Some(Match {
            message: format!("{} {}", finding.explanation, finding.suggestion).trim().to_owned(),
            short_message: category.name,
            offset,
            length: units(&text.sent[sent.clone()]),
            replacements: finding.replacements.iter().map(replacement).collect(),
            context: Context::around(&text.sent, sent),
            sentence: &text.checked[report.sentences.get(finding.sentence).unwrap_or(&finding.span).clone()],
            r#type: Type { type_name: if category.issue_type == "misspelling" { "UnknownWord" } else { "Other" } },
            rule: Rule { id: &finding.rule, description, issue_type: category.issue_type, category },
            ignore_for_incomplete_sentence: false,
            context_for_sure_match: 0,
        })
    };
    report.findings.iter().filter_map(convert).collect()
}

impl Context {
    fn around(text: &str, span: Range<usize>) -> Self {
        let start = span.start - bytes_in_reach(text[..span.start].chars().rev());
        let end = span.end + bytes_in_reach(text[span.end..].chars());
        let [opening, closing] = [start > 0, end < text.len()].map(|is_cut| if is_cut { CUT } else { "" });
        Self {
            text: [opening, &text[start..end], closing].concat().replace(['\n', '\r'], " "),
            offset: opening.len() + units(&text[start..span.start]),
            length: units(&text[span]),
        }
    }
}

fn bytes_in_reach(characters: impl Iterator<Item = char>) -> usize {
    let mut taken = 0;
    let fits = |character: &char| {
        taken += character.len_utf16();
        taken <= REACH
    };
    characters.take_while(fits).map(char::len_utf8).sum()
}

fn units(text: &str) -> usize {
    text.chars().map(char::len_utf16).sum()
}
