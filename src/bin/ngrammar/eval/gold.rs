//! Reads the right answers.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;
use ngrammar::internal::corpus::{self, M2Sentence, TaggedFormat, TaggedToken};
use ngrammar::internal::text::Orthography;

/// Aligning a sentence with its correction takes the square of its length.
const MAX_M2_TOKENS: usize = 1000;

/// The name of each format is also its files' extension.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum GoldFormat {
    /// Labelled sentences: correct or error, a tab, and the sentence. Or minimal pairs, in columns good and bad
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

/// Two sentences that differ in one error.
pub struct Pair {
    pub good: String,
    pub bad: String,
    /// The kind of error.
    pub paradigm: Option<String>,
}

/// What the gold files hold.
#[derive(Default)]
pub struct Gold {
    pub labelled: Vec<Labelled>,
    /// From M2, the corrections of each of `labelled`.
    pub corrected: Vec<M2Sentence>,
    pub pairs: Vec<Pair>,
    pub tagged: Vec<Vec<TaggedToken>>,
}

impl Gold {
    pub fn read(paths: &[PathBuf], format: GoldFormat, orthography: &Orthography) -> Result<Self> {
        let mut gold = Self::default();
        for path in paths {
            let count_before = gold.sentence_count();
            match format {
                GoldFormat::Tsv => gold.add_table(path)?,
                GoldFormat::M2 => gold.add_corrected(path, orthography)?,
                GoldFormat::Conllu => gold.tagged.extend(corpus::read_tagged(path, TaggedFormat::Conllu)?),
            }
            ensure!(gold.sentence_count() > count_before, "{}: the file has no sentences", path.display());
        }
        Ok(gold)
    }

    fn sentence_count(&self) -> usize {
        self.labelled.len() + self.pairs.len() + self.tagged.len()
    }

    /// The first row tells minimal pairs from labelled sentences.
    fn add_table(&mut self, path: &Path) -> Result<()> {
        let (mut pair_columns, mut is_first) = (None, true);
        for line in corpus::lines(path)? {
            let (number, line) = line?;
            if line.trim().is_empty() || line.trim_start().starts_with('#') {
                continue;
            }
            if std::mem::take(&mut is_first) {
                pair_columns = PairColumns::named_in(&line);
                if pair_columns.is_some() {
                    continue;
                }
            }
            let place = || format!("{}:{number}", path.display());
            match &pair_columns {
                Some(columns) => self.pairs.push(columns.parse(&line).with_context(place)?),
                None => self.labelled.extend(parse_labelled(&line).with_context(place)?),
            }
        }
        Ok(())
    }

    fn add_corrected(&mut self, path: &Path, orthography: &Orthography) -> Result<()> {
        for (sentence, number) in corpus::read_m2(path)?.into_iter().zip(1..) {
            let fits = sentence.tokens.len() <= MAX_M2_TOKENS;
            ensure!(fits, "{}: sentence {number} has more than {MAX_M2_TOKENS} tokens", path.display());
            let has_error = sentence.annotators.iter().any(|edits| !edits.is_empty());
            self.labelled.push(Labelled { text: corpus::natural_text(&sentence.tokens, orthography).0, has_error });
            self.corrected.push(sentence);
        }
        Ok(())
    }
}

/// Where a table of minimal pairs has each of its columns.
struct PairColumns {
    good: usize,
    bad: usize,
    paradigm: Option<usize>,
}

impl PairColumns {
    fn named_in(header: &str) -> Option<Self> {
        let column = |name| header.split('\t').position(|cell| unquoted(cell).eq_ignore_ascii_case(name));
        Some(Self { good: column("good")?, bad: column("bad")?, paradigm: column("paradigm") })
    }

    fn parse(&self, line: &str) -> Result<Pair> {
        let cell = |column| line.split('\t').nth(column).map(unquoted).filter(|cell| !cell.is_empty());
        let sentence = |column: usize, name| {
            cell(column).with_context(|| format!("expected the {name} sentence in tab-separated column {}", column + 1))
        };
        let (good, bad) = (sentence(self.good, "good")?, sentence(self.bad, "bad")?);
        Ok(Pair { good, bad, paradigm: self.paradigm.and_then(cell) })
    }
}

/// The sentence on a line, or nothing for a header.
fn parse_labelled(line: &str) -> Result<Option<Labelled>> {
    let cells: Vec<String> = line.trim().split('\t').map(unquoted).collect();
    let [label, text] = &cells[..] else {
        bail!(
            "expected 2 tab-separated columns, a label and a sentence, unless the first row names the columns “good” \
             and “bad”; found {}",
            cells.len()
        );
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
