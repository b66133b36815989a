//! Generates the confusion sets and a differential grammar for each.

mod eigenunits;
mod grow;
mod sets;

use std::path::Path;

use anyhow::{Context as _, Result};
use itertools::Itertools;
use ngrammar::internal::ruleset::{Eigenunits, Surroundings};
use ngrammar::internal::tagger::Tagger;
use ngrammar::internal::text::sentences;
use rayon::prelude::*;
use rusqlite::{Connection, params};
use rustc_hash::FxHashMap;

use self::grow::{Uses, grow};
use crate::progress;
use crate::shards::{Shard, Shards};
use crate::spelling::WordList;
use crate::tables::Inputs;

/// A commoner word's uses are sampled, which bounds memory on a corpus of any size.
const MOST_USES: u64 = 1_000_000;

pub fn write(
    database: &Connection,
    inputs: &Inputs<'_>,
    shards: &Shards,
    word_list: &WordList,
    tagger: &Tagger,
    dir: &Path,
) -> Result<()> {
    let [words, suffixes, vowels] = eigenunits::derive(inputs.counts);
    for (kind, units) in [("word", &words), ("suffix", &suffixes), ("vowel", &vowels)] {
        units
            .iter()
            .try_for_each(|unit| database.execute("INSERT INTO eigenunits VALUES (?, ?)", [kind, unit]).map(drop))?;
    }
    let units = Eigenunits::new(&words, &suffixes, &vowels.concat()).context("too many eigenunits")?;
    let (sets, conventions) = (sets::gather(inputs, word_list, dir)?, inputs.recipe.conventions()?);
    let tokens = |written: &str| {
        sentences(written, &conventions).flat_map(|it| it.tokens).map(|token| token.text.into_owned()).collect_vec()
    };
    let members = sets.iter().flat_map(|(members, _)| members).unique().collect_vec();
    let small = members.iter().map(|member| tokens(&member.to_lowercase())).collect_vec();
    let uses: FxHashMap<_, _> = members.into_iter().zip(gather_uses(&small, inputs, shards, &units)?).collect();

    let limits = &inputs.recipe.differential;
    let bar = progress::bar("Growing the differential grammars", sets.len());
    let grow_set = |(members, source): &(Vec<String>, &str)| {
        let uses = members.iter().map(|member| &uses[member]).collect_vec();
        // The rarer members have only so much to tell.
        let rarer = uses.iter().map(|uses| uses.contexts.len()).sorted().rev().skip(1).sum::<usize>();
        let most = if *source == "listed" { limits.most_listed_environments } else { limits.most_environments };
        bar.inc(1);
        grow(&uses, most.min(10 + rarer / 40))
    };
    let grammars: Vec<_> = sets.par_iter().map(grow_set).collect();
    let mut insert_member = database.prepare("INSERT INTO differential_members VALUES (?, ?, ?, ?, ?, ?, ?)")?;
    let mut insert_row = database.prepare("INSERT INTO differential VALUES (?, ?, ?)")?;
    let survivors = sets.iter().zip(grammars).filter(|(_, grammar)| !grammar.is_empty()).collect_vec();
    progress::say(format_args!("  {} of {} confusion sets are significant", survivors.len(), sets.len()));
    for (id, ((members, source), grammar)) in survivors.into_iter().enumerate() {
        for (position, written) in members.iter().enumerate() {
            let (words, count) = (tokens(written), uses[written].contexts.len() * uses[written].weight as usize);
            let tags = words.iter().map(|word| inputs.tag(tagger.likeliest_tag(word))).join(" ");
            insert_member.execute(params![id, position, words.join(" "), tags, written, count.max(1), source])?;
        }
        for (environment, tally) in grammar {
            insert_row.execute(params![id, units.spell(environment), tally[..members.len()].iter().join(" ")])?;
        }
    }
    Ok(())
}

/// The contexts of each member, which is given as its tokens.
fn gather_uses(members: &[Vec<String>], inputs: &Inputs<'_>, shards: &Shards, units: &Eigenunits) -> Result<Vec<Uses>> {
    let by_first_word =
        members.iter().enumerate().filter_map(|(member, words)| Some((words.first()?, member))).into_group_map();
    let weight = |words: &Vec<String>| {
        words.iter().map(|word| inputs.counts.of_word(word)).min().unwrap_or(0).div_ceil(MOST_USES).max(1) as u32
    };
    let mut all = members.iter().map(|words| Uses { contexts: Vec::new(), weight: weight(words) }).collect_vec();
    let read = |shard: &Shard| {
        let small = shard.words.iter().map(|word| word.to_lowercase()).collect_vec();
        let known = small
            .iter()
            .map(|word| (units.unit(word), by_first_word.get(word).map_or(&[][..], Vec::as_slice)))
            .collect_vec();
        let mut found: Vec<Vec<Surroundings>> = vec![Vec::new(); members.len()];
        for sentence in shard.sentences() {
            let unit = |index: usize| sentence.get(index).map_or(0, |token| known[token.word()].0);
            for (at, token) in sentence.iter().enumerate() {
                for &member in known[token.word()].1 {
                    let end = at + members[member].len();
                    if sentence
                        .get(at + 1..end)
                        .is_some_and(|rest| rest.iter().map(|token| &small[token.word()]).eq(&members[member][1..]))
                    {
                        found[member].push([
                            std::array::from_fn(|back| unit(at.wrapping_sub(back + 1))),
                            std::array::from_fn(|on| unit(end + on)),
                        ]);
                    }
                }
            }
        }
        found
    };
    shards.scan("Gathering the contexts of confused words", read, |found| {
        all.iter_mut()
            .zip(found)
            .for_each(|(uses, contexts)| uses.contexts.extend(contexts.into_iter().step_by(uses.weight as usize)));
        Ok(())
    })?;
    Ok(all)
}
