//! The languages on offer, and which of them a request gets.

use std::sync::Arc;

use anyhow::Result;
use itertools::Itertools;
use ngrammar::Markup;
use ngrammar::internal::engine::{self, Detection, Language};

use super::failure::Failure;
use crate::config::{AUTO, Profile, Profiles, without_variant};

pub struct Languages {
    pub offered: Vec<Language>,
    /// Other regions of those languages.
    pub regional: Vec<Language>,
    pub default: Arc<Profile>,
    detector: Arc<engine::Languages>,
    profiles: Profiles,
}

impl Languages {
    pub fn new(profiles: Profiles) -> Result<Self> {
        let (default, detector) = (profiles.for_path(None)?, profiles.languages()?);
        let offer = |language: &Language| Language { deep: language.deep && default.options.deep, ..language.clone() };
        Ok(Self {
            offered: detector.all().iter().map(offer).collect(),
            regional: detector.regional(),
            default,
            detector,
            profiles,
        })
    }

    /// The profile for a language tag in any letter case or for `auto`, or else the server's own.
    pub fn profile(&self, code: Option<&str>, text: &str, markup: Markup) -> Result<Arc<Profile>, Failure> {
        let Some(code) = code else { return Ok(self.default.for_text(text, markup)?) };
        if code.eq_ignore_ascii_case(AUTO) {
            let (profile, detection) = self.detect(&[], text, markup)?;
            return Ok(if detection.is_foreign() { profile.passing_over() } else { profile });
        }
        // Refused here, an unknown code costs no loading and never names a file.
        let language = self.detector.nearest(code).ok_or_else(|| {
            let known = self.offered.iter().map(|language| &language.code).join(", ");
            Failure::bad_request(format!("unknown language “{code}”; choose from: {known}, {AUTO}"))
        })?;
        Ok(self.profiles.for_language(&language.code)?)
    }

    pub fn name<'a>(&'a self, code: &'a str) -> &'a str {
        self.detector.nearest(code).map_or(code, |language| &language.name)
    }

    /// The language nearest to the text, or else the default, in the first of its variants that is preferred.
    pub fn detect(
        &self,
        preferred: &[&str],
        text: &str,
        markup: Markup,
    ) -> Result<(Arc<Profile>, Detection<'_>), Failure> {
        let (default, detection) = (self.default.checker.language(), self.detector.detect(text, markup)?);
        let found = detection.nearest.unwrap_or(without_variant(default));
        let variants = preferred.iter().filter_map(|code| self.detector.nearest(code)).map(|language| &*language.code);
        let code = variants.chain([default]).find(|variant| without_variant(variant) == found).unwrap_or(found);
        Ok((self.profiles.for_language(code)?, detection))
    }
}
