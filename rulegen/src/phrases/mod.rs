//! Fills the `phrases` table with the listed slips that the corpus bears out.

mod candidates;
mod tally;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use itertools::Itertools;
use ngrammar::internal::analysis::{Analyzer, LanguageData};
use ngrammar::internal::corpus::lines;
use ngrammar::internal::ngrams::{Stream, UNKNOWN};
use rusqlite::params;

use self::candidates::{Candidate, Wording};
use self::tally::Tally;
use crate::recipe::Recipe;
use crate::{database, progress};

/// The right wordings of a line must be this many times as common as the wrong ones.
const LEAST_LEAD: u32 = 2;

/// `texts` are the plain files to count in, and `path` is the database.
pub fn write(
    path: &Path,
    recipe: &Recipe,
    dir: &Path,
    texts: &[PathBuf],
    work: &Path,
    data: &Arc<LanguageData>,
) -> Result<()> {
    let candidates = read(recipe, dir, data)?;
    if candidates.is_empty() {
        return Ok(());
    }
    let mut tally = Tally::default();
    let mut nodes = |it: &Wording| [tally.add(&it.wrong()), tally.add(&it.right())];
    let nodes =
        candidates.iter().map(|candidate| candidate.wordings.iter().map(&mut nodes).collect_vec()).collect_vec();
    let counts = tally.count(texts, &data.rules.conventions, work)?;
    let uses = |&[wrong, right]: &[usize; 2]| match wrong == right {
        // They differ only in capitals.
        true => (counts[wrong][1], counts[wrong][0] - counts[wrong][1]),
        false => (counts[wrong][0], counts[right][0]),
    };
    let (ngrams, database) = (&data.models.ngrams, database::reopen(path)?);
    let count = |word: &&str| {
        Some(ngrams.vocabulary.id(word))
            .filter(|&id| id != UNKNOWN)
            .map_or(0, |id| ngrams.model(Stream::Words).count(&[id]) as u32)
    };
    let (mut insert, mut kept) =
        (database.prepare("INSERT OR IGNORE INTO phrases VALUES (?, ?, ?, ?, ?, ?, ?, ?)")?, 0);
    for (candidate, nodes) in candidates.iter().zip(&nodes) {
        let (all_wrong, all_right) = nodes.iter().map(uses).fold((0, 0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
        if all_right == 0 || all_right < LEAST_LEAD * all_wrong {
            continue;
        }
        kept += 1;
        for (wording, (wrong, right)) in candidate.wordings.iter().zip(nodes.iter().map(uses)) {
            // One wording is often too rare to be seen, so a sure line vouches for all of its own.
            let is_borne_out = right >= LEAST_LEAD * wrong && (right > 0 || candidate.is_sure);
            let phrase = wording.wrong();
            let words = phrase.split(' ').filter(|word| word.starts_with(char::is_alphabetic));
            if let Some(rarest) = words.min_by_key(count).filter(|_| is_borne_out) {
                let Wording { before, written, meant, after } = wording;
                let right = right.max(all_right / nodes.len() as u32);
                insert.execute(params![rarest, before, written, after, meant, candidate.is_sure, right, wrong])?;
            }
        }
    }
    progress::say(format_args!("The corpus bears out {kept} of {} listed phrases", candidates.len()));
    drop(insert);
    database::finish(database)
}

fn read(recipe: &Recipe, dir: &Path, data: &Arc<LanguageData>) -> Result<Vec<Candidate>> {
    let (mut analyzer, mut candidates) = (Analyzer::new(data)?, Vec::new());
    let mut forms = |word: &str| {
        let (words, _) = analyzer.tag(&[word])?;
        Ok(words[0].forms.iter().filter(|form| !form.is_rare).map(|form| (form.tag, form.text.to_string())).collect())
    };
    for list in &recipe.phrases.lists {
        for file in list.files(recipe, dir)? {
            for line in lines(&file)?.filter_ok(|(_, line)| !line.trim().is_empty()) {
                let (number, line) = line?;
                candidates.push(
                    candidates::parse(&line, &mut forms).with_context(|| format!("{}:{number}", file.display()))?,
                );
            }
        }
    }
    Ok(candidates)
}
