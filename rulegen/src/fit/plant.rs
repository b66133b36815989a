//! Plants errors in clean sentences: learners' own at their rates, and other kinds at the recipe's.

use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;
use itertools::Itertools;
use ngrammar::internal::analysis::Analysis;
use ngrammar::internal::decide::render;
use ngrammar::internal::edit::Edit;
use ngrammar::internal::ngrams::Stream;
use ngrammar::internal::ruleset::{Role, Slot, Standing, Trait};
use ngrammar::internal::tagger::Class;
use ngrammar::internal::text::{TokenKind, capitalize, is_capitalized, without_accents};
use serde::Deserialize;

use super::habits::{Habits, Place, Slip};
use super::samples::Sample;

/// Corpora are mostly in the past tense and essays are not. At full rates the model would learn to put every verb in the
/// past, so slips of a finite verb's form and tense get this share.
const FINITE_SHARE: f32 = 0.2;
const STOP_WORD_SHARE: f32 = 0.2;
/// Writers lose track of agreement when words come between.
const DISTANT_SUBJECT_FACTOR: f32 = 2.5;

/// The kinds of error whose rates a recipe gives. `docs/recipes.md` describes each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Misspelling,
    Typo,
    Regularized,
    Inflection,
    Agreement,
    Concord,
    Accent,
    Participle,
    Derivation,
    Confusion,
    Preposition,
    Serial,
    DroppedWord,
    DroppedComma,
    ExtraComma,
    Doubled,
    Swapped,
    Joined,
    Split,
    Apostrophe,
    Sound,
    NoCapital,
    ExtraCapital,
    Spacing,
}

/// An error that the recipe spells out: words that are written in place of others.
pub struct Listed {
    pub right: Vec<String>,
    pub wrong: String,
    pub before: Slot,
    pub after: Slot,
    pub rate: f32,
}

pub struct Planter {
    pub habits: Habits,
    /// Each kind's chance at each token that allows it.
    pub rates: BTreeMap<Kind, f32>,
    pub listed: Vec<Listed>,
    /// Real misspellings, by their correction.
    pub misspellings: BTreeMap<String, Vec<String>>,
    pub neighbouring_keys: Vec<(char, char)>,
    pub sound_variants: BTreeMap<String, String>,
}

/// Factors on the learners' own rates, and on the recipe's.
#[derive(Clone, Copy)]
pub struct Scales {
    pub habits: f32,
    pub slips: f32,
}

type Change = (Range<usize>, String);

impl Planter {
    /// The sentence with errors, which are never next to each other.
    pub fn plant(&self, sentence: &Analysis<'_>, Scales { habits, slips: scale }: Scales, random: &mut Rng) -> Sample {
        let mut changes: Vec<Change> = Vec::new();
        for index in 0..sentence.tokens.len() {
            let boost = |kind| {
                if kind == Kind::Agreement && sentence.has_distant_subject(index) && !sentence.rules.tagset.has_concord
                {
                    DISTANT_SUBJECT_FACTOR
                } else {
                    1.0
                }
            };
            let habits =
                habits * if sentence.rules.tagset.has(sentence.tag(index), Trait::Past) { FINITE_SHARE } else { 1.0 };
            let change = self
                .habitual(sentence, index, habits, random)
                .or_else(|| self.listed(sentence, index, scale, random))
                .or_else(|| {
                    let drawn = self
                        .rates
                        .iter()
                        .filter(|(kind, rate)| random.f32() < **rate * scale * boost(**kind))
                        .map(|(kind, _)| *kind)
                        .collect_vec();
                    drawn.into_iter().find_map(|kind| self.of_kind(kind, sentence, index, random))
                });
            let is_free = |(span, text): &Change| {
                sentence.text[span.clone()] != *text && changes.last().is_none_or(|(last, _)| last.end < span.start)
            };
            changes.extend(change.filter(is_free));
        }
        let text_without = |skipped: Option<usize>| {
            let mut text = sentence.text.to_owned();
            let made = changes.iter().enumerate().rev().filter(|(index, _)| Some(*index) != skipped);
            made.for_each(|(_, (span, wrong))| text.replace_range(span.clone(), wrong));
            text
        };
        let fixes = (0..changes.len()).map(|index| text_without(Some(index))).collect();
        Sample { text: text_without(None), fixes, corrected: None, errors: changes.len() }
    }

