//! The formats for people: `text` and `short`.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use itertools::Itertools;
use ngrammar::internal::record::{Details, Fact, PlacedFinding};

use super::printable;

/// How many characters of a sentence are shown around a span.
const CONTEXT: usize = 80;
/// How many characters of the span itself are shown.
const LONGEST_SPAN: usize = 50;

pub fn short(record: &Details<'_>) -> String {
    let mut lines = Vec::new();
    for finding in &record.findings {
        let PlacedFinding { rule, explanation, suggestion, .. } = finding;
        lines.push(format!("{}: {explanation} {suggestion} [{rule}]", record.location(finding)));
        lines.extend(grounds(finding).iter().map(|note| format!("    {note}")));
    }
    lines.iter().map(|line| printable(line) + "\n").collect()
}

pub fn underlined(record: &Details<'_>) -> String {
    let id = printable(record.id);
    let mut output: String = record.findings.iter().map(|finding| diagnostic(record, finding) + "\n\n").collect();
    if !record.findings.is_empty() {
        let (findings, words) = (counted(record.summary.findings, "finding"), counted(record.summary.words, "word"));
        output += &format!("{id}: {findings} in {words}\n");
    }
    output
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn diagnostic(record: &Details<'_>, finding: &PlacedFinding<'_>) -> String {
    let (sentence, span) = excerpt(finding.before, finding.text, finding.after);
    let others = finding.replacements.iter().skip(1).map(|other| format!("“{other}”")).join(", ");
    let others = (!others.is_empty()).then(|| format!("also possible: {others}"));
    let notes = others.into_iter().chain(grounds(finding));
    // The place goes in the heading, because the renderer would count the column in the excerpt and not in the file.
    let group = Level::WARNING
        .with_name(format!("{}: warning", printable(&record.location(finding))))
        .primary_title(printable(finding.explanation))
        .id(printable(finding.rule))
        .element(
            Snippet::source(sentence)
                .line_start(if record.path.is_some() { finding.place.line } else { finding.line })
                .annotation(AnnotationKind::Primary.span(span)),
        )
        .element(Level::HELP.message(printable(finding.suggestion)))
        .elements(notes.map(|note| Level::NOTE.message(printable(&note))));
    Renderer::styled().render(&[group])
}

/// What `--explain` adds, a line each.
fn grounds(finding: &PlacedFinding<'_>) -> Vec<String> {
    let Some(evidence) = &finding.evidence else { return Vec::new() };
    let describe = |Fact { source, detail, values }: &Fact<'_>| {
        let figures = values.iter().map(|(name, value)| format!("{name} = {value}")).join(", ");
        if figures.is_empty() { format!("{source}: {detail}") } else { format!("{source}: {detail} ({figures})") }
    };
    let verdict = format!("confidence {:.2}, proposed by {}", finding.confidence, finding.methods.join(", "));
    [finding.description.into(), verdict].into_iter().chain(evidence.iter().map(describe)).collect()
}

/// A sentence on one line, however it was wrapped, cut down to the words near the span; and the span's bytes in it.
fn excerpt(before: &str, text: &str, after: &str) -> (String, Range<usize>) {
    // A side that is short leaves its room to the other.
    let room_beside = |other: &str| CONTEXT - other.chars().take(CONTEXT / 2).count();
    let mut line = one_line(&first_words(before.chars().rev(), room_beside(after)).chars().rev().collect::<String>());
    let start = line.len();
    line += &one_line(&first_words(text.chars(), LONGEST_SPAN));
    let span = start..line.len();
    line += &one_line(&first_words(after.chars(), room_beside(before)));
    (line, span)
}

/// The first `room` characters. If there are more, they end after a whole word, with an ellipsis.
fn first_words(mut characters: impl Iterator<Item = char>, room: usize) -> String {
    let mut kept: String = characters.by_ref().take(room).collect();
    if characters.next().is_some() {
        kept.truncate(kept.rfind(char::is_whitespace).unwrap_or(kept.len()));
        kept += " …";
    }
    kept
}

fn one_line(text: &str) -> String {
    printable(text).chars().dedup_by(|&left, &right| left == ' ' && right == ' ').collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrapped_sentence_is_shown_on_one_line() {
        assert_eq!(excerpt("My\r\n  sister ", "walk", "\nhome."), ("My sister walk home.".to_owned(), 10..14));
    }

    #[test]
    fn a_span_wider_than_the_screen_is_cut() {
        let (line, span) = excerpt("So ", &"é".repeat(5000), " ends.");
        assert_eq!(line[span], "é".repeat(LONGEST_SPAN) + " …");
    }

    #[test]
    fn a_long_sentence_is_cut_between_words() {
        let (line, span) = excerpt(&"café ".repeat(500), "walk", &" café".repeat(500));
        assert!(line.starts_with("… café ") && line.ends_with(" café …"), "{line}");
        assert!(line.chars().count() <= CONTEXT + "… walk …".chars().count());
        assert_eq!(&line[span], "walk");
    }
}
