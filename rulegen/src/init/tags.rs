//! A tag set made of the parts of speech and features of Universal Dependencies.

use std::collections::BTreeMap;

use itertools::Itertools;
use ngrammar::internal::corpus::TaggedToken;

use super::sample::{Sample, feature, upos};

/// More would leave too few examples of each, and no room for a second treebank's.
const MOST_TAGS: usize = 150;
/// Those that agreement needs come first.
const FEATURES: [&str; 7] = ["Number", "Gender", "VerbForm", "Person", "Tense", "Mood", "Case"];
/// Nothing is checked against the features of these, so they lose them.
pub const PLAIN: [&str; 11] = ["ADP", "ADV", "CCONJ", "INTJ", "NUM", "PART", "PROPN", "PUNCT", "SCONJ", "SYM", "X"];

/// UPOS, its class and its name.
const PARTS: [(&str, &str, &str); 16] = [
    ("ADJ", "adjective", "an adjective"),
    ("ADP", "preposition", "a preposition"),
    ("ADV", "adverb", "an adverb"),
    ("AUX", "verb", "an auxiliary verb"),
    ("CCONJ", "conjunction", "a coordinating conjunction"),
    ("DET", "determiner", "a determiner"),
    ("INTJ", "other", "an interjection"),
    ("NOUN", "noun", "a noun"),
    ("NUM", "number", "a number"),
    ("PART", "particle", "a particle"),
    ("PRON", "pronoun", "a pronoun"),
    ("PROPN", "name", "a name"),
    ("PUNCT", "mark", "a punctuation mark"),
    ("SCONJ", "other", "a subordinating conjunction"),
    ("SYM", "other", "a symbol"),
    ("VERB", "verb", "a verb"),
];

/// The checker's features for a value, and what to call it.
fn translate<'a>(name: &str, value: &'a str) -> (&'static str, &'a str) {
    let same = |word| (word, word);
    match (name, value) {
        ("Number", "Sing") => same("singular"),
        ("Number", "Plur" | "Ptan") => same("plural"),
        ("Gender", "Masc") => same("masculine"),
        ("Gender", "Fem") => same("feminine"),
        ("Gender", "Neut") => same("neuter"),
        ("Gender", "Com") => ("masculine feminine", "common gender"),
        ("VerbForm", "Fin") => same("finite"),
        ("VerbForm", "Inf") => ("base", "infinitive"),
        ("VerbForm", "Part") => same("participle"),
        ("VerbForm", "Ger") => same("gerund"),
        ("Person", "1") => ("first", "first person"),
        ("Person", "2") => ("second", "second person"),
        ("Person", "3") => ("third", "third person"),
        ("Tense", "Pres") => ("", "present"),
        ("Tense", "Past") => same("past"),
        ("Tense", "Imp") => ("past imperfect", "imperfect"),
        ("Tense", "Fut") => same("future"),
        ("Mood", "Ind") => ("", "indicative"),
        ("Mood", "Sub") => same("subjunctive"),
        ("Mood", "Cnd") => same("conditional"),
        ("Mood", "Imp") => same("imperative"),
        ("Case", "Nom") => ("", "nominative"),
        ("Case", "Acc") => ("", "accusative"),
        ("Case", "Dat") => ("", "dative"),
        ("Case", "Gen") => ("", "genitive"),
        _ => ("", value),
    }
}

pub struct Meaning {
    upos: String,
    /// Features with their values, such as `Gender` and `Masc,Neut`.
    pub values: Vec<(&'static str, String)>,
}

impl Meaning {
    fn of(token: &TaggedToken, features: &[&'static str]) -> Self {
        let kept = if PLAIN.contains(&upos(token)) { &[] } else { features };
        let values = kept.iter().filter_map(|&name| Some((name, feature(token, name)?.to_owned()))).collect();
        Self { upos: upos(token).to_owned(), values }
    }

    fn tag(&self) -> String {
        std::iter::once(&self.upos).chain(self.values.iter().map(|(_, value)| value)).join(".")
    }

    fn part(&self) -> (&str, &str) {
        PARTS.iter().find(|part| part.0 == self.upos).map_or(("other", "a word of another kind"), |it| (it.1, it.2))
    }

    pub fn class(&self) -> &str {
        self.part().0
    }

    pub fn features(&self) -> String {
        // A possessive's person is its owner's, and agrees with nothing.
        let own = self.values.iter().filter(|(name, _)| *name != "Person" || self.upos != "DET");
        let features = own.flat_map(|(name, values)| values.split(',').map(|value| translate(name, value).0));
        features.flat_map(str::split_whitespace).unique().join(" ")
    }

    pub fn description(&self) -> String {
        let named = |(name, values): &(&str, String)| values.split(',').map(|it| translate(name, it).1).join(" or ");
        match self.values.iter().map(named).join(", ") {
            details if details.is_empty() => self.part().1.to_owned(),
            details => format!("{} ({details})", self.part().1),
        }
    }

    fn differs_only_in_number(&self, other: &Self) -> bool {
        let mut changed = self.values.iter().zip(&other.values).filter(|(own, other)| own != other);
        (&self.upos, self.values.len()) == (&other.upos, other.values.len())
            && changed.next().is_some_and(|(own, other)| (own.0, other.0) == ("Number", "Number"))
            && changed.next().is_none()
    }
}

pub struct Tags {
    pub features: Vec<&'static str>,
    pub meanings: BTreeMap<String, Meaning>,
}

impl Tags {
    /// Takes each feature that tells tags apart and still fits.
    pub fn choose(sample: &Sample) -> Self {
        let kinds = sample.tokens.iter().unique_by(|token| &token.universal).collect_vec();
        let with = |features: Vec<&'static str>| {
            let meanings = kinds.iter().map(|token| Meaning::of(token, &features)).map(|it| (it.tag(), it)).collect();
            Self { features, meanings }
        };
        // With no feature named, the generator would read XPOS.
        FEATURES[1..].iter().fold(with(vec![FEATURES[0]]), |chosen, &name| {
            let finer = with([&chosen.features[..], &[name]].concat());
            let is_used = kinds.iter().any(|token| feature(token, name).is_some());
            if is_used && finer.meanings.len() <= MOST_TAGS { finer } else { chosen }
        })
    }

    /// Each tag of a noun or a verb, with those of its other numbers.
    pub fn stop_tags(&self) -> impl Iterator<Item = (&str, Vec<String>)> {
        let inflected = self.meanings.iter().filter(|(_, meaning)| matches!(meaning.class(), "noun" | "verb"));
        let with_others = inflected.map(|(tag, meaning)| {
            let others = self.meanings.iter().filter(|(_, other)| meaning.differs_only_in_number(other));
            (tag.as_str(), others.map(|(tag, _)| tag.clone()).collect_vec())
        });
        with_others.filter(|(tag, others)| !others.is_empty() && !others.concat().contains(' ') && !tag.contains(' '))
    }
}
