//! Small pieces of Word's XML, as they are written.

use quick_xml::escape::escape;

/// Word keeps an id in 32 bits with a sign, so there must be room above the highest.
const HIGHEST_ID: u32 = 1 << 30;

/// Who made the changes and comments, and when.
pub struct Signature {
    pub author: String,
    /// Such as `2026-05-01T10:00:00Z`.
    pub date: String,
}

impl Signature {
    pub fn attributes(&self, id: u32) -> String {
        format!(r#"w:id="{id}" w:author="{}" w:date="{}""#, escaped(&self.author), escaped(&self.date))
    }
}

/// Hands out ids that no comment, bookmark or tracked change has.
pub struct Ids(u32);

impl Ids {
    pub fn above<'a>(parts: impl Iterator<Item = &'a str>) -> Self {
        let ids = parts.flat_map(|xml| xml.split(":id=").skip(1)).filter_map(|rest| number(rest)?.parse::<u32>().ok());
        Self(ids.filter(|&id| id < HIGHEST_ID).max().unwrap_or(0))
    }

    pub fn take(&mut self) -> u32 {
        self.0 += 1;
        self.0
    }

    /// A copy of some tags, with new ids.
    pub fn renumbered(&mut self, xml: &str) -> String {
        let mut pieces = xml.split(":id=");
        let mut copy = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            copy += &match number(piece) {
                Some(old) => format!(":id={}{}{}", &piece[..1], self.take(), &piece[1 + old.len()..]),
                None => format!(":id={piece}"),
            };
        }
        copy
    }
}

/// The digits of the quoted value that opens a text.
fn number(text: &str) -> Option<&str> {
    let value = text.strip_prefix(['"', '\''])?;
    let rest = value.trim_start_matches(|it: char| it.is_ascii_digit());
    (rest.len() < value.len() && rest.starts_with(['"', '\''])).then(|| &value[..value.len() - rest.len()])
}

/// The name of the tag that opens a text, with its prefix.
pub fn name_of(tag: &str) -> &str {
    tag[1..].split(|it: char| it.is_ascii_whitespace() || "/>".contains(it)).next().unwrap_or_default()
}

/// Text as XML or HTML, with a stand-in for each character that XML cannot hold.
pub fn escaped(text: &str) -> String {
    let is_forbidden = |it: char| it < ' ' && !"\t\n\r".contains(it) || matches!(it, '\u{fffe}' | '\u{ffff}');
    escape(text.replace(is_forbidden, "\u{fffd}")).into_owned()
}

/// An element of a run with this very text, or nothing for no text.
pub fn text_element(name: &str, text: &str) -> String {
    match text {
        "" => String::new(),
        _ => format!(r#"<w:{name} xml:space="preserve">{}</w:{name}>"#, escaped(text)),
    }
}

/// The elements of a run that are read as this text.
pub fn content(text: &str) -> String {
    const ELEMENTS: [(char, &str); 3] = [('\t', "<w:tab/>"), ('\u{2028}', "<w:br/>"), ('\u{ad}', "<w:softHyphen/>")];
    let written = |piece: &str| {
        let ending = ELEMENTS.iter().find_map(|&(last, element)| Some((piece.strip_suffix(last)?, element)));
        let (text, element) = ending.unwrap_or((piece, ""));
        text_element("t", text) + element
    };
    text.split_inclusive(ELEMENTS.map(|(character, _)| character)).map(written).collect()
}

/// A paragraph for each line, with `opening` at the start of the first, and with these properties for each run.
pub fn paragraphs(text: &str, opening: &str, properties: &str) -> String {
    let paragraph = |(index, line)| {
        format!("<w:p>{}<w:r>{properties}{}</w:r></w:p>", if index == 0 { opening } else { "" }, content(line))
    };
    text.split('\n').enumerate().map(paragraph).collect()
}
