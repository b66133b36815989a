//! Applies a checker's advice to a sentence, and tokenises the result the way its gold file would.

use std::ops::Range;

use ngrammar::Finding;
use ngrammar::internal::corpus::natural_text;
use ngrammar::internal::text::Orthography;

/// The longest mark that joins the word before it, in characters.
const LONGEST_MARK: usize = 3;

/// The first replacement of a finding.
pub struct Proposal<'a> {
    pub rule: &'a str,
    pub category: &'a str,
    pub span: Range<usize>,
    pub replacement: &'a str,
}

impl<'a> Proposal<'a> {
    pub fn of(finding: &'a Finding) -> Option<Self> {
        let replacement = finding.replacements.first()?;
        Some(Self { rule: &finding.rule, category: &finding.category, span: finding.span.clone(), replacement })
    }
}

/// The text with every proposal accepted. They are in text order and do not overlap.
pub fn apply(text: &str, proposals: &[Proposal<'_>]) -> String {
    let mut corrected = text.to_owned();
    for proposal in proposals.iter().rev() {
        corrected.replace_range(proposal.span.clone(), proposal.replacement);
    }
    corrected
}

/// The tokens of a corrected sentence. What was one token of the `original` stays one.
pub fn tokenize<'a>(text: &'a str, original: &[&str], orthography: &Orthography) -> Vec<&'a str> {
    let mut tokens = Vec::new();
    let mut pending: Vec<&str> = text.split_whitespace().rev().collect();
    while let Some(piece) = pending.pop() {
        match split_edge(piece, orthography).filter(|_| piece != "..." && !original.contains(&piece)) {
            Some((left, right)) => pending.extend([right, left]),
            None => tokens.push(piece),
        }
    }
    tokens
}

/// Splits off a first or last token that is written with no space beside it.
fn split_edge<'a>(piece: &'a str, orthography: &Orthography) -> Option<(&'a str, &'a str)> {
    let longest = orthography.corpus_clitics.iter().map(|clitic| clitic.chars().count()).fold(LONGEST_MARK, usize::max);
    let boundaries = || piece.char_indices().skip(1).map(|(byte, _)| byte);
    let near_end = boundaries().skip(boundaries().count().saturating_sub(longest));
    let is_joined = |&(left, right): &(&str, &str)| {
        right == "\"" || natural_text(&[left.to_owned(), right.to_owned()], orthography).0 == piece
    };
    near_end.chain(boundaries().take(1)).map(|byte| piece.split_at(byte)).find(is_joined)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn punctuation_and_clitics_are_split_off_unless_the_original_kept_them() {
        let tokens = tokenize("\"Mr. Li doesn't (yet)...\"", &["Mr."], &Orthography::default());
        assert_eq!(tokens, ["\"", "Mr.", "Li", "does", "n't", "(", "yet", ")", "...", "\""]);
    }
}
