//! An edit of a sentence's tokens.

use std::ops::Range;

pub(super) struct TokenEdit {
    /// The whole edited sentence.
    pub meant: Vec<u32>,
    pub old: Range<usize>,
    pub new: Range<usize>,
}

impl TokenEdit {
    /// `None` if both are the same. They start with the same token.
    pub(super) fn between(written: &[u32], meant: Vec<u32>) -> Option<Self> {
        let start = written.iter().zip(&meant).take_while(|(a, b)| a == b).count();
        let same = written[start..].iter().rev().zip(meant[start..].iter().rev()).take_while(|(a, b)| a == b).count();
        let (old, new) = (start..written.len() - same, start..meant.len() - same);
        (start > 0 && old.len() + new.len() > 0).then_some(Self { meant, old, new })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_is_the_tokens_between_the_shared_ends() {
        let ranges = |meant: &[u32]| TokenEdit::between(&[0, 1, 2, 2, 3], meant.to_vec()).map(|it| (it.old, it.new));
        assert_eq!(ranges(&[0, 1, 2, 3]), Some((3..4, 3..3)));
        assert_eq!(ranges(&[0, 7, 8, 2, 2, 3]), Some((1..2, 1..3)));
        assert_eq!(ranges(&[0, 1, 2, 2, 3, 9]), Some((5..5, 5..6)));
        assert_eq!(ranges(&[0, 1, 2, 2, 3]), None);
        assert_eq!(TokenEdit::between(&[0, 1], vec![0, 2]).unwrap().meant, [0, 2]);
    }
}
