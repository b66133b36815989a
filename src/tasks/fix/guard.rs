//! Parses a text again after its corrections, and drops those that change more than its prose.

use super::passes::{Correction, applied};
use crate::base::{Options, Result};
use crate::markup::Outline;

/// Why a correction was left out.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub(super) enum Harm {
    #[error("it would change the markup, a link or code")]
    Markup,
    #[error("it would change a heading, and so its anchor; --headings allows that")]
    Heading,
}

/// The corrections that do no harm. Each of the others is shown to `refuse`.
pub(super) fn harmless(
    text: &str,
    corrections: Vec<Correction>,
    options: &Options,
    mut refuse: impl FnMut(&Correction, Harm),
) -> Result<Vec<Correction>> {
    if corrections.is_empty() {
        return Ok(corrections);
    }
    let before = Outline::of(text, options.markup)?;
    let (mut kept, mut groups) = (Vec::new(), vec![&corrections[..]]);
    // Nearly always all are harmless together. Halving finds the few that are not.
    while let Some(group) = groups.pop() {
        let after = Outline::of(&applied(text, kept.iter().chain(group))?, options.markup)?;
        let changes_heading = after.headings != before.headings && !options.fix_headings;
        let harm = (after.parts != before.parts).then_some(Harm::Markup).or(changes_heading.then_some(Harm::Heading));
        match (harm, group) {
            (None, _) => kept.extend_from_slice(group),
            (Some(harm), [only]) => refuse(only, harm),
            _ => groups.extend([&group[group.len() / 2..], &group[..group.len() / 2]]),
        }
    }
    Ok(kept)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Markup;

    #[test]
    fn only_the_harmful_corrections_are_dropped() {
        let text = "# a\n\nSee [b](c), `d` and *e* f.\n";
        let correction = |(letter, new): (char, &str)| {
            let at = text.find(letter).unwrap();
            Correction { span: at..at + 1, replacement: new.into() }
        };
        let all = [('a', "A"), ('b', "B"), ('c', "C"), ('d', "D"), ('*', "* "), ('f', "F")].map(correction).to_vec();
        let (options, mut harms) = (Options { markup: Markup::Markdown, ..Options::default() }, Vec::new());
        let kept = harmless(text, all, &options, |_, harm| harms.push(harm)).unwrap();
        assert_eq!(applied(text, &kept).unwrap(), "# a\n\nSee [B](c), `d` and *e* F.\n");
        assert_eq!(harms, [Harm::Heading, Harm::Markup, Harm::Markup, Harm::Markup]);
    }
}
