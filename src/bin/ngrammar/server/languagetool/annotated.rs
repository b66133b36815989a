//! A text whose client has said which parts are markup.

use std::ops::Range;

use serde::Deserialize;

use crate::server::failure::Failure;

#[derive(Deserialize)]
struct Data {
    text: Option<String>,
    annotation: Option<Vec<Node>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Node {
    text: Option<String>,
    markup: Option<String>,
    interpret_as: Option<String>,
}

#[derive(Default)]
pub struct Annotated {
    /// The text and the markup, which offsets count.
    pub sent: String,
    /// The text, and what the markup stands for.
    pub checked: String,
    /// Those that add to `checked`, in order.
    pieces: Vec<Piece>,
}

/// The same stretch in the bytes of both texts.
pub struct Stretch {
    pub sent: Range<usize>,
    pub checked: Range<usize>,
}

pub struct Piece {
    pub stretch: Stretch,
    pub is_markup: bool,
}

impl Annotated {
    pub fn plain(text: &str) -> Self {
        let mut plain = Self::default();
        plain.push(text, text, false);
        plain
    }

    pub fn parse(data: &str) -> Result<Self, Failure> {
        let bad = |cause: &str| Failure::bad_request(format!("bad “data”: {cause}"));
        let nodes = match serde_json::from_str(data).map_err(|cause| bad(&cause.to_string()))? {
            Data { text: Some(text), annotation: None } => return Ok(Self::plain(&text)),
            Data { text: None, annotation: Some(nodes) } => nodes,
            _ => return Err(bad("it needs either “text” or “annotation”")),
        };
        let mut annotated = Self::default();
        for Node { text, markup, interpret_as } in nodes {
            match (text, markup, interpret_as) {
                (Some(text), None, None) => annotated.push(&text, &text, false),
                (None, Some(markup), meaning) => annotated.push(&markup, &meaning.unwrap_or_default(), true),
                _ => return Err(bad("a node needs either “text”, or “markup” with an optional “interpretAs”")),
            }
        }
        Ok(annotated)
    }

    /// Where a span of the checked text was sent. It grows to take in the whole of any markup that it touches.
    pub fn locate(&self, span: &Range<usize>) -> Option<Range<usize>> {
        let (first, last) = self.pieces_in(span).first().zip(self.pieces_in(span).last())?;
        let skipped = if first.is_markup { 0 } else { span.start - first.stretch.checked.start };
        let left = if last.is_markup { 0 } else { last.stretch.checked.end - span.end };
        Some(first.stretch.sent.start + skipped..last.stretch.sent.end - left)
    }

    /// The pieces that a span of the checked text overlaps. For an empty span, the piece that it is inside, if any.
    pub fn pieces_in(&self, span: &Range<usize>) -> &[Piece] {
        let rest = &self.pieces[self.pieces.partition_point(|piece| piece.stretch.checked.end <= span.start)..];
        &rest[..rest.partition_point(|piece| piece.stretch.checked.start < span.end)]
    }

    /// The markup that stands for nothing at an offset of the checked text. Most often it is empty.
    pub fn silent_at(&self, offset: usize) -> Range<usize> {
        let next = self.pieces.partition_point(|piece| piece.stretch.checked.end <= offset);
        match self.pieces.get(next).map(|piece| &piece.stretch) {
            Some(Stretch { sent, checked }) if checked.start < offset => {
                let inside = sent.start + offset - checked.start;
                inside..inside
            }
            after => {
                let before = self.pieces[..next].last().map_or(0, |piece| piece.stretch.sent.end);
                before..after.map_or(self.sent.len(), |after| after.sent.start)
            }
        }
    }

    fn push(&mut self, sent: &str, checked: &str, is_markup: bool) {
        let append = |whole: &mut String, part: &str| {
            whole.push_str(part);
            whole.len() - part.len()..whole.len()
        };
        let stretch = Stretch { sent: append(&mut self.sent, sent), checked: append(&mut self.checked, checked) };
        if !checked.is_empty() {
            self.pieces.push(Piece { stretch, is_markup });
        }
    }
}
