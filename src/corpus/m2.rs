//! The M2 format, in which annotators' corrections of tokenised sentences are published.

use std::path::Path;

use super::lines;
use crate::base::Error;

/// One correction by one annotator.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct M2Edit {
    /// The first token to replace. Published files have a few edits that lie past the end of their sentence.
    pub start: usize,
    /// The token after the last one to replace; equal to `start` for an insertion.
    pub end: usize,
    /// The corpus's name for this kind of error.
    pub kind: String,
    /// Each accepted replacement, as space-separated tokens; empty text for a deletion.
    pub corrections: Vec<String>,
}

/// A sentence and what each annotator made of it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct M2Sentence {
    /// The sentence as it was written, tokenised.
    pub tokens: Vec<String>,
    /// The edits of each annotator that the file names for this sentence, which may be nobody. One who found the
    /// sentence right has no edits.
    pub annotators: Vec<Vec<M2Edit>>,
}

/// Reads an M2 file, plain or `.xz`. Edits of the kinds `noop` and `UNK` correct nothing and are left out.
pub fn read_m2(path: &Path) -> Result<Vec<M2Sentence>, Error> {
    let mut sentences: Vec<M2Sentence> = Vec::new();
    let mut annotator_names: Vec<String> = Vec::new();
    for line in lines(path)? {
        let (number, line) = line?;
        let refuse = |cause: &str| Error::at_line(path.display(), number, cause);
        let line = line.trim();
        match line.split_once(char::is_whitespace).unwrap_or((line, "")) {
            ("", _) => {}
            ("S", text) => {
                let tokens = text.split_whitespace().map(str::to_owned).collect();
                sentences.push(M2Sentence { tokens, annotators: Vec::new() });
                annotator_names.clear();
            }
            ("A", annotation) => {
                let sentence = sentences.last_mut().ok_or_else(|| refuse("an edit comes before any sentence"))?;
                let (name, edit) = parse_annotation(annotation).map_err(refuse)?;
                let annotator = annotator_names.iter().position(|known| known == name).unwrap_or_else(|| {
                    annotator_names.push(name.to_owned());
                    sentence.annotators.push(Vec::new());
                    annotator_names.len() - 1
                });
                sentence.annotators[annotator].extend(edit);
            }
            _ => return Err(refuse("expected a line of M2, which starts with “S ” or “A ”")),
        }
    }
    Ok(sentences)
}

/// The annotator's name, and the edit if it corrects anything.
fn parse_annotation(annotation: &str) -> Result<(&str, Option<M2Edit>), &'static str> {
    let fields: Vec<&str> = annotation.split("|||").map(str::trim).collect();
    let [span, kind, corrections, .., annotator] = fields[..] else {
        return Err("expected “A start end|||kind|||correction|||required|||comment|||annotator”");
    };
    let offsets: Vec<_> = span.split_whitespace().map(str::parse::<isize>).collect();
    let [Ok(start), Ok(end)] = offsets[..] else {
        return Err("expected an edit's start and end as two whole numbers");
    };
    if start < 0 || matches!(kind, "noop" | "UNK") {
        return Ok((annotator, None));
    }
    if end < start {
        return Err("an edit ends before it starts");
    }
    let corrections = corrections.split("||").map(|text| if text == "-NONE-" { "" } else { text.trim() }.to_owned());
    let (start, end) = (start.unsigned_abs(), end.unsigned_abs());
    Ok((annotator, Some(M2Edit { start, end, kind: kind.to_owned(), corrections: corrections.collect() })))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::corpus::scratch_file;

    #[test]
    fn edits_are_grouped_by_annotator() {
        let gold = "S He walk .\nA 1 2|||SVA|||walks||-NONE-|||REQUIRED|||-NONE-|||0\n\
                    A -1 -1|||noop|||-NONE-|||REQUIRED|||-NONE-|||1\n\nS Fine .\n";
        let sentences = read_m2(&scratch_file(".m2", gold)).unwrap();
        let edit = M2Edit { start: 1, end: 2, kind: "SVA".into(), corrections: vec!["walks".into(), String::new()] };
        assert_eq!(sentences[0].annotators, [vec![edit], vec![]]);
        assert_eq!(sentences[1], M2Sentence { tokens: vec!["Fine".into(), ".".into()], annotators: vec![] });
    }

    #[test]
    fn malformed_lines_are_named() {
        for bad in ["A 1|||SVA|||walks|||0", "A 2 1|||SVA|||walks|||0", "A 1 2|||SVA", "He walk ."] {
            let error = read_m2(&scratch_file(".m2", format!("S He walk .\n{bad}\n"))).unwrap_err();
            assert!(error.to_string().contains(".m2:2: "), "{error}");
        }
    }
}
