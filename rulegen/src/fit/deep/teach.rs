//! Lets the pretrained model label the edits proposed on learners' text, for the fast model to learn from.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, bail};
use itertools::Itertools;
use ngrammar::Methods;
use ngrammar::internal::analysis::LanguageData;
use ngrammar::internal::corpus::{lines, natural_text, read_m2};
use rayon::prelude::*;

use super::{DeepModel, Reading};
use crate::fit::examples::{Case, case, map_items};
use crate::fit::model::Model;
use crate::fit::samples::Sample;
use crate::recipe::Taught;

/// By this factor the odds rise where a teacher marked a token, and fall where none did. Teachers miss errors, and a
/// mark does not say which repair is right.
const MARK_ODDS: f32 = 4.0;

/// A sentence's tokens, each with whether a teacher marked it.
type Marked = Vec<(String, bool)>;

pub fn label(
    source: &Taught,
    dir: &Path,
    data: &Arc<LanguageData>,
    models: (&Model, &DeepModel),
    reading: &Reading,
) -> Result<Vec<Case>> {
    let sentences: Vec<_> = source.paths.iter().map(|path| read(&dir.join(path))).flatten_ok().try_collect()?;
    let mut cases = map_items(data, &sentences, 0, |analyzer, tokens, _| {
        let words = tokens.iter().map(|(token, _)| token.clone()).collect_vec();
        let (text, spans) = natural_text(&words, &data.rules.conventions.orthography);
        let marks = spans.into_iter().zip(tokens).filter(|(_, token)| token.1).map(|(span, _)| span).collect_vec();
        Ok((case(analyzer, &Sample::clean(text), Methods::default())?, marks))
    })?;
    cases.par_iter_mut().for_each(|(case, _)| models.0.judge(case));
    let read = reading.read(&cases.iter().map(|(case, _)| case).collect_vec())?;
    let labelled = |((mut case, marks), read): ((Case, Vec<Range<usize>>), _)| {
        let confidences = models.1.confidences(&case, &read);
        for (example, confidence) in case.examples.iter_mut().zip(confidences) {
            let is_marked =
                marks.iter().any(|mark| mark.start <= example.span.end + 1 && example.span.start < mark.end);
            let right = confidence * if is_marked { MARK_ODDS } else { 1.0 / MARK_ODDS };
            example.label = right / (right + 1.0 - confidence);
        }
        case
    };
    Ok(cases.into_iter().zip(read).map(labelled).collect())
}

/// M2, or MultiGED's format: a token and “c” or “i” on each line, and a blank line after each sentence.
fn read(path: &Path) -> Result<Vec<Marked>> {
    if path.to_string_lossy().trim_end_matches(".xz").ends_with(".m2") {
        let marked = |sentence: ngrammar::internal::corpus::M2Sentence| {
            let is_marked = |at: usize| {
                sentence.annotators.iter().flatten().any(|it| (it.start..it.end.max(it.start + 1)).contains(&at))
            };
            sentence.tokens.iter().enumerate().map(|(at, token)| (token.clone(), is_marked(at))).collect()
        };
        return Ok(read_m2(path)?.into_iter().map(marked).collect());
    }
    let mut sentences = vec![Marked::new()];
    for line in lines(path)? {
        let (number, line) = line?;
        match (line.trim_end().rsplit_once('\t'), sentences.last_mut()) {
            (Some((token, label @ ("c" | "i"))), Some(last)) => last.push((token.replace("\\\"", "\""), label == "i")),
            _ if line.trim().is_empty() => sentences.push(Marked::new()),
            _ => bail!("{}:{number}: expected a token, a tab, and “c” or “i”", path.display()),
        }
    }
    sentences.retain(|sentence| !sentence.is_empty());
    Ok(sentences)
}
