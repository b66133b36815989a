//! LanguageTool's `/v2` API, for the editors and libraries that already speak it.

mod annotated;
mod category;
mod fields;
mod matches;
mod rewrite;

use std::sync::Arc;

use itertools::Itertools;
use ngrammar::internal::engine::Language;
use ngrammar::{Markup, Report};
use serde::Serialize;
use serde_json::{Value, json};

use super::App;
use super::failure::Failure;
use super::upload::Upload;
use crate::config::{AUTO, Profile, without_variant};
use crate::report::json_line;
use fields::Fields;

/// The name and the code by which clients know a text that was not checked.
const NO_LANGUAGE: (&str, &str) = ("NoopLanguage", "zz");
const UNCHECKED: &str =
    "the text seems to be in a language that the server lacks or was asked to skip, and went unchecked";

#[derive(Serialize)]
struct Answer<'a> {
    software: Value,
    language: Value,
    matches: Vec<matches::Match<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    notice: Option<&'static str>,
}

pub fn check(app: &App, upload: &Upload) -> Result<String, Failure> {
    let fields = Fields::of(upload)?;
    let text = fields.text()?;
    app.limits.admit_text(&text.sent)?;
    app.limits.admit_text(&text.checked)?;
    let Choice { profile, is_checked, confidence } = choose(app, &fields, &text.checked)?;
    let options = fields.options(&profile)?;
    let report = if fields.wants_sentences()? && is_checked {
        profile.checker.check_with(&text.checked, &options)?
    } else {
        Report::default()
    };

    let code = profile.checker.language();
    let (name, code) = if is_checked { (app.languages.name(code), code) } else { NO_LANGUAGE };
    let confidence = confidence * (1.0 - report.foreign_words as f64 / report.words.max(1) as f64);
    let detected = json!({"name": name, "code": code, "confidence": confidence});
    Ok(json_line(&Answer {
        software: software(),
        language: json!({"name": name, "code": code, "detectedLanguage": detected}),
        matches: matches::of(&report, &text, &profile, fields.is_picky()?),
        notice: (!is_checked).then_some(UNCHECKED),
    })?)
}

/// The language that a request gets.
struct Choice {
    profile: Arc<Profile>,
    is_checked: bool,
    confidence: f64,
}

fn choose(app: &App, fields: &Fields<'_>, text: &str) -> Result<Choice, Failure> {
    let code = fields.language()?;
    if !code.eq_ignore_ascii_case(AUTO) {
        let profile = app.languages.profile(Some(code), text, Markup::Plain)?;
        return Ok(Choice { profile, is_checked: true, confidence: 1.0 });
    }
    let (profile, detection) = app.languages.detect(&fields.list("preferredVariants"), text, Markup::Plain)?;
    let found = without_variant(profile.checker.language());
    let is_skipped = fields.list("noopLanguages").iter().any(|code| without_variant(code).eq_ignore_ascii_case(found));
    let confidence = detection.foreign.max(1.0 - detection.foreign);
    Ok(Choice { is_checked: !is_skipped && !detection.is_foreign(), profile, confidence })
}

/// LibreOffice sends only a document whose very locale is listed.
pub fn languages(app: &App) -> String {
    let entry =
        |Language { code, name, .. }: &Language| json!({"name": name, "code": without_variant(code), "longCode": code});
    Value::from(app.languages.offered.iter().chain(&app.languages.regional).map(entry).collect_vec()).to_string()
}

fn software() -> Value {
    json!({
        "name": env!("CARGO_PKG_NAME"),
        "version": env!("CARGO_PKG_VERSION"),
        // Clients need the field, but a date would make two builds differ.
        "buildDate": "",
        "apiVersion": 1,
        "premium": false,
        "status": "",
    })
}
