//! The one place where a document's bytes are read and become text.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;
use std::{fmt, iter};

use anyhow::{Context, Result, anyhow, bail, ensure};

use crate::report::Positions;

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Where bytes come from. It displays as the name that reports and failures use.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    Argument(&'a str),
    Stdin,
    File(&'a Path),
}

impl fmt::Display for Origin<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Argument(_) => formatter.write_str("<text>"),
            Self::Stdin => formatter.write_str("<stdin>"),
            Self::File(path) => path.display().fmt(formatter),
        }
    }
}

impl<'a> Origin<'a> {
    /// A file, or standard input for `-`.
    pub fn of(path: &'a Path) -> Self {
        if path == Path::new("-") { Self::Stdin } else { Self::File(path) }
    }

    pub fn read_text(self) -> Result<String> {
        self.read_verbatim().map(without_mark)
    }

    /// The text with its byte-order mark, if it has one.
    pub fn read_verbatim(self) -> Result<String> {
        let mut bytes = Vec::new();
        self.open()?.read_to_end(&mut bytes).with_context(|| self.to_string())?;
        self.decode(bytes, 1)
    }

    /// Each line with its number, as soon as it arrives. A line that is not UTF-8 does not stop the next one.
    pub fn read_lines(self) -> Result<impl Iterator<Item = Result<(usize, String)>> + 'a> {
        let mut lines = Some(self.open()?.split(b'\n').zip(1..));
        Ok(iter::from_fn(move || match lines.as_mut()?.next()? {
            (Ok(bytes), number) => Some(self.decode(bytes, number).map(|line| (number, without_mark(line)))),
            (Err(cause), number) => {
                lines = None;
                Some(Err(anyhow!("{self}:{number}: {cause}")))
            }
        }))
    }

    fn open(self) -> Result<Box<dyn BufRead + 'a>> {
        let mut reader: Box<dyn BufRead> = match self {
            Self::Argument(text) => Box::new(text.as_bytes()),
            Self::Stdin => Box::new(io::stdin().lock()),
            Self::File(path) if path.is_dir() => bail!("{self}: this is a folder; name the files in it"),
            Self::File(path) => Box::new(BufReader::new(File::open(path).with_context(|| self.to_string())?)),
        };
        let head = reader.fill_buf().with_context(|| self.to_string())?;
        ensure!(!is_wide_or_binary(head), "{self}: this is UTF-16 or binary; save it as UTF-8 text");
        Ok(reader)
    }

    fn decode(self, bytes: Vec<u8>, first_line: usize) -> Result<String> {
        String::from_utf8(bytes).map_err(|error| {
            let valid = String::from_utf8_lossy(&error.as_bytes()[..error.utf8_error().valid_up_to()]);
            let (_, valid) = split_mark(&valid);
            let place = Positions::new(valid).advance_to(valid.len());
            let line = first_line + place.line - 1;
            anyhow!("{self}:{line}:{}: not valid UTF-8; save the text as UTF-8", place.column)
        })
    }
}

/// The byte-order mark, which may be empty, and the text after it.
pub fn split_mark(text: &str) -> (&str, &str) {
    text.strip_prefix(BYTE_ORDER_MARK).map_or(("", text), |rest| (BYTE_ORDER_MARK, rest))
}

fn without_mark(mut text: String) -> String {
    text.drain(..split_mark(&text).0.len());
    text
}

/// UTF-16 without a mark passes for UTF-8, but every other byte of Latin script is zero.
fn is_wide_or_binary(head: &[u8]) -> bool {
    let zeros = head.iter().filter(|&&byte| byte == 0).count();
    head.starts_with(b"\xff\xfe") || head.starts_with(b"\xfe\xff") || zeros * 4 > head.len()
}
