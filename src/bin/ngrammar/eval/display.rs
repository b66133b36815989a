//! An evaluation as tables for people.

use std::cmp::Reverse;
use std::fmt;

use itertools::Itertools;

use super::Evaluation;
use super::edits::{Counts, EditScores, Precision, Scores};
use super::pairs::{PairScores, Shares};
use super::sentences::{FalseAlarms, SentenceScores};
use super::sweep::Sweep;
use super::tagger::TaggerScores;
use crate::report::table;

impl fmt::Display for Evaluation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sections = [
            self.sentences.as_ref().map(|scores| sentence_table("Sentences", [("all".to_owned(), scores)])),
            self.false_alarms.as_ref().map(false_alarm_line),
            self.edits.as_ref().map(gold_category_table),
            self.edits.as_ref().map(finding_category_table),
            self.minimal_pairs.as_ref().map(pair_table),
            self.tagger.as_ref().map(tagger_line),
            self.sweep.as_ref().map(sweep_table),
        ];
        sections.iter().flatten().format("\n").fmt(formatter)
    }
}

fn figure(value: Option<f64>) -> String {
    value.map_or_else(|| "-".to_owned(), |value| format!("{value:.2}"))
}

fn headed<const N: usize>(header: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    table([header.map(String::from)].into_iter().chain(rows))
}

fn sentence_table<'a>(title: &str, rows: impl IntoIterator<Item = (String, &'a SentenceScores)>) -> String {
    let row = |(name, scores): (String, &SentenceScores)| {
        let [a, b, c, d] = [scores.caught, scores.wrongly_flagged, scores.missed, scores.passed].map(|n| n.to_string());
        [name, a, b, c, d, figure(scores.precision), figure(scores.recall), figure(scores.accuracy)]
    };
    let header = [title, "Caught", "Wrongly flagged", "Missed", "Passed", "Precision", "Recall", "Accuracy"];
    headed(header, rows.into_iter().map(row))
}

fn sweep_table(sweep: &Sweep) -> String {
    sentence_table(sweep.option.title(), sweep.points.iter().map(|point| (format!("{:.2}", point.cut), &point.scores)))
}

fn false_alarm_line(FalseAlarms { findings, words, per_1000_words }: &FalseAlarms) -> String {
    format!("False alarms per 1,000 words: {} ({findings} in {words} words of correct text)\n", figure(*per_1000_words))
}

fn tagger_line(TaggerScores { tokens, right, accuracy }: &TaggerScores) -> String {
    format!("Tagger accuracy: {} ({right} of {tokens} tokens)\n", figure(*accuracy))
}

fn pair_table(scores: &PairScores) -> String {
    let row = |(name, shares): (&str, &Shares)| {
        let [pairs, right, flagged] = [shares.pairs, shares.right, shares.only_bad_flagged].map(|n| n.to_string());
        [name.to_owned(), pairs, right, figure(shares.accuracy), flagged, figure(shares.only_bad_flagged_share)]
    };
    let paradigms = scores.by_paradigm.iter().map(|(name, shares)| (name.as_str(), shares));
    let header = ["Minimal pairs", "Pairs", "Right", "Accuracy", "Only bad flagged", "Share"];
    headed(header, [("all", &scores.overall)].into_iter().chain(paradigms).map(row))
}

fn gold_category_table(edits: &EditScores) -> String {
    let row = |(name, scores): (&str, &Scores)| {
        let Counts { right, proposed, gold } = scores.counts;
        let [right, proposed, gold] = [right, proposed, gold].map(|count| count.to_string());
        [
            name.to_owned(),
            right,
            proposed,
            gold,
            figure(scores.precision),
            figure(scores.recall),
            figure(Some(scores.f)),
        ]
    };
    let categories = edits.by_gold_category.iter().map(|(name, scores)| (name.as_str(), scores));
    let commonest_first = categories.sorted_by_key(|(_, scores)| Reverse(scores.counts.gold));
    let f = format!("F{}", edits.beta);
    let header = ["Edits by gold category", "Right", "Proposed", "Gold", "Precision", "Recall", &f];
    headed(header, [("all", &edits.overall)].into_iter().chain(commonest_first).map(row))
}

fn finding_category_table(edits: &EditScores) -> String {
    let row = |(name, scores): (&String, &Precision)| {
        [name.clone(), scores.right.to_string(), scores.proposed.to_string(), figure(scores.precision)]
    };
    headed(["Edits by finding category", "Right", "Proposed", "Precision"], edits.by_finding_category.iter().map(row))
}
