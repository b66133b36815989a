//! Replaces a file so that a crash leaves either the old one or the new one, whole.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, ensure};

/// Puts `new` in the place of a file that still holds `old`. A symbolic link is followed and stays a link.
pub fn replace_file(path: &Path, old: &str, new: &str) -> Result<()> {
    ensure!(fs::metadata(path)?.is_file(), "this is not a regular file, so it cannot be replaced");
    let path = fs::canonicalize(path)?;
    let (metadata, folder) = (fs::metadata(&path)?, path.parent().context("the file is in no folder")?);
    // A rename asks only for the folder's permission, so the file's own is checked here.
    ensure!(!metadata.permissions().readonly(), "the file is read-only; make it writable, or leave out --write");
    File::options().write(true).open(&path).context("the file may not be written")?;

    let temporary = tempfile::Builder::new().prefix(".ngrammar-").tempfile_in(folder);
    let mut temporary = temporary.context("cannot create a temporary file beside it")?;
    temporary.write_all(new.as_bytes())?;
    #[cfg(unix)]
    keep_owner(temporary.as_file(), &metadata);
    temporary.as_file().set_permissions(metadata.permissions())?;
    temporary.as_file().sync_all()?;

    // As late as can be, and by content, since times are too coarse. A file that was named twice is already `new`.
    let current = fs::read(&path)?;
    let is_expected = current == old.as_bytes() || current == new.as_bytes();
    ensure!(is_expected, "the file changed while it was being fixed, and was left alone; run the command again");
    temporary.persist(&path).map_err(|failure| failure.error)?;
    // The file is in place by now, and not every system can sync a folder.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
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
        let error = replace_file(&path, "as read", "as fixed").unwrap_err();
        assert!(error.to_string().contains("changed while it was being fixed"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "saved again");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
