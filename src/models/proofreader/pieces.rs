//! From words to the encoder's pieces. The trainer's `words.py` is its twin.

use unicode_normalization::UnicodeNormalization;

use crate::base::model_file::{Bytes, u32_at};

/// Of a longer word, the model sees the first few and the last.
const MOST_PIECES: usize = 5;
/// In characters.
const LONGEST_PIECE: usize = 20;
/// A longer word is unknown, which bounds the time that it takes.
const LONGEST_WORD: usize = 100;
/// One for each [`Shape`] at the start of a word, and one for each inside it.
pub(super) const SHAPES: usize = 10;

/// What the uncased pieces of a word do not show. Models store these numbers.
#[derive(Clone, Copy)]
enum Shape {
    Small = 0,
    Capitalized = 1,
    Capitals = 2,
    Mixed = 3,
    Code = 4,
}

impl Shape {
    fn of(word: &str) -> Self {
        match word.chars().skip(1).any(char::is_uppercase) {
            true if word.contains(char::is_lowercase) => Self::Mixed,
            true => Self::Capitals,
            false if word.starts_with(char::is_uppercase) => Self::Capitalized,
            false => Self::Small,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct WordPiece {
    pub id: usize,
    pub shape: usize,
}

/// The pieces of a sentence.
pub(super) struct Input {
    pub pieces: Vec<WordPiece>,
    /// Where each word starts, and where the last ends.
    pub starts: Vec<usize>,
}

/// A WordPiece vocabulary, searched in place.
pub(super) struct Vocabulary {
    text: Bytes,
    starts: Bytes,
    /// The ids, in the order of their pieces' bytes.
    sorted: Bytes,
    start: usize,
    end: usize,
    unknown: usize,
}

impl Vocabulary {
    pub(super) fn open(text: Bytes, starts: Bytes, sorted: Bytes) -> Option<Self> {
        let bare = Self { text, starts, sorted, start: 0, end: 0, unknown: 0 };
        Some(Self { start: bare.id("[CLS]")?, end: bare.id("[SEP]")?, unknown: bare.id("[UNK]")?, ..bare })
    }

    pub(super) fn len(&self) -> usize {
        self.sorted.len() / 4
    }

    fn id(&self, piece: &str) -> Option<usize> {
        let text_of =
            |id: usize| self.text.get(u32_at(&self.starts, id)? as usize..u32_at(&self.starts, id + 1)? as usize);
        let (ids, number) = (self.sorted.as_chunks().0, |id: &[u8; 4]| u32::from_le_bytes(*id) as usize);
        let found = ids.binary_search_by(|id| text_of(number(id)).cmp(&Some(piece.as_bytes()))).ok()?;
        Some(number(&ids[found])).filter(|&id| id < ids.len())
    }

    /// Each word gets at least one piece.
    pub(super) fn split(&self, words: &[Option<&str>]) -> Input {
        let mut input = Input { pieces: Vec::new(), starts: vec![0] };
        for word in words {
            let mut ids =
                word.filter(|word| word.len() <= LONGEST_WORD).map_or_else(Vec::new, |word| self.split_word(word));
            if ids.is_empty() {
                ids.push(self.unknown);
            } else if ids.len() > MOST_PIECES {
                ids.drain(MOST_PIECES - 1..ids.len() - 1);
            }
            let shape = word.map_or(Shape::Code, Shape::of) as usize;
            let piece = |(at, id)| WordPiece { id, shape: shape + if at > 0 { SHAPES / 2 } else { 0 } };
            input.pieces.extend(ids.into_iter().enumerate().map(piece));
            input.starts.push(input.pieces.len());
        }
        input
    }

    /// Some pieces between the two that open and close a sentence.
    pub(super) fn framed(&self, pieces: &[WordPiece]) -> Vec<WordPiece> {
        let edge = |id| [WordPiece { id, shape: Shape::Small as usize }];
        [&edge(self.start), pieces, &edge(self.end)].concat()
    }

    fn split_word(&self, word: &str) -> Vec<usize> {
        let bare: Vec<_> =
            word.to_lowercase().nfd().filter(|letter| !('\u{300}'..='\u{36f}').contains(letter)).collect();
        let runs = bare.chunk_by(|a, b| a.is_alphanumeric() && b.is_alphanumeric());
        runs.flat_map(|run| self.split_run(run).unwrap_or_else(|| vec![self.unknown])).collect()
    }

    /// Takes the longest piece first.
    fn split_run(&self, mut run: &[char]) -> Option<Vec<usize>> {
        let mut ids = Vec::new();
        while !run.is_empty() {
            let mut piece = String::from(if ids.is_empty() { "" } else { "##" });
            piece.extend(run.iter().take(LONGEST_PIECE));
            let (id, length) = (1..=run.len().min(LONGEST_PIECE)).rev().find_map(|length| {
                let id = self.id(&piece);
                piece.pop();
                Some((id?, length))
            })?;
            ids.push(id);
            run = &run[length..];
        }
        Some(ids)
    }
}
