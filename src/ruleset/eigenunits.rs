//! Powers's eigenunits: the few units that a context is reduced to.

use rustc_hash::FxHashMap;

/// The units on each side of a word, the nearest first. The edge of the sentence is unit 0.
pub type Surroundings = [[u8; REACH]; 2];
/// The most units on one side of an environment.
pub const REACH: usize = 3;
const NUMBER: u8 = 1;
const FIRST_WORD: usize = 2;
/// The names of the first units, and what stands for the word itself in an environment.
const RESERVED: [&str; FIRST_WORD] = ["<s>", "<number>"];
const TARGET: &str = "_";

/// The commonest words and marks, numbers, and for all other words their suffix and whether they begin with a vowel.
#[derive(Default)]
pub struct Eigenunits {
    names: Vec<String>,
    by_name: FxHashMap<String, u8>,
    words: usize,
    suffixes: Vec<String>,
    vowels: String,
}

impl Eigenunits {
    /// `None` if there are more than a byte can number.
    pub fn new(words: &[String], suffixes: &[String], vowels: &str) -> Option<Self> {
        let classes = suffixes
            .iter()
            .map(String::as_str)
            .chain([""])
            .flat_map(|suffix| ["C", "V"].map(|first| format!("{first}-{suffix}")));
        let names: Vec<_> =
            RESERVED.map(String::from).into_iter().chain(words.iter().cloned()).chain(classes).collect();
        let by_name = names.iter().cloned().zip(0..=u8::MAX).collect();
        (names.len() <= 256).then(|| Self {
            names,
            by_name,
            words: words.len(),
            suffixes: suffixes.into(),
            vowels: vowels.into(),
        })
    }

    /// The unit of a token in small letters.
    pub fn unit(&self, word: &str) -> u8 {
        if word.starts_with(|c: char| c.is_ascii_digit()) {
            return NUMBER;
        }
        self.by_name.get(word).copied().unwrap_or_else(|| {
            let fits = |(_, suffix): &(usize, &String)| word.len() > suffix.len() + 1 && word.ends_with(&**suffix);
            let suffix = self.suffixes.iter().enumerate().filter(fits).max_by_key(|(_, suffix)| suffix.len());
            let class = 2 * suffix.map_or(self.suffixes.len(), |(index, _)| index)
                + usize::from(word.starts_with(|c| self.vowels.contains(c)));
            (FIRST_WORD + self.words + class) as u8
        })
    }

    /// An environment as the database spells it, such as `the _ of C-s`.
    pub fn spell(&self, environment: Environment) -> String {
        let [left, right] =
            [0, 1].map(|side| environment.side(side).map(|unit| &*self.names[usize::from(unit)]).collect::<Vec<_>>());
        left.into_iter().rev().chain([TARGET]).chain(right).collect::<Vec<_>>().join(" ")
    }

    pub(super) fn parse(&self, text: &str) -> Option<Environment> {
        let left = text.split(' ').position(|name| name == TARGET)?;
        let (mut context, mut right) = (Surroundings::default(), 0);
        for (index, name) in text.split(' ').enumerate().filter(|(index, _)| *index != left) {
            right = index.saturating_sub(left);
            *context[usize::from(index > left)].get_mut(index.abs_diff(left) - 1)? = *self.by_name.get(name)?;
        }
        Some(Environment::new(&context, [left, right]))
    }
}

/// The nearest units of a context: so many on the left and so many on the right.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Environment(u64);

impl Environment {
    /// For each diameter from 1, the units on each side. An odd diameter has a left and a right environment.
    pub const SHAPES: [&[[usize; 2]]; 2 * REACH] =
        [&[[1, 0], [0, 1]], &[[1, 1]], &[[2, 1], [1, 2]], &[[2, 2]], &[[3, 2], [2, 3]], &[[3, 3]]];

    /// Each part of `shape` must be at most [`REACH`].
    #[inline]
    pub fn new(context: &Surroundings, shape: [usize; 2]) -> Self {
        let side = |side: usize| {
            let [first, second, third] = context[side];
            u64::from(
                u32::from_le_bytes([first, second, third, 0]) & ((1 << (8 * shape[side])) - 1)
                    | (shape[side] as u32) << 24,
            )
        };
        Self(side(0) << 32 | side(1))
    }

    fn side(self, side: usize) -> impl Iterator<Item = u8> {
        let bytes = ((self.0 >> (32 - 32 * side)) as u32).to_le_bytes();
        bytes.into_iter().take(bytes[REACH].into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_context_is_reduced_spelled_and_read_back() {
        let units = Eigenunits::new(&["the".into()], &["s".into(), "ies".into()], "aeiou").unwrap();
        let context = [["the", "12", "x"], ["armies", "cats", "is"]].map(|side| side.map(|word| units.unit(word)));
        let environment = Environment::new(&context, [2, 3]);
        assert_eq!(units.spell(environment), "<number> the _ V-ies C-s V-");
        assert_eq!(units.parse("<number> the _ V-ies C-s V-"), Some(environment));
        assert_eq!(units.parse("the the the the _"), None);
    }
}
