//! Adds to a list in a configuration file, and leaves every other byte as it was.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use toml_edit::{Array, Document, Table, Value};

use crate::replace::Replacement;

/// Adds an entry to the list at a top-level key, unless it is there. A missing list or file is made.
pub fn add_to_list(path: &Path, key: &str, entry: &str) -> Result<()> {
    let save = || match fs::read_to_string(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => create(path, &with_entry("", key, entry)?),
        read => {
            let old = read?;
            ensure!(!path.metadata()?.permissions().readonly(), "the file is read-only");
            let mut replacement = Replacement::new(path);
            replacement.push(old.as_bytes(), with_entry(&old, key, entry)?.as_bytes())?;
            replacement.commit()
        }
    };
    save().with_context(|| path.display().to_string())
}

fn create(path: &Path, text: &str) -> Result<()> {
    let folder = path.parent().context("the file is in no folder")?;
    // Opened by hand to get the usual permissions, not those of a private temporary file.
    let mut draft = tempfile::Builder::new().prefix(".ngrammar-").make_in(folder, |path| File::create_new(path))?;
    draft.write_all(text.as_bytes())?;
    draft.as_file().sync_all()?;
    draft.persist_noclobber(path).map_err(|failure| failure.error)?;
    Ok(())
}

/// The parser only finds the place, because printing its tree would change line ends.
fn with_entry(whole: &str, key: &str, entry: &str) -> Result<String> {
    let text = whole.trim_start_matches('\u{feff}');
    let (document, quoted) = (Document::parse(text)?, Value::from(entry).to_string());
    let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let edited = match document.get(key) {
        None => Some(with_line(text, document.as_table(), &format!("{key} = [{quoted}]"), line_end)),
        Some(item) => match item.as_array() {
            Some(list) if list.iter().any(|known| known.as_str() == Some(entry)) => Some(text.to_owned()),
            list => list.and_then(|list| with_item(text, list, &quoted, line_end)),
        },
    };
    Ok(whole[..whole.len() - text.len()].to_owned() + &edited.with_context(|| format!("“{key}” is not a list"))?)
}

/// A key must come before the first table, or it would belong to that.
fn with_line(text: &str, root: &Table, line: &str, line_end: &str) -> String {
    let last_value = root.iter().filter_map(|(_, item)| item.as_value()?.span()).map(|span| span.end).max();
    let (before, after) = text.split_at(match last_value {
        Some(end) => text[end..].find('\n').map_or(text.len(), |length| end + length + 1),
        None if root.is_empty() => text.len(),
        None => 0,
    });
    let opening = if before.is_empty() || before.ends_with('\n') { "" } else { line_end };
    [before, opening, line, line_end, after].concat()
}

fn with_item(text: &str, list: &Array, item: &str, line_end: &str) -> Option<String> {
    let brackets = list.span()?;
    let Some(last) = list.iter().last().and_then(Value::span) else {
        return Some([&text[..=brackets.start], item, &text[brackets.start + 1..]].concat());
    };
    let line_start = |offset: usize| text[..offset].rfind('\n').map_or(0, |end| end + 1);
    let (before, closing_line) = (&text[..last.end], line_start(brackets.end));
    if closing_line <= last.end || text[closing_line..brackets.end].trim() != "]" {
        return Some([before, ", ", item, &text[last.end..]].concat());
    }
    let last_line = &text[line_start(last.start)..];
    let indent = &last_line[..last_line.len() - last_line.trim_start().len()];
    let (comma_before, comma_after) = if list.trailing_comma() { ("", ",") } else { (",", "") };
    let (between, after) = (&text[last.end..closing_line], &text[closing_line..]);
    Some([before, comma_before, between, indent, item, comma_after, line_end, after].concat())
}
