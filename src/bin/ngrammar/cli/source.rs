//! Where bytes come from: an argument, standard input or a file.

use std::fmt;
use std::io::{self, BufRead};
use std::path::{Path, PathBuf};

use ngrammar::Error;
use ngrammar::internal::input::{Charset, Decoder, Parts, Reading, file_parts, open, parts};

/// It displays as the name that reports and failures use.
#[derive(Clone)]
pub enum Origin {
    Argument(String),
    Stdin,
    File(PathBuf),
}

impl fmt::Display for Origin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Argument(_) => formatter.write_str("<text>"),
            Self::Stdin => formatter.write_str("<stdin>"),
            Self::File(path) => path.display().fmt(formatter),
        }
    }
}

impl Origin {
    /// A file, or standard input for `-`.
    pub fn of(path: &Path) -> Self {
        if path == Path::new("-") { Self::Stdin } else { Self::File(path.into()) }
    }

    pub fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    pub fn lines(&self) -> Result<Decoder<'_>, Error> {
        Decoder::new(&self.to_string(), self.open()?, None)
    }

    pub fn parts(&self, reading: &Reading) -> Result<Parts<'_>, Error> {
        let charset = match self {
            Self::File(path) => return file_parts(path, reading),
            Self::Argument(_) => Some(Charset::UTF_8),
            Self::Stdin => reading.charset,
        };
        parts(&self.to_string(), self.open()?, &Reading { charset, ..reading.clone() })
    }

    fn open(&self) -> Result<Box<dyn BufRead + '_>, Error> {
        Ok(match self {
            Self::Argument(text) => Box::new(text.as_bytes()),
            Self::Stdin => Box::new(io::stdin().lock()),
            Self::File(path) => open(path)?,
        })
    }
}
