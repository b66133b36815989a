//! Input exactly as it was written, so that its documents can be changed and every other byte kept.

use std::path::Path;

use anyhow::Result;

use super::bytes::{Origin, split_mark};
use super::{Document, jsonl};

/// A whole input, or some lines of JSONL.
pub struct Original<'a> {
    pub content: String,
    origin: Origin<'a>,
    /// In JSONL, the number of the first line.
    first_line: Option<usize>,
}

impl<'a> Original<'a> {
    pub(super) fn whole(origin: Origin<'a>, is_jsonl: bool) -> Result<Self> {
        let mut content = origin.read_verbatim()?;
        // An argument has no line end of its own, and output is in whole lines.
        if matches!(origin, Origin::Argument(_)) && !content.ends_with('\n') {
            content.push('\n');
        }
        Ok(Self { content, origin, first_line: is_jsonl.then_some(1) })
    }

    /// Each line of JSONL as soon as it arrives.
    pub(super) fn lines(origin: Origin<'a>) -> Result<impl Iterator<Item = Result<Self>>> {
        let of_line =
            move |(number, line): (_, String)| Self { content: line + "\n", origin, first_line: Some(number) };
        Ok(origin.read_lines()?.map(move |line| line.map(of_line)))
    }

    pub fn name(&self) -> String {
        self.origin.to_string()
    }

    pub fn path(&self) -> Option<&Path> {
        if let Origin::File(path) = self.origin { Some(path) } else { None }
    }

    /// The content with the text of each document replaced by what `revise` makes of it.
    pub fn rewrite(&self, mut revise: impl FnMut(&Document) -> Result<String>) -> Result<String> {
        let Some(first_line) = self.first_line else {
            let (mark, text) = split_mark(&self.content);
            return Ok(mark.to_owned() + &revise(&Document { id: self.name(), text: text.to_owned() })?);
        };
        let rewrite_line = |(line, number)| {
            let (mark, line) = split_mark(line);
            Ok(mark.to_owned() + &jsonl::rewrite(line, format!("{}:{number}", self.origin), &mut revise)?)
        };
        self.content.split_inclusive('\n').zip(first_line..).map(rewrite_line).collect()
    }
}
