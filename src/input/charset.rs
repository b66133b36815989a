//! Character encodings: telling them apart, and writing text back in them.

use std::borrow::Cow;
use std::io::{self, BufRead};
use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::base::{Error, Result};

/// How many bytes from the first that is not ASCII decide the encoding.
const SAMPLE: usize = 1 << 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Charset(&'static Encoding);

impl Charset {
    pub const UTF_8: Self = Self(UTF_8);

    /// The encoding that a byte-order mark declares.
    pub(super) fn marked(head: &[u8]) -> Option<Self> {
        Encoding::for_bom(head).map(|(encoding, _)| Self(encoding))
    }

    /// In UTF-16 without a mark, every other byte of Latin script is zero.
    pub(super) fn wide(head: &[u8]) -> Option<Self> {
        let units = head.as_chunks::<2>().0;
        let mostly =
            |high: usize| units.iter().filter(|it| it[high] == 0 && it[1 - high] != 0).count() * 2 > units.len();
        [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(high, _)| mostly(high)).map(|(_, encoding)| Self(encoding))
    }

    /// UTF-8 or Windows-1252, for bytes that are not all ASCII. Any other code page must be named by the user.
    pub(super) fn guess(bytes: &[u8]) -> Result<Self, String> {
        let start = Encoding::ascii_valid_up_to(bytes).saturating_sub(64);
        let sample = &bytes[start..bytes.len().min(start + SAMPLE)];
        let (mut sequences, mut strays) = (0, 0);
        for chunk in sample.utf8_chunks() {
            sequences += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
            strays += chunk.invalid().len();
        }
        // A code page seldom makes a sequence by chance, so this takes in damaged UTF-8, which is refused with its place.
        if sequences * 4 >= strays {
            return Ok(Self::UTF_8);
        }
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(sample, false);
        // The domain only says that Western text is expected.
        let likeliest = detector.guess(Some(b"uk"), Utf8Detection::Deny);
        let [theirs, ours] = [likeliest, WINDOWS_1252].map(|it| it.decode_without_bom_handling(sample).0);
        if ours.contains(|character| ('\u{80}'..='\u{9f}').contains(&character)) {
            return Err("this is neither UTF-8 nor Windows-1252; save it as UTF-8, or name its --encoding".into());
        }
        if theirs != ours && strays > 8 {
            return Err(format!("this looks like {}; save it as UTF-8, or name its --encoding", likeliest.name()));
        }
        Ok(Self(WINDOWS_1252))
    }

    /// Reads ahead in a file, so that rows of plain ASCII are written back in the encoding of later ones.
    pub(super) fn of_file(mut file: impl BufRead) -> io::Result<Option<Self>> {
        if Self::wide(file.fill_buf()?).is_some() {
            return Ok(None);
        }
        loop {
            let buffer = file.fill_buf()?;
            if buffer.is_empty() || !buffer.is_ascii() {
                let mut sample = Vec::new();
                io::Read::read_to_end(&mut file.take(SAMPLE as u64), &mut sample)?;
                return Ok(Self::guess(&sample).ok());
            }
            let length = buffer.len();
            file.consume(length);
        }
    }

    /// The bytes of an ASCII character.
    pub(super) fn unit(self, ascii: u8) -> Vec<u8> {
        match self.0 {
            it if it == UTF_16LE => vec![ascii, 0],
            it if it == UTF_16BE => vec![0, ascii],
            _ => vec![ascii],
        }
    }

    pub fn is_wide(self) -> bool {
        self.0 == UTF_16LE || self.0 == UTF_16BE
    }

    /// The text, with any byte-order mark. A failure gives the text before the first bad byte.
    pub(super) fn decode(self, bytes: Vec<u8>) -> Result<String, String> {
        if self == Self::UTF_8 {
            return String::from_utf8(bytes).map_err(|error| {
                String::from_utf8_lossy(&error.as_bytes()[..error.utf8_error().valid_up_to()]).into()
            });
        }
        match self.0.decode_without_bom_handling(&bytes) {
            (text, false) => Ok(text.into_owned()),
            (text, true) => Err(text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default().to_owned()),
        }
    }

    pub fn encode(self, text: &str) -> Result<Cow<'_, [u8]>> {
        if self.is_wide() {
            let order = if self.0 == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return Ok(text.encode_utf16().flat_map(order).collect());
        }
        let (bytes, _, is_lossy) = self.0.encode(text);
        if is_lossy {
            let lacking = text.chars().find(|character| self.0.encode(character.encode_utf8(&mut [0; 4])).2);
            let lacking = lacking.unwrap_or_default();
            let cause = format!("{self} has no “{lacking}”, which a correction needs; save the file as UTF-8");
            return Err(Error::request(cause));
        }
        Ok(bytes)
    }
}

impl std::fmt::Display for Charset {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.0.name())
    }
}

impl FromStr for Charset {
    type Err = Error;

    /// Only encodings that give back the very bytes that were read.
    fn from_str(label: &str) -> Result<Self> {
        let is_lossless = |it: &Self| it.0.is_single_byte() || it.is_wide() || *it == Self::UTF_8;
        let named = Encoding::for_label(label.as_bytes()).map(Self).filter(is_lossless);
        let expected = "expected utf-8, utf-16le, utf-16be or a one-byte code page such as windows-1250 or macintosh";
        named.ok_or_else(|| Error::request(expected))
    }
}
