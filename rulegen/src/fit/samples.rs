//! The texts that the confidence model is fitted on, each with what a teacher would change in it.

use std::path::{Path, PathBuf};

use anyhow::Result;
use itertools::Itertools;
use ngrammar::internal::corpus::{M2Edit, M2Sentence, lines, natural_text, read_tagged};
use ngrammar::internal::text::{Conventions, Orthography, Sentence, sentences};

use crate::recipe::Recipe;
use crate::shards::HeldOut;

/// What an edit is worth that only goes part of the way to a teacher's, or only marks the place.
const PARTLY_RIGHT: f32 = 0.6;
const MARKS_THE_PLACE: f32 = 0.4;
/// The sentences of one line in so many are also joined in pairs.
const JOINED_EVERY: usize = 4;

pub struct Sample {
    pub text: String,
    /// For each of the teacher's edits, the text with that edit alone.
    pub fixes: Vec<String>,
    /// The text with all of them. Only a real correction can be met halfway, so planted errors have none.
    pub corrected: Option<String>,
    /// How many edits the first teacher made.
    pub errors: usize,
}

impl Sample {
    pub fn clean(text: String) -> Self {
        Self { text, fixes: Vec::new(), corrected: None, errors: 0 }
    }

    pub fn from_m2(sentence: &M2Sentence, orthography: &Orthography) -> Self {
        let annotators = &sentence.annotators;
        let alone = |edit: &'_ M2Edit| {
            edit.corrections
                .iter()
                .map(|correction| apply(&sentence.tokens, [(edit, &**correction)], orthography))
                .collect_vec()
        };
        let first = annotators.first().map_or(&[][..], Vec::as_slice);
        Self {
            text: natural_text(&sentence.tokens, orthography).0,
            fixes: annotators.iter().flatten().flat_map(alone).collect(),
            corrected: Some(apply(
                &sentence.tokens,
                first.iter().filter_map(|edit| Some((edit, &**edit.corrections.first()?))),
                orthography,
            )),
            errors: first.len(),
        }
    }

    /// `None` for a line that is empty or has a malformed mark.
    pub fn from_marked(line: &str) -> Option<Self> {
        let mut parts = line.split('{');
        let start = parts.next().filter(|_| !line.trim().is_empty())?;
        let mark = |part| str::split_once(part, '}').and_then(|(mark, rest)| Some((mark.split_once('>')?, rest)));
        let marks: Vec<_> = parts.map(mark).collect::<Option<_>>()?;
        let text = |is_mended: &dyn Fn(usize) -> bool| {
            let mut text = start.to_owned();
            for (number, &((wrong, right), rest)) in marks.iter().enumerate() {
                text += if is_mended(number) { right } else { wrong };
                // Where a word is gone, so is one of its spaces.
                if text.ends_with(' ') && rest.starts_with([' ', '.', ',', '?', '!', ';', ':']) {
                    text.pop();
                }
                text += rest;
            }
            text.trim().to_owned()
        };
        let fixes = (0..marks.len()).map(|own| text(&|number| number == own)).collect();
        Some(Self { text: text(&|_| false), fixes, corrected: Some(text(&|_| true)), errors: marks.len() })
    }

    /// From 0 to 1: how right it is to replace `span`, or to mark it if there is no replacement.
    pub fn label(&self, span: std::ops::Range<usize>, replacement: Option<&str>) -> f32 {
        let (before, after) = (&self.text[..span.start], &self.text[span.end..]);
        let Some(replacement) = replacement else {
            return if self.fixes.iter().any(|fix| fix.starts_with(before) && fix.ends_with(after)) {
                MARKS_THE_PLACE
            } else {
                0.0
            };
        };
        if self
            .fixes
            .iter()
            .any(|fix| fix.strip_prefix(before).and_then(|rest| rest.strip_suffix(after)) == Some(replacement))
        {
            return 1.0;
        }
        let Some(corrected) = self.corrected.as_ref().filter(|_| self.errors > 0) else { return 0.0 };
        // A teacher may mend the same mark in another way, such as a comma splice with a full stop and a capital.
        let is_mark = |text: &str| text.len() == 1 && text.starts_with(|c: char| c.is_ascii_punctuation());
        let rest = after.trim_start().split_once(' ').map_or("", |(_, rest)| rest);
        let changes_mark = |fix: &String| {
            fix.starts_with(before)
                && fix.ends_with(rest)
                && !fix.starts_with(&self.text[..span.end])
                && fix.len() >= self.text.len()
        };
        if is_mark(replacement) && is_mark(&self.text[span.clone()]) && self.fixes.iter().any(changes_mark) {
            return 1.0;
        }
        let edited = [before, replacement, after].concat();
        let [text, edited, corrected] = [&self.text, &edited, corrected].map(|text| pieces(text));
        let distance = strsim::generic_levenshtein::<Vec<&str>, Vec<&str>, _, _>;
        // On the way: it closes as much of the distance as its own size. A wrong word where one was missing does not count.
        let is_on_the_way = distance(&text, &edited) + distance(&edited, &corrected) == distance(&text, &corrected);
        let drops_a_needed_word = edited.len() < text.len() && corrected.len() >= text.len();
        if is_on_the_way && text != edited && !drops_a_needed_word { PARTLY_RIGHT } else { 0.0 }
    }
}

