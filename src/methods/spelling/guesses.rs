//! What a word that no list has could have been meant as. This does not hang on context, so it is cached.

use unicode_normalization::char::compose;

use crate::analysis::{Store, Word};
use crate::base::Result;
use crate::edit::{Guess, OwnedPiece, Slip};
use crate::models::ngrams::{Stream, UNKNOWN};
use crate::models::tagger::Class;
use crate::ruleset::Standing;
use crate::text::{is_capitalized, sentences};

/// In bits, on the scale of the letter edits.
const MISSING_APOSTROPHE: f32 = 2.0;
const MISSING_ACCENT: f32 = 4.0;
const REGULAR_ENDING: f32 = 5.0;
const MISSING_SPACE: f32 = 8.0;
const LONGEST_ENDING: usize = 4;
const ACUTE: char = '\u{301}';

/// `text` is the token as written.
pub(super) fn guesses(store: &Store, word: &Word, text: &str) -> Result<Vec<Guess>> {
    let (rules, models) = (&store.data.rules, &store.data.models);
    let lower = &*word.lower;
    let mut found = Vec::new();
    let mut add = |words, contracted, slip, cost, variant| found.push(Guess { words, contracted, slip, cost, variant });

    for (at, _) in lower.char_indices().rev().take(3).filter(|(at, _)| *at > 0) {
        let contracted = format!("{}'{}", &lower[..at], &lower[at..]);
        let tokens: Vec<_> = sentences(&contracted, &rules.conventions)
            .flat_map(|it| it.tokens)
            .map(|token| token.text.into_owned())
            .collect();
        if let [first, second] = &tokens[..]
            && let Some(first) = listed(store, first)?
        {
            let spelling =
                if is_capitalized(&first.text) { crate::text::capitalize(&contracted) } else { contracted.clone() };
            let is_possessive = second.starts_with('\'') && rules.tables.unit_of(&first.text.to_lowercase()).is_none();
            let cost = if is_possessive { MISSING_SPACE } else { MISSING_APOSTROPHE };
            add(vec![first, likeliest_piece(store, second)], Some(spelling), Slip::Apostrophe, cost, None);
        }
    }
    for (at, _) in lower.char_indices().rev().take(LONGEST_ENDING).filter(|(at, _)| *at > 1) {
        let (stem, ending) = lower.split_at(at);
        let tags = rules.regular_tags(ending);
        if !tags.is_empty() {
            for form in store.forms(stem)?.into_iter().filter(|form| tags.contains(&form.tag) && !form.is_rare) {
                // "stoped" has the right ending and is only misspelled.
                let is_regular = form.text.ends_with(ending) && form.text.len() > stem.len();
                if *form.text != *lower {
                    add(
                        vec![form.word],
                        None,
                        if is_regular { Slip::Letters } else { Slip::Regularized },
                        REGULAR_ENDING,
                        None,
                    );
                }
            }
        }
    }
    for regular in &rules.morphology.regular {
        let Some(stem) = lower.strip_suffix(&regular.ending).filter(|stem| !stem.is_empty()) else { continue };
        let lemma = [stem, &regular.of_lemma].concat();
        if models.tagger.knows(&lemma) {
            let forms = store.forms(&lemma)?.into_iter();
            for form in forms.filter(|form| form.tag == regular.tag && *form.text != *lower) {
                add(vec![form.word], None, Slip::Regularized, REGULAR_ENDING, None);
            }
        }
    }
    let vowels = &rules.conventions.orthography.accented_vowels;
    // Attached pronouns call for an accent, and make words that are too rare for the vocabulary.
    for (at, letter) in lower.char_indices().filter(|_| rules.morphology.has_attached() && lower.is_ascii()) {
        let Some(accented) = compose(letter, ACUTE).filter(|_| vowels.contains(letter)) else { continue };
        let meant = format!("{}{accented}{}", &lower[..at], &lower[at + 1..]);
        if models.ngrams.vocabulary.id(&meant) == UNKNOWN {
            listed(store, &meant)?
                .into_iter()
                .for_each(|piece| add(vec![piece], None, Slip::Letters, MISSING_ACCENT, None));
        }
    }
    // An uncountable noun has only a rare plural.
    for form in
        word.other_forms().filter(|form| word.has_only_rare_readings && rules.tagset.class(form.tag) == Class::Noun)
    {
        add(vec![form.word.clone()], None, Slip::Regularized, REGULAR_ENDING, None);
    }
    let (vocabulary, model) = (&models.ngrams.vocabulary, models.ngrams.model(Stream::Words));
    for (at, _) in lower.char_indices().skip(1) {
        let (first, second) = lower.split_at(at);
        let ids = [first, second].map(|part| vocabulary.id(part));
        if !ids.contains(&UNKNOWN)
            && model.count(&ids) > 0.0
            && let Some((first, second)) = listed(store, first)?.zip(listed(store, second)?)
        {
            add(vec![first, second], None, Slip::Space, MISSING_SPACE, None);
        }
    }

    let length = lower.chars().count();
    // A capital suggests a name, and names are near many words by chance.
    let reach = if length <= 3
        || word.entry.count > 0.0 && length < 7
        || is_capitalized(text) && (length < 7 || word.entry.count > 0.0)
    {
        1
    } else {
        2 + usize::from(length >= 7 && !is_capitalized(text))
    };
    for (id, cost) in store.speller()?.neighbours(&models.ngrams, lower, reach) {
        let entry = store.entry(vocabulary.word(id))?;
        if entry.standing > Standing::Unlisted {
            let piece = likeliest_piece(store, entry.written.as_deref().unwrap_or(vocabulary.word(id)));
            add(vec![piece], None, Slip::Letters, cost, entry.variant);
        }
    }
    Ok(found)
}

/// The word as the lists write it, if a main list has it.
pub(crate) fn listed(store: &Store, word: &str) -> Result<Option<OwnedPiece>> {
    let stop_word = store.data.rules.tables.unit_of(word).and_then(|unit| store.data.rules.tables.stop_word(unit));
    if let Some(stop_word) = stop_word {
        return Ok(Some(likeliest_piece(store, &stop_word.text)));
    }
    let entry = store.entry(word)?;
    let is_word = entry.standing == Standing::Listed && word.chars().nth(1).is_some();
    Ok(is_word.then(|| likeliest_piece(store, entry.written.as_deref().unwrap_or(word))))
}

pub(crate) fn likeliest_piece(store: &Store, word: &str) -> OwnedPiece {
    OwnedPiece::new(word, store.data.models.tagger.likeliest_tag(word), &store.data.models.ngrams.vocabulary)
}
