//! A configuration and the flags together, checked and ready for use.

use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use anyhow::{Result, anyhow};
use itertools::{Itertools, chain};
use ngrammar::internal::base::unknown;
use ngrammar::internal::engine::{Languages, pass_over, pretrained_model};
use ngrammar::{Checker, CustomRule, Error, Finding, Markup, Options, Strictness};
use toml::Spanned;

use super::Overrides;
use super::checkers::{AUTO, Checkers, DEFAULT_LANGUAGE, deepen};
use super::exclude::Exclusions;
use super::file::{ConfigFile, Example, RuleEntry};

/// Which findings fail a run.
#[derive(Debug, Clone, Copy)]
pub enum FailOn {
    /// Those that this level reports.
    Level(Strictness),
    Never,
}

impl FailOn {
    const NEVER: &str = "never";

    pub fn names() -> impl Iterator<Item = &'static str> {
        level_names().chain([Self::NEVER])
    }
}

impl FromStr for FailOn {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name {
            Self::NEVER => Ok(Self::Never),
            _ => name.parse().map(Self::Level).map_err(|_| unknown("level", name, Self::names())),
        }
    }
}

/// One of a configuration's `[[rules]]`.
pub struct OwnRule {
    /// The id that its findings have.
    pub id: String,
    pub rule: CustomRule,
    pub examples: Vec<Example>,
}

/// How to check the documents that one configuration covers.
pub struct Profile {
    pub checker: Arc<Checker>,
    pub options: Options,
    pub own_rules: Vec<OwnRule>,
    fail_on: Option<FailOn>,
    exclusions: Exclusions,
    /// For `auto`: what tells the languages apart, and the profiles of the others.
    others: Option<(Arc<Languages>, Vec<Arc<Profile>>)>,
}

impl Profile {
    pub(super) fn new(file: &ConfigFile, overrides: &Overrides, checkers: &mut Checkers) -> Result<Self> {
        let (first, others) = Self::checkers_of(file, overrides, checkers)?;
        let own_rules = file.settings.rules.iter().map(|entry| own_rule(file, entry, &first)).try_collect()?;
        let mut profile = Self::with(file, overrides, first, own_rules, checkers)?;
        if !others.is_empty() {
            let others = others.into_iter().map(|it| Self::for_guest(file, overrides, it, checkers).map(Arc::new));
            let others = others.try_collect()?;
            profile.others = Some((checkers.languages(overrides)?, others));
        }
        Ok(profile)
    }

    /// For a language that the configuration was not written for. Own rules that name another's tags are left out.
    pub(super) fn for_guest(
        file: &ConfigFile,
        overrides: &Overrides,
        checker: Arc<Checker>,
        checkers: &mut Checkers,
    ) -> Result<Self> {
        if overrides.options.deep && pretrained_model(&checker).is_ok() {
            deepen(&checker, overrides)?;
        }
        let own_rules = file.settings.rules.iter().filter_map(|entry| own_rule(file, entry, &checker).ok()).collect();
        Self::with(file, overrides, checker, own_rules, checkers)
    }

    /// The checker of the chosen language, and for `auto` those of the others.
    pub(super) fn checkers_of(
        file: &ConfigFile,
        overrides: &Overrides,
        checkers: &mut Checkers,
    ) -> Result<(Arc<Checker>, Vec<Arc<Checker>>)> {
        let language = overrides.language(file);
        let codes =
            if language.eq_ignore_ascii_case(AUTO) { checkers.codes(overrides)? } else { vec![language.into()] };
        let mut load = |code: &str| {
            checkers.get(code, overrides).map_err(|error| match (error, &file.settings.language, &overrides.language) {
                (Error::Unknown { what, name, known, .. }, Some(value), None) => {
                    file.error(value, unknown(what, &name, chain!(known, [AUTO.into()])))
                }
                (error, ..) => error.into(),
            })
        };
        let first = load(codes.first().map_or(DEFAULT_LANGUAGE, String::as_str))?;
        if overrides.options.deep {
            deepen(&first, overrides)?;
        }
        Ok((first, codes.iter().skip(1).map(|code| load(code)).try_collect()?))
    }

    fn with(
        file: &ConfigFile,
        overrides: &Overrides,
        checker: Arc<Checker>,
        own_rules: Vec<OwnRule>,
        checkers: &mut Checkers,
    ) -> Result<Self> {
        let settings = &file.settings;
        let level = |name: &str| name.parse().map_err(|_| unknown("level", name, level_names()));
        let strictness = parse_value(file, settings.strictness.as_ref(), level)?;
        let fail_on = parse_value(file, settings.fail_on.as_ref(), FailOn::from_str)?;
        if let Some(id) = settings.rules.iter().map(|entry| &entry.id).duplicates_by(|id| id.get_ref()).next() {
            return Err(file.error(id, format!("two rules have the id “{}”", id.get_ref())));
        }

        let mut options = overrides.options.clone();
        options.strictness = overrides.strictness.or(strictness).unwrap_or_default();
        options.disabled.extend(disabled(file, overrides, &checker, checkers)?);
        options.fast |= settings.fast;
        options.deep = options.deep && pretrained_model(&checker).is_ok();
        options.words = chain!(options.words.iter(), &settings.words).cloned().collect();
        options.custom_rules.extend(own_rules.iter().map(|own| own.rule.clone()));
        let (fail_on, exclusions) = (overrides.fail_on.or(fail_on), Exclusions::of(file)?);
        Ok(Self { checker, options, own_rules, fail_on, exclusions, others: None })
    }

