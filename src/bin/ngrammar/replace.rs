//! Replaces a file so that a crash leaves either the old one or the new one, whole.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use crc32fast::Hasher;
use tempfile::NamedTempFile;

/// The new content of a file, written beside it as it comes. A symbolic link is followed and stays a link.
pub struct Replacement<'a> {
    path: &'a Path,
    old: Digest,
    new: Digest,
    /// The real path and the file beside it. There is none until something changes.
    draft: Option<(PathBuf, BufWriter<NamedTempFile>)>,
}

#[derive(Default, Clone)]
struct Digest {
    length: u64,
    checksum: Hasher,
}

impl Digest {
    fn add(&mut self, bytes: &[u8]) {
        self.length += bytes.len() as u64;
        self.checksum.update(bytes);
    }

    fn of_file(path: &Path) -> io::Result<Self> {
        let (mut file, mut digest) = (BufReader::new(File::open(path)?), Self::default());
        while let bytes @ [_, ..] = file.fill_buf()? {
            digest.add(bytes);
            let length = bytes.len();
            file.consume(length);
        }
        Ok(digest)
    }

    fn value(self) -> (u64, u32) {
        (self.length, self.checksum.finalize())
    }
}

impl<'a> Replacement<'a> {
    pub fn new(path: &'a Path) -> Self {
        Self { path, old: Digest::default(), new: Digest::default(), draft: None }
    }

    /// Takes the next bytes of the file, and those that take their place.
    pub fn push(&mut self, old: &[u8], new: &[u8]) -> Result<()> {
        if self.draft.is_none() && old != new {
            self.draft = Some(self.start()?);
        }
        if let Some((_, draft)) = &mut self.draft {
            draft.write_all(new)?;
        }
        self.old.add(old);
        self.new.add(new);
        Ok(())
    }

    /// Opens the temporary file, with the bytes so far, which did not change.
    fn start(&self) -> Result<(PathBuf, BufWriter<NamedTempFile>)> {
        let metadata = fs::metadata(self.path)?;
        ensure!(metadata.is_file(), "this is not a regular file, so it cannot be replaced");
        let path = fs::canonicalize(self.path)?;
        // A rename asks only for the folder's permission, so the file's own is checked here.
        ensure!(!metadata.permissions().readonly(), "the file is read-only; make it writable, or leave out --write");
        File::options().write(true).open(&path).context("the file may not be written")?;

        let folder = path.parent().context("the file is in no folder")?;
        let temporary = tempfile::Builder::new().prefix(".ngrammar-").tempfile_in(folder);
        let mut draft = BufWriter::new(temporary.context("cannot create a temporary file beside it")?);
        io::copy(&mut File::open(&path)?.take(self.old.length), &mut draft)?;
        Ok((path, draft))
    }

    /// Puts the new content in the place of the file, if that still holds the old.
    pub fn commit(self) -> Result<()> {
        let Some((path, draft)) = self.draft else { return Ok(()) };
        let (temporary, metadata) = (draft.into_inner().map_err(|error| error.into_error())?, fs::metadata(&path)?);
        #[cfg(unix)]
        keep_owner(temporary.as_file(), &metadata);
        temporary.as_file().set_permissions(metadata.permissions())?;
        temporary.as_file().sync_all()?;

        // As late as can be, and by content, since times are too coarse. A file that was named twice is already new.
        let current = Digest::of_file(&path)?.value();
        if current == self.new.value() {
            return Ok(());
        }
        ensure!(
            current == self.old.value(),
            "the file changed while it was being fixed, and was left alone; run the command again"
        );
        temporary.persist(&path).map_err(|failure| failure.error)?;
        // The file is in place by now, and not every system can sync a folder.
        let _ = path.parent().map(|folder| File::open(folder)?.sync_all());
        Ok(())
    }
}

/// Only root may give a file away, so each of the two is kept where the system allows it.
#[cfg(unix)]
fn keep_owner(file: &File, original: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};

    let _ = fchown(file, None, Some(original.gid()));
    let _ = fchown(file, Some(original.uid()), None);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_changed_meanwhile_is_left_alone_with_nothing_beside_it() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("essay.txt");
        fs::write(&path, "saved again").unwrap();
        let mut replacement = Replacement::new(&path);
        replacement.push(b"as read", b"as fixed").unwrap();
        let error = replacement.commit().unwrap_err();
        assert!(error.to_string().contains("changed while it was being fixed"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "saved again");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
