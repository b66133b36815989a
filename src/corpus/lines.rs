//! The numbered lines of a plain or compressed file.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use crate::base::Error;

/// The lines of a file, each with its number from 1. It ends after the first error.
pub struct Lines {
    file: String,
    compressed: bool,
    reader: Option<Box<dyn BufRead + Send>>,
    number: usize,
}

/// Opens a UTF-8 file, plain or `.xz`. Its lines come without their line end or a byte-order mark.
pub fn lines(path: &Path) -> Result<Lines, Error> {
    let opened = File::open(path).map_err(|cause| Error::io(path.display(), cause))?;
    let compressed = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xz"));
    let reader = if compressed { decompressed(path, opened)? } else { Box::new(BufReader::new(opened)) };
    Ok(Lines { file: path.display().to_string(), compressed, reader: Some(reader), number: 0 })
}

#[cfg(feature = "xz")]
fn decompressed(_: &Path, file: File) -> Result<Box<dyn BufRead + Send>, Error> {
    Ok(Box::new(BufReader::new(liblzma::read::XzDecoder::new_multi_decoder(file))))
}

#[cfg(not(feature = "xz"))]
fn decompressed(path: &Path, _: File) -> Result<Box<dyn BufRead + Send>, Error> {
    Err(Error::data(path.display(), "this build cannot read .xz; unpack it, or build again with `--features xz`"))
}

impl Lines {
    fn decode(&self, mut bytes: Vec<u8>) -> Result<String, Error> {
        let refuse = |cause| Error::at_line(&self.file, self.number, cause);
        if self.number == 1 && (bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff") || bytes.contains(&0))
        {
            return Err(refuse("this is UTF-16 or binary; save it as UTF-8 text"));
        }
        while bytes.pop_if(|last| matches!(last, b'\n' | b'\r')).is_some() {}
        // The whole of such a file would pass for its first line.
        if self.number == 1 && bytes.contains(&b'\r') {
            return Err(refuse("lines end in a bare carriage return; save the file with LF or CRLF line ends"));
        }
        let line = String::from_utf8(bytes).map_err(|_| refuse("not valid UTF-8; save the file as UTF-8"))?;
        // Files that were joined with `cat` have a mark in the middle too.
        Ok(if line.starts_with('\u{feff}') { line.trim_start_matches('\u{feff}').to_owned() } else { line })
    }
}

impl Iterator for Lines {
    type Item = Result<(usize, String), Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut bytes = Vec::new();
        let read = self.reader.as_mut()?.read_until(b'\n', &mut bytes);
        self.number += 1;
        let line = match read {
            Ok(0) => return None,
            Ok(_) => self.decode(bytes),
            Err(cause) if self.compressed => {
                Err(Error::at_line(&self.file, self.number, format!("the xz data is damaged or cut short ({cause})")))
            }
            Err(cause) => Err(Error::io(&self.file, cause)),
        };
        if line.is_err() {
            self.reader = None;
        }
        Some(line.map(|line| (self.number, line)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::corpus::scratch_file;

    fn read(suffix: &str, content: &[u8]) -> Result<Vec<(usize, String)>, Error> {
        lines(&scratch_file(suffix, content))?.collect()
    }

    #[test]
    fn marks_and_line_ends_are_removed() {
        let expected = [(1, "one".to_owned()), (2, String::new()), (3, "two".to_owned())];
        assert_eq!(read(".txt", "\u{feff}one\r\n\ntwo".as_bytes()).unwrap(), expected);
    }

    #[test]
    fn bad_utf8_is_reported_with_its_line() {
        assert!(read(".txt", b"one\ncaf\xe9\n").unwrap_err().to_string().contains(":2: not valid UTF-8"));
    }

    #[test]
    fn xz_is_read_only_when_whole() {
        let packed = liblzma::encode_all(&b"one\ntwo\n"[..], 1).unwrap();
        assert_eq!(read(".xz", &packed).unwrap().len(), 2);
        assert!(read(".xz", &packed[..packed.len() - 8]).unwrap_err().to_string().contains("cut short"));
    }
}
