//! The templates that explain a finding to a learner, and the glosses of words that are often confused.

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::database::Database;
use super::pattern::Pattern;
use super::{Slot, Tagset};
use crate::base::{Result, Rule, parse_name};

/// The first version of the database that has these tables.
const FIRST_VERSION: u32 = 3;

/// Something that the analysis may find out about an edit. `docs/explanations.md` describes each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Fact {
    Word,
    Replacement,
    LastWord,
    LastReplacement,
    Fragment,
    Corrected,
    Unlisted,
    Capitalized,
    Uncounted,
    First,
    Before,
    After,
    Subject,
    JoinedSubject,
    ClauseSubject,
    Antecedent,
    Verb,
    Governor,
    BeforeGovernor,
    ObjectGovernor,
    Parallel,
    OtherVerb,
    Noun,
    AfterNoun,
    Determiner,
    Modifier,
    Preposition,
    BeforePreposition,
    Opening,
    OpeningClause,
    NextSubject,
    Usual,
    Rare,
    Times,
    Left,
    Right,
}

/// What a template says of a fact.
#[derive(Debug, Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Aspect {
    #[default]
    Text,
    /// The description of its tag.
    Tag,
    Gloss,
}

pub(crate) struct Condition {
    pub fact: Fact,
    pub slot: Slot,
    /// Otherwise the fact must be missing, or not fit the slot.
    pub must_fit: bool,
}

/// It applies if its edit and its conditions match, and every blank can be filled.
pub(crate) struct Explanation {
    /// An index into the rules. Without one, it serves them all.
    pub rule: Option<usize>,
    pub edit: Pattern,
    pub conditions: Vec<Condition>,
    pub template: String,
    /// Each as it is written between the braces.
    pub blanks: Vec<(String, Fact, Aspect)>,
}

impl Explanation {
    fn parse(rule: Option<usize>, [edit, conditions, template]: [&str; 3], tagset: &Tagset) -> Result<Self, String> {
        let fact = |name| parse_name::<Fact>(name).map_err(|cause| cause.to_string());
        let condition = |text| {
            let (name, slot) = str::split_once(text, '=').ok_or_else(|| format!("the condition {text} has no “=”"))?;
            let (name, must_fit) = name.strip_suffix('!').map_or((name, true), |name| (name, false));
            Ok(Condition { fact: fact(name)?, slot: Slot::parse_loosely(slot, tagset)?, must_fit })
        };
        let blank = |text| {
            let (name, aspect) = str::split_once(text, '.').unwrap_or((text, "text"));
            Ok((text.to_owned(), fact(name)?, parse_name(aspect).map_err(|cause| cause.to_string())?))
        };
        let blanks = template.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
        Ok(Self {
            rule,
            edit: Pattern::parse(edit, tagset)?,
            conditions: conditions.split_whitespace().map(condition).collect::<Result<_, String>>()?,
            blanks: blanks.map(blank).collect::<Result<_, String>>()?,
            template: template.into(),
        })
    }
}

#[derive(Default)]
pub(crate) struct Explanations {
    /// In the order in which they are tried.
    pub rows: Vec<Explanation>,
    pub glosses: FxHashMap<String, String>,
}

impl Explanations {
    /// Also gives the rules their reasons.
    pub(super) fn load(database: &Database, tagset: &Tagset, rules: &mut [Rule]) -> Result<Self> {
        if database.version()? < FIRST_VERSION.into() {
            return Ok(Self::default());
        }
        let pairs = |sql| database.rows(sql, [], |row| <(String, String)>::try_from(row));
        for (id, why) in pairs("SELECT rule, why FROM reasons")? {
            rules.iter_mut().filter(|rule| rule.id == id).for_each(|rule| rule.why.clone_from(&why));
        }
        let sql = "SELECT rule, edit, conditions, template FROM explanations ORDER BY position";
        let mut rows = Vec::new();
        for (id, edit, conditions, template) in
            database.rows(sql, [], |row| <(String, String, String, String)>::try_from(row))?
        {
            let rule = rules.iter().position(|rule| rule.id == id);
            // A user who deletes a rule need not delete its explanations too.
            if rule.is_some() || id.is_empty() {
                let invalid = |cause| database.invalid("explanations", format!("“{template}”: {cause}"));
                rows.push(Explanation::parse(rule, [&edit, &conditions, &template], tagset).map_err(invalid)?);
            }
        }
        Ok(Self { rows, glosses: pairs("SELECT word, gloss FROM glosses")?.into_iter().collect() })
    }
}