    fn habitual(&self, sentence: &Analysis<'_>, index: usize, scale: f32, random: &mut Rng) -> Option<Change> {
        Place::around(sentence, index).find_map(|place| {
            let (slip, _) = self.habits.at(&place).iter().find(|(_, chance)| random.f32() < chance * scale)?;
            match (slip, place) {
                (Slip::Write(word), Place::Gap(..)) => write(sentence, index..index, word),
                (Slip::Write(word), _) => write(sentence, index..index + 1, word),
                (Slip::Inflect(tag), _) => {
                    // Learners also make plurals that the lexicon marks as rare.
                    let form = sentence.words[index].forms.iter().find(|form| form.tag == *tag && !form.is_own)?;
                    write(sentence, index..index + 1, &form.text)
                }
            }
        })
    }

    fn listed(&self, sentence: &Analysis<'_>, index: usize, scale: f32, random: &mut Rng) -> Option<Change> {
        self.listed.iter().find_map(|error| {
            let range = index..index + error.right.len();
            let matches = sentence.words.get(range.clone())?.iter().map(|word| &*word.lower).eq(&error.right)
                && sentence.matches(index.wrapping_sub(1), &error.before)
                && sentence.matches(range.end, &error.after);
            (matches && random.f32() < error.rate * scale).then(|| write(sentence, range, &error.wrong))?
        })
    }

