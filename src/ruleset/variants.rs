//! A language's regional spellings, and which of them a language tag gets.

use super::database::Database;
use super::settings::{optional_setting, setting};
use crate::base::Result;

/// For a database from before regions were listed.
const UNLISTED_REGIONS: [(&str, &str); 3] = [("en", "CA"), ("en-GB", "AU IE IN NZ ZA"), ("es", "AR CL CO ES MX PE US")];

pub(crate) struct Variants {
    /// Each variant's tag, such as `en-GB`, with the other regions that it serves.
    served: Vec<(String, String)>,
    /// The regions that get the plain language, and are only named for clients that need a list.
    plain: String,
}

impl Variants {
    pub(crate) fn load(database: &Database) -> Result<Self> {
        let regions = |tag: &str| -> Result<String> {
            let unlisted = UNLISTED_REGIONS.iter().find(|it| it.0 == tag).map_or("", |it| it.1);
            Ok(optional_setting(database, &format!("regions.{tag}"))?.unwrap_or_else(|| unlisted.into()))
        };
        let tags: String = setting(database, "variants")?;
        Ok(Self {
            served: tags.split_whitespace().map(|tag| Ok((tag.into(), regions(tag)?))).collect::<Result<_>>()?,
            plain: regions(&optional_setting::<String>(database, "language")?.unwrap_or_default())?,
        })
    }

    pub(crate) fn tags(&self) -> impl Iterator<Item = &str> {
        self.served.iter().map(|(tag, _)| &**tag)
    }

    /// The regions that are named, and have no variant of their own.
    pub(crate) fn regions(&self) -> impl Iterator<Item = &str> {
        let named = self.served.iter().map(|(_, regions)| regions).chain([&self.plain]);
        named.flat_map(|it| it.split_whitespace()).filter(|&region| self.tags().all(|tag| region_of(tag) != region))
    }

    /// The variant that serves a tag, or else the language's own `code`, which accepts every spelling. `None` if the
    /// tag is another language's, or names no region where there are variants to choose from.
    pub(crate) fn nearest<'a>(&'a self, code: &'a str, tag: &str) -> Option<&'a str> {
        let tag = tag.replace('_', "-");
        if let Some(exact) = [code].into_iter().chain(self.tags()).find(|known| known.eq_ignore_ascii_case(&tag)) {
            return Some(exact);
        }
        let (_, subtags) = tag.split_once('-').filter(|(language, _)| language.eq_ignore_ascii_case(code))?;
        let Some(region) = subtags.split('-').take(2).find(|subtag| is_region(subtag)) else {
            return self.served.is_empty().then_some(code);
        };
        let own = self.tags().map(|tag| (tag, region_of(tag)));
        let served =
            self.served.iter().flat_map(|(tag, regions)| regions.split_whitespace().map(move |it| (&**tag, it)));
        Some(own.chain(served).find(|(_, it)| it.eq_ignore_ascii_case(region)).map_or(code, |(tag, _)| tag))
    }
}

fn region_of(tag: &str) -> &str {
    tag.rsplit('-').next().unwrap_or_default()
}

/// Two letters, or three digits as in `es-419`.
fn is_region(subtag: &str) -> bool {
    subtag.len() == 2 && subtag.bytes().all(|byte| byte.is_ascii_alphabetic())
        || subtag.len() == 3 && subtag.bytes().all(|byte| byte.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tag_gets_its_own_variant_then_its_neighbours_then_the_plain_language() {
        let served = [("en-GB", "AU NZ"), ("en-AU", "")].map(|(tag, its)| (tag.into(), its.into())).into();
        let variants = Variants { served, plain: "DK".into() };
        assert_eq!(variants.regions().collect::<Vec<_>>(), ["NZ", "DK"]);
        for (tag, nearest) in [
            ("EN", Some("en")),
            ("en_au", Some("en-AU")),
            ("en-Latn-AU", Some("en-AU")),
            ("en-NZ", Some("en-GB")),
            ("en-GB-oxendict", Some("en-GB")),
            ("en-DE", Some("en")),
            ("en-150", Some("en")),
            ("en-GBR", None),
            ("en-", None),
            ("fr-CA", None),
        ] {
            assert_eq!(variants.nearest("en", tag), nearest, "{tag}");
        }
    }
}
