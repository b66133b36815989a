//! Findings as LanguageTool's matches, with positions in UTF-16 units of the text as it was sent.

use std::ops::Range;

use itertools::Itertools;
use ngrammar::{Finding, Options, Report};
use serde::Serialize;

use super::annotated::Annotated;
use super::category::{Category, speller_of};
use super::rewrite::{Placed, place};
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
    id: String,
    /// Our own id, where `id` is LanguageTool's.
    #[serde(skip_serializing_if = "Option::is_none")]
    sub_id: Option<&'a str>,
    description: &'a str,
    issue_type: &'static str,
    category: Category,
    #[serde(skip_serializing_if = "Option::is_none")]
    tags: Option<[&'static str; 1]>,
}

pub fn of<'a>(report: &'a Report, text: &'a Annotated, profile: &'a Profile, is_picky: bool) -> Vec<Match<'a>> {
    let (mut byte, mut offset) = (0, 0);
    let convert = |(finding, Placed { sent, replacements }): (&'a Finding, Placed)| {
        offset += units(&text.sent[byte..sent.start]);
        byte = sent.start;
        let category = Category::of(&finding.category);
        let is_spelling = category.is_spelling();
        let description = rules(profile).find(|&(id, ..)| id == finding.rule).map_or("", |(.., summary)| summary);
        Match {
            message: format!("{} {}", finding.explanation, finding.suggestion).trim().to_owned(),
            short_message: category.name,
            offset,
            length: units(&text.sent[sent.clone()]),
            replacements: replacements.into_iter().map(|value| Replacement { value }).collect(),
            context: Context::around(&text.sent, sent),
            sentence: &text.checked[report.sentences.get(finding.sentence).unwrap_or(&finding.span).clone()],
            r#type: Type { type_name: if is_spelling { "UnknownWord" } else { "Other" } },
            rule: Rule {
                id: if is_spelling { speller_of(profile.checker.language()) } else { finding.rule.clone() },
                sub_id: is_spelling.then_some(&finding.rule),
                description,
                issue_type: category.issue_type,
                category,
                tags: (is_picky && is_beyond(finding, &profile.options)).then_some(["picky"]),
            },
            ignore_for_incomplete_sentence: false,
            context_for_sure_match: 0,
        }
    };
    let placed = report.findings.iter().filter_map(|finding| Some((finding, place(text, finding)?)));
    placed.sorted_by_key(|(_, placed)| placed.sent.start).map(convert).collect()
}

/// Whether the server's own level leaves a finding out.
fn is_beyond(finding: &Finding, usual: &Options) -> bool {
    usual.min_confidence.map_or(finding.level > usual.strictness, |least| finding.confidence < least)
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