    fn of_kind(&self, kind: Kind, sentence: &Analysis<'_>, index: usize, random: &mut Rng) -> Option<Change> {
        let (token, word, here) = (&sentence.tokens[index], &sentence.words[index], index..index + 1);
        let (span, next) = (token.range.clone(), sentence.tokens.get(index + 1));
        let is_word = sentence.is_plain_word(index) && !token.contracted && next.is_none_or(|next| !next.contracted);
        let is_pair = is_word && sentence.is_plain_word(index + 1);
        let tagset = &sentence.rules.tagset;
        match kind {
            Kind::Misspelling if is_word => write(sentence, here, random.choice(self.misspellings.get(&*word.lower)?)?),
            Kind::Typo
                if token.kind == TokenKind::Word && word.entry.standing == Standing::Listed && word.lower.len() > 3 =>
            {
                write(sentence, here, &self.typo(&word.lower, random)?)
            }
            Kind::Regularized if is_word => write(sentence, here, &regularized(sentence, index)?),
            Kind::Participle if is_word && tagset.has(sentence.tag(index), Trait::Participle) => {
                write(sentence, here, &word.other_forms().find(|form| tagset.has(form.tag, Trait::Past))?.text)
            }
            Kind::Inflection
                if is_word && (!tagset.has(sentence.tag(index), Trait::Finite) || random.f32() < FINITE_SHARE) =>
            {
                let is_kin = |tag| tagset.class(tag) == sentence.class(index);
                let forms = word.forms.iter().filter(|form| {
                    !form.is_own && is_kin(form.tag) && (!form.is_rare || tagset.class(form.tag) == Class::Noun)
                });
                write(sentence, here, &random.choice(forms.collect_vec())?.text)
            }
            Kind::Accent if is_word => write(sentence, here, &without_accents(&word.lower)),
            Kind::Agreement | Kind::Concord if is_word && tagset.has_concord => {
                let tag = sentence.tag(index);
                let is_kin = |other| tagset.class(other) == tagset.class(tag) && tagset.is_same_tense(other, tag);
                // The lower of two draws from the commonest up, since writers fall back on the forms that they know best.
                let forms =
                    word.other_forms().filter(|form| is_kin(form.tag)).sorted_by_key(|form| form.id).collect_vec();
                let form = forms.get(random.choice(0..forms.len())?.min(random.usize(..forms.len())))?;
                let is_kind =
                    tagset.has(tag, Trait::Finite) == (kind == Kind::Agreement) && tagset.class(tag) != Class::Noun;
                // With no subject to show it, a verb of another person is no error that anybody could find.
                (is_kind && (kind == Kind::Concord || sentence.has_subject(index)))
                    .then(|| write(sentence, here, &form.text))?
            }
            Kind::Agreement if sentence.is_plain_word(index) => {
                let has = |tag, property| tagset.has(tag, Trait::Finite) && tagset.has(tag, property);
                let other = [(Trait::Singular, Trait::Plural), (Trait::Plural, Trait::Singular)]
                    .into_iter()
                    .find(|pair| has(sentence.tag(index), pair.0))?
                    .1;
                write(
                    sentence,
                    here,
                    &word.other_forms().filter(|form| has(form.tag, other)).min_by_key(|form| form.id)?.text,
                )
            }
            Kind::Derivation if is_word => {
                let other =
                    random.choice(word.usage.iter().filter(|row| row.is_derivation).collect_vec())?.meant.first()?;
                let count = |id| sentence.models.ngrams.model(Stream::Words).count(&[id]) + 1.0;
                is_drawn(count(other.id) / count(sentence.pieces[index].id), random)
                    .then(|| write(sentence, here, &other.text))?
            }
            Kind::Confusion if is_word => {
                let &(set, own) = random.choice(&word.confusions)?;
                let members = &sentence.rules.confusions.sets[set].1;
                let other = &members[(own + random.usize(1..members.len().max(2))) % members.len()];
                // Stop words are many times commoner than others, and are slipped on less for each use.
                let is_made = if word.stop.is_some() {
                    random.f32() < STOP_WORD_SHARE && is_drawn(other.count / members[own].count, random)
                } else {
                    is_drawn((other.count / members[own].count).sqrt(), random)
                };
                (members[own].words.len() == 1 && is_made).then(|| write(sentence, here, &other.written))?
            }
            Kind::Serial if is_word => serial(sentence, index, random),
            Kind::Preposition => {
                let all = sentence.rules.words_in_role(Role::Preposition).collect_vec();
                // The lower of two draws, since writers fall back on the commonest prepositions.
                let other = all.get(random.choice(0..all.len())?.min(random.usize(..all.len())))?;
                all.iter().any(|own| own.text == word.lower).then(|| write(sentence, here, &other.text))?
            }
            Kind::DroppedWord if is_word && word.stop.is_some() => write(sentence, here, ""),
            Kind::DroppedComma if token.text == "," => write(sentence, here, ""),
            Kind::ExtraComma if is_pair => write(sentence, index + 1..index + 1, ","),
            Kind::Doubled if is_word && word.stop.is_some() => {
                Some((span.end..span.end, format!(" {}", sentence.pieces[index].text)))
            }
            Kind::Swapped if is_pair => {
                rendered(sentence, &Edit::new(index..index + 2, [sentence.pieces[index + 1], sentence.pieces[index]]))
            }
            Kind::Joined if is_pair => Some((span.end..next?.range.start, String::new())),
            Kind::Split if is_word => {
                let vocabulary = &sentence.models.ngrams.vocabulary;
                let is_common = |part: &str| (4..5000).contains(&vocabulary.id(part)) && part.len() > 1;
                let at = word
                    .lower
                    .char_indices()
                    .map(|(at, _)| at)
                    .find(|&at| is_common(&word.lower[..at]) && is_common(&word.lower[at..]))?;
                write(sentence, here, &format!("{} {}", &word.lower[..at], &word.lower[at..]))
            }
            Kind::Apostrophe if token.contracted => Some((span.clone(), sentence.text[span].replace(['\'', '’'], ""))),
            Kind::Sound => {
                let other = self
                    .sound_variants
                    .iter()
                    .flat_map(|(a, b)| [(a, b), (b, a)])
                    .find(|(own, _)| ***own == *word.lower)?
                    .1;
                Some((span, if is_capitalized(&token.text) { capitalize(other) } else { other.clone() }))
            }
            Kind::NoCapital
                if is_capitalized(&token.text)
                    && (index == 0 || word.stop.is_some() || word.entry.written.is_some()) =>
            {
                Some((span.clone(), sentence.text[span].to_lowercase()))
            }
            Kind::ExtraCapital if is_word => Some((span.clone(), capitalize(&sentence.text[span]))),
            Kind::Spacing if matches!(&*token.text, "," | "." | "?") && index > 0 => {
                let end = next.map_or(span.end, |next| next.range.start);
                let spaced = [
                    format!(" {}", &sentence.text[span.start..end]),
                    format!(" {}", token.text),
                    token.text.to_string(),
                ];
                Some((span.start..end, random.choice(spaced)?))
            }
            _ => None,
        }
    }

    fn typo(&self, word: &str, random: &mut Rng) -> Option<String> {
        let mut letters = word.chars().collect_vec();
        let at = 1 + random.choice(0..letters.len().checked_sub(1)?)?;
        let near = random
            .choice(self.neighbouring_keys.iter().filter(|(key, _)| *key == letters[at]).collect_vec())
            .map_or(letters[at - 1], |pair| pair.1);
        match random.u8(0..6) {
            0 | 1 => drop(letters.remove(at)),
            2 => letters.swap(at - 1, at),
            3 => letters.insert(at, letters[at]),
            4 => letters.insert(at, near),
            _ => letters[at] = near,
        }
        Some(letters.into_iter().collect())
    }
}

