//! A stop word whose partner fits far better beside the three tags on its left or its right.

use itertools::Itertools;

use super::{figures, name_after};
use crate::analysis::Analysis;
use crate::base::{Method, Result};
use crate::edit::Edit;
use crate::methods::Proposal;

pub(crate) fn propose<'a>(sentence: &Analysis<'a>, proposals: &mut Vec<Proposal<'a>>) -> Result<()> {
    for index in (0..sentence.len()).filter(|&index| sentence.is_plain_word(index)) {
        let Some(pair) = sentence.words[index].stop_pair else { continue };
        for is_left in [true, false] {
            let first = if is_left { index.wrapping_sub(3) } else { index + 1 };
            let tags = [0, 1, 2].map(|offset| sentence.tag(first.wrapping_add(offset)));
            if sentence.is_fragment && tags.contains(&0) {
                continue;
            }
            for row in sentence.store.quadgrams(pair, is_left, tags[0])?.iter().filter(|row| row.context == tags[1..]) {
                let (word, substitute, tag) = &sentence.rules.tables.stop_pairs[row.substitute];
                let edit = Edit::new(index..index + 1, [sentence.piece(substitute, *tag)]);
                let (message, fragment) = match is_left {
                    true if index == 0 => ("bigram-start", 0..1),
                    true => ("quadgram-left", index.saturating_sub(3)..index),
                    false => ("quadgram-right", index + 1..index + 4),
                };
                let detail = || match is_left {
                    true => format!(
                        "{} [{word} → {substitute}]",
                        tags.iter().map(|&tag| sentence.rules.unit_name(tag.into())).join(" ")
                    ),
                    false => format!(
                        "[{word} → {substitute}] {}",
                        tags.iter().map(|&tag| name_after(sentence, tag.into())).join(" ")
                    ),
                };
                proposals.push(
                    Proposal::new(Method::Quadgram, edit, row.likelihood)
                        .account(message, fragment, ["", sentence.arena.alloc_str(&format!("“{word}”"))])
                        .because(sentence, detail, &figures(row)),
                );
            }
        }
    }
    Ok(())
}
