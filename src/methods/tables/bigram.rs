//! Neighbours that rarely meet. The table only detects, so each of the four kinds of repair is tried against it.

use std::ops::Range;

use super::name_after;
use crate::analysis::Analysis;
use crate::base::Method;
use crate::edit::{Edit, Piece};
use crate::methods::Proposal;
use crate::models::tagger::{Class, Tag};
use crate::ruleset::tables::{BigramRow, FIRST_WORD_UNIT, Unit};
use crate::text::lowercase;

/// Pairs likelier than this are never worth a finding.
const LIKELIEST_SUSPECT: f32 = -3.0;
/// By how many bits a repair must improve on the text.
const LEAST_GAIN: f32 = 3.0;
const MOST_REPAIRS: usize = 2;
/// What each kind of repair costs in bits. Writers seldom swap words.
const SWAP_COST: f32 = 4.0;
const REMOVE_COST: f32 = 1.5;
/// G² has no bound, so one row could otherwise outvote all its neighbours.
const STRONGEST_FIT: f32 = 14.0;

/// A token as the table sees it.
#[derive(Clone, Copy)]
pub(super) struct Item {
    tag: Unit,
    word: Option<Unit>,
}

impl Item {
    pub(super) fn at(sentence: &Analysis<'_>, index: usize) -> Self {
        let word =
            sentence.words.get(index).and_then(|word| word.stop).filter(|_| sentence.class(index) != Class::Name);
        Self { tag: sentence.tag(index).into(), word }
    }

    pub(super) fn of(sentence: &Analysis<'_>, word: &str, tag: Tag) -> Self {
        Self { tag: tag.into(), word: sentence.rules.tables.unit_of(&lowercase(word)) }
    }

    /// The tag-tag, tag-word and word-tag pairs that two tokens make.
    fn pairs(self, next: Self) -> [Option<(Unit, Unit)>; 3] {
        [Some((self.tag, next.tag)), next.word.map(|word| (self.tag, word)), self.word.map(|word| (word, next.tag))]
    }

    /// How well two tokens go together: the tags' likelihood, plus what each stop word adds to it.
    pub(super) fn pair_score(self, next: Self, sentence: &Analysis<'_>) -> f32 {
        let likelihood = |(first, second)| sentence.rules.tables.bigram(first, second).map(|row| row.likelihood);
        let [tags, tag_word, word_tag] = self.pairs(next).map(|pair| pair.and_then(likelihood));
        let tags = tags.unwrap_or(0.0);
        (tag_word.unwrap_or(tags) + word_tag.unwrap_or(tags) - tags).clamp(-STRONGEST_FIT, STRONGEST_FIT)
    }
}

pub(crate) fn propose<'a>(sentence: &Analysis<'a>, proposals: &mut Vec<Proposal<'a>>) {
    let tables = &sentence.rules.tables;
    let gaps = if sentence.is_fragment { 1..sentence.len() } else { 0..sentence.len() + 1 };
    for gap in gaps {
        let pairs = Item::at(sentence, gap.wrapping_sub(1)).pairs(Item::at(sentence, gap));
        // A stop word's own row is better evidence than its tag's.
        let specific = pairs[1].is_some() || pairs[2].is_some();
        let rows = pairs.into_iter().skip(specific.into()).flatten();
        let rows = rows.filter_map(|(first, second)| Some(((first, second), tables.bigram(first, second)?)));
        let rarest = rows.min_by(|a, b| a.1.likelihood.total_cmp(&b.1.likelihood));
        if let Some((pair, row)) = rarest.filter(|(_, row)| row.likelihood <= LIKELIEST_SUSPECT) {
            report(sentence, gap, pair, row, proposals);
        }
    }
}

