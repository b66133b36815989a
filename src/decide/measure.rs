//! Measures each candidate for the confidence model: the same way, whichever method proposed it.

use super::category::{tag_unit, word_unit};
use super::{Candidate, syntax};
use crate::analysis::Analysis;
use crate::analysis::counts::Comparison;
use crate::base::{Evidence, Methods};
use crate::edit::{Change, Edit, Feature as F, Features, MISSING, Piece};
use crate::methods::is_suspect;
use crate::models::ngrams::{BOUNDARY, Stream};
use crate::models::tagger::Class;
use crate::ruleset::Trait;
use crate::text::is_capitalized;

/// A total gain in bits above which an edit is taken as a sign that the sentence has errors.
const TELLING_GAIN: f32 = 14.0;

pub(super) fn measure(sentence: &Analysis<'_>, methods: Methods, candidates: &mut [Candidate<'_>]) {
    if candidates.is_empty() {
        return;
    }
    let outline = Outline::new(sentence);
    for candidate in candidates.iter_mut() {
        let (edit, features) = (&candidate.edit, &mut candidate.features);
        features.count(F::Rule, candidate.rule);
        features.count(F::MethodsOn, methods.sole_family());
        let comparisons = Stream::ALL.map(|stream| sentence.counts.compare(stream, edit));
        counts(sentence, edit, &comparisons, features);
        words(sentence, edit, features);
        context(sentence, edit, features, &mut candidate.evidence);
        outline.place(sentence, edit, features);
        syntax::phrase(sentence, edit, features);
        syntax::agreement(sentence, edit, features);
        syntax::concord(sentence, edit, features);
        if sentence.explain && edit.change != Change::Unknown {
            explain(&comparisons, &mut candidate.evidence);
            candidate.evidence.extend(syntax::explain(sentence, edit, features));
        }
    }
    rivals(candidates);
}

fn explain(comparisons: &[Option<Comparison>; 3], evidence: &mut Vec<Evidence>) {
    let names = ["windows of words", "windows of word classes", "windows without modifiers"];
    for (name, comparison) in names.iter().zip(comparisons) {
        let Some(Comparison { gain, written, meant, .. }) = comparison.filter(|it| it.gain != 0.0) else { continue };
        let values = [
            ("written_2", written.sum(2)),
            ("replacement_2", meant.sum(2)),
            ("written_3", written.sum(3)),
            ("replacement_3", meant.sum(3)),
            ("written_4", written.sum(4)),
            ("replacement_4", meant.sum(4)),
            ("written_5", written.sum(5)),
            ("replacement_5", meant.sum(5)),
        ];
        let seen = values.chunks(2).filter(|pair| pair[0].1 + pair[1].1 > 0.0).flatten().copied();
        evidence.push(Evidence::new(
            "n-grams",
            (*name).into(),
            &seen.chain([("gain_in_bits", gain)]).collect::<Vec<_>>(),
        ));
    }
}

fn counts(sentence: &Analysis<'_>, edit: &Edit<'_>, comparisons: &[Option<Comparison>; 3], features: &mut Features) {
    let ratio = |it: &Comparison, order| (it.meant.sum(order) + 1.0) / (it.written.sum(order) + 1.0);
    let [words, classes] = [0, 1].map(|stream| comparisons[stream].unwrap_or_default());
    // A sum is ruled by its commonest window, so the windows next to the edit are also given one by one.
    let (old, new) = (edit.range.len(), edit.words().len());
    let one = |it: &Comparison, old: usize, new: usize, order: usize| {
        (it.meant.at(new, order) + 1.0) / (it.written.at(old, order) + 1.0)
    };
    for (feature, value) in [
        (F::LeftRatio2, one(&words, 0, 0, 2)),
        (F::LeftRatio3, one(&words, 0, 0, 3)),
        (F::RightRatio2, one(&words, old, new, 2)),
        (F::CentreRatio3, one(&words, old, new, 3)),
        (F::WrittenLeft2, words.written.at(0, 2)),
        (F::MeantLeft2, words.meant.at(0, 2)),
        (F::ClassLeftRatio, one(&classes, 0, 0, 3)),
        (F::WrittenPull, words.written.weakest_pull),
        (F::MeantPull, words.meant.weakest_pull),
        (F::ClassPull, classes.written.weakest_pull),
        (F::WordGain, words.gain),
        (F::WordOwnGain, words.own_gain),
        (F::WordLaterGain, words.gain - words.own_gain),
        (F::Written2, words.written.sum(2)),
        (F::Written3, words.written.sum(3)),
        (F::Written4, words.written.sum(4)),
        (F::Meant2, words.meant.sum(2)),
        (F::Meant3, words.meant.sum(3)),
        (F::Meant4, words.meant.sum(4)),
        (F::Ratio2, ratio(&words, 2)),
        (F::Ratio3, ratio(&words, 3)),
        (F::WrittenWindows, words.written.found()),
        (F::MeantWindows, words.meant.found()),
        (F::ClassGain, classes.gain),
        (F::ClassOwnGain, classes.own_gain),
        (F::ClassLaterGain, classes.gain - classes.own_gain),
        (F::ClassRatio3, ratio(&classes, 3)),
        (F::ClassRatio4, ratio(&classes, 4)),
        (F::ClassRatio5, ratio(&classes, 5)),
        (F::ClassWritten4, classes.written.sum(4)),
        (F::TotalGain, words.gain + classes.gain + comparisons[2].map_or(words.gain, |heads| heads.gain)),
    ] {
        features.set(feature, value);
    }
    if let Some(heads) = &comparisons[2] {
        features.set(F::HeadGain, heads.gain);
        features.set(F::HeadLeftRatio, one(heads, 0, 0, 2));
        features.set(F::HeadWritten3, heads.written.sum(3));
        features.set(F::HeadMeant3, heads.meant.sum(3));
        features.set(F::HeadRatio2, ratio(heads, 2));
        features.set(F::HeadRatio3, ratio(heads, 3));
    }
    let states = &sentence.counts.track(Stream::Words).states;
    features.set(F::Surprise, 1.0 / states[edit.range.start + 1].chance);
    features.set(F::NextSurprise, 1.0 / states[edit.range.end + 1].chance);
}

