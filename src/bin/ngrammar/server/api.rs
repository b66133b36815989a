//! The JSON API. Its answers are those of the commands, with positions in code points.

use std::num::NonZeroUsize;
use std::sync::Arc;

use itertools::{Itertools, chain};
use ngrammar::internal::base::Positions;
use ngrammar::{CustomRule, Markup, Options, Record, Strictness, TaggedWord};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::App;
use super::failure::Failure;
use super::upload::Upload;
use crate::config::{AUTO, Profile};
use crate::report::exercise::gaps_json;
use crate::report::json_line;

const DEFAULT_ID: &str = "<text>";
const DEFAULT_TOP: usize = 10;

#[derive(Clone, Copy, Default, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum MarkupName {
    #[default]
    Text,
    Paragraphs,
    Markdown,
    Html,
}

impl MarkupName {
    pub fn of(markup: Markup) -> Self {
        let markup = if markup == Markup::Mdx { Markup::Markdown } else { markup };
        [Self::Paragraphs, Self::Markdown, Self::Html].into_iter().find(|it| it.markup() == markup).unwrap_or_default()
    }

    pub fn markup(self) -> Markup {
        match self {
            Self::Text => Markup::Plain,
            Self::Paragraphs => Markup::Paragraphs,
            Self::Markdown => Markup::Markdown,
            Self::Html => Markup::Html,
        }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Essay {
    pub text: String,
    pub id: Option<String>,
    pub language: Option<String>,
    pub strictness: Option<String>,
    pub markup: Option<MarkupName>,
    pub explain: Option<bool>,
    pub deep: Option<bool>,
}

impl Essay {
    pub fn settings(&self, app: &App) -> Result<(Arc<Profile>, Options), Failure> {
        app.limits.admit_text(&self.text)?;
        let markup = self.markup.unwrap_or_default().markup();
        let profile = app.languages.profile(self.language.as_deref(), &self.text, markup)?;
        let mut options = profile.options.clone();
        if let Some(level) = &self.strictness {
            set_level(&mut options, level.parse()?);
        }
        if self.deep == Some(true) && !options.deep {
            return Err(Failure::bad_request(match app.languages.default.options.deep {
                true => {
                    format!("the language “{}” has no pretrained model for a deep check", profile.checker.language())
                }
                false => "a deep check needs a server that was started with --deep".into(),
            }));
        }
        (options.markup, options.deep) = (markup, self.deep.unwrap_or(options.deep));
        options.explain = self.explain.unwrap_or_default();
        Ok((profile, options))
    }

    fn id(&self) -> &str {
        self.id.as_deref().unwrap_or(DEFAULT_ID)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Exercise {
    exercise: String,
    language: Option<String>,
    top: Option<NonZeroUsize>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Untagged {
    text: String,
    language: Option<String>,
    markup: Option<MarkupName>,
}

#[derive(Serialize)]
struct Tagged {
    sentences: Vec<Vec<Token>>,
}

#[derive(Serialize)]
struct Token {
    word: String,
    tag: String,
    start: usize,
    end: usize,
}

/// A request's level wins over every cut that the server was started with.
pub fn set_level(options: &mut Options, level: Strictness) {
    (options.strictness, options.min_confidence, options.threshold) = (level, None, None);
}

/// The id, category and summary of each rule, built in or the configuration's own.
pub fn rules(profile: &Profile) -> impl Iterator<Item = (&str, &str, &str)> {
    chain!(
        profile.checker.rules().iter().map(|rule| (&*rule.id, &*rule.category, &*rule.summary)),
        profile.own_rules.iter().map(|own| (&*own.id, CustomRule::CATEGORY, &*own.rule.message)),
    )
}

pub fn info(app: &App) -> String {
    let profile = &app.languages.default;
    let rule = |(id, category, summary)| json!({"id": id, "category": category, "summary": summary});
    let info = json!({
        "version": env!("CARGO_PKG_VERSION"),
        "languages": app.languages.offered,
        "language": if profile.is_auto() { AUTO } else { profile.checker.language() },
        "strictness": profile.options.strictness.name(),
        "limits": {"text": app.limits.max_text, "file": app.limits.max_body},
        "rules": rules(profile).map(rule).collect_vec(),
    });
    info.to_string()
}

pub fn check(app: &App, upload: &Upload) -> Result<String, Failure> {
    let essay: Essay = upload.json()?;
    let (profile, options) = essay.settings(app)?;
    let report = profile.checker.check_with(&essay.text, &options)?;
    Ok(Record::new(essay.id(), &essay.text, &report, &profile.checker, &options)?.to_json() + "\n")
}

pub fn score(app: &App, upload: &Upload) -> Result<String, Failure> {
    let essay: Essay = upload.json()?;
    let (profile, options) = essay.settings(app)?;
    let assessment = app.scorer.score(&profile.checker, &essay.text, &options)?;
    let record = Record::new(essay.id(), &essay.text, &assessment.report, &profile.checker, &options)?;
    Ok(record.with_score(&assessment).to_json() + "\n")
}

pub fn solve(app: &App, upload: &Upload) -> Result<String, Failure> {
    let Exercise { exercise, language, top } = upload.json()?;
    app.limits.admit_text(&exercise)?;
    let mut gaps = app.languages.profile(language.as_deref(), &exercise, Markup::Plain)?.checker.solve(&exercise)?;
    gaps.iter_mut().for_each(|gap| gap.answers.truncate(top.map_or(DEFAULT_TOP, NonZeroUsize::get)));
    Ok(gaps_json(&exercise, &gaps)?)
}

pub fn tag(app: &App, upload: &Upload) -> Result<String, Failure> {
    let Untagged { text, language, markup } = upload.json()?;
    app.limits.admit_text(&text)?;
    let markup = markup.unwrap_or_default().markup();
    let sentences = app.languages.profile(language.as_deref(), &text, markup)?.checker.tag(&text, markup)?;
    // The parts of a contraction can share their bytes, and a cursor that moves back starts again from the top.
    let (mut starts, mut ends) = (Positions::new(&text), Positions::new(&text));
    let mut place = |TaggedWord { word, tag, span, .. }| Token {
        word,
        tag,
        start: starts.advance_to(span.start).offset,
        end: ends.advance_to(span.end).offset,
    };
    let sentences = sentences.into_iter().map(|words| words.into_iter().map(&mut place).collect()).collect();
    Ok(json_line(&Tagged { sentences })?)
}
