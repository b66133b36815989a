//! The text of each code of a one-byte font that has no table to Unicode.

use encoding_rs::{MACINTOSH, WINDOWS_1252};
use hayro_syntax::object::{Array, Dict, Name, Object};
use itertools::Itertools;
use unicode_normalization::char::compose;

/// The names of the glyphs from the space to the at sign.
const ASCII: &str = "space exclam quotedbl numbersign dollar percent ampersand quotesingle parenleft parenright asterisk \
                     plus comma hyphen period slash zero one two three four five six seven eight nine colon semicolon \
                     less equal greater question at";
const GLYPHS: &str = "bracketleft=[ backslash=\\ bracketright=] asciicircum=^ underscore=_ grave=` braceleft={ bar=| \
                      braceright=} asciitilde=~ quoteleft=‘ quoteright=’ quotedblleft=“ quotedblright=” endash=– \
                      emdash=— ellipsis=… bullet=• minus=− ff=ff fi=fi fl=fl ffi=ffi ffl=ffl germandbls=ß ae=æ AE=Æ \
                      oe=œ OE=Œ oslash=ø Oslash=Ø dotlessi=ı exclamdown=¡ questiondown=¿ guillemotleft=« \
                      guillemotright=» sterling=£ Euro=€ degree=° section=§ copyright=© registered=® trademark=™ \
                      dagger=† multiply=× periodcentered=· acute=´ dieresis=¨ tilde=˜ circumflex=ˆ";
const ACCENTS: [(&str, char); 8] = [
    ("grave", '\u{300}'),
    ("acute", '\u{301}'),
    ("circumflex", '\u{302}'),
    ("tilde", '\u{303}'),
    ("dieresis", '\u{308}'),
    ("ring", '\u{30a}'),
    ("caron", '\u{30c}'),
    ("cedilla", '\u{327}'),
];
/// Where Adobe's standard encoding differs from that of Windows in what prose uses.
const STANDARD: [(usize, &str); 8] =
    [(0x27, "’"), (0x60, "‘"), (0xaa, "“"), (0xae, "fi"), (0xaf, "fl"), (0xb1, "–"), (0xba, "”"), (0xd0, "—")];

/// `program` is that of an embedded Type 1 font, which may have an encoding of its own.
pub(super) fn texts(font: &Dict<'_>, program: &[u8]) -> Vec<String> {
    let changes = font.get::<Dict<'_>>("Encoding").unwrap_or_default();
    let base = font.get::<Name<'_>>("Encoding").or_else(|| changes.get::<Name<'_>>("BaseEncoding"));
    let page = if base.as_ref().is_some_and(|it| it.as_str() == "MacRomanEncoding") { MACINTOSH } else { WINDOWS_1252 };
    let mut texts = (0..=255).map(|code| page.decode_without_bom_handling(&[code]).0.into_owned()).collect_vec();
    if base.is_none() {
        STANDARD.iter().for_each(|&(code, text)| texts[code] = text.into());
        let clear = &program[..memchr::memmem::find(program, b"eexec").unwrap_or(0)];
        let clear = String::from_utf8_lossy(clear).replace('/', " ");
        for (_, code, name, _) in
            clear.split_whitespace().tuple_windows().filter(|it: &(_, _, _, _)| it.0 == "dup" && it.3 == "put")
        {
            rename(&mut texts, code.parse().unwrap_or(usize::MAX), name);
        }
    }
    let mut code = 0_usize;
    for entry in changes.get::<Array<'_>>("Differences").iter().flat_map(Array::iter::<Object<'_>>) {
        match entry {
            Object::Number(number) => code = number.as_i64() as usize,
            Object::Name(name) => {
                rename(&mut texts, code, name.as_str());
                code = code.saturating_add(1);
            }
            _ => {}
        }
    }
    texts
}

fn rename(texts: &mut [String], code: usize, name: &str) {
    // Bitmap fonts name each glyph by its code.
    if let Some(text) = texts.get_mut(code).filter(|_| name != format!("a{code}")) {
        let parts = name.split('.').next().unwrap_or_default().split('_');
        *text = parts.map(glyph).collect::<Option<_>>().unwrap_or_else(|| char::REPLACEMENT_CHARACTER.into());
    }
}

fn glyph(name: &str) -> Option<String> {
    let ascii = || ASCII.split(' ').zip(' '..).find(|(own, _)| *own == name).map(|(_, it)| it);
    let numbered =
        || char::from_u32(u32::from_str_radix(name.strip_prefix("uni").or(name.strip_prefix('u'))?, 16).ok()?);
    let accented = || compose(name.chars().next()?, ACCENTS.iter().find(|it| name.get(1..) == Some(it.0))?.1);
    let listed = GLYPHS.split(' ').find_map(|it| it.strip_prefix(name)?.strip_prefix('='));
    let written = listed.or(Some(name).filter(|it| it.len() == 1)).map(String::from);
    written.or_else(|| ascii().or_else(numbered).or_else(accented).map(String::from))
}
