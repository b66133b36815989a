//! LanguageTool's `/v2` API, for the editors and libraries that already speak it.

mod annotated;
mod category;
mod fields;
mod matches;

use itertools::Itertools;
use ngrammar::internal::engine::Language;
use ngrammar::{Markup, Report};
use serde::Serialize;
use serde_json::{Value, json};

use super::App;
use super::failure::Failure;
use super::upload::Upload;
use crate::config::without_variant;
use crate::report::json_line;
use fields::Fields;

#[derive(Serialize)]
struct Answer<'a> {
    software: Value,
    language: Value,
    matches: Vec<matches::Match<'a>>,
}

pub fn check(app: &App, upload: &Upload) -> Result<String, Failure> {
    let fields = Fields::of(upload)?;
    let text = fields.text()?;
    app.limits.admit_text(&text.sent)?;
    app.limits.admit_text(&text.checked)?;
    let profile = app.languages.profile(
        Some(fields.language()?),
        &fields.list("preferredVariants"),
        &text.checked,
        Markup::Plain,
    )?;
    let options = fields.options(&profile)?;
    let report = if fields.wants_sentences()? {
        profile.checker.check_with(&text.checked, &options)?
    } else {
        Report::default()
    };

    let code = profile.checker.language();
    let name = app.languages.name(code);
    // The share of the words that were not passed over as foreign.
    let confidence = 1.0 - report.foreign_words as f64 / report.words.max(1) as f64;
    let detected = json!({"name": name, "code": code, "confidence": confidence});
    let language = json!({"name": name, "code": code, "detectedLanguage": detected});
    Ok(json_line(&Answer { software: software(), language, matches: matches::of(&report, &text, &profile) })?)
}

pub fn languages(app: &App) -> String {
    let entry =
        |Language { code, name, .. }: &Language| json!({"name": name, "code": without_variant(code), "longCode": code});
    Value::from(app.languages.offered.iter().map(entry).collect_vec()).to_string()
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