fn report<'a>(sentence: &Analysis<'a>, gap: usize, pair: (Unit, Unit), row: BigramRow, out: &mut Vec<Proposal<'a>>) {
    let around = gap.saturating_sub(1)..(gap + 1).min(sentence.len());
    // The last mark of a sentence, or a pair of marks, is no matter of grammar.
    if around.clone().all(|index| !sentence.is_plain_word(index)) {
        return;
    }
    let rules = sentence.rules;
    let term = |unit: Unit| match rules.tables.stop_word(unit) {
        Some(word) => &*sentence.arena.alloc_str(&format!("“{}”", word.text)),
        None => rules.tagset.description(unit as u8),
    };
    let message = match pair {
        (0, _) => "bigram-start",
        (_, 0) => "bigram-end",
        _ => "bigram",
    };
    let mut edits = repairs(sentence, gap, around.clone());
    if edits.is_empty() {
        edits.push((Edit::unknown(around.clone()), f32::NAN));
    }
    let kind = |unit| if unit >= FIRST_WORD_UNIT { "word" } else { "tag" };
    let detail =
        || format!("{}-{} {} {}", kind(pair.0), kind(pair.1), rules.unit_name(pair.0), name_after(sentence, pair.1));
    for (edit, gain) in edits {
        let values = [("count", row.count), ("likelihood", row.likelihood), ("repair_gain", gain)];
        out.push(
            Proposal::new(Method::Bigram, edit, -row.likelihood)
                .account(message, around.clone(), [term(pair.0), term(pair.1)])
                .because(sentence, detail, &values),
        );
    }
}

/// The best edits at a gap, each with its gain in bits: a word missing, extra, transposed or wrong.
fn repairs<'a>(sentence: &Analysis<'a>, gap: usize, around: Range<usize>) -> Vec<(Edit<'a>, f32)> {
    let tables = &sentence.rules.tables;
    let mut found = Vec::new();
    let mut weigh = |range: Range<usize>, items: &[Item], pieces: &[Piece<'a>], cost: f32| {
        let chain = |inner: &mut dyn Iterator<Item = Item>| {
            let (first, last) = (Item::at(sentence, range.start.wrapping_sub(1)), Item::at(sentence, range.end));
            inner
                .chain([last])
                .fold((first, 0.0), |(before, sum), item| (item, sum + before.pair_score(item, sentence)))
                .1
        };
        let written = chain(&mut range.clone().map(|index| Item::at(sentence, index)));
        let gain = chain(&mut items.iter().copied()) - written - cost;
        if gain >= LEAST_GAIN {
            found.push((Edit::new(range, pieces.iter().copied()), gain));
        }
    };
    let commonest = tables.stop_words.iter().map(|word| word.count).fold(1.0, f32::max);
    for (word, unit) in tables.stop_words.iter().zip(FIRST_WORD_UNIT..).filter(|(word, _)| word.insertable) {
        let (item, piece) = (Item { tag: word.tag.into(), word: Some(unit) }, word.piece());
        weigh(gap..gap, &[item], &[sentence.sounded(piece, gap)], (commonest / word.count.max(1.0)).log2());
    }
    for index in around.clone().filter(|&index| sentence.is_plain_word(index)) {
        let word = &sentence.words[index];
        if index > 0 && sentence.words[index - 1].lower == word.lower {
            weigh(index..index + 1, &[], &[], -STRONGEST_FIT);
        } else if word.stop.and_then(|unit| tables.stop_word(unit)).is_some_and(|word| word.insertable) {
            weigh(index..index + 1, &[], &[], REMOVE_COST);
        }
        let stop_tags = tables.stop_tags.iter().filter(|(tag, _)| *tag == sentence.tag(index));
        for form in stop_tags.flat_map(|&(tag, substitute)| word.inflect(tag, substitute)) {
            weigh(index..index + 1, &[Item::of(sentence, &form.text, form.tag)], &[form.piece()], 0.0);
        }
    }
    for first in gap.saturating_sub(2)..=gap {
        let order = [first + 1, first];
        let is_movable =
            |index: usize| sentence.is_plain_word(index) && sentence.whole_words(index..index + 1).len() == 1;
        if order.into_iter().all(is_movable) {
            let (items, pieces) =
                (order.map(|index| Item::at(sentence, index)), order.map(|index| sentence.pieces[index]));
            weigh(first..first + 2, &items, &pieces, SWAP_COST);
        }
    }
    found.sort_by(|a, b| b.1.total_cmp(&a.1));
    found.truncate(MOST_REPAIRS);
    found
}