    /// This profile, or for `auto` that of the text's language.
    pub fn for_text(self: &Arc<Self>, text: &str, markup: Markup) -> Result<Arc<Self>, Error> {
        let Some((languages, others)) = &self.others else { return Ok(self.clone()) };
        let detection = languages.detect(text, markup)?;
        let nearest = others.iter().find(|other| Some(other.checker.language()) == detection.nearest).unwrap_or(self);
        Ok(if detection.is_foreign() { nearest.passing_over() } else { nearest.clone() })
    }

    /// For a text in a language that is not to be checked.
    pub fn passing_over(&self) -> Arc<Self> {
        let (checker, mut options, exclusions) = (self.checker.clone(), self.options.clone(), self.exclusions.clone());
        pass_over(&mut options);
        Arc::new(Self { checker, options, own_rules: Vec::new(), fail_on: self.fail_on, exclusions, others: None })
    }

    pub fn is_auto(&self) -> bool {
        self.others.is_some()
    }

    /// The checker of each language that a text may be checked in.
    pub fn checkers(&self) -> impl Iterator<Item = &Checker> {
        let others = self.others.iter().flat_map(|(_, others)| others);
        chain!([&*self.checker], others.map(|other| &*other.checker))
    }

    /// Whether a finding makes the run fail.
    pub fn fails(&self, finding: &Finding) -> bool {
        self.fail_on.is_none_or(|fail_on| matches!(fail_on, FailOn::Level(level) if finding.level <= level))
    }

    /// Whether a path, or a folder above it, is to be skipped. A relative path starts at the working folder.
    pub fn excludes(&self, path: &Path, is_dir: bool) -> bool {
        self.exclusions.contain(path, is_dir)
    }
}

fn level_names() -> impl Iterator<Item = &'static str> {
    Strictness::ALL.iter().map(|level| level.name())
}

fn parse_value<T>(
    file: &ConfigFile,
    value: Option<&Spanned<String>>,
    parse: impl Fn(&str) -> Result<T, String>,
) -> Result<Option<T>> {
    value.map(|value| parse(value.get_ref()).map_err(|cause| file.error(value, cause))).transpose()
}

fn own_rule(file: &ConfigFile, entry: &RuleEntry, checker: &Checker) -> Result<OwnRule> {
    let mut rule = CustomRule::new(entry.id.get_ref(), &entry.pattern, &entry.message);
    rule.replacements.clone_from(&entry.replacements);
    // Tried alone, a malformed rule is refused here, where its line is known.
    let mut options = Options::default();
    options.custom_rules.push(rule.clone());
    checker.check_with("", &options).map_err(|cause| file.error(&entry.id, cause))?;
    let example = |example: &Spanned<Example>| match example.get_ref() {
        Example { wrong: None, fixed: Some(_), .. } => Err(file.error(example, "“fixed” needs “wrong” beside it")),
        Example { wrong: None, right: None, .. } => Err(file.error(example, "an example needs “wrong” or “right”")),
        sound => Ok(sound.clone()),
    };
    let examples = entry.examples.iter().map(example).try_collect()?;
    Ok(OwnRule { id: format!("{}/{}", CustomRule::CATEGORY, rule.id), rule, examples })
}

fn disabled(
    file: &ConfigFile,
    overrides: &Overrides,
    checker: &Checker,
    checkers: &mut Checkers,
) -> Result<Vec<String>> {
    let names =
        |checker: &Checker| checker.rules().iter().flat_map(|it| [it.category.clone(), it.id.clone()]).collect_vec();
    let own = file.settings.rules.iter().map(|entry| format!("{}/{}", CustomRule::CATEGORY, entry.id.get_ref()));
    let mut known = chain!(names(checker), [CustomRule::CATEGORY.into()], own).collect_vec();
    // One configuration serves every language, but the others are loaded only if it names a rule of theirs.
    if chain!(file.settings.disable.iter().map(Spanned::get_ref), &overrides.disable).any(|name| !known.contains(name))
    {
        for code in checkers.codes(overrides)? {
            known.extend(names(&*checkers.get(&code, overrides)?));
        }
    }
    let accept = |name: &str| match known.iter().any(|it| it == name) {
        true => Ok(name.to_owned()),
        false => Err(unknown("rule or category", name, &known)),
    };
    let in_file = file.settings.disable.iter().map(|name| accept(name.get_ref()).map_err(|it| file.error(name, it)));
    let in_flags = overrides.disable.iter().map(|name| match name.split_once('/') {
        // The flag serves every configuration of a run, and the rule may be another one's.
        Some((CustomRule::CATEGORY, _)) => Ok(name.clone()),
        _ => accept(name).map_err(|cause| anyhow!("--disable: {cause}")),
    });
    in_file.chain(in_flags).collect()
}
