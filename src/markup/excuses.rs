//! Findings that come from the way a format is written, and are no errors in it.

use super::{AGREEMENT_RULES, Prose};
use crate::base::{Finding, Markup};
use crate::text::NOUN_END;

/// The rules and categories that take an unknown name for a wrong word.
const NAME_RULES: [&str; 4] = ["spelling", "capitalization", "word/irregular", "word/class"];
/// The categories that expect a subject.
const SUBJECT_RULES: [&str; 3] = [AGREEMENT_RULES, "noun", "verb"];
/// Part of the id of each rule that adds a word or a mark.
const ADDING_RULES: &str = "/missing";
const SOFT_HYPHEN: &str = "\u{ad}";

impl Prose<'_> {
    /// The finding has its span in the clean text, and its replacements too.
    pub(super) fn excuses(&self, finding: &Finding) -> bool {
        let span = &finding.span;
        let (written, before) = (&self.source[self.source_range(span.clone())], self.text[..span.start].trim_end());
        let is_in = |names: &[&str]| names.contains(&&*finding.category) || names.contains(&&*finding.rule);
        if self.markup.is_program() {
            let is_name = written.len() > 1 && written.chars().all(char::is_uppercase)
                || is_in(&NAME_RULES) && self.names.contains(&written.to_lowercase());
            // A comment leaves out its subject, as in “Returns the length.”
            let opens_block = self.blocks.binary_search_by_key(&span.start, |block| block.range.start).is_ok();
            return is_name || is_in(&SUBJECT_RULES) && (opens_block || before.ends_with('.'));
        }
        if self.markup == Markup::Latex {
            // A citation may stand outside the grammar, and a macro for any words.
            return finding.rule.contains(ADDING_RULES) && (self.is_beside_noun(span) || before.ends_with(NOUN_END));
        }
        // A hyphen that ended a line of a PDF may have been the word's own.
        written.contains(SOFT_HYPHEN)
            && finding.replacements.iter().any(|it| it.replace([' ', '-'], SOFT_HYPHEN) == written)
    }
}
