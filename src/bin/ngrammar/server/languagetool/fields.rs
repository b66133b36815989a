//! The form of a request, from its query and its body.

use std::borrow::Cow;
use std::collections::HashMap;

use ngrammar::{Options, Strictness};

use super::annotated::Annotated;
use super::category::{Category, is_speller_of};
use crate::config::Profile;
use crate::server::api::{rules, set_level};
use crate::server::failure::Failure;
use crate::server::upload::Upload;

/// No client sends nearly so many, and each costs more memory than its bytes.
const MOST_FIELDS: usize = 1000;

pub struct Fields<'a>(HashMap<Cow<'a, str>, Cow<'a, str>>);

impl<'a> Fields<'a> {
    pub fn of(upload: &'a Upload) -> Result<Self, Failure> {
        let mut pairs = [upload.query.as_bytes(), &upload.body].into_iter().flat_map(form_urlencoded::parse);
        let fields = Self(pairs.by_ref().take(MOST_FIELDS).collect());
        pairs.next().map_or(Ok(fields), |_| Err(Failure::bad_request(format!("more than {MOST_FIELDS} fields"))))
    }

    pub fn text(&self) -> Result<Annotated, Failure> {
        match (self.0.get("text"), self.0.get("data")) {
            (Some(text), None) => Ok(Annotated::plain(text)),
            (None, Some(data)) => Annotated::parse(data),
            _ => Err(Failure::bad_request("give either “text” or “data”, URL-encoded")),
        }
    }

    pub fn language(&self) -> Result<&str, Failure> {
        self.get("language").ok_or_else(|| Failure::bad_request("“language” is missing; give a code, or auto"))
    }

    pub fn list(&self, name: &str) -> Vec<&str> {
        self.get(name).unwrap_or_default().split(',').map(str::trim).filter(|item| !item.is_empty()).collect()
    }

    /// Every rule here works within a sentence, so there is nothing to report on the level of the text.
    pub fn wants_sentences(&self) -> Result<bool, Failure> {
        Ok(self.choice("mode", &["all", "allButTextLevelOnly", "textLevelOnly"])? != Some("textLevelOnly"))
    }

    pub fn is_picky(&self) -> Result<bool, Failure> {
        Ok(self.choice("level", &["default", "picky"])? == Some("picky"))
    }

    pub fn options(&self, profile: &Profile) -> Result<Options, Failure> {
        let mut options = profile.options.clone();
        if self.is_picky()? {
            set_level(&mut options, profile.options.strictness.max(Strictness::Strict));
        }
        options.disabled.extend(self.disabled(profile)?);
        Ok(options)
    }

    fn disabled(&self, profile: &Profile) -> Result<Vec<String>, Failure> {
        let [rules_on, rules_off, categories_on, categories_off] =
            ["enabledRules", "disabledRules", "enabledCategories", "disabledCategories"].map(|name| self.list(name));
        let only_enabled = self.get("enabledOnly").is_some_and(|it| it.eq_ignore_ascii_case("true") || it == "yes");
        if only_enabled && rules_on.is_empty() && categories_on.is_empty() {
            return Err(Failure::bad_request("“enabledOnly” needs “enabledRules” or “enabledCategories”"));
        }
        let language = profile.checker.language();
        let is_off = |id: &str, category: &str| {
            let is_in = |list: &[&str]| list.contains(&Category::of(category).id) || list.contains(&category);
            let is_category_off = is_in(&categories_off) || only_enabled && !is_in(&categories_on);
            let is_speller = |it: &str| Category::of(category).is_spelling() && is_speller_of(language, it);
            let is_named = |list: &[&str]| list.iter().any(|&it| it == id || is_speller(it));
            is_named(&rules_off) || is_category_off && !is_named(&rules_on)
        };
        Ok(rules(profile).filter(|(id, category, _)| is_off(id, category)).map(|(id, ..)| id.into()).collect())
    }

    fn choice(&self, name: &str, known: &[&str]) -> Result<Option<&str>, Failure> {
        match self.get(name) {
            Some(value) if !known.contains(&value) => {
                Err(Failure::bad_request(format!("unknown {name} “{value}”; choose from: {}", known.join(", "))))
            }
            value => Ok(value),
        }
    }

    /// Clients send an empty field for a setting that they do not have.
    fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(|value| &**value).filter(|value| !value.is_empty())
    }
}
