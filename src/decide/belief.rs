//! The proofreader's chance for any edit, whichever method proposed it.

use std::borrow::Cow;
use std::ops::Range;

use itertools::Itertools;

use super::render::new_text;
use crate::analysis::Analysis;
use crate::analysis::proof::{Proof, Verdict};
use crate::edit::{Change, Edit};
use crate::models::proofreader::Label;
use crate::ruleset::Standing;
use crate::text::{lowercase, sentences, written_words};

/// A label that stands for many edits gives this share of its chance to any one of them that is proposed.
const OF_MISSPELLED: f32 = 0.8;
const OF_NEAR: f32 = 0.2;
const OF_OTHER: f32 = 0.01;
/// The share of any edit at a place whose labels were not asked for, or that has no repair.
const UNASKED_SHARE: f32 = 0.1;

/// What the proofreader makes of an edit.
#[derive(Clone, Copy)]
pub(super) struct Belief {
    /// The chance that the place is wrong.
    pub doubt: f32,
    /// The chance that this edit mends it, if it is.
    pub share: f32,
    /// The part of that which is from labels that name the very edit.
    pub named_share: f32,
    /// The largest share of any label there.
    pub best_share: f32,
}

impl Belief {
    pub(super) fn chance(self) -> f32 {
        self.doubt * self.share
    }

    fn at(place: Verdict<'_>, named: impl IntoIterator<Item = Label>, vague: &[(Label, f32)]) -> Self {
        let share = |label: &Label| place.share(label).unwrap_or(0.0);
        let named_share: f32 = named.into_iter().map(|label| share(&label)).sum();
        let rest = match place.share(&Label::Other) {
            Some(other) => OF_OTHER * other + vague.iter().map(|(label, part)| part * share(label)).sum::<f32>(),
            None => UNASKED_SHARE,
        };
        Self { doubt: place.doubt(), share: (named_share + rest).min(1.0), named_share, best_share: place.best_share() }
    }
}

/// The written words that an edit touches.
pub(super) fn words_of(sentence: &Analysis<'_>, proof: &Proof<'_>, edit: &Edit<'_>) -> Range<usize> {
    let tokens = sentence.whole_words(edit.range.clone());
    proof.word_at(tokens.start)..proof.word_at(tokens.end)
}

/// `None` for an edit that only changes spaces, which the proofreader does not see.
pub(super) fn belief(sentence: &Analysis<'_>, proof: &Proof<'_>, edit: &Edit<'_>) -> Option<Belief> {
    let mut old = words_of(sentence, proof, edit);
    if edit.change == Change::Unknown {
        let beliefs = old.map(|word| Belief::at(proof.word(word), [], &[(Label::Misspelled, UNASKED_SHARE)]));
        return beliefs.max_by(|a, b| a.doubt.total_cmp(&b.doubt));
    }
    let text = new_text(sentence, edit);
    let tokens = sentences(&text, &sentence.rules.conventions).flat_map(|it| it.tokens).collect_vec();
    let words = written_words(&text, &tokens).into_iter().map(|word| word.text).collect_vec();
    let mut new = &words[..];
    let (mut start, mut end) = (old.start, old.end);
    let is_same = |word: usize, new: &str| lowercase(&proof.words[word].text) == lowercase(new);
    // Capitals only count where nothing else changes.
    let is_of_case = old.len() == new.len() && old.clone().zip(new).all(|(word, new)| is_same(word, new));
    let stays = |word: usize, new: &str| if is_of_case { proof.words[word].text == new } else { is_same(word, new) };
    while start < end && new.first().is_some_and(|first| stays(start, first)) {
        (start, new) = (start + 1, &new[1..]);
    }
    while start < end && new.last().is_some_and(|last| stays(end - 1, last)) {
        (end, new) = (end - 1, &new[..new.len() - 1]);
    }
    old = start..end;
    Reading { sentence, proof }.of_change(old, new)
}

struct Reading<'r, 'a> {
    sentence: &'r Analysis<'a>,
    proof: &'r Proof<'r>,
}

