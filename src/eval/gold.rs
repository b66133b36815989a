//! Reads the right answers.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;
use ngrammar::internal::corpus::{self, M2Sentence, TaggedFormat, TaggedToken};

/// Aligning a sentence with its correction takes the square of its length.
const MAX_M2_TOKENS: usize = 1000;

/// The name of each format is also its files' extension.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum GoldFormat {
    /// Labelled sentences: correct or error, a tab, and the sentence
    Tsv,
    /// Sentences with annotators' corrections
    M2,
    /// Tagged sentences, to measure the tagger
    Conllu,
}

/// A sentence that is known to be right or wrong.
pub struct Labelled {
    pub text: String,
    pub has_error: bool,
}

/// What the gold files hold.
#[derive(Default)]
pub struct Gold {
    pub labelled: Vec<Labelled>,
    /// From M2, the corrections of each of `labelled`.
    pub corrected: Vec<M2Sentence>,
    pub tagged: Vec<Vec<TaggedToken>>,
}

impl Gold {
    pub fn read(paths: &[PathBuf], format: GoldFormat) -> Result<Self> {
        let mut gold = Self::default();
        for path in paths {
            let count_before = gold.sentence_count();
            match format {
                GoldFormat::Tsv => gold.add_labelled(path)?,
                GoldFormat::M2 => gold.add_corrected(path)?,
                GoldFormat::Conllu => gold.tagged.extend(corpus::read_tagged(path, TaggedFormat::Conllu)?),
            }
            ensure!(gold.sentence_count() > count_before, "{}: the file has no sentences", path.display());
        }
        Ok(gold)
    }

    fn sentence_count(&self) -> usize {
        self.labelled.len() + self.tagged.len()
    }

    fn add_labelled(&mut self, path: &Path) -> Result<()> {
        for line in corpus::lines(path)? {
            let (number, line) = line?;
            self.labelled.extend(parse_labelled(&line).with_context(|| format!("{}:{number}", path.display()))?);
        }
        Ok(())
    }

    fn add_corrected(&mut self, path: &Path) -> Result<()> {
        for (sentence, number) in corpus::read_m2(path)?.into_iter().zip(1..) {
            let fits = sentence.tokens.len() <= MAX_M2_TOKENS;
            ensure!(fits, "{}: sentence {number} has more than {MAX_M2_TOKENS} tokens", path.display());
            let has_error = sentence.annotators.iter().any(|edits| !edits.is_empty());
            self.labelled.push(Labelled { text: corpus::natural_text(&sentence.tokens).0, has_error });
            self.corrected.push(sentence);
        }
        Ok(())
    }
}

/// The sentence on a line, or nothing for a blank line, a comment or a header.
fn parse_labelled(line: &str) -> Result<Option<Labelled>> {
    let line = line.trim();
    if line.is_empty() || line.starts_with('#') {
        return Ok(None);
    }
    let cells: Vec<String> = line.split('\t').map(unquoted).collect();
    let [label, text] = &cells[..] else {
        bail!("expected 2 tab-separated columns, a label and a sentence; found {}", cells.len());
    };
    let has_error = match label.to_lowercase().as_str() {
        "error" => true,
        "correct" => false,
        "label" => return Ok(None),
        _ => bail!("expected the label “correct” or “error”, found “{label}”"),
    };
    Ok(Some(Labelled { text: text.clone(), has_error }))
}

/// Undoes a spreadsheet's quoting. A CSV reader would also eat the quotes of a sentence that only opens with speech.
fn unquoted(cell: &str) -> String {
    let cell = cell.trim();
    match cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inner) if !inner.replace("\"\"", "").contains('"') => inner.replace("\"\"", "\""),
        _ => cell.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spreadsheets_quotes_go_and_a_writers_stay() {
        assert_eq!(unquoted(r#""She said ""no"".""#), r#"She said "no"."#);
        assert_eq!(unquoted(r#""No," she said, "never.""#), r#""No," she said, "never.""#);
    }
}
