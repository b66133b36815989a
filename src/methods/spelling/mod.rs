//! Misspellings, the other variant's spellings, and words that are wrongly joined or split.

mod guesses;

pub(super) use guesses::{likeliest_piece, listed};

use crate::analysis::Analysis;
use crate::base::{Method, Result};
use crate::edit::{Edit, Feature, Guess};
use crate::methods::Proposal;
use crate::models::ngrams::{Stream, UNKNOWN};
use crate::ruleset::Standing;
use crate::ruleset::dictionary::is_spelling_of;
use crate::text::{TokenKind, is_capitalized};

const LONGEST_WORD: usize = 30;
/// A word that only the corpus or a list of rare words has is a word if the corpus has it this often.
const SETTLED_COUNT: f32 = 150.0;
/// In bits: how much less likely a misspelling is than any word that the n-grams lack.
const UNKNOWN_WORD_COST: f32 = 20.0;
/// In bits.
const LEAST_GAIN_TO_JOIN: f32 = 2.0;

pub(crate) fn propose<'a>(sentence: &Analysis<'a>, proposals: &mut Vec<Proposal<'a>>) -> Result<()> {
    for index in (0..sentence.len()).filter(|&index| sentence.tokens[index].kind == TokenKind::Word) {
        if is_suspect(sentence, index) {
            misspelling(sentence, index, proposals)?;
        }
        proposals.extend(other_variant(sentence, index));
        proposals.extend(join(sentence, index)?);
    }
    Ok(())
}

/// Whether a word may be misspelled. Acronyms, identifiers, abbreviations and compounds are left alone.
pub(crate) fn is_suspect(sentence: &Analysis<'_>, index: usize) -> bool {
    let (token, word) = (&sentence.tokens[index], &sentence.words[index]);
    // A rare name without its capital is as likely a slip for a common word.
    (word.entry.standing != Standing::Listed || word.entry.written.is_some() && token.text == *word.lower)
        && sentence.rules.has_word_list
        && token.kind == TokenKind::Word
        && word.entry.count < SETTLED_COUNT
        && (2..=LONGEST_WORD).contains(&token.text.len())
        && token.text.chars().skip(1).all(char::is_lowercase)
        && !token.contracted
        && !(is_capitalized(&token.text) && word.entry.capital_share > 0.5)
}

fn misspelling<'a>(sentence: &Analysis<'a>, index: usize, proposals: &mut Vec<Proposal<'a>>) -> Result<()> {
    let (word, range) = (&sentence.words[index], index..index + 1);
    let guesses = match word.guesses.get() {
        Some(guesses) => guesses,
        None => guesses::guesses(sentence.store, word, &sentence.tokens[index].text)
            .map(|found| word.guesses.get_or_init(|| found))?,
    };
    if guesses.is_empty() && word.entry.count == 0.0 && !is_capitalized(&sentence.tokens[index].text) {
        proposals.push(Proposal::new(Method::Spelling, Edit::unknown(range.clone()), 5.0));
    }
    let is_ours = |guess: &&Guess| is_spelling_of(guess.variant.as_deref(), sentence.variant);
    // The n-grams score every unknown word alike, so the word's own rarity is added here.
    let unknown_words = sentence.counts.track(Stream::Words).model.count(&[sentence.pieces[index].id]).max(1.0);
    let rarity = (unknown_words / (word.entry.count + 0.3)).log2().clamp(0.0, UNKNOWN_WORD_COST);
    for guess in guesses.iter().filter(is_ours) {
        let mut edit = Edit::new(range.clone(), guess.words.iter().map(|word| word.piece()));
        edit.spelling = guess.contracted.as_deref();
        let ids: Vec<_> = edit.words().iter().map(|piece| piece.id).collect();
        let strength = sentence.counts.word_gain(range.clone(), &ids) + rarity - guess.cost;
        let detail = || format!("“{}” is in no main word list", word.lower);
        let proposal = Proposal::new(Method::Spelling, edit, strength + 5.0)
            .signal(Feature::SlipCost, guess.cost)
            .signal(Feature::SlipKind, guess.slip as u8 as f32)
            .because(sentence, detail, &[("corpus_count", word.entry.count), ("slip_cost", guess.cost)]);
        proposals.push(proposal);
    }
    Ok(())
}

fn other_variant<'a>(sentence: &Analysis<'a>, index: usize) -> Option<Proposal<'a>> {
    let entry = &sentence.words[index].entry;
    let is_foreign =
        !is_spelling_of(entry.variant.as_deref(), sentence.variant) && !is_capitalized(sentence.pieces[index].text);
    let meant = sentence.piece(entry.counterpart.as_deref().filter(|_| is_foreign)?, sentence.tag(index));
    Some(Proposal::new(Method::Spelling, Edit::new(index..index + 1, [meant]), f32::INFINITY))
}

fn join<'a>(sentence: &Analysis<'a>, index: usize) -> Result<Option<Proposal<'a>>> {
    let range = index..index + 2;
    let is_pair = sentence
        .tokens
        .get(index + 1)
        .is_some_and(|next| next.kind == TokenKind::Word && !next.contracted && !is_capitalized(&next.text));
    let can_follow = |byte: u8| sentence.words[index].continuations >> (byte % 32) & 1 == 1;
    if !is_pair
        || !sentence.words[index + 1].lower.bytes().take(1).all(can_follow)
        || sentence.is_attested(index + 1..index + 1)
        || sentence.whole_words(range.clone()) != range
    {
        return Ok(None);
    }
    let joined =
        bumpalo::format!(in sentence.arena, "{}{}", sentence.words[index].lower, sentence.words[index + 1].lower);
    let id = sentence.models.ngrams.vocabulary.id(&joined);
    if id == UNKNOWN {
        return Ok(None);
    }
    let gain = sentence.counts.word_gain(range.clone(), &[id]);
    let word = if gain >= LEAST_GAIN_TO_JOIN { guesses::listed(sentence.store, &joined)? } else { None };
    Ok(word.map(|word| Proposal::new(Method::Spelling, Edit::new(range, [sentence.piece(&word.text, word.tag)]), gain)))
}
