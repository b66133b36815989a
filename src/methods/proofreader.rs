//! The edits that the proofreader's labels stand for.

use std::ops::Range;

use super::mechanics::respell;
use super::rewrite::rewrite;
use super::spelling::listed;
use crate::analysis::Analysis;
use crate::analysis::proof::Proof;
use crate::base::{Method, Result};
use crate::edit::{Edit, MOST_WORDS};
use crate::methods::Proposal;
use crate::models::ngrams::Stream;
use crate::models::proofreader::Label;
use crate::models::tagger::Class;
use crate::ruleset::Standing;
use crate::text::{TokenKind, capitalize, lowercase};

const LEAST_CHANCE: f32 = 0.015;
const MOST_LABELS: usize = 4;
/// Two edits this likely, side by side, may be the halves of one.
const LEAST_CHANCE_TO_PAIR: f32 = 0.12;
/// A capital costs an unknown word nothing in the counts, so as a rival it would outweigh the right spelling.
const LEAST_CHANCE_OF_NAME: f32 = 0.3;
/// The marks that can be changed without a look at the other sentences, or at the other half of a pair.
const MARK_EDITS: [(&str, &str); 5] = [("", ","), (",", ""), (",", ";"), (";", ","), (".", "?")];

pub(crate) fn propose<'a>(sentence: &Analysis<'a>, proposals: &mut Vec<Proposal<'a>>) -> Result<()> {
    let Some(proof) = sentence.proof() else { return Ok(()) };
    let mut found: Vec<(Edit<'a>, f32)> = Vec::new();
    for word in 0..proof.words.len() {
        for (label, chance) in proof.gap(word).likeliest(LEAST_CHANCE).take(MOST_LABELS) {
            found.extend(at_gap(sentence, proof, word, label)?.map(|edit| (edit, chance)));
        }
        let is_unknown = sentence.words[proof.words[word].tokens.start].entry.standing == Standing::Unlisted;
        for (label, chance) in proof.word(word).likeliest(LEAST_CHANCE).take(MOST_LABELS) {
            if is_unknown && *label == Label::Capital && chance < LEAST_CHANCE_OF_NAME {
                continue;
            }
            found.extend(at_word(sentence, proof, word, label)?.map(|edit| (edit, chance)));
        }
    }
    let likely = || found.iter().filter(|(_, chance)| *chance >= LEAST_CHANCE_TO_PAIR);
    let pairs: Vec<_> = itertools::iproduct!(likely(), likely())
        .filter_map(|((first, own), (second, other))| Some((paired(sentence, first, second)?, own.min(*other))))
        .collect();
    let proposal = |(edit, chance): (_, f32)| Proposal::new(Method::Proofreader, edit, 9.0 + chance.log2());
    proposals.extend(found.into_iter().chain(pairs).map(proposal));
    Ok(())
}

/// A small word and the form of the verb after it, as from "to build" to "building".
fn paired<'a>(sentence: &Analysis<'a>, first: &Edit<'a>, second: &Edit<'a>) -> Option<Edit<'a>> {
    let ([verb], at) = (second.words(), second.range.start) else { return None };
    let is_link = |class| matches!(class, Class::Verb | Class::Modal | Class::Preposition | Class::Infinitive);
    let is_small =
        first.range.clone().all(|index| sentence.words[index].stop.is_some() && is_link(sentence.class(index)))
            && first.words().iter().all(|word| is_link(sentence.rules.tagset.class(word.tag)));
    let is_form = second.range.len() == 1
        && sentence.rules.tagset.class(verb.tag) == Class::Verb
        && sentence.words[at].other_forms().any(|form| *form.text == *verb.text);
    (first.range.end == at && first.spelling.is_none() && first.words().len() < MOST_WORDS && is_small && is_form)
        .then(|| Edit::new(first.range.start..at + 1, first.words().iter().chain([verb]).copied()))
}

fn at_word<'a>(sentence: &Analysis<'a>, proof: &Proof<'_>, word: usize, label: &Label) -> Result<Option<Edit<'a>>> {
    let (range, written) = (proof.tokens(word..word + 1), &*proof.words[word].text);
    let (known, lower) = (&sentence.words[range.start], lowercase(written));
    let write = |text: &str| match is_allowed(written, text) && text != lower {
        true => rewrite(sentence, range.clone(), text),
        false => Ok(None),
    };
    match label {
        Label::Words(text) if written == "," && **text == *"." => Ok(full_stop(sentence, proof, word)),
        _ if !matches!(sentence.tokens[range.start].kind, TokenKind::Word | TokenKind::Mark) => Ok(None),
        Label::Words(text) => write(text),
        Label::Delete => write(""),
        Label::Form(tag) if range.len() == 1 => {
            let tag = sentence.rules.tagset.named(tag);
            let forms = known.other_forms().filter(|form| Some(form.tag) == tag);
            Ok(forms.min_by_key(|form| form.id.wrapping_sub(1)).map(|form| Edit::new(range, [form.piece()])))
        }
        Label::Ending(old, new) => match lower.strip_suffix(&**old).map(|stem| [stem, new].concat()) {
            Some(text) if listed(sentence.store, text.split('\'').next().unwrap_or_default())?.is_some() => {
                // A name keeps its capitals.
                let stem = sentence.pieces[range.start].text.get(..text.len() - new.len());
                write(&stem.map_or(text.clone(), |stem| [stem, new].concat()))
            }
            _ => Ok(None),
        },
        Label::Capital if written == lower && range.len() <= MOST_WORDS && !may_come_first(proof, word) => {
            let usual = known.written_form(sentence.rules).filter(|_| range.len() == 1);
            Ok(Some(respell(sentence, range, &usual.map_or_else(|| capitalize(written), String::from))))
        }
        Label::Small if written != lower && range.len() == 1 && word > 0 => Ok(Some(respell(sentence, range, &lower))),
        Label::Split if lower.contains('-') => write(&lower.replace('-', " ")),
        Label::Split => halves(sentence, &lower)?.map_or(Ok(None), |text| write(&text)),
        _ => Ok(None),
    }
}

