//! Reads ready counts in the formats of Web 1T and of Google Books n-grams.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use ngrammar::internal::ngrams::{ORDER, RESERVED_WORDS};
use ngrammar::internal::text::Conventions;

use crate::lexicon::for_each_line_of;
use crate::recipe::{CountFormat, ReadyCounts};

/// Calls `see` with each n-gram, spelled as our tokens are, and its count.
pub fn for_each(
    sources: &[ReadyCounts],
    dir: &Path,
    conventions: &Conventions,
    mut see: impl FnMut(&[&str], u64) -> Result<()>,
) -> Result<()> {
    for source in sources {
        for_each_line_of(&source.paths, dir, |line| {
            let (ngram, count) = parse(line, source.format)?;
            let tokens = ngram.split(' ').filter(|token| !token.is_empty()).map(|token| match token {
                "<S>" | "</S>" | "_START_" | "_END_" => RESERVED_WORDS[1],
                "<UNK>" => RESERVED_WORDS[2],
                _ => token,
            });
            let tokens = tokens.collect_vec();
            ensure!((1..=ORDER).contains(&tokens.len()), "an n-gram must have 1 to {ORDER} words");
            // Google Books lists each n-gram again with parts of speech, and Web 1T counts both ends of a sentence.
            if source.format == CountFormat::GoogleBooks && tokens.iter().any(|token| has_part_of_speech(token))
                || matches!(ngram, "</S>" | "_END_")
            {
                return Ok(());
            }
            see(&conventions.respell(&tokens).iter().map(|word| &**word).collect_vec(), count)
        })?;
    }
    Ok(())
}

fn has_part_of_speech(token: &str) -> bool {
    const PARTS: [&str; 13] =
        ["NOUN", "VERB", "ADJ", "ADV", "PRON", "DET", "ADP", "NUM", "CONJ", "PRT", "ROOT", "X", "."];
    token.trim_end_matches('_').rsplit_once('_').is_some_and(|(_, part)| PARTS.contains(&part))
}

fn parse(line: &str, format: CountFormat) -> Result<(&str, u64)> {
    let number = |field: &str| field.trim().parse::<u64>().with_context(|| format!("“{field}” is not a count"));
    let (ngram, rest) = line.split_once('\t').context("expected an n-gram, a tab and its count")?;
    let count = match format {
        CountFormat::Web1t => number(rest)?,
        // Since 2020 a line has every year, as year,matches,volumes. Before, each year had a line of its own.
        CountFormat::GoogleBooks if rest.contains(',') => {
            let mut years = rest.split('\t').map(|year| number(year.split(',').nth(1).unwrap_or(year)));
            years.fold_ok(0, u64::saturating_add)?
        }
        CountFormat::GoogleBooks => number(rest.split('\t').nth(1).context("expected a year, then a count")?)?,
    };
    Ok((ngram, count))
}
