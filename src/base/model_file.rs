//! The frame around every binary model file: a kind, a format version, a length, a checksum and sections.
//!
//! All numbers are little-endian. The header is the 8-byte kind, the version (u32), the CRC-32 of the body (u32) and
//! the body's length (u64). The body is a row of sections, each its length (u64), zeros up to a
//! multiple of 64 in the file, and its bytes.

use std::ops::{Deref, Range};
use std::path::Path;
use std::sync::Arc;

use super::{Error, Result, index};

const HEADER: usize = 24;
/// A cache line.
const ALIGNMENT: usize = 64;

/// Bytes that are read in place, from the binary or from a mapped file.
#[derive(Clone)]
pub struct Bytes {
    backing: Backing,
    range: Range<usize>,
}

#[derive(Clone)]
enum Backing {
    Embedded(&'static [u8]),
    Mapped(Arc<memmap2::Mmap>),
    Owned(Arc<Vec<u8>>),
}

impl Bytes {
    pub(crate) fn embedded(bytes: &'static [u8]) -> Self {
        Self { range: 0..bytes.len(), backing: Backing::Embedded(bytes) }
    }

    /// Maps a file into memory.
    pub fn map(path: &Path) -> Result<Self> {
        let failed = |cause| Error::io(path.display(), cause);
        let file = std::fs::File::open(path).map_err(failed)?;
        // SAFETY: the map is only read, and the generator replaces model files by renaming, never in place.
        #[allow(unsafe_code)]
        let map = unsafe { memmap2::Mmap::map(&file) }.map_err(failed)?;
        Ok(Self { range: 0..map.len(), backing: Backing::Mapped(Arc::new(map)) })
    }

    /// Opens an index of words.
    pub(crate) fn into_index(self) -> std::io::Result<fst::Map<Self>> {
        if matches!(self.backing, Backing::Embedded(_)) || index::is_sound(&self) {
            return fst::Map::new(self).map_err(std::io::Error::other);
        }
        Err(std::io::Error::other("its index of words is malformed"))
    }

    pub(crate) fn slice(&self, range: Range<usize>) -> Self {
        Self { backing: self.backing.clone(), range: self.range.start + range.start..self.range.start + range.end }
    }
}

impl From<Vec<u8>> for Bytes {
    fn from(bytes: Vec<u8>) -> Self {
        Self { range: 0..bytes.len(), backing: Backing::Owned(Arc::new(bytes)) }
    }
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        let whole: &[u8] = match &self.backing {
            Backing::Embedded(bytes) => bytes,
            Backing::Mapped(map) => map,
            Backing::Owned(bytes) => bytes,
        };
        &whole[self.range.clone()]
    }
}

impl AsRef<[u8]> for Bytes {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

/// One kind of model file.
pub struct Format {
    /// The file's first bytes.
    pub magic: [u8; 8],
    /// What to call it in an error.
    pub name: &'static str,
    /// The version that is written, and the newest that is read.
    pub version: u32,
}

impl Format {
    /// A whole file.
    pub fn write(&self, sections: &[impl AsRef<[u8]>]) -> Vec<u8> {
        let mut file = [&self.magic[..], &self.version.to_le_bytes(), &[0; 12]].concat();
        for section in sections {
            file.extend((section.as_ref().len() as u64).to_le_bytes());
            file.resize(file.len().next_multiple_of(ALIGNMENT), 0);
            file.extend(section.as_ref());
        }
        let (header, body) = file.split_at_mut(HEADER);
        header[12..16].copy_from_slice(&crc32fast::hash(body).to_le_bytes());
        header[16..].copy_from_slice(&(body.len() as u64).to_le_bytes());
        file
    }

    /// The sections of a file, which `file` names in errors.
    pub(crate) fn read<const N: usize>(&self, bytes: &Bytes, file: &str) -> Result<[Bytes; N]> {
        let number = |at: usize, width: usize| {
            bytes.get(at..at + width).map(|digits| digits.iter().rfold(0, |sum, &digit| sum << 8 | u64::from(digit)))
        };
        let (true, Some(version), Some(length)) = (bytes.starts_with(&self.magic), number(8, 4), number(16, 8)) else {
            return Err(Error::data(file, format!("not an ngrammar {}: its header is missing", self.name)));
        };
        check_version(file, version, self.version)?;
        let found = bytes.len() - HEADER;
        if length != found as u64 {
            return Err(damaged(file, format!("its header promises {length} bytes and {found} follow")));
        }
        // Embedded data is part of the program, and summing it would touch every page at each start.
        let is_trusted = matches!(bytes.backing, Backing::Embedded(_));
        if !is_trusted && number(12, 4) != Some(crc32fast::hash(&bytes[HEADER..]).into()) {
            return Err(damaged(file, "its checksum does not match"));
        }
        let (mut sections, mut at) = (Vec::new(), HEADER);
        while let Some(length) = number(at, 8) {
            let start = (at + 8).next_multiple_of(ALIGNMENT);
            at = start.saturating_add(usize::try_from(length).unwrap_or(usize::MAX));
            if at > bytes.len() {
                return Err(damaged(file, "a section runs past its end"));
            }
            sections.push(bytes.slice(start..at));
        }
        sections.try_into().map_err(|_| damaged(file, format!("it does not have its {N} sections")))
    }
}

/// The checksum in a file's header, by which a rule database knows the models that it was built with.
pub fn checksum(file: &[u8]) -> u32 {
    u32_at(file, 3).unwrap_or_default()
}

pub(crate) fn check_version(file: &str, found: u64, newest: u32) -> Result<()> {
    match found {
        0 => Err(damaged(file, "it has no format version, so its build did not finish")),
        _ if found <= newest.into() => Ok(()),
        _ => Err(Error::data(
            file,
            format!("format version {found} is newer than this program's {newest}; upgrade ngrammar"),
        )),
    }
}

pub(crate) fn damaged(file: &str, why: impl std::fmt::Display) -> Error {
    Error::data(file, format!("damaged: {why}; build or export it again"))
}

/// The little-endian number at an index of a section.
pub(crate) fn u32_at(bytes: &[u8], index: usize) -> Option<u32> {
    bytes.as_chunks().0.get(index).map(|digits| u32::from_le_bytes(*digits))
}

#[cfg(test)]
mod tests {
    use super::*;

    const FORMAT: Format = Format { magic: *b"ngrmTEST", name: "test file", version: 1 };

    fn read(change: impl FnOnce(&mut Vec<u8>)) -> Result<Vec<Vec<u8>>, String> {
        let mut file = FORMAT.write(&[&b"one"[..], b""]);
        change(&mut file);
        let sections = FORMAT.read::<2>(&file.into(), "x.bin").map_err(|error| error.to_string())?;
        Ok(sections.iter().map(|section| section.to_vec()).collect())
    }

    #[test]
    fn sections_come_back_as_written() {
        assert_eq!(read(|_| ()), Ok(vec![b"one".to_vec(), vec![]]));
    }

    #[test]
    fn each_kind_of_damage_is_named() {
        assert!(read(|file| file.truncate(30)).unwrap_err().contains("promises 104 bytes and 6 follow"));
        assert!(read(|file| file[33] ^= 1).unwrap_err().contains("checksum"));
        assert!(read(|file| file[8] = 2).unwrap_err().contains("version 2 is newer"));
        assert!(read(Vec::clear).unwrap_err().starts_with("x.bin: not an ngrammar test file"));
    }
}
