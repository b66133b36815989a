//! A trigram hidden Markov model that gives each token a part of speech.
//!
//! A state is a tag, or a tag together with one of the commonest words, since those words each have a syntax of
//! their own. Costs are negative base-2 logarithms in units of [`COST_PER_BIT`].

mod class;
mod emission;
mod viterbi;

use crate::base::Result;
use crate::base::model_file::{Bytes, Format, damaged, u32_at};

pub use class::Class;
pub use emission::{Candidate, Position, shape, suffix_key};
pub use viterbi::{Lattice, Tagged};

/// The frame of a `.hmm` file. `docs/data.md` describes its sections.
pub const FORMAT: Format = Format { magic: *b"ngrm-hmm", name: "tagger model", version: 1 };
/// How many units of cost make one bit.
pub const COST_PER_BIT: f32 = 8.0;
/// The state before the first token and after the last.
pub const BOUNDARY: u8 = 0;

/// An index into [`Tagger::tags`]. Tag 0 is the sentence boundary.
pub type Tag = u8;

/// A model, read in place.
pub struct Tagger {
    tags: Vec<String>,
    /// Each state's tag and the cost of meeting the state at all.
    states: Vec<(Tag, u8)>,
    /// For each pair of states, where its row starts in `transitions`.
    rows: Vec<u32>,
    transitions: Bytes,
    words: fst::Map<Bytes>,
    suffixes: fst::Map<Bytes>,
    distributions: Bytes,
}

impl Tagger {
    /// Opens a model, which `file` names in errors.
    pub fn open(bytes: &Bytes, file: &str) -> Result<Self> {
        let [tags, states, rows, transitions, words, suffixes, distributions] = FORMAT.read(bytes, file)?;
        let tags: Vec<_> = String::from_utf8_lossy(&tags).lines().map(String::from).collect();
        let states: Vec<_> = states.as_chunks().0.iter().map(|&[tag, cost]| (tag, cost)).collect();
        let rows: Vec<_> = (0..).map_while(|pair| u32_at(&rows, pair)).collect();
        let fits = (2..=256).contains(&tags.len())
            && (tags.len()..=256).contains(&states.len())
            && states.iter().all(|&(tag, _)| usize::from(tag) < tags.len())
            && rows.len() == states.len().pow(2)
            && rows.iter().all(|&start| start as usize + states.len() <= transitions.len());
        if !fits {
            return Err(damaged(file, "its states and transitions do not fit together"));
        }
        let index = |bytes: Bytes| bytes.into_index().map_err(|cause| damaged(file, cause));
        Ok(Self { tags, states, rows, transitions, words: index(words)?, suffixes: index(suffixes)?, distributions })
    }

    /// The names of the tags.
    pub fn tags(&self) -> &[String] {
        &self.tags
    }

    /// The tag of a name.
    pub fn tag_named(&self, name: &str) -> Option<Tag> {
        self.tags.iter().position(|tag| tag == name).map(|index| index as Tag)
    }

    /// The tag that a word most often has.
    pub fn likeliest_tag(&self, word: &str) -> Tag {
        self.tag_of(self.candidates(word, Position::Inner)[0].state)
    }

    /// Whether the corpus or the lexicon has a word.
    pub(crate) fn knows(&self, word: &str) -> bool {
        self.words.contains_key(word)
    }

    fn tag_of(&self, state: u8) -> Tag {
        self.states[usize::from(state)].0
    }
}
