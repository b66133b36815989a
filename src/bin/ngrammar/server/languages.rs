//! The languages on offer, and which of them a request gets.

use std::sync::Arc;

use anyhow::Result;
use itertools::Itertools;
use ngrammar::Markup;
use ngrammar::internal::engine::{self, Language};

use super::failure::Failure;
use crate::config::{AUTO, Profile, Profiles, without_variant};

pub struct Languages {
    pub offered: Vec<Language>,
    pub default: Arc<Profile>,
    detector: Arc<engine::Languages>,
    profiles: Profiles,
}

impl Languages {
    pub fn new(profiles: Profiles) -> Result<Self> {
        let (default, detector) = (profiles.for_path(None)?, profiles.languages()?);
        let offer = |language: &Language| Language { deep: language.deep && default.options.deep, ..language.clone() };
        Ok(Self { offered: detector.all().iter().map(offer).collect(), default, detector, profiles })
    }

    /// The profile for a code in any letter case, or for `auto`, which picks among the `preferred` variants.
    pub fn profile(
        &self,
        code: Option<&str>,
        preferred: &[&str],
        text: &str,
        markup: Markup,
    ) -> Result<Arc<Profile>, Failure> {
        let Some(code) = code else { return Ok(self.default.for_text(text, markup)?) };
        let code = if code.eq_ignore_ascii_case(AUTO) { self.detect(preferred, text, markup)? } else { code };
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

    /// The text's language, or else the default, in the first of its variants that is preferred.
    fn detect(&self, preferred: &[&str], text: &str, markup: Markup) -> Result<&str, Failure> {
        let default = self.default.checker.language();
        let found = self.detector.detect(text, markup)?.unwrap_or(without_variant(default));
        let variants = preferred.iter().filter_map(|code| self.find(code)).map(|language| &*language.code);
        Ok(variants.chain([default]).find(|variant| without_variant(variant) == found).unwrap_or(found))
    }

    /// A language without variants stands for all of them, since clients ask for such as es-MX.
    fn find(&self, code: &str) -> Option<&Language> {
        let code = code.replace('_', "-").to_lowercase();
        let kin = self.offered.iter().filter(|language| without_variant(&language.code) == without_variant(&code));
        kin.clone().find(|language| language.code.eq_ignore_ascii_case(&code)).or(kin.exactly_one().ok())
    }
}
