//! Writes a file whole or not at all.

use std::io::Write;
use std::path::Path;

/// Writes beside the path and renames, so that the file is never seen half written.
pub fn write_whole(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    let dir = path.parent().unwrap_or(Path::new("."));
    std::fs::create_dir_all(dir)?;
    // Opened by hand to get the usual permissions, not those of a private temporary file.
    let mut file = tempfile::Builder::new().make_in(dir, |path| std::fs::File::create_new(path))?;
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}
