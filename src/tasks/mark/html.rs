//! A marked essay as one page, and what it shares with the overview.

use std::ops::Range;

use super::sheet::Sheet;
use crate::input::docx::{Note, changes, escaped};

const STYLE: &str = include_str!("style.css");
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

/// A whole page. Its last line has the checksum of the rest.
pub fn page(title: &str, language: &str, body: &str) -> String {
    let (title, language) = (escaped(title), escaped(language));
    let page = format!(
        r#"<!doctype html>
<html lang="{language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
<h1>{title}</h1>
{body}</body>
</html>
"#
    );
    let stamp = stamp(page.as_bytes());
    page + &stamp
}

pub fn is_untouched(bytes: &[u8]) -> bool {
    let (page, last_line) = bytes.split_at(bytes.len().saturating_sub(stamp(b"").len()));
    last_line == stamp(page).as_bytes()
}

fn stamp(page: &[u8]) -> String {
    format!("<!-- Written by ngrammar: {:08x} -->\n", crc32fast::hash(page))
}

/// Each paragraph beside its comments, and then the closing ones.
pub fn essay(title: &str, language: &str, sheet: &Sheet, closing: &[String]) -> String {
    let mut body = String::from("<main>\n");
    for (Range { mut start, end }, notes) in sheet.paragraphs() {
        let (mut paragraph, mut comments) = (String::new(), String::new());
        for (note, number) in sheet.notes[notes.clone()].iter().zip(notes.start + 1..) {
            let (before, marked) = (escaped(&sheet.text[start..note.span.start]), marked(&sheet.text, note));
            paragraph += &format!(r##"{before}{marked}<sup><a href="#note-{number}">{number}</a></sup>"##);
            comments += &format!(r#"<li id="note-{number}" value="{number}">{}</li>"#, escaped(&note.comment));
            start = note.span.end;
        }
        let paragraph = (paragraph + &escaped(&sheet.text[start..end])).replace('\u{2028}', "<br>");
        let comments = if notes.is_empty() { comments } else { format!("<ol>{comments}</ol>") };
        body += &format!("<section><p>{paragraph}</p>{comments}</section>\n");
    }
    let closing: String = closing.iter().map(|line| format!("<p>{}</p>", escaped(line))).collect();
    page(title, language, &format!("{body}</main>\n<footer>{closing}</footer>\n"))
}

/// A note's span, with its changes.
pub fn marked(text: &str, note: &Note) -> String {
    let tagged =
        |tag, text: &str| if text.is_empty() { String::new() } else { format!("<{tag}>{}</{tag}>", escaped(text)) };
    let Some(replacement) = &note.replacement else { return tagged("mark", &text[note.span.clone()]) };
    let (mut html, mut start) = (String::new(), note.span.start);
    for change in changes(text, note.span.clone(), replacement) {
        html += &escaped(&text[start..change.old.start]);
        start = change.old.end;
        html.extend([tagged("del", &text[change.old]), tagged("ins", change.new)]);
    }
    html + &escaped(&text[start..note.span.end])
}
