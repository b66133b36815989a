//! How often learners make each small error, counted from corrected essays.

use std::collections::BTreeMap;

use anyhow::Result;
use ngrammar::internal::analysis::{Analysis, Analyzer};
use ngrammar::internal::tagger::{Class, Tag};
use ngrammar::internal::text::{TokenKind, sentences};

use super::samples::Sample;

/// A place in a correct sentence where an error can be made.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    /// A stop word or a mark.
    Word(String),
    /// An inflected word with this tag.
    Form(Tag),
    /// A gap, by the class before it and the tag after it.
    Gap(u8, Tag),
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slip {
    /// This stop word or mark is written instead, or nothing if it is empty.
    Write(String),
    Inflect(Tag),
}

impl Place {
    /// The gap before a token, and what the token offers.
    pub fn around(sentence: &Analysis<'_>, index: usize) -> impl Iterator<Item = Self> + use<> {
        let gap = Self::Gap(sentence.class(index.wrapping_sub(1)) as u8, sentence.tag(index));
        let is_inflected = sentence.is_plain_word(index) && sentence.words[index].other_forms().next().is_some();
        [Some(gap), small_word(sentence, index).map(Self::Word), is_inflected.then(|| Self::Form(sentence.tag(index)))]
            .into_iter()
            .flatten()
    }
}

fn small_word(sentence: &Analysis<'_>, index: usize) -> Option<String> {
    let is_small = sentence.words[index].stop.is_some() || sentence.tokens[index].kind == TokenKind::Mark;
    (is_small && sentence.class(index) != Class::Name).then(|| sentence.words[index].lower.to_string())
}

/// The chance of each slip at each place.
#[derive(Default)]
pub struct Habits(BTreeMap<Place, Vec<(Slip, f32)>>);

impl Habits {
    pub fn learn<'a>(samples: impl Iterator<Item = &'a Sample>, analyzer: &mut Analyzer) -> Result<Self> {
        let data = analyzer.data();
        let (mut chances, mut slips) = (BTreeMap::<Place, f32>::new(), BTreeMap::<(Place, Slip), f32>::new());
        for sample in samples {
            let corrected = sample.corrected.as_deref().unwrap_or(&sample.text);
            for sentence in sentences(corrected, &data.rules.conventions) {
                let places = analyzer.analyze(corrected, &sentence, false, |it| {
                    Ok((0..it.tokens.len()).flat_map(|index| Place::around(it, index)).collect::<Vec<_>>())
                })?;
                places.into_iter().for_each(|place| *chances.entry(place).or_default() += 1.0);
            }
            let Some(written) = sentences(&sample.text, &data.rules.conventions).next() else { continue };
            let written: Vec<_> = written.tokens.iter().map(|token| token.text.to_lowercase()).collect();
            for (fix, sentence) in
                sample.fixes.iter().filter_map(|fix| Some((fix, sentences(fix, &data.rules.conventions).next()?)))
            {
                if let Some(found) =
                    analyzer.analyze(fix, &sentence, false, |meant| Ok(slip_between(&written, meant)))?
                {
                    *slips.entry(found).or_default() += 1.0;
                }
            }
        }
        let mut habits = Self::default();
        for ((place, slip), count) in slips {
            // Some extra chances keep one sighting at a rare place from becoming a habit.
            let chance = count / (chances.get(&place).unwrap_or(&0.0) + 40.0);
            habits.0.entry(place).or_default().push((slip, chance));
        }
        Ok(habits)
    }

    pub fn at(&self, place: &Place) -> &[(Slip, f32)] {
        self.0.get(place).map_or(&[], Vec::as_slice)
    }
}

/// The slip that turns `meant` into `written`, if they differ by one small word or one form.
fn slip_between(written: &[String], meant: &Analysis<'_>) -> Option<(Place, Slip)> {
    let same = |(a, b): &(&String, &std::sync::Arc<ngrammar::internal::analysis::Word>)| ***a == *b.lower;
    let at = written.iter().zip(meant.words).take_while(same).count();
    let end = written[at..].iter().rev().zip(meant.words[at..].iter().rev()).take_while(same).count();
    let is_small = |word: &String| meant.rules.conventions.stop_words.contains(word) || matches!(&**word, "," | ";");
    match (&written[at..written.len() - end], &meant.words[at..meant.words.len() - end]) {
        ([extra], []) if is_small(extra) && end > 0 => {
            Some((Place::around(meant, at).next()?, Slip::Write(extra.clone())))
        }
        ([], [_]) => Some((Place::Word(small_word(meant, at)?), Slip::Write(String::new()))),
        ([wrong], [right]) => match right.other_forms().find(|form| *form.text == **wrong) {
            Some(form) if right.stop.is_none() => Some((Place::Form(meant.tag(at)), Slip::Inflect(form.tag))),
            _ => is_small(wrong).then_some((Place::Word(small_word(meant, at)?), Slip::Write(wrong.clone()))),
        },
        _ => None,
    }
}
