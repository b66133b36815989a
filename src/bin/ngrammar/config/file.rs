//! Reads a configuration file, and keeps the places of its values for messages.

use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Error, Result, anyhow, ensure};
use ngrammar::internal::base::unknown;
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use toml::Spanned;

const VERSION: i64 = 1;
const MOST_MEGABYTES: usize = 16;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Settings {
    #[serde(rename = "version")]
    _version: IgnoredAny,
    pub language: Option<Spanned<String>>,
    pub strictness: Option<Spanned<String>>,
    pub fast: bool,
    pub disable: Vec<Spanned<String>>,
    pub words: Vec<String>,
    pub exclude: Vec<Spanned<String>>,
    pub fail_on: Option<Spanned<String>>,
    pub rules: Vec<RuleEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with an id, a pattern and a message")]
pub struct RuleEntry {
    pub id: Spanned<String>,
    pub pattern: String,
    pub message: String,
    #[serde(default)]
    pub replacements: Vec<String>,
    #[serde(default)]
    pub examples: Vec<Spanned<Example>>,
}

/// Texts that `rules test` tries an own rule on.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table such as { wrong = \"…\" }")]
pub struct Example {
    /// The rule must report this.
    pub wrong: Option<String>,
    /// What the rule's first replacement must make of `wrong`.
    pub fixed: Option<String>,
    /// The rule must not report this.
    pub right: Option<String>,
}

/// Read before all else, because a newer file may have keys that are unknown here.
#[derive(Deserialize)]
struct Versioned {
    version: Option<Spanned<i64>>,
}

/// The default stands for no file.
#[derive(Default)]
pub struct ConfigFile {
    pub path: PathBuf,
    pub settings: Settings,
    text: String,
}

impl ConfigFile {
    pub fn read(path: &Path) -> Result<Self> {
        let (name, mut bytes, most) = (path.display(), Vec::new(), MOST_MEGABYTES << 20);
        let read = File::open(path).and_then(|file| file.take(most as u64 + 1).read_to_end(&mut bytes));
        ensure!(read.with_context(|| name.to_string())? <= most, "{name}: larger than {MOST_MEGABYTES} MB");
        let text = str::from_utf8(&bytes)
            .map_err(|cause| anyhow!("{name}:{}: not UTF-8, as TOML must be", line_at(&bytes, cause.valid_up_to())))?;
        let mut file = Self { path: path.into(), text: text.trim_start_matches('\u{feff}').into(), ..Self::default() };
        if let Some(version) = file.parse::<Versioned>()?.version.filter(|version| *version.get_ref() != VERSION) {
            let number = *version.get_ref();
            let problem = if number > VERSION { "needs a newer ngrammar" } else { "does not exist" };
            return Err(file.error(&version, format!("version {number} {problem}; this one reads version {VERSION}")));
        }
        file.settings = file.parse()?;
        Ok(file)
    }

    fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        toml::from_str(&self.text)
            .map_err(|error| self.error_at(error.span().unwrap_or_default().start, reword(error.message())))
    }

    /// An error at the line of a value.
    pub fn error<T>(&self, value: &Spanned<T>, cause: impl Display) -> Error {
        self.error_at(value.span().start, cause)
    }

    fn error_at(&self, offset: usize, cause: impl Display) -> Error {
        anyhow!("{}:{}: {cause}", self.path.display(), line_at(self.text.as_bytes(), offset))
    }
}

fn line_at(bytes: &[u8], offset: usize) -> usize {
    bytes[..offset.min(bytes.len())].split(|&byte| byte == b'\n').count()
}

/// Puts serde's messages in TOML's terms. That for an unknown key is the only place where it lists the right ones.
fn reword(message: &str) -> String {
    match message.strip_prefix("unknown field `").and_then(|rest| rest.rsplit_once("`, expected ")) {
        Some((key, known)) => unknown("key", key, known.split('`').skip(1).step_by(2)),
        None => message.replace("missing field", "missing key").replace("expected a sequence", "expected a list"),
    }
}
