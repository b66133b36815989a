//! Where each part of the clean text stands in the original.

use std::ops::Range;

/// A stretch of clean text. What lies between two of them in the original is markup, or invisible.
pub(super) struct Segment {
    pub clean: Range<usize>,
    pub source: Range<usize>,
    /// It is the same in both, byte for byte. Any other segment cannot be divided.
    pub is_copy: bool,
}

/// A [`Segment`] in 16 bytes. It starts in the clean text where the one before it ends.
struct Packed {
    clean_end: u32,
    source: Range<u32>,
    is_copy: bool,
}

/// Segments that cover the clean text, in the order of both texts.
#[derive(Default)]
pub(super) struct Map(Vec<Packed>);

impl Map {
    pub fn identity(length: usize) -> Self {
        let mut map = Self::default();
        map.push(length, 0..length, true);
        map
    }

    /// How much of the original is accounted for.
    pub fn source_end(&self) -> usize {
        self.0.last().map_or(0, |last| last.source.end as usize)
    }

    pub fn push(&mut self, clean_end: usize, source: Range<usize>, is_copy: bool) {
        let (clean_end, source) = (clean_end as u32, source.start as u32..source.end as u32);
        match self.0.last_mut() {
            Some(last) if is_copy && last.is_copy && last.source.end == source.start => {
                (last.clean_end, last.source.end) = (clean_end, source.end);
            }
            _ => self.0.push(Packed { clean_end, source, is_copy }),
        }
    }

    /// The segments from the one that holds a byte of the clean text.
    pub fn segments_from(&self, at: usize) -> impl Iterator<Item = Segment> {
        (self.0.partition_point(|packed| packed.clean_end as usize <= at)..self.0.len()).map(|index| {
            let Packed { clean_end, source, is_copy } = &self.0[index];
            let clean_start = index.checked_sub(1).map_or(0, |before| self.0[before].clean_end);
            Segment {
                clean: clean_start as usize..*clean_end as usize,
                source: source.start as usize..source.end as usize,
                is_copy: *is_copy,
            }
        })
    }

    /// Where the text that starts at an offset starts in the original, after any markup.
    pub fn start(&self, at: usize) -> usize {
        self.segments_from(at).next().map_or(self.source_end(), |segment| {
            segment.source.start + if segment.is_copy { at - segment.clean.start } else { 0 }
        })
    }

    /// Where the text that ends at an offset ends in the original, before any markup.
    pub fn end(&self, at: usize) -> usize {
        let segment = at.checked_sub(1).and_then(|last| self.segments_from(last).next());
        segment.map_or(0, |segment| segment.source.end - if segment.is_copy { segment.clean.end - at } else { 0 })
    }

    pub fn source_range(&self, range: Range<usize>) -> Range<usize> {
        let start = self.start(range.start);
        start..self.end(range.end).max(start)
    }

    /// Widens a range of the clean text until it divides no segment that cannot be divided.
    pub fn widen(&self, range: Range<usize>) -> Range<usize> {
        let divided = |at| self.segments_from(at).next().filter(|it| !it.is_copy && it.clean.start < at);
        divided(range.start).map_or(range.start, |it| it.clean.start)
            ..divided(range.end).map_or(range.end, |it| it.clean.end)
    }
}
