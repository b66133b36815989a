//! The context model: a recurrent network (a GRU) that reads a sentence from both ends, and says what belongs between
//! any two places in it. `docs/methods.md` describes it, and `docs/data.md` its file.

mod reading;
mod rows;

pub(crate) use reading::{Blank, Reading};
pub use rows::Rows;

use super::ngrams::{COMMON_WORDS, Id, UNKNOWN};
use super::nn::Layer;
use crate::base::Result;
use crate::base::model_file::{Bytes, Format, damaged};

/// The frame of a `.context` file.
pub const FORMAT: Format = Format { magic: *b"ngrm-ctx", name: "context model", version: 1 };
/// The width of a word's vector, and of the vector that describes a blank.
pub const EMBEDDING: usize = 96;
/// The width of each direction's state.
pub const STATE: usize = 128;
/// A state has two gates and a candidate.
pub const GATES: usize = 3 * STATE;
/// The class that stands for no word at all.
pub const NOTHING: Id = 0;
/// The classes of the commonest words, which are scored at every blank.
pub const SMALL_WORDS: usize = 128;

/// One direction of reading.
struct Direction {
    input: Layer<EMBEDDING, GATES>,
    recurrent: Layer<STATE, GATES>,
    output: Layer<STATE, STATE>,
}

/// A model, read in place.
pub struct Gru {
    words: Rows,
    tags: Rows,
    /// Each class's weights, with its bias.
    classes: Rows,
    directions: [Direction; 2],
    blank: Layer<STATE, EMBEDDING>,
    small_words: Layer<EMBEDDING, SMALL_WORDS>,
}

impl Gru {
    /// Opens a model, which `file` names in errors.
    pub fn open(bytes: &Bytes, file: &str) -> Result<Self> {
        let [words, tags, classes, blank, small_words, directions @ ..] = FORMAT.read::<11>(bytes, file)?;
        let direction = |sections: &[Bytes]| {
            let (input, recurrent) = (Layer::open(&sections[0])?, Layer::open(&sections[1])?);
            Some(Direction { input, recurrent, output: Layer::open(&sections[2])? })
        };
        let open = || {
            Some(Self {
                words: Rows::open(words),
                tags: Rows::open(tags),
                classes: Rows::open(classes),
                directions: [direction(&directions[..3])?, direction(&directions[3..])?],
                blank: Layer::open(&blank)?,
                small_words: Layer::open(&small_words)?,
            })
        };
        open().ok_or_else(|| damaged(file, "a layer has the wrong size"))
    }
}

/// The row of a word among so many. A rarer word is read as unknown.
pub fn row_of(id: Id, rows: usize) -> usize {
    usize::from(if usize::from(id) < rows { id } else { UNKNOWN })
}

/// Whether a word shares its class with others, and has a row by which to be told from them.
pub fn is_told_apart(id: Id, rows: usize) -> bool {
    id >= COMMON_WORDS && usize::from(id) < rows
}
