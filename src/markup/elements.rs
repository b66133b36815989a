//! What HTML elements mean for the prose. A stack with counts keeps any depth of nesting linear.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Builder;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Inline,
    Block,
    /// A block that need not be a whole sentence.
    Item,
    Noun,
    /// A block that is not prose.
    Listing,
    Unseen,
}

/// What an element's attributes say about its text.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sight {
    Seen,
    Hidden,
    /// It is in another language than the one that is checked.
    Foreign,
}

fn role_of(name: &str) -> Role {
    match name {
        "code" | "kbd" | "samp" | "var" | "tt" | "math" => Role::Noun,
        "pre" | "textarea" | "xmp" | "listing" | "plaintext" => Role::Listing,
        "script" | "style" | "template" | "svg" | "noscript" | "iframe" | "noembed" | "noframes" | "object"
        | "canvas" | "audio" | "video" | "datalist" | "rt" | "rp" | "sup" | "del" => Role::Unseen,
        "h1" | "h2" | "h3" | "h4" | "h5" | "h6" | "title" | "li" | "dt" | "dd" | "td" | "th" | "caption"
        | "figcaption" | "label" | "button" | "option" | "legend" | "summary" | "nav" | "address" => Role::Item,
        "p" | "div" | "blockquote" | "ul" | "ol" | "dl" | "menu" | "table" | "thead" | "tbody" | "tfoot" | "tr"
        | "section" | "article" | "aside" | "header" | "footer" | "main" | "figure" | "form" | "fieldset"
        | "details" | "dialog" | "select" | "optgroup" | "hgroup" | "center" | "hr" | "head" | "body" | "html" => {
            Role::Block
        }
        _ => Role::Inline,
    }
}

fn is_void(name: &str) -> bool {
    let names = ["area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr"];
    names.contains(&name)
}

/// Whether a start tag ends an open element whose end tag may be left out.
fn ends(name: &str, open: &str) -> bool {
    match open {
        "p" => matches!(role_of(name), Role::Block | Role::Item | Role::Listing) && !matches!(name, "label" | "button"),
        "li" => name == "li",
        "dt" | "dd" => matches!(name, "dt" | "dd"),
        "rt" | "rp" => matches!(name, "rt" | "rp"),
        "option" => matches!(name, "option" | "optgroup"),
        "td" | "th" => matches!(name, "td" | "th" | "tr" | "tbody" | "tfoot"),
        "tr" | "thead" | "tbody" => name == open || matches!(name, "tbody" | "tfoot"),
        _ => false,
    }
}

#[derive(Default)]
pub(super) struct Elements {
    /// The open elements, as indexes into `kinds`.
    stack: Vec<(u32, Role)>,
    /// Each name, and how many such elements are open.
    kinds: Vec<(String, usize)>,
    indexes: FxHashMap<String, u32>,
    open_items: usize,
    /// The depth and start tag of the outermost element whose text is passed over.
    skipped: Option<(usize, Range<usize>)>,
}

impl Elements {
    pub fn hide_text(&self) -> bool {
        self.skipped.is_some()
    }

    pub fn open(&mut self, out: &mut Builder<'_>, name: &str, tag: Range<usize>, sight: Sight, is_empty: bool) {
        while self.stack.last().is_some_and(|&(kind, _)| ends(name, &self.kinds[kind as usize].0)) {
            self.pop(out, tag.start..tag.start);
        }
        let is_seen = sight != Sight::Hidden && !self.hide_text();
        let role = match role_of(name) {
            _ if !is_seen => Role::Unseen,
            Role::Inline if sight == Sight::Foreign => Role::Noun,
            Role::Block | Role::Item if sight == Sight::Foreign => Role::Listing,
            role => role,
        };
        match name {
            "br" if is_seen => out.line_break(),
            "img" | "input" if is_seen && out.has_words() => out.noun(name, tag.clone()),
            "img" | "input" if is_seen => out.is_item = true,
            _ => {}
        }
        let is_empty = is_empty || is_void(name);
        self.open_items += usize::from(role == Role::Item && !is_empty);
        self.divide(out, role);
        if is_empty {
            return;
        }
        if matches!(role, Role::Noun | Role::Listing | Role::Unseen) {
            self.skipped.get_or_insert((self.stack.len(), tag));
        }
        let kind = self.indexes.get(name).copied().unwrap_or_else(|| {
            self.indexes.insert(name.into(), self.kinds.len() as u32);
            self.kinds.push((name.into(), 0));
            self.kinds.len() as u32 - 1
        });
        self.kinds[kind as usize].1 += 1;
        self.stack.push((kind, role));
    }

    pub fn close(&mut self, out: &mut Builder<'_>, name: &str, tag: Range<usize>) {
        match self.indexes.get(name).copied().filter(|&kind| self.kinds[kind as usize].1 > 0) {
            Some(kind) => {
                while self.stack.last().is_some_and(|&(open, _)| open != kind) {
                    self.pop(out, tag.start..tag.start);
                }
                self.pop(out, tag);
            }
            None if !self.hide_text() => self.divide(out, role_of(name)),
            None => {}
        }
    }

    pub fn close_all(&mut self, out: &mut Builder<'_>, at: usize) {
        while !self.stack.is_empty() {
            self.pop(out, at..at);
        }
    }

    fn pop(&mut self, out: &mut Builder<'_>, end_tag: Range<usize>) {
        let Some((kind, role)) = self.stack.pop() else { return };
        self.kinds[kind as usize].1 -= 1;
        self.open_items -= usize::from(role == Role::Item);
        self.divide(out, role);
        match self.skipped.take_if(|(depth, _)| *depth == self.stack.len()) {
            Some((_, tag)) if role == Role::Noun => {
                out.noun(out.source.get(tag.end..end_tag.start).unwrap_or_default(), tag.start..end_tag.end);
            }
            Some(_) => out.omit(),
            None => {}
        }
    }

    fn divide(&self, out: &mut Builder<'_>, role: Role) {
        if matches!(role, Role::Block | Role::Item | Role::Listing) {
            out.end_block();
            out.is_item = self.open_items > 0;
        }
    }
}
