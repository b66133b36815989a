//! Counts how each head takes a verb as its complement: the phrase table, and the back-off table without the verb.

use std::collections::BTreeMap;

use anyhow::Result;
use itertools::Itertools;
use ngrammar::internal::analysis::Chunks;
use ngrammar::internal::ruleset::{AFTER_OBJECT, Tagset, Trait};
use ngrammar::internal::tagger::{Class, Tag};
use rusqlite::{Connection, params};

use crate::shards::{Shard, Shards};
use crate::tables::Inputs;

/// A construction with a smaller share of its group is noise, and gets no row.
const RAREST_SHARE: f64 = 0.02;

/// A head, a verb's base form, a preposition or none, and the verb's tag.
type Phrase = (String, String, String, Tag);

pub fn write(database: &Connection, inputs: &Inputs<'_>, shards: &Shards, tagset: &Tagset) -> Result<()> {
    let role = |name: &str| inputs.recipe.roles.get(name).map_or(&[][..], |words| words);
    let (lemmas, prepositions, auxiliaries) = (inputs.lexicon.lemmas_by_word(), role("preposition"), role("auxiliary"));
    let bases = inputs.lexicon.base_forms(|tag| tagset.has(tag, Trait::Base));
    let phrases_of = |shard: &Shard| {
        let small = shard.words.iter().map(|word| word.to_lowercase()).collect_vec();
        let mut found: Vec<Phrase> = Vec::new();
        for sentence in shard.sentences() {
            let chunks = Chunks::new(&sentence.iter().map(|token| token.tag()).collect_vec(), tagset);
            for (at, verb) in sentence
                .iter()
                .enumerate()
                .skip(1)
                .filter(|(_, it)| tagset.has(it.tag(), Trait::Base) || tagset.has(it.tag(), Trait::Gerund))
            {
                let link = Some(&small[sentence[at - 1].word()]).filter(|word| prepositions.contains(word));
                let place = at.wrapping_sub(1 + usize::from(link.is_some()));
                let Some(head) = sentence.get(place) else { continue };
                let governor = chunks.at(place).and_then(|object| sentence.get(object.start.wrapping_sub(1)));
                let governor = governor.filter(|it| tagset.class(it.tag()) == Class::Verb).map(|it| &small[it.word()]);
                if let Some(governor) =
                    governor.filter(|word| !auxiliaries.contains(word) && lemmas.contains_key(word.as_str()))
                {
                    found.push((
                        [governor, AFTER_OBJECT].concat(),
                        String::new(),
                        link.cloned().unwrap_or_default(),
                        verb.tag(),
                    ));
                }
                let (word, class) = (&small[head.word()], tagset.class(head.tag()));
                let is_head = matches!(class, Class::Noun | Class::Verb | Class::Adjective | Class::Adverb)
                    && !auxiliaries.contains(word);
                let is_complement = link.is_some() || tagset.has(verb.tag(), Trait::Gerund) || class == Class::Verb;
                if let Some(base) =
                    bases.get(&*small[verb.word()]).filter(|_| is_head && is_complement && lemmas.contains_key(&**word))
                {
                    found.push((word.clone(), base.to_string(), link.cloned().unwrap_or_default(), verb.tag()));
                }
            }
        }
        found.into_iter().counts()
    };
    let mut phrases: BTreeMap<Phrase, usize> = BTreeMap::new();
    shards.scan("Counting verb complements", phrases_of, |counts| {
        counts.into_iter().for_each(|(phrase, count)| *phrases.entry(phrase).or_default() += count);
        Ok(())
    })?;

    let least = inputs.recipe.tables.least_count as usize;
    let mut insert_phrase = database.prepare("INSERT INTO serial_phrases VALUES (?, ?, ?, ?, ?)")?;
    let mut insert_general = database.prepare("INSERT INTO serial_backoff VALUES (?, ?, ?, ?)")?;
    for (head, of_head) in &phrases.iter().chunk_by(|((head, ..), _)| head) {
        let mut general: BTreeMap<_, usize> = BTreeMap::new();
        for (verb, of_verb) in &of_head.chunk_by(|((_, verb, ..), _)| verb) {
            let group = of_verb.map(|((_, _, link, tag), &count)| ((link, *tag), count)).collect_vec();
            group.iter().for_each(|&(construction, count)| *general.entry(construction).or_default() += count);
            for ((link, tag), count) in worth_rows(group, if verb.is_empty() { usize::MAX } else { least }) {
                insert_phrase.execute(params![head, verb, link, inputs.tag(tag), count])?;
            }
        }
        for ((link, tag), count) in worth_rows(general.into_iter().collect(), least.div_ceil(3)) {
            insert_general.execute(params![head, link, inputs.tag(tag), count])?;
        }
    }
    Ok(())
}

fn worth_rows<T>(mut group: Vec<(T, usize)>, least: usize) -> Vec<(T, usize)> {
    let total: usize = group.iter().map(|(_, count)| count).sum();
    group.retain(|(_, count)| total >= least && *count as f64 >= RAREST_SHARE * total as f64);
    group
}