fn context(sentence: &Analysis<'_>, edit: &Edit<'_>, features: &mut Features, evidence: &mut Vec<Evidence>) {
    let gain = || sentence.gru_gain(edit.range.clone(), edit.words().first().copied());
    let Some(gain) = edit.is_of_one_word().then(gain).flatten() else { return };
    features.set(F::ContextGain, gain.whole);
    features.set(F::ContextClassGain, gain.class);
    features.set(F::ContextDoubt, gain.doubts[0]);
    features.set(F::ContextMeantDoubt, gain.doubts[1]);
    features.set(F::JointGain, gain.whole + features.get(F::WordGain));
    if sentence.explain && gain.whole != 0.0 {
        evidence.push(Evidence::new("context", "the whole sentence".into(), &[("gain_in_bits", gain.whole)]));
    }
}

pub(super) fn unit_at(sentence: &Analysis<'_>, index: usize) -> f32 {
    sentence.pieces.get(index).map_or(BOUNDARY.into(), |piece| word_unit(piece.id, piece.tag))
}

fn words(sentence: &Analysis<'_>, edit: &Edit<'_>, features: &mut Features) {
    let (start, end) = (edit.range.start, edit.range.end);
    features.set(F::Before, unit_at(sentence, start.wrapping_sub(1)));
    features.set(F::After, unit_at(sentence, end));
    features.set(F::FirstWord, unit_at(sentence, 0));
    let around = [
        (F::TagBefore, start.wrapping_sub(1)),
        (F::SecondTagBefore, start.wrapping_sub(2)),
        (F::TagAfter, end),
        (F::SecondTagAfter, end + 1),
    ];
    around.into_iter().for_each(|(feature, index)| features.set(feature, tag_unit(sentence.tag(index))));
    let has_capital = |index: &usize| sentence.pieces.get(*index).is_some_and(|piece| is_capitalized(piece.text));
    features.count(F::CapitalsNear, [start.wrapping_sub(1), end].into_iter().filter(has_capital).count());
    if let Some(added) = edit.words().last() {
        features.set(F::Added, word_unit(added.id, added.tag));
        features.set(F::AddedTag, tag_unit(added.tag));
        features.set(F::MeantCount, sentence.counts.track(Stream::Words).model.count(&[added.id]));
    }
    if start < end {
        let word = &sentence.words[start];
        features.set(F::Removed, unit_at(sentence, start));
        features.set(F::RemovedTag, tag_unit(sentence.tag(start)));
        features.set(F::WrittenCount, word.entry.count);
        features.set(F::Standing, word.entry.standing as u8);
        features.set(F::CapitalShare, word.entry.capital_share);
        features.set(F::IsCapitalized, is_capitalized(&sentence.tokens[start].text));
        features.count(F::Letters, word.lower.len());
        features.set(F::IsRareForm, word.has_only_rare_readings);
        features.set(F::TagDoubt, sentence.tagged[start].runner_up.map_or(MISSING, |(_, margin)| -margin));
        if !edit.words().is_empty() {
            features.set(F::CountRatio, features.get(F::MeantCount) / (word.entry.count + 1.0));
        }
    }
}

