//! What each code of a font says, and how wide it is.

use anyhow::Result;
use hayro_cmap::{BfString, CMap};
use hayro_syntax::object::{Array, Dict, Name, Object, Stream};

use super::encoding;
use super::streams::Allowance;

/// Parts of the names of fonts for code and for mathematics, in small letters.
const CODE_FONTS: &str = "cmex cmmi cmsy cmtt consol courier math menlo mono msbm nimbusmon sftt typewriter";

pub(super) struct Font {
    /// It has two bytes to a code.
    pub is_wide: bool,
    pub is_for_code: bool,
    to_unicode: Option<CMap>,
    /// For a one-byte font.
    texts: Vec<String>,
    /// The first code, the last and their width in ems, in order.
    widths: Vec<(u32, u32, f64)>,
    default_width: Option<f64>,
}

impl Font {
    pub fn new(font: &Dict<'_>, allowance: &mut Allowance) -> Result<Self> {
        let mut unpacked =
            |stream: Option<Stream<'_>>| stream.map(|it| allowance.unpack(&it).map(Vec::from)).transpose();
        let to_unicode = unpacked(font.get("ToUnicode"))?.and_then(|table| CMap::parse(&table, |_| None));
        let name = font.get::<Name<'_>>("BaseFont").map(|it| it.as_str().to_lowercase()).unwrap_or_default();
        let is_for_code = CODE_FONTS.split(' ').any(|part| name.contains(part)) && !name.contains("monotype");
        let descendant = font.get::<Array<'_>>("DescendantFonts").and_then(|it| it.iter::<Dict<'_>>().next());
        let (texts, mut widths, default_width) = match &descendant {
            Some(wide) => (Vec::new(), wide_widths(wide), Some(wide.get::<f64>("DW").unwrap_or(1000.0) / 1000.0)),
            None => {
                let descriptor = font.get::<Dict<'_>>("FontDescriptor").filter(|_| to_unicode.is_none());
                let program = unpacked(descriptor.and_then(|it| it.get("FontFile")))?.unwrap_or_default();
                (encoding::texts(font, &program), narrow_widths(font), name.contains("courier").then_some(0.6))
            }
        };
        widths.sort_by_key(|entry| entry.0);
        Ok(Self { is_wide: descendant.is_some(), is_for_code, to_unicode, texts, widths, default_width })
    }

    pub fn text(&self, code: u32) -> String {
        match self.to_unicode.as_ref().and_then(|table| table.lookup_bf_string(code)) {
            Some(BfString::Char(letter)) => letter.into(),
            Some(BfString::String(text)) => text,
            None => self.texts.get(code as usize).cloned().unwrap_or_else(|| char::REPLACEMENT_CHARACTER.into()),
        }
    }

    /// In ems. The standard fonts need give no widths, and a guess serves, since their spaces are written out.
    pub fn width(&self, code: u32) -> f64 {
        let entry = self.widths[..self.widths.partition_point(|it| it.0 <= code)].last().filter(|it| code <= it.1);
        entry.map(|it| it.2).or(self.default_width).unwrap_or_else(|| match code as u8 {
            letter if b" !',.:;Ifijlrt".contains(&letter) => 0.29,
            b'm' | b'w' | b'A'..=b'Z' => 0.74,
            _ => 0.55,
        })
    }
}

fn narrow_widths(font: &Dict<'_>) -> Vec<(u32, u32, f64)> {
    let unit = font.get::<Array<'_>>("FontMatrix").and_then(|it| it.iter::<f64>().next()).unwrap_or(0.001);
    let (first, widths) = (font.get::<u32>("FirstChar").unwrap_or(0), font.get::<Array<'_>>("Widths"));
    (first..256).zip(widths.iter().flat_map(Array::iter::<f64>)).map(|(code, it)| (code, code, it * unit)).collect()
}

/// Each entry is a first code and a list of widths, or a first code, a last and one width.
fn wide_widths(font: &Dict<'_>) -> Vec<(u32, u32, f64)> {
    const CODES: u32 = 1 << 16;
    let (list, mut widths) = (font.get::<Array<'_>>("W"), Vec::new());
    let mut entries = list.iter().flat_map(Array::iter::<Object<'_>>);
    while let Some(Object::Number(first)) = entries.next().filter(|_| widths.len() < CODES as usize) {
        let first = first.as_i64() as u32;
        match entries.next() {
            Some(Object::Array(each)) => {
                widths.extend((first..CODES).zip(each.iter::<f64>()).map(|(code, it)| (code, code, it / 1000.0)));
            }
            Some(Object::Number(last)) => {
                let width = entries.next().and_then(Object::into_number);
                widths.extend(width.map(|it| (first, last.as_i64() as u32, it.as_f64() / 1000.0)));
            }
            _ => break,
        }
    }
    widths
}
