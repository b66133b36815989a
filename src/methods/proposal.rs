//! What a method hands over: an edit, and why.

use std::ops::Range;

use arrayvec::ArrayVec;

use crate::analysis::Analysis;
use crate::base::{Evidence, Method};
use crate::edit::{Edit, Feature};

/// A method's own account of a finding: a template's name and what to fill it with.
#[derive(Debug, Clone)]
pub(crate) struct Account<'a> {
    pub message: &'static str,
    /// The tokens for `{fragment}`.
    pub fragment: Range<usize>,
    /// The words for `{first}` and `{second}`.
    pub terms: [&'a str; 2],
}

#[derive(Debug, Clone)]
pub(crate) struct Proposal<'a> {
    pub edit: Edit<'a>,
    pub method: Method,
    /// By how many bits the method finds the text unlikely. For the four tables, `--threshold` is compared with this.
    pub strength: f32,
    /// What else the method tells the confidence model.
    pub signals: ArrayVec<(Feature, f32), 4>,
    pub account: Option<Account<'a>>,
    pub evidence: Vec<Evidence>,
}

impl<'a> Proposal<'a> {
    pub(crate) fn new(method: Method, edit: Edit<'a>, strength: f32) -> Self {
        Self { edit, method, strength, signals: ArrayVec::new(), account: None, evidence: Vec::new() }
    }

    pub(crate) fn signal(mut self, feature: Feature, value: f32) -> Self {
        self.signals.push((feature, value));
        self
    }

    pub(crate) fn account(mut self, message: &'static str, fragment: Range<usize>, terms: [&'a str; 2]) -> Self {
        self.account = Some(Account { message, fragment, terms });
        self
    }

    /// Adds a row of evidence. `detail` runs only when an explanation was asked for.
    pub(crate) fn because(
        mut self,
        sentence: &Analysis<'_>,
        detail: impl FnOnce() -> String,
        values: &[(&'static str, f32)],
    ) -> Self {
        if sentence.explain {
            self.evidence.push(Evidence::new(self.method.name(), detail(), values));
        }
        self
    }
}