/// How each edit compares with the others at its place, and in the rest of the sentence.
fn rivals(candidates: &mut [Candidate<'_>]) {
    let worth = |it: &Candidate<'_>| it.features.get(F::TotalGain) - 3.0 * it.features.get(F::SlipCost).max(0.0);
    let worths = |it: &Candidate<'_>| [worth(it), it.features.get(F::ContextGain), it.features.get(F::JointGain)];
    let all: Vec<_> = candidates
        .iter()
        .map(|it| (it.edit.range.clone(), worths(it), it.features.get(F::TotalGain), it.rule))
        .collect();
    for (own, candidate) in candidates.iter_mut().enumerate() {
        let (range, [worth, context, joint], _, rule) = &all[own];
        // The best rival may be a kind of edit that writers seldom need, and then says only that something is wrong.
        let mut of_rule = MISSING;
        let (mut same, mut near, mut elsewhere) = ([MISSING; 3], [MISSING; 3], 0);
        let raise = |best: &mut [f32; 3], rival: &[f32; 3]| *best = std::array::from_fn(|at| best[at].max(rival[at]));
        for (other, rival, gain, other_rule) in all[..own].iter().chain(&all[own + 1..]) {
            if other == range {
                raise(&mut same, rival);
                of_rule = if other_rule == rule { of_rule.max(rival[0]) } else { of_rule };
            } else if other.start <= range.end + 1 && range.start <= other.end + 1 {
                raise(&mut near, rival);
            } else {
                elsewhere += usize::from(*gain > TELLING_GAIN);
            }
        }
        let features = &mut candidate.features;
        features.set(F::Lead, (worth - same[0]).min(99.0));
        features.set(F::SentenceLead, (worth - near[0]).min(99.0));
        features.set(F::RuleLead, (worth - of_rule).min(99.0));
        features.set(F::BestGain, worth.max(same[0]));
        features.count(F::OtherErrors, elsewhere);
        if *context != MISSING {
            features.set(F::ContextBestGain, context.max(same[1]));
            features.set(F::ContextLead, (context - same[1]).min(30.0));
            features.set(F::ContextWordLead, (joint - same[2]).min(30.0));
            features.set(F::ContextNear, (joint - near[2]).min(30.0));
        }
    }
}

/// What is the same for all edits of a sentence.
struct Outline {
    /// For each gap, the finite verbs before it.
    verbs: Vec<usize>,
    marks: Vec<usize>,
    suspects: Vec<usize>,
    past_balance: f32,
    mean_surprise: f32,
}

impl Outline {
    fn new(sentence: &Analysis<'_>) -> Self {
        let tokens = || 0..sentence.len();
        let mut verbs = vec![0; sentence.len() + 1];
        tokens().for_each(|index| verbs[index + 1] = verbs[index] + usize::from(sentence.is_main_verb(index)));
        let states = &sentence.counts.track(Stream::Words).states[1..];
        Self {
            marks: tokens()
                .filter(|&index| sentence.class(index) == Class::Mark && sentence.tokens[index].text != "\"")
                .collect(),
            suspects: tokens()
                .filter(|&index| is_suspect(sentence, index) && !is_capitalized(sentence.pieces[index].text))
                .collect(),
            past_balance: tokens().map(|index| tense(sentence, index)).sum(),
            mean_surprise: states.iter().map(|state| -state.chance.log2()).sum::<f32>() / states.len() as f32,
            verbs,
        }
    }

    fn place(&self, sentence: &Analysis<'_>, edit: &Edit<'_>, features: &mut Features) {
        let (start, end, length) = (edit.range.start, edit.range.end, sentence.len());
        let clause_start = self.marks.iter().rfind(|&&mark| mark < start).map_or(0, |mark| mark + 1);
        let clause_end = self.marks.iter().copied().find(|&mark| mark >= end).unwrap_or(length);
        let others = || self.suspects.iter().filter(|index| !edit.range.contains(index));
        for (feature, count) in [
            (F::Position, start),
            (F::Remaining, length - end),
            (F::VerbsBefore, self.verbs[start]),
            (F::VerbsAfter, self.verbs[length] - self.verbs[end]),
            (F::OtherVerbs, self.verbs[start] + self.verbs[length] - self.verbs[end]),
            (F::ClauseVerbsBefore, self.verbs[start] - self.verbs[clause_start]),
            (F::ClauseVerbsAfter, self.verbs[clause_end] - self.verbs[end]),
            (F::SinceMark, start - clause_start),
            (F::ToMark, clause_end - end),
            (F::Suspects, others().count()),
            (F::SuspectNear, others().filter(|&&index| index + 2 >= start && index <= end + 1).count()),
        ] {
            features.count(feature, count);
        }
        features.set(
            F::PastBalance,
            self.past_balance - edit.range.clone().map(|index| tense(sentence, index)).sum::<f32>(),
        );
        let is_finite = |piece: &Piece<'_>| sentence.rules.tagset.has(piece.tag, Trait::Finite);
        if self.verbs[start] + self.verbs[length] == self.verbs[end] && !sentence.is_fragment {
            // The sentence has no other finite verb, so the edit gives it one, keeps it or takes it away.
            features.set(
                F::GivesVerb,
                f32::from(edit.words().iter().any(is_finite)) - f32::from(self.verbs[end] > self.verbs[start]),
            );
        }
        features.set(F::MeanSurprise, self.mean_surprise);
        features.set(F::IsFragment, sentence.is_fragment);
    }
}

/// 1 for a past tense, -1 for a present one, and otherwise 0.
fn tense(sentence: &Analysis<'_>, index: usize) -> f32 {
    match sentence.class(index) == Class::Verb && sentence.has(index, Trait::Finite) {
        true if sentence.has(index, Trait::Past) => 1.0,
        true => -1.0,
        false => 0.0,
    }
}