fn at_gap<'a>(sentence: &Analysis<'a>, proof: &Proof<'_>, word: usize, label: &Label) -> Result<Option<Edit<'a>>> {
    let is_word =
        |at: usize| proof.words.get(at).is_some_and(|it| sentence.tokens[it.tokens.start].kind == TokenKind::Word);
    let (before, is_pair) = (word.wrapping_sub(1), is_word(word.wrapping_sub(1)) && is_word(word));
    let text = |at: usize| match proof.words[at].tokens.len() {
        1 => sentence.pieces[proof.words[at].tokens.start].text,
        _ => &*proof.words[at].text,
    };
    let write = |words: Range<usize>, text: &str| rewrite(sentence, proof.tokens(words), text);
    match label {
        Label::Words(mark) if **mark == *"'" && is_pair => write(before..word, &format!("{}'", text(before))),
        Label::Words(added) if is_allowed("", added) => write(word..word, added),
        Label::Swap if is_pair => write(before..word + 1, &[text(word), text(before)].join(" ")),
        Label::Join if is_pair => match listed(sentence.store, &[text(before), text(word)].concat().to_lowercase())? {
            Some(joined) => write(before..word + 1, &joined.text),
            None => Ok(None),
        },
        Label::Hyphen if is_pair => {
            let least = proof.gap(word).chance(label) / 3.0;
            let goes_on =
                |gap: &usize| is_word(gap.wrapping_sub(1)) && is_word(*gap) && proof.gap(*gap).chance(label) >= least;
            let first = (0..=word).rev().take_while(goes_on).last().unwrap_or(word) - 1;
            let last = (word..proof.words.len()).take_while(goes_on).last().unwrap_or(word);
            write(first..last + 1, &(first..=last).map(text).collect::<Vec<_>>().join("-"))
        }
        _ => Ok(None),
    }
}

fn is_allowed(written: &str, meant: &str) -> bool {
    let is_words = |text: &str| text.split_whitespace().all(|word| word.starts_with(char::is_alphabetic));
    is_words(written) && is_words(meant) || MARK_EDITS.contains(&(written, meant))
}

/// Whether a word would only need its capital after another edit, which gives it one itself.
fn may_come_first(proof: &Proof<'_>, word: usize) -> bool {
    let stop = Label::Words(".".into());
    let before = word.checked_sub(1).map(|before| proof.word(before));
    proof.gap(word).chance(&stop) + before.map_or(0.0, |it| it.chance(&stop) + it.chance(&Label::Delete))
        >= LEAST_CHANCE_TO_PAIR
}

/// A full stop in place of a comma, and a capital after it.
fn full_stop<'a>(sentence: &Analysis<'a>, proof: &Proof<'_>, comma: usize) -> Option<Edit<'a>> {
    let next = proof.words.get(comma + 1)?.tokens.clone();
    let (mark, word) = (&sentence.tokens[next.start - 1], sentence.span(next.clone()));
    let spelling =
        format!(".{}{}", &sentence.text[mark.range.end..word.start], capitalize(&sentence.text[word.clone()]));
    let pieces = [sentence.piece(".", sentence.models.tagger.likeliest_tag("."))].into_iter();
    let edit = Edit::new(next.start - 1..next.end, pieces.chain(sentence.pieces[next.clone()].iter().copied()));
    (sentence.tokens[next.start].kind == TokenKind::Word && next.len() <= 2 && mark.range.end < word.start)
        .then(|| Edit { spelling: Some(sentence.arena.alloc_str(&spelling)), ..edit })
}

/// The two words that a word is likeliest to be made of.
fn halves(sentence: &Analysis<'_>, word: &str) -> Result<Option<String>> {
    let (model, mut best) = (sentence.counts.track(Stream::Words).model, None);
    for (first, second) in word.char_indices().skip(1).take(30).map(|(at, _)| word.split_at(at)) {
        if let Some((first, second)) = listed(sentence.store, first)?.zip(listed(sentence.store, second)?) {
            let chance = model.count(&[first.id]) * model.pair_chance(first.id, second.id);
            if best.as_ref().is_none_or(|(other, _)| chance > *other) {
                best = Some((chance, format!("{} {}", first.text, second.text)));
            }
        }
    }
    Ok(best.map(|(_, text)| text))
}
