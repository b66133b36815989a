//! Where bytes come from: an argument, standard input or a file.

use std::fmt;
use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::input::{self, Charset, Decoder, Parts, Reading};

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

    pub fn lines(&self) -> Result<Decoder<'_>> {
        Decoder::new(&self.to_string(), self.open()?, None)
    }

    pub fn parts(&self, reading: &Reading) -> Result<Parts<'_>> {
        let charset = match self {
            Self::Argument(_) => Some(Charset::UTF_8),
            Self::File(path) if reading.charset.is_none() && reading.format.is_batch() && path.is_file() => {
                Charset::of_file(self.open()?).with_context(|| self.to_string())?
            }
            _ => reading.charset,
        };
        input::parts(&self.to_string(), self.open()?, &Reading { charset, ..reading.clone() })
    }

    fn open(&self) -> Result<Box<dyn BufRead + '_>> {
        Ok(match self {
            Self::Argument(text) => Box::new(text.as_bytes()),
            Self::Stdin => Box::new(io::stdin().lock()),
            Self::File(path) => {
                ensure!(!path.is_dir(), "{self}: this is a folder; name a file in it");
                Box::new(BufReader::new(File::open(path).with_context(|| self.to_string())?))
            }
        })
    }
}