/// Whether to write a word that is `ratio` times as common as the right one. At one rate for all, a rare word would be
/// buried under the slips of a common one.
fn is_drawn(ratio: f32, random: &mut Rng) -> bool {
    random.f32() < ratio.powf(0.6)
}

/// Another construction in the place of a head's verb complement.
fn serial(sentence: &Analysis<'_>, head: usize, random: &mut Rng) -> Option<Change> {
    let (rules, verb) = (sentence.rules, head + 1 + usize::from(sentence.has_role(head + 1, Role::Preposition)));
    let is_head = matches!(sentence.class(head), Class::Noun | Class::Verb | Class::Adjective | Class::Pronoun)
        && !sentence.has_role(head, Role::Auxiliary);
    let form = |property| {
        sentence.words.get(verb)?.forms.iter().find(|form| rules.tagset.has(form.tag, property)).map(|form| &form.text)
    };
    let (infinitives, prepositions): (Vec<_>, Vec<_>) =
        rules.words_in_role(Role::Preposition).partition(|word| rules.tagset.class(word.tag) == Class::Infinitive);
    let (infinitive, preposition) = (&infinitives.first()?.text, &random.choice(prepositions.iter().take(3))?.text);
    let (base, gerund) = (form(Trait::Base)?, form(Trait::Gerund)?);
    let has_link = verb > head + 1;
    let wrong = match random.u8(0..10) {
        _ if !is_head => return None,
        // A verb takes an infinitive several times as often as a gerund, so fewer of those are changed.
        draw if sentence.class(head + 1) == Class::Infinitive && rules.tagset.has(sentence.tag(verb), Trait::Base) => {
            match draw {
                0 | 1 => format!("{preposition} {gerund}"),
                2 if sentence.class(head) != Class::Noun => gerund.to_string(),
                _ => return None,
            }
        }
        _ if !rules.tagset.has(sentence.tag(verb), Trait::Gerund) => return None,
        0 if has_link => format!("{} {infinitive} {base}", sentence.words[head + 1].lower),
        1 if !has_link => format!("{preposition} {base}"),
        _ if has_link || sentence.class(head) != Class::Noun => format!("{infinitive} {base}"),
        _ => return None,
    };
    write(sentence, head + 1..verb + 1, &wrong)
}

/// An irregular form as its lemma with the commonest ending of its tag.
fn regularized(sentence: &Analysis<'_>, index: usize) -> Option<String> {
    let (word, tag) = (&sentence.words[index], sentence.tag(index));
    let own = word.readings().find(|own| own.tag == tag).filter(|_| word.stop.is_none())?;
    let (tagset, regular) = (&sentence.rules.tagset, &sentence.rules.morphology.regular);
    if !regular.is_empty() {
        let base = word.forms.iter().find(|form| form.lemma == own.lemma && tagset.has(form.tag, Trait::Base))?;
        let mut endings = regular.iter().filter(|it| it.tag == tag);
        let form = endings.find_map(|it| Some([base.text.strip_suffix(&it.of_lemma)?, &it.ending].concat()))?;
        return word.forms.iter().all(|known| *known.text != form).then_some(form);
    }
    let lemma =
        word.forms.iter().filter(|form| form.lemma == own.lemma && !form.is_own).min_by_key(|form| form.text.len())?;
    let ending = sentence.rules.commonest_ending(tag)?;
    let overlap = ending.chars().next().filter(|&first| lemma.text.ends_with(first)).map_or(0, char::len_utf8);
    (!word.lower.ends_with(ending)).then(|| format!("{}{}", lemma.text, &ending[overlap..]))
}

fn write(sentence: &Analysis<'_>, range: Range<usize>, words: &str) -> Option<Change> {
    let pieces = words.split_whitespace().map(|word| sentence.sounded(sentence.piece(word, 0), range.end));
    rendered(sentence, &Edit::new(range.clone(), pieces))
}

fn rendered(sentence: &Analysis<'_>, edit: &Edit<'_>) -> Option<Change> {
    let (span, replacement) = render(sentence, edit);
    Some((span, replacement?))
}