impl Reading<'_, '_> {
    fn lower(&self, word: usize) -> Cow<'_, str> {
        lowercase(&self.proof.words[word].text)
    }

    /// A change of several words is as likely as its least likely part.
    fn of_change(&self, old: Range<usize>, new: &[Cow<'_, str>]) -> Option<Belief> {
        let weakest = |parts: Vec<Belief>| parts.into_iter().min_by(|a, b| a.chance().total_cmp(&b.chance()));
        let inner_gaps = |label: Label| {
            weakest((old.start + 1..old.end).map(|gap| Belief::at(self.proof.gap(gap), [label.clone()], &[])).collect())
        };
        let written = old.clone().map(|word| self.lower(word)).collect_vec();
        let meant = new.iter().map(|word| lowercase(word)).collect_vec();
        match (&written[..], &meant[..]) {
            ([_, _, ..], [one]) if written.concat() == **one => return inner_gaps(Label::Join),
            ([_, _, ..], [one]) if written.join("-") == **one => return inner_gaps(Label::Hyphen),
            ([a, b], [c, d]) if (a, b) == (d, c) => return inner_gaps(Label::Swap),
            ([one], [_, _, ..]) if meant.concat() == **one || meant.join("-") == **one => {
                return Some(Belief::at(self.proof.word(old.start), [Label::Split], &[(Label::Misspelled, OF_NEAR)]));
            }
            _ => {}
        }
        // The words that are left over stand at one end or the other.
        let paired = old.len().min(new.len());
        let aligned = |(pairs, spare): (usize, Range<usize>), (meant, added): (&[Cow<'_, str>], &[Cow<'_, str>])| {
            let mut parts = meant.iter().zip(pairs..).map(|(new, word)| self.of_word(word, new)).collect_vec();
            parts.extend((!added.is_empty()).then(|| self.of_addition(spare.start, added)));
            parts.extend(spare.map(|word| self.of_deletion(word)));
            weakest(parts)
        };
        let (added, last) = new.split_at(new.len() - paired);
        let at_end = aligned((old.start, old.start + paired..old.end), new.split_at(paired));
        let at_start = (paired > 0 && old.len() != new.len())
            .then(|| aligned((old.end - paired, old.start..old.end - paired), (last, added)))
            .flatten();
        at_end.into_iter().chain(at_start).max_by(|a, b| a.chance().total_cmp(&b.chance()))
    }

    /// The label of a text, and that of its form before other sounds, which the proofreader is less sure about.
    fn labels_of(&self, text: &str, written: &str) -> impl Iterator<Item = Label> + use<> {
        let other = match (written, text) {
            // Both mend a comma splice.
            (",", ";") => Some("."),
            (",", ".") => Some(";"),
            _ => self.sentence.rules.sounds.other_form(text).filter(|other| *other != written),
        };
        [Some(text), other].map(|text| text.map(|text| Label::Words(text.into()))).into_iter().flatten()
    }

    fn of_addition(&self, gap: usize, added: &[Cow<'_, str>]) -> Belief {
        Belief::at(self.proof.gap(gap), self.labels_of(&added.join(" ").to_lowercase(), ""), &[])
    }

    /// Either of two equal words will do.
    fn of_deletion(&self, word: usize) -> Belief {
        let twins = word.saturating_sub(1)..self.proof.words.len().min(word + 2);
        let beliefs = twins.filter(|&at| self.lower(at) == self.lower(word));
        let beliefs = beliefs.map(|at| Belief::at(self.proof.word(at), [Label::Delete], &[]));
        let both = |a: Belief, b: Belief| Belief {
            doubt: (a.doubt + b.doubt).min(1.0),
            ..if a.doubt > b.doubt { a } else { b }
        };
        beliefs.reduce(both).unwrap_or_else(|| Belief::at(self.proof.word(word), [], &[]))
    }

    fn of_word(&self, word: usize, meant: &str) -> Belief {
        let (place, old, new) = (self.proof.word(word), self.lower(word), lowercase(meant));
        if old == new {
            return Belief::at(place, [if new == meant { Label::Small } else { Label::Capital }], &[]);
        }
        let tokens = &self.proof.words[word].tokens;
        let (known, tagset) = (&self.sentence.words[tokens.start], &self.sentence.rules.tagset);
        // A tag that a stop word has two forms for, such as "am" and "are", names neither.
        let is_alone = |tag| known.forms.iter().all(|it| it.tag != tag || it.is_rare || *it.text == *new);
        let forms =
            known.other_forms().filter(|form| *form.text == *new && (known.stop.is_none() || is_alone(form.tag)));
        let tags = forms.map(|form| form.tag).unique().collect_vec();
        let stem: usize = old.chars().zip(new.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum();
        let named =
            self.labels_of(&new, &old).chain(tags.iter().map(|&tag| Label::Form(tagset.name(tag.into()).into())));
        let ending = (stem >= 3 && tags.is_empty()).then(|| Label::Ending(old[stem..].into(), new[stem..].into()));
        let distance = rapidfuzz::distance::osa::distance(old.chars(), new.chars());
        let is_near = tags.is_empty() && distance <= 1 + old.len().max(new.len()) / 4;
        let is_word = known.entry.standing == Standing::Listed && known.entry.written.is_none();
        let vague = match (is_word, is_near) {
            (false, _) => [OF_MISSPELLED, OF_MISSPELLED],
            (true, true) => [OF_NEAR, OF_NEAR],
            (true, false) => [0.0, OF_OTHER],
        };
        Belief::at(place, named.chain(ending), &[(Label::Misspelled, vague[0]), (Label::Near, vague[1])])
    }
}
