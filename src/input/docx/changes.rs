//! The words that differ between two texts.

use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff_slices};

/// New text for a range. Either may be empty.
#[derive(Debug, PartialEq)]
pub struct Change<'a> {
    pub old: Range<usize>,
    pub new: &'a str,
}

/// What turns a span of a text into `new`, in whole words and in order.
pub fn changes<'a>(text: &str, span: Range<usize>, new: &'a str) -> Vec<Change<'a>> {
    let words = [&text[span.clone()], new].map(words);
    let (mut rests, mut ends, mut changes) = (words.each_ref().map(|it| it.iter()), [span.start, 0], Vec::new());
    // Only the lengths of the steps can be trusted, since `similar` slides them and leaves their positions stale.
    for step in capture_diff_slices(Algorithm::Myers, &words[0], &words[1]) {
        let starts = ends;
        for (side, count) in [step.old_range().len(), step.new_range().len()].into_iter().enumerate() {
            ends[side] += rests[side].by_ref().take(count).map(|word| word.len()).sum::<usize>();
        }
        if step.tag() != DiffTag::Equal {
            changes.push(Change { old: starts[0]..ends[0], new: &new[starts[1]..ends[1]] });
        }
    }
    changes
}

/// How many bytes two texts share at their start, and then at their end.
pub fn shared_ends(old: &str, new: &str) -> (usize, usize) {
    let length = |(one, other): (char, char)| (one == other).then_some(one.len_utf8());
    let head = old.chars().zip(new.chars()).map_while(length).sum();
    (head, old[head..].chars().rev().zip(new[head..].chars().rev()).map_while(length).sum())
}

/// Each word, and each other character.
fn words(mut text: &str) -> Vec<&str> {
    let is_in_word = |it: char| it.is_alphanumeric() || matches!(it, '\'' | '’' | '\u{300}'..='\u{36f}');
    let mut words = Vec::new();
    while let Some(first) = text.chars().next() {
        let length = text.len() - text.trim_start_matches(is_in_word).len();
        let (word, rest) = text.split_at(length.max(first.len_utf8()));
        words.push(word);
        text = rest;
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_words_that_differ_change() {
        let pairs = |old: &'static str, new| -> Vec<_> {
            changes(old, 0..old.len(), new).into_iter().map(|change| (&old[change.old], change.new)).collect()
        };
        assert_eq!(pairs("go", "to go"), [("", "to ")]);
        assert_eq!(pairs("él don’t go", "él doesn’t go,"), [("don’t", "doesn’t"), ("", ",")]);
        assert_eq!(pairs("a lot", "alot"), [("a lot", "alot")]);
        assert_eq!(pairs("the ", ""), [("the ", "")]);
    }
}
