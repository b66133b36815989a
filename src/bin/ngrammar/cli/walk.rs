//! Finds the documents in a folder.

use std::path::{Path, PathBuf};

use anyhow::Result;
use ignore::WalkBuilder;
use ngrammar::internal::input::InputFormat;

use crate::config::Profiles;
use crate::report::output;

/// Documents that somebody may expect to be checked, so passing over them is worth a word.
const UNREADABLE: &[&str] = &["doc", "rtf", "pages"];
/// What a PDF of the same name beside them was made from.
const SOURCES_OF_PDFS: &[&str] = &["tex", "docx", "odt", "md", "rst", "adoc"];

/// Files with the ending of a document that are no prose, or not the user's to change. `.pre-commit-hooks.yaml` has the same.
fn is_boilerplate(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let first = name.split(['.', '-', '_']).next().unwrap_or_default();
    matches!(first, "license" | "licence" | "unlicense" | "copying")
        || matches!(first, "requirements" | "constraints" | "cmakelists" | "robots") && name.ends_with(".txt")
}

/// The files of a format, or of any that is known, in the order of their names. It leaves out what git would ignore,
/// hidden files, links, boilerplate and what the configuration excludes. Programs must be asked for.
pub fn documents(
    folder: &Path,
    format: InputFormat,
    takes_programs: bool,
    profiles: &Profiles,
) -> Result<Vec<Result<PathBuf>>> {
    let mut files = Vec::new();
    for entry in WalkBuilder::new(folder).require_git(false).sort_by_file_name(Ord::cmp).build() {
        let entry = match entry {
            Ok(entry) => entry,
            Err(error) => {
                files.push(Err(anyhow::anyhow!("{error}")));
                continue;
            }
        };
        let path = entry.path().strip_prefix(".").unwrap_or(entry.path());
        // Word keeps a lock file beside a document that is open.
        if !entry.file_type().is_some_and(|kind| kind.is_file())
            || entry.file_name().as_encoded_bytes().starts_with(b"~$")
            || is_boilerplate(path)
        {
            continue;
        }
        let is_wanted = InputFormat::of(path).is_some_and(|found| match (format, found) {
            (InputFormat::Auto, InputFormat::Program(_)) => takes_programs,
            (InputFormat::Auto, _) => true,
            _ => found == format,
        });
        let is_unreadable =
            UNREADABLE.iter().any(|it| path.extension().is_some_and(|end| end.eq_ignore_ascii_case(it)));
        if !(is_wanted || is_unreadable) || profiles.for_path(Some(path))?.excludes(path, false) {
            continue;
        }
        let is_pdf = format == InputFormat::Auto && InputFormat::of(path) == Some(InputFormat::Pdf);
        if is_pdf && let Some(source) = SOURCES_OF_PDFS.iter().map(|it| path.with_extension(it)).find(|it| it.is_file())
        {
            output::note(&format!("skipped {}: it seems to be made from {}", path.display(), source.display()));
        } else if is_wanted {
            files.push(Ok(path.to_owned()));
        } else {
            output::note(&format!("skipped {}: save it as .docx or as plain text to check it", path.display()));
        }
    }
    if files.is_empty() {
        output::note(&format!("{}: the folder has no document to check", folder.display()));
    }
    Ok(files)
}
