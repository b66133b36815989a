//! Gathers the clean text, its map and its blocks as a reader goes through the original.

use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::characters::{clean, repairs};
use super::islands::{Island, Kind};
use super::{Map, Prose, Switches};
use crate::base::Markup;
use crate::text::{Block, LONGEST_NOUN, NOUN_END, NOUN_START, is_capitalized};

pub(super) struct Builder<'t> {
    pub source: &'t str,
    pub switches: Switches,
    /// The block being read need not be a whole sentence.
    pub is_item: bool,
    pub labels: Vec<Range<usize>>,
    pub names: FxHashSet<String>,
    /// For an [`Outline`](super::Outline): where the headings are, and how much of the markup is not quite right.
    pub headings: Vec<Range<usize>>,
    pub flaws: usize,
    /// Those that are not passed yet, and where the last that was ends.
    islands: VecDeque<Island>,
    past_islands: usize,
    text: String,
    map: Map,
    blocks: Vec<Block>,
    block_start: usize,
    has_words: bool,
    /// A forced line break waits for the text that shows whether the sentence goes on.
    after_break: bool,
    /// Something was left out, so the space before it is no stray space before a mark.
    after_omission: bool,
}

impl<'t> Builder<'t> {
    pub fn new(source: &'t str, islands: Vec<Island>) -> Self {
        Self {
            source,
            switches: Switches::default(),
            is_item: false,
            labels: Vec::new(),
            names: FxHashSet::default(),
            headings: Vec::new(),
            flaws: 0,
            islands: islands.into(),
            past_islands: 0,
            text: String::new(),
            map: Map::default(),
            blocks: Vec::new(),
            block_start: 0,
            has_words: false,
            after_break: false,
            after_omission: false,
        }
    }

    pub fn finish(mut self, markup: Markup) -> Prose<'t> {
        self.end_block();
        let Self { source, text, map, blocks, switches, labels, names, .. } = self;
        Prose { source, markup, text: text.into(), map, blocks, switches, labels, names }
    }

    /// Whether the block being read has more than white space.
    pub fn has_words(&self) -> bool {
        self.has_words
    }

    /// How much of the original has been read.
    pub fn position(&self) -> usize {
        self.map.source_end()
    }

    /// Adds text that stands for itself, but for its islands.
    pub fn copy(&mut self, range: Range<usize>) {
        while let Some(Island { range: own, kind }) = self.islands.pop_front_if(|it| it.range.start < range.end) {
            let written = &self.source[own.clone()];
            // One that starts earlier was in markup, or has been read as code.
            let is_here = own.start >= range.start.max(self.position());
            if is_here {
                self.copy_prose(range.start..own.start);
            }
            match kind {
                Kind::Noun if is_here => self.noun(written.trim_matches('`'), own.clone()),
                Kind::Comment => self.switches.read(written.trim_matches(['{', '/', '*', '}']), self.source, own.end),
                _ => {}
            }
            if is_here || kind != Kind::Noun {
                self.after_omission |= is_here && kind != Kind::Noun;
                self.past_islands = own.end;
            }
        }
        self.copy_prose(range);
    }

    fn copy_prose(&mut self, range: Range<usize>) {
        let start = range.start.max(self.position()).max(self.past_islands);
        let Some(written) = self.source.get(start..range.end) else { return };
        let mut at = 0;
        for (odd, meant) in repairs(written) {
            self.push(&written[at..odd.start], start + at..start + odd.start, true);
            self.push(&meant, start + odd.start..start + odd.end, false);
            at = odd.end;
        }
        self.push(&written[at..], start + at..range.end, true);
    }

    /// Adds text that is written another way, such as an entity.
    pub fn decoded(&mut self, meant: &str, range: Range<usize>) {
        if range.end > self.past_islands {
            self.push(&clean(meant), range, false);
        }
    }

    /// Adds something that is not prose but has a noun's place. Messages show it as `label`.
    pub fn noun(&mut self, label: &str, range: Range<usize>) {
        let shown = clean(&label[..label.floor_char_boundary(LONGEST_NOUN / 4)]);
        let cut = if label.len() > LONGEST_NOUN / 4 { "…" } else { "" };
        self.push(&format!("{NOUN_START}{shown}{cut}{NOUN_END}"), range, false);
    }

    /// Notes that something that a reader sees was left out, such as a footnote's number.
    pub fn omit(&mut self) {
        self.after_omission = true;
    }

    /// Notes prose that is checked but must not change, unless it is part of some that was noted.
    pub fn label(&mut self, range: Range<usize>) {
        if self.labels.last().is_none_or(|last| last.end <= range.start) {
            self.labels.push(range);
        }
    }

    /// Adds the prose of an excerpt, whose offsets `in_source` turns into ours. Its blocks need not be sentences.
    pub fn absorb(&mut self, excerpt: &Prose<'_>, in_source: impl Fn(usize) -> usize) {
        let ours = |range: &Range<usize>| in_source(range.start)..in_source(range.end);
        excerpt.labels.iter().for_each(|label| self.label(ours(label)));
        for Block { range, .. } in &excerpt.blocks {
            self.start_block(true);
            for segment in excerpt.map.segments_from(range.start).take_while(|it| it.clean.start < range.end) {
                let (text, mut at) = (&excerpt.text[segment.clean], segment.source.start);
                if !segment.is_copy {
                    self.push(text, ours(&segment.source), false);
                    continue;
                }
                // Only what is in one line of the excerpt stands together in the original.
                for piece in text.split_inclusive('\n').flat_map(|line| line.split_inclusive(' ')) {
                    let word = piece.trim_end_matches('\n');
                    for part in [word, &piece[word.len()..]] {
                        let place = ours(&(at..at + part.len()));
                        self.push(part, place.clone(), &self.source[place] == part);
                        at += part.len();
                    }
                }
            }
        }
    }

    pub fn start_block(&mut self, is_item: bool) {
        self.end_block();
        self.is_item = is_item;
    }

    /// Starts a note that stands in the middle of a block, and perhaps of a sentence.
    pub fn interrupt(&mut self) {
        self.is_item = true;
        self.end_block();
    }

    pub fn line_break(&mut self) {
        self.after_break = self.has_words;
    }

    pub fn end_block(&mut self) {
        if self.has_words {
            self.blocks.push(Block { range: self.block_start..self.text.len(), is_list_item: self.is_item });
            self.separate();
        }
        (self.block_start, self.has_words, self.after_break) = (self.text.len(), false, false);
    }

    /// Adds a line end that stands for nothing in the original.
    fn separate(&mut self) {
        self.text.push('\n');
        self.map.push(self.text.len(), self.position()..self.position(), false);
    }

    fn push(&mut self, text: &str, range: Range<usize>, is_copy: bool) {
        if text.is_empty() {
            return;
        }
        let words = text.trim_start();
        if !words.is_empty() {
            if self.after_break && is_capitalized(words) {
                self.end_block();
            } else if self.after_break || self.after_omission && self.text.ends_with(' ') {
                self.separate();
            }
            (self.has_words, self.after_break, self.after_omission) = (true, false, false);
        }
        self.text.push_str(text);
        let start = range.start.max(self.position());
        self.map.push(self.text.len(), start..range.end.max(start), is_copy);
    }
}
