//! Corrects a text again and again, since one correction can bring the next error to light.

use std::ops::Range;

use crate::base::{Error, Result};

/// Far more than real text needs, as each pass corrects every sentence at once.
const MOST_PASSES: usize = 16;
/// A text may double, and gain this many bytes besides so that a very short one has room for a word or two.
const SPARE_BYTES: usize = 64;

/// New text for a byte range.
#[derive(Clone)]
pub(super) struct Correction {
    pub span: Range<usize>,
    pub replacement: String,
}

/// A text after some passes.
pub(super) struct Draft {
    pub text: String,
    /// How many corrections led to it.
    pub corrections: usize,
}

/// Why the passes ended while the text was still changing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub(super) enum Unsettled {
    #[error("some corrections undo each other, so they were left out")]
    Cycle,
    #[error("the corrections do not come to an end, so only the first pass was kept")]
    Endless,
    #[error("the corrections would more than double the text, so none was made")]
    Swollen,
}

/// Applies what `check` gives, in text order and without overlaps, until nothing changes.
pub(super) fn correct(
    text: &str,
    mut check: impl FnMut(&str) -> Result<Vec<Correction>>,
) -> Result<(Draft, Option<Unsettled>)> {
    let longest = 2 * text.len() + SPARE_BYTES;
    let mut drafts = vec![Draft { text: text.to_owned(), corrections: 0 }];
    for last in 0..MOST_PASSES {
        let next = drafts[last].with(&check(&drafts[last].text)?)?;
        if let Some(first) = drafts.iter().position(|draft| draft.text == next.text) {
            // After a whole number of rounds, words that were disputed from the start are the writer's own again,
            // while the corrections that hold are all in.
            let period = drafts.len() - first;
            return Ok((drafts.swap_remove(first.next_multiple_of(period)), (period > 1).then_some(Unsettled::Cycle)));
        }
        if next.text.len() > longest {
            break;
        }
        drafts.push(next);
    }
    // Later passes of a runaway only correct the checker's own words. The first is what `check` shows the writer.
    let (kept, why) = if drafts.len() > 1 { (1, Unsettled::Endless) } else { (0, Unsettled::Swollen) };
    Ok((drafts.swap_remove(kept), Some(why)))
}

impl Draft {
    fn with(&self, corrections: &[Correction]) -> Result<Self> {
        Ok(Self { text: applied(&self.text, corrections)?, corrections: self.corrections + corrections.len() })
    }
}

pub(super) fn applied<'a>(text: &str, corrections: impl IntoIterator<Item = &'a Correction>) -> Result<String> {
    let (mut result, mut copied) = (String::with_capacity(text.len()), 0);
    for Correction { span, replacement } in corrections {
        if copied > span.start || text.get(span.clone()).is_none() {
            let cause = format!("the correction at bytes {span:?} overlaps another or lies outside the text");
            return Err(Error::request(cause));
        }
        result.extend([&text[copied..span.start], replacement]);
        copied = span.end;
    }
    Ok(result + &text[copied..])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Corrects with a checker that replaces single letters.
    fn rewritten(text: &str, rules: &[(char, &str)]) -> (String, usize, Option<Unsettled>) {
        let correction = |(start, letter): (usize, char)| {
            let (_, replacement) = rules.iter().find(|(wrong, _)| *wrong == letter)?;
            Some(Correction { span: start..start + letter.len_utf8(), replacement: (*replacement).to_owned() })
        };
        let (draft, unsettled) =
            correct(text, |text| Ok(text.char_indices().filter_map(correction).collect())).unwrap();
        (draft.text, draft.corrections, unsettled)
    }

    #[test]
    fn passes_go_on_until_nothing_changes() {
        assert_eq!(rewritten("é-b-é", &[('é', "b"), ('b', "cc")]), ("cc-cc-cc".into(), 5, None));
        assert_eq!(rewritten("", &[('a', "b")]), (String::new(), 0, None));
    }

    #[test]
    fn a_correction_that_changes_nothing_is_no_cycle() {
        assert_eq!(rewritten("a", &[('a', "a")]), ("a".into(), 0, None));
    }

    #[test]
    fn a_cycle_leaves_the_writers_words_and_keeps_the_other_corrections() {
        let rules = [('a', "b"), ('b', "a"), ('p', "q"), ('q', "r"), ('r', "p"), ('x', "y"), ('y', "z")];
        for (text, expected) in [("a", "a"), ("b y", "b z"), ("a x", "a z"), ("a q y", "a q z")] {
            let (fixed, _, unsettled) = rewritten(text, &rules);
            assert_eq!((&*fixed, unsettled), (expected, Some(Unsettled::Cycle)));
            assert_eq!(rewritten(&fixed, &rules).0, fixed);
        }
    }

    #[test]
    fn endless_growth_keeps_only_the_first_pass() {
        assert_eq!(rewritten("a x", &[('a', "a!"), ('x', "y")]), ("a! y".into(), 2, Some(Unsettled::Endless)));
        // Without the bound on length, the passes alone would allow 10^16 bytes.
        assert_eq!(rewritten("a", &[('a', &"a".repeat(10))]), ("a".repeat(10), 1, Some(Unsettled::Endless)));
    }

    #[test]
    fn a_first_pass_that_swells_the_text_is_not_kept() {
        assert_eq!(rewritten("a", &[('a', &"b".repeat(100))]), ("a".into(), 0, Some(Unsettled::Swollen)));
    }

    #[test]
    fn spans_that_do_not_fit_are_a_failure() {
        for spans in [[0..2, 0..3], [0..2, 2..9], [0..1, 2..3]] {
            let check = |_: &str| Ok(spans.clone().map(|span| Correction { span, replacement: String::new() }).into());
            assert!(correct("éa", check).is_err_and(|error| error.to_string().contains("overlaps another")));
        }
    }
}
