//! The languages on offer, and which of them a request gets.

use std::sync::Arc;

use anyhow::Result;
use itertools::Itertools;
use serde::Serialize;

use super::failure::Failure;
use crate::config::{Profile, Profiles};

const AUTO: &str = "auto";

#[derive(Serialize)]
pub struct Language {
    pub code: String,
    pub name: String,
}

pub struct Languages {
    pub offered: Vec<Language>,
    pub default: Arc<Profile>,
    profiles: Profiles,
}

impl Languages {
    pub fn new(profiles: Profiles) -> Result<Self> {
        let default = profiles.for_path(None)?;
        Ok(Self { offered: offered(default.checker.language()), default, profiles })
    }

    /// The profile for a code in any letter case, or for `auto`, which picks among the `preferred` variants.
    pub fn profile(&self, code: Option<&str>, preferred: &[&str]) -> Result<Arc<Profile>, Failure> {
        let Some(code) = code else { return Ok(self.default.clone()) };
        let code = if code.eq_ignore_ascii_case(AUTO) { self.detect(preferred) } else { code };
        // Refused here, an unknown code costs no loading and never names a file.
        let language = self.find(code).ok_or_else(|| {
            let known = self.offered.iter().map(|language| &language.code).join(", ");
            Failure::bad_request(format!("unknown language “{code}”; choose from: {known}, {AUTO}"))
        })?;
        Ok(self.profiles.for_language(&language.code)?)
    }

    pub fn name<'a>(&'a self, code: &'a str) -> &'a str {
        self.find(code).map_or(code, |language| &language.name)
    }

    /// What `auto` stands for: the default language, in the first of its variants that is preferred.
    fn detect(&self, preferred: &[&str]) -> &str {
        let default = self.default.checker.language();
        let mut variants = preferred.iter().filter_map(|code| self.find(code)).map(|language| &*language.code);
        variants.find(|variant| without_variant(variant) == without_variant(default)).unwrap_or(default)
    }

    fn find(&self, code: &str) -> Option<&Language> {
        let code = code.replace('_', "-");
        self.offered.iter().find(|language| language.code.eq_ignore_ascii_case(&code))
    }
}

pub fn without_variant(code: &str) -> &str {
    code.split_once('-').map_or(code, |(language, _)| language)
}

/// The embedded languages, or else the one that `--data` brought.
fn offered(default: &str) -> Vec<Language> {
    let embedded = [("en", "English"), ("en-GB", "English (UK)"), ("en-US", "English (US)")];
    let own = [(default, default)];
    let all: &[_] = if embedded.iter().any(|&(code, _)| code == default) { &embedded } else { &own };
    all.iter().map(|&(code, name)| Language { code: code.into(), name: name.into() }).collect()
}
