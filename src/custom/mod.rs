//! What the writer adds to the rules and takes from them.

use crate::analysis::Analysis;
use crate::error::Result;
use crate::ruleset::Ruleset;
use crate::{Finding, Options};

/// A rule of the writer's own.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct CustomRule {}

/// The options' own words, own rules and disabled rules, ready for use.
pub(crate) struct Preferences<'a> {
    _options: &'a Options,
}

impl<'a> Preferences<'a> {
    pub(crate) fn new(options: &'a Options, _rules: &Ruleset) -> Result<Self> {
        Ok(Self { _options: options })
    }

    /// The findings of sentence `number` as the writer wants them, in text order and without overlaps.
    pub(crate) fn apply(&self, _sentence: &Analysis<'_>, _number: usize, findings: Vec<Finding>) -> Vec<Finding> {
        findings
    }
}