/// Words and marks.
fn pieces(text: &str) -> Vec<&str> {
    let split = |chunk: &'_ str| chunk.trim_end_matches(|c: char| c.is_ascii_punctuation()).len();
    text.split_whitespace()
        .flat_map(|chunk| <[_; 2]>::from(chunk.split_at(split(chunk))))
        .filter(|piece| !piece.is_empty())
        .collect()
}

/// Edits that overlap an earlier one or lie outside the sentence are passed over.
pub fn apply<'a>(
    tokens: &[String],
    edits: impl IntoIterator<Item = (&'a M2Edit, &'a str)>,
    orthography: &Orthography,
) -> String {
    let (mut result, mut done) = (Vec::new(), 0);
    for (edit, correction) in edits.into_iter().sorted_by_key(|(edit, _)| (edit.start, edit.end)) {
        if done <= edit.start && edit.start <= edit.end && edit.end <= tokens.len() {
            result.extend(
                tokens[done..edit.start].iter().cloned().chain(correction.split_whitespace().map(String::from)),
            );
            done = edit.end;
        }
    }
    result.extend_from_slice(&tokens[done..]);
    natural_text(&result, orthography).0
}

/// Two sentences with a semicolon between them, which a comma splice can then be planted in.
fn joined(text: &str, (first, second): (&Sentence<'_>, &Sentence<'_>), conventions: &Conventions) -> Option<String> {
    let (opening, rest) = text[second.range()].split_once(' ')?;
    let (body, opening) = (text[first.range()].strip_suffix('.')?, opening.to_lowercase());
    // A one-letter stop word may need its capital.
    (conventions.stop_words.contains(&opening) && opening.len() > 1).then(|| format!("{body}; {opening} {rest}"))
}

/// The sentences that were kept out of the counts.
pub fn held_out(recipe: &Recipe, dir: &Path, conventions: &Conventions) -> Result<Vec<String>> {
    let mut found = Vec::new();
    for path in recipe.corpora.plain.iter().flat_map(|files| &files.paths) {
        let (mut held_out, mut lines) = (HeldOut::new(recipe), lines(&dir.join(path))?);
        while let Some((number, line)) = (!held_out.is_full()).then(|| lines.next()).flatten().transpose()? {
            if held_out.takes(number, &line) {
                let split = sentences(&line, conventions).collect_vec();
                found.extend(split.iter().map(|sentence| line[sentence.range()].to_owned()));
                found.extend(
                    split
                        .iter()
                        .tuple_windows()
                        .filter(|_| number.is_multiple_of(JOINED_EVERY))
                        .filter_map(|pair| joined(&line, pair, conventions)),
                );
            }
        }
    }
    found.extend(held_out_of_treebanks(recipe, dir, conventions)?);
    Ok(found)
}

/// Sentences that the proofreader did not learn from: about so many words, and the same share from each file.
pub fn held_out_of_plain(files: &[PathBuf], words: usize, conventions: &Conventions) -> Result<Vec<String>> {
    let mut found = Vec::new();
    for file in files {
        let (mut lines, mut left) = (lines(file)?, words / files.len());
        while let Some((number, line)) = (left > 0).then(|| lines.next()).flatten().transpose()? {
            // Every other line, so as to reach more documents.
            for sentence in sentences(&line, conventions).filter(|_| HeldOut::may_take(number) && number % 2 == 0) {
                left = left.saturating_sub(line[sentence.range()].split(' ').count());
                found.push(line[sentence.range()].to_owned());
            }
        }
    }
    Ok(found)
}

/// Each line of files whose errors are marked as `{wrong>right}`.
pub fn marked(files: &[PathBuf]) -> Result<Vec<Sample>> {
    let mut found = Vec::new();
    for file in files {
        for line in lines(file)? {
            found.extend(Sample::from_marked(&line?.1));
        }
    }
    Ok(found)
}

/// The sentences of the treebanks that were kept out of the counts, with their marked errors mended.
pub fn held_out_of_treebanks(recipe: &Recipe, dir: &Path, conventions: &Conventions) -> Result<Vec<String>> {
    let mut found = Vec::new();
    for corpus in recipe.corpora.tagged.iter().filter(|corpus| corpus.held_out) {
        for path in &corpus.paths {
            for sentence in read_tagged(&dir.join(path), corpus.format)? {
                let words = sentence.into_iter().map(|token| token.correct_form.unwrap_or(token.word)).collect_vec();
                found.push(natural_text(&words, &conventions.orthography).0);
            }
        }
    }
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_marked_line_gives_the_text_with_each_edit_alone() {
        let sample = Sample::from_marked("She is {>a} nurse{>,} and {work>works} {at>} here {>too}.").unwrap();
        assert_eq!(sample.text, "She is nurse and work at here.");
        assert_eq!(
            sample.fixes[1..4],
            ["She is nurse, and work at here.", "She is nurse and works at here.", "She is nurse and work here."]
        );
        assert_eq!(sample.corrected.unwrap(), "She is a nurse, and works here too.");
        assert!(Sample::from_marked("an {open>mark").is_none());
    }
}
