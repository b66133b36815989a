//! Finds the prose in a marked-up text, and carries positions back to the original.

use std::ops::Range;

use crate::error::Result;
use crate::text::{Conventions, Sentence, sentences};
use crate::{Finding, Markup};

pub(crate) struct Prose<'t> {
    source: &'t str,
}

impl<'t> Prose<'t> {
    pub(crate) fn read(source: &'t str, _markup: Markup) -> Result<Self> {
        Ok(Self { source })
    }

    /// The clean text, which the sentences' ranges point into.
    pub(crate) fn text(&self) -> &str {
        self.source
    }

    pub(crate) fn sentences<'a>(&'a self, rules: &'a Conventions) -> impl Iterator<Item = Sentence<'a>> + Send {
        sentences(self.source, rules)
    }

    /// Where a range of the clean text stands in the original.
    pub(crate) fn source_range(&self, range: Range<usize>) -> Range<usize> {
        range
    }

    /// A finding in the clean text as one in the original, unless it should not be reported there.
    pub(crate) fn restore(&self, finding: Finding) -> Option<Finding> {
        Some(finding)
    }
}
