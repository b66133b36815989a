//! Writes a leaf again with its changes, cutting its run apart where a tracked change or a comment must stand.

use std::ops::Range;

use itertools::Itertools;

use super::leaves::Leaf;
use super::written::{Ids, Signature, content, name_of, text_element};

/// What happens at a place in a leaf.
pub enum Mark {
    /// So many bytes go, and the text comes.
    Replace(usize, String),
    CommentStart(u32),
    CommentEnd(u32),
}

/// The range of a part's XML that a leaf's marks, which are in order, make new, and what it becomes. Without a
/// signature the changes are not tracked.
pub fn rewritten(
    xml: &str,
    text: &str,
    leaf: &Leaf,
    marks: &[(usize, Mark)],
    signature: Option<&Signature>,
    ids: &mut Ids,
) -> (Range<usize>, String) {
    let heads = leaf.insertion.iter().chain([&leaf.run]).collect_vec();
    // Taking in the tags that hold nothing else leaves no empty runs behind.
    let (mut range, mut depth, mut last_depth) = (leaf.element.clone(), heads.len(), heads.len());
    while depth > 0 && xml[heads[depth - 1].end..range.start].trim().is_empty() {
        (range.start, depth) = (heads[depth - 1].start, depth - 1);
    }
    while last_depth > 0
        && let Some((_, rest)) = xml[range.end..].trim_start().strip_prefix("</").and_then(|tag| tag.split_once('>'))
    {
        (range.end, last_depth) = (xml.len() - rest.len(), last_depth - 1);
    }

    let heads = heads.into_iter().map(|head| &xml[head.clone()]).collect();
    let mut out = Writer { xml: String::new(), heads, depth, ids };
    let own = |name, part: Range<usize>| match leaf.is_text || part.is_empty() {
        true => text_element(name, &text[part]),
        false => xml[leaf.element.clone()].to_owned(),
    };
    let mut done = leaf.text.start;
    for (at, mark) in marks {
        out.keep(&own("t", done..done.max(*at)));
        done = done.max(*at);
        match (mark, signature) {
            (Mark::Replace(length, new), Some(signature)) => {
                // A deletion stays inside the insertion that it takes back, and an insertion stands by itself.
                out.track("del", out.heads.len() - 1, &own("delText", done..done + length), signature);
                out.track("ins", 0, &content(new), signature);
            }
            (Mark::Replace(_, new), None) => out.keep(&content(new)),
            (Mark::CommentStart(id), _) => out.put(0, &format!(r#"<w:commentRangeStart w:id="{id}"/>"#)),
            (Mark::CommentEnd(id), _) => {
                out.put(0, &format!(r#"<w:commentRangeEnd w:id="{id}"/><w:r><w:commentReference w:id="{id}"/></w:r>"#));
            }
        }
        done += if let Mark::Replace(length, _) = mark { *length } else { 0 };
    }
    out.keep(&own("t", done..leaf.text.end));
    out.put(last_depth, "");
    (range, out.xml)
}

struct Writer<'a> {
    xml: String,
    /// What opens each element around the leaf, the outermost first, and how many of them are open.
    heads: Vec<&'a str>,
    depth: usize,
    ids: &'a mut Ids,
}

impl Writer<'_> {
    /// Adds XML inside so many of the elements.
    fn put(&mut self, depth: usize, xml: &str) {
        for head in self.heads[depth.min(self.depth)..self.depth].iter().rev() {
            self.xml += &end_tag(head);
        }
        for head in &self.heads[self.depth.min(depth)..depth] {
            self.xml += &self.ids.renumbered(head);
        }
        self.depth = depth;
        self.xml += xml;
    }

    fn keep(&mut self, content: &str) {
        if content.is_empty() {
            return;
        }
        // Two texts in a row are one.
        match (self.xml.strip_suffix("</w:t>").map(str::len), content.strip_prefix(r#"<w:t xml:space="preserve">"#)) {
            (Some(length), Some(rest)) => self.xml.replace_range(length.., rest),
            _ => self.put(self.heads.len(), content),
        }
    }

    fn track(&mut self, kind: &str, depth: usize, content: &str, signature: &Signature) {
        if !content.is_empty() {
            let run = self.heads[self.heads.len() - 1];
            let (attributes, head, end) =
                (signature.attributes(self.ids.take()), self.ids.renumbered(run), end_tag(run));
            self.put(depth, &format!("<w:{kind} {attributes}>{head}{content}{end}</w:{kind}>"));
        }
    }
}

fn end_tag(head: &str) -> String {
    format!("</{}>", name_of(head))
}
