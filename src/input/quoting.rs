//! How a document's text is escaped in a row of a batch.

use std::borrow::Cow;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quoting {
    None,
    /// The inside of a JSON string.
    Json,
    /// The inside of a quoted cell.
    QuotedCell,
    /// A cell without quotes, between these separators.
    BareCell(u8),
}

impl Quoting {
    pub fn unescape(self, written: &str) -> Cow<'_, str> {
        match self {
            Self::Json if written.contains('\\') => {
                serde_json::from_str::<String>(&format!("\"{written}\"")).map_or(written.into(), Cow::Owned)
            }
            Self::QuotedCell if written.contains('"') => written.replace("\"\"", "\"").into(),
            _ => written.into(),
        }
    }

    pub fn escape(self, text: &str) -> String {
        match self {
            Self::Json => {
                let quoted = serde_json::Value::from(text).to_string();
                quoted[1..quoted.len() - 1].to_owned()
            }
            Self::QuotedCell => text.replace('"', "\"\""),
            Self::None | Self::BareCell(_) => text.to_owned(),
        }
    }

    /// Gives a bare cell the quotes that it has come to need.
    pub(super) fn enclose(self, written: &str) -> Cow<'_, str> {
        match self {
            Self::BareCell(separator) if written.contains([separator.into(), '\n', '\r']) => {
                format!("\"{}\"", Self::QuotedCell.escape(written)).into()
            }
            _ => written.into(),
        }
    }

    /// Turns byte offsets of the text, in rising order, into those of `written`.
    pub fn offsets(self, written: &str) -> impl FnMut(usize) -> usize {
        let (mut in_text, mut in_written) = (0, 0);
        move |offset| {
            while in_text < offset && in_written < written.len() {
                let (meant, spelled) = self.first_lengths(&written.as_bytes()[in_written..]);
                (in_text, in_written) = (in_text + meant, in_written + spelled);
            }
            in_written.min(written.len())
        }
    }

    /// The bytes that the first escape or byte stands for, and those that it is written in.
    fn first_lengths(self, written: &[u8]) -> (usize, usize) {
        match (self, written) {
            (Self::QuotedCell, [b'"', b'"', ..]) => (1, 2),
            (Self::Json, [b'\\', b'u', digits @ ..]) => {
                let digits = digits.get(..4).and_then(|digits| str::from_utf8(digits).ok());
                let character = digits.and_then(|it| u32::from_str_radix(it, 16).ok()).and_then(char::from_u32);
                // What is no character is the first half of a surrogate pair.
                character.map_or((4, 12), |character| (character.len_utf8(), 6))
            }
            (Self::Json, [b'\\', ..]) => (1, 2),
            _ => (1, 1),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_pass_over_escapes() {
        for (quoting, written) in
            [(Quoting::Json, r#"\u00e9\n\ud83d\ude00é\\u\"x"#), (Quoting::QuotedCell, r#"é"""" x"#)]
        {
            let offset = quoting.unescape(written).find('x').unwrap();
            assert_eq!(&written[quoting.offsets(written)(offset)..], "x");
        }
    }
}
