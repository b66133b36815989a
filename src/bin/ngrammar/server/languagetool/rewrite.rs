//! Puts a finding into the text as it was sent. Clients write a replacement over the whole match, so it must keep all
//! the markup there, and never hold what a markup is interpreted as.

use std::iter::successors;
use std::ops::Range;

use itertools::Itertools;
use ngrammar::Finding;

use super::annotated::Annotated;

/// A deletion moves by at most this many characters, which is more than a doubled word has.
const FARTHEST_SLIDE: usize = 40;

pub struct Placed {
    /// Bytes of the text as it was sent.
    pub sent: Range<usize>,
    /// Only those that do the markup no harm.
    pub replacements: Vec<String>,
}

/// `None` for a finding that is only about what some markup stands for, which the writer cannot mend.
pub fn place(text: &Annotated, finding: &Finding) -> Option<Placed> {
    let is_deletion = finding.replacements == [""];
    let clear = is_deletion.then(|| slid(text, &finding.span)).flatten();
    let span = clear.as_ref().unwrap_or(&finding.span);
    let replacements = finding.replacements.iter().filter_map(|it| rewritten(text, span, it)).collect_vec();
    let is_writers = !replacements.is_empty() || text.pieces_in(span).iter().any(|piece| !piece.is_markup);
    Some(Placed { sent: text.locate(span).filter(|_| is_writers)?, replacements })
}

/// The nearest span that has no markup, and whose deletion leaves the same text: either of two equal words can go.
fn slid(text: &Annotated, span: &Range<usize>) -> Option<Range<usize>> {
    let checked = &text.checked;
    let left = |span: &Range<usize>| {
        let letter = checked[..span.start].chars().next_back().filter(|&it| checked[..span.end].ends_with(it))?;
        Some(span.start - letter.len_utf8()..span.end - letter.len_utf8())
    };
    let right = |span: &Range<usize>| {
        let letter = checked[span.end..].chars().next().filter(|&it| checked[span.start..].starts_with(it))?;
        Some(span.start + letter.len_utf8()..span.end + letter.len_utf8())
    };
    let spans = successors(Some(span.clone()), left).interleave(successors(right(span), right));
    spans.take(2 * FARTHEST_SLIDE).find(|span| rewritten(text, span, "").is_some_and(|rest| rest.is_empty()))
}

/// The match as it was sent, with only those characters changed that the replacement changes.
fn rewritten(text: &Annotated, span: &Range<usize>, replacement: &str) -> Option<String> {
    let old = &text.checked[span.clone()];
    let head = shared_bytes(old.chars(), replacement.chars());
    let tail = shared_bytes(old[head..].chars().rev(), replacement[head..].chars().rev());
    let (changed, new) = (span.start + head..span.end - tail, &replacement[head..replacement.len() - tail]);
    let pieces = text.pieces_in(&changed);
    if pieces.iter().any(|piece| piece.is_markup) {
        return None;
    }
    let (before, after) = (text.silent_at(changed.start), text.silent_at(changed.end));
    let between = pieces.iter().tuple_windows().map(|(one, next)| one.stretch.sent.end..next.stretch.sent.start);
    let between = between.filter(|markup| !markup.is_empty()).collect_vec();
    let (from, to) = match changed.is_empty() {
        // An insertion goes with the text before it, unless it opens the match.
        true if head > 0 => (before.start, before.start),
        true => (before.end, before.end),
        false => (before.end, after.start),
    };
    // Two markups with nothing left between them would be an empty element, such as Markdown's `**`.
    let met = usize::from(new.is_empty() && !before.is_empty()) + between.len() + usize::from(!after.is_empty());
    if met > 1 {
        return None;
    }
    let (whole, sent) = (text.locate(span)?, &text.sent);
    let kept: String = between.into_iter().map(|markup| &sent[markup]).collect();
    Some([sent.get(whole.start..from)?, new, &kept, sent.get(to..whole.end)?].concat())
}

fn shared_bytes(one: impl Iterator<Item = char>, other: impl Iterator<Item = char>) -> usize {
    one.zip(other).take_while(|(a, b)| a == b).map(|(letter, _)| letter.len_utf8()).sum()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    /// Every other part of `parts` is markup, with what it stands for after `=`.
    fn rewrite(parts: &str, old: &str, new: &str) -> Option<String> {
        let node = |(index, part): (usize, &str)| match part.split_once('=').unwrap_or((part, "")) {
            _ if index % 2 == 0 => json!({"text": part}),
            (markup, meaning) => json!({"markup": markup, "interpretAs": meaning}),
        };
        let nodes = parts.split('|').enumerate().map(node).collect_vec();
        let text = Annotated::parse(&json!({"annotation": nodes}).to_string()).unwrap();
        let start = text.checked.find(old).unwrap();
        let (span, mut source) = (start..start + old.len(), text.sent.clone());
        source.replace_range(text.locate(&span)?, &rewritten(&text, &span, new)?);
        Some(source)
    }

    #[test]
    fn markup_stays_or_the_replacement_goes() {
        for (parts, old, new, source) in [
            ("a |<b>|apple|</b>", "a apple", "an apple", Some("an <b>apple</b>")),
            ("in |<b>|box|</b>", "box", "the box", Some("in <b>the box</b>")),
            ("|<b>|Yes|</b>| we", "Yes", "Yes,", Some("<b>Yes,</b> we")),
            ("to |<b>|gether|</b>", "to gether", "together", Some("to<b>gether</b>")),
            ("we|<b>|nt on|</b>", "went", "go", Some("go<b> on</b>")),
            ("|$x$=Dummy0| is", "Dummy0", "Dummy0,", Some("$x$, is")),
            ("caf|&eacute;=é|z", "caféz", "cafés", Some("caf&eacute;s")),
            ("two |$x$=Dummy0", "Dummy0", "Dummies", None),
            ("|$x$=Dummy0| red", "Dummy0 red", "red Dummy0", None),
            ("a |*|the|*| cat", "the ", "", None),
        ] {
            assert_eq!(rewrite(parts, old, new).as_deref(), source, "{parts}");
        }
    }
}
