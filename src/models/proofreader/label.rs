//! The edits that the proofreader can name. The trainer's `labels.py` chooses them.

/// What to do at a word or a gap. Its texts are in small letters.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Label {
    /// Write these words.
    Words(Box<str>),
    /// Write the word's form with this tag.
    Form(Box<str>),
    /// Write the second ending in place of the first.
    Ending(Box<str>, Box<str>),
    Delete,
    Capital,
    Small,
    /// Write the word as two.
    Split,
    /// Write the words around the gap as one.
    Join,
    Hyphen,
    Swap,
    /// It is no word, and some word that looks like it is meant.
    Misspelled,
    /// It is a word, and another that looks like it is meant.
    Near,
    /// An edit that has no label.
    Other,
}

impl Label {
    pub(super) fn named(name: &str) -> Self {
        match name.split_once(' ').unwrap_or((name, "")) {
            ("word", words) => Self::Words(words.into()),
            ("form", tag) => Self::Form(tag.into()),
            ("ending", both) => {
                both.split_once('>').map_or(Self::Other, |(old, new)| Self::Ending(old.into(), new.into()))
            }
            ("delete", _) => Self::Delete,
            ("capital", _) => Self::Capital,
            ("small", _) => Self::Small,
            ("split", _) => Self::Split,
            ("join", _) => Self::Join,
            ("hyphen", _) => Self::Hyphen,
            ("swap", _) => Self::Swap,
            ("misspelled", _) => Self::Misspelled,
            ("near", _) => Self::Near,
            _ => Self::Other,
        }
    }
}
