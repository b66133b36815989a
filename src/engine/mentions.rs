//! How a document uses its words. An unknown word that recurs, has a capital in mid-sentence or stands in the code is
//! probably a name or a term, which no single sentence shows.

use rustc_hash::FxHashMap;

use crate::text::{NOUN_END, NOUN_START, is_capitalized, lowercase};

/// What each sign multiplies the odds of a misspelling by. They leave a sure one standing, since a learner also
/// misspells a word the same way each time.
const IN_CODE: f32 = 0.03;
const CAPITALIZED: f32 = 0.15;
/// The odds fall with this power of the number of uses.
const RECURRENCE: f32 = 1.3;

#[derive(Default, Clone, Copy)]
struct Uses {
    /// Anywhere in the file, and as a word of its prose.
    all: u32,
    in_prose: u32,
    capitalized_inside: u32,
}

impl Uses {
    fn is_in_code(self) -> bool {
        self.all > self.in_prose.max(1)
    }
}

pub(super) struct Mentions(FxHashMap<Box<str>, Uses>);

impl Mentions {
    /// `prose` is the clean text of `source`.
    pub(super) fn count(source: &str, prose: &str) -> Self {
        let mut uses: FxHashMap<_, Uses> = FxHashMap::default();
        // The target of a link repeats its label or a heading, with any misspelling.
        let is_definition = |line: &&str| line.trim_start().starts_with('[') && line.contains("]:");
        let lines = source.split(['\n', '\r']).filter(|line| !is_definition(line));
        let parts = lines.flat_map(|line| line.split("](").enumerate()).map(|(at, part)| match at {
            0 => part,
            _ => part.split_once(')').map_or("", |(_, rest)| rest),
        });
        for word in
            parts.flat_map(|part| part.split(|letter: char| !letter.is_alphabetic())).filter(|word| !word.is_empty())
        {
            uses.entry(lowercase(word)).or_default().all += 1;
        }
        let outside_code = prose.split(NOUN_START).map(|part| part.rsplit(NOUN_END).next().unwrap_or(part));
        for line in outside_code.flat_map(|part| part.split(['\n', '\r'])) {
            let mut is_inside = false;
            for chunk in line.split_whitespace() {
                let bare = chunk.trim_matches(|letter: char| !letter.is_alphanumeric() && letter != '`');
                let is_code = bare.contains(['`', '_', '/', '\\', '=', '(', '<', '@']) || bare.contains("::");
                for word in bare.split(|letter: char| !letter.is_alphabetic()).filter(|_| !is_code) {
                    if let Some(uses) = uses.get_mut(&lowercase(word)) {
                        uses.in_prose += 1;
                        uses.capitalized_inside += u32::from(is_inside && is_capitalized(word));
                    }
                }
                is_inside = chunk.ends_with(|last: char| last.is_lowercase() || last == ',') && !is_capitalized(bare);
            }
        }
        Self(uses.into_iter().map(|(word, uses)| (word.into(), uses)).collect())
    }

    /// The confidence that `written` is a misspelling of `meant`, given its other uses.
    pub(super) fn temper(&self, written: &str, meant: &str, confidence: f32) -> f32 {
        let own = self.uses(written);
        // The sentence's own use has been weighed already.
        let is_name = own.capitalized_inside > u32::from(is_capitalized(written));
        let is_outnumbered = self.uses(meant).in_prose >= own.in_prose;
        let factor = if own.is_in_code() { IN_CODE } else { 1.0 }
            * if is_name { CAPITALIZED } else { 1.0 }
            * if is_outnumbered { 1.0 } else { (own.in_prose as f32).powf(-RECURRENCE) };
        lowered(confidence, factor)
    }

    /// The confidence of a finding that hangs on a sentence's first word, which has no capital and so may be a name.
    pub(super) fn temper_opening(&self, word: &str, confidence: f32) -> f32 {
        lowered(confidence, if self.uses(word).is_in_code() { IN_CODE } else { 1.0 })
    }

    fn uses(&self, word: &str) -> Uses {
        self.0.get(&*lowercase(word)).copied().unwrap_or_default()
    }
}

fn lowered(confidence: f32, factor: f32) -> f32 {
    if factor < 1.0 { confidence * factor / (confidence * factor + 1.0 - confidence) } else { confidence }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tempered(source: &str, prose: &str, confidence: f32) -> f32 {
        Mentions::count(source, prose).temper("flib", "flip", confidence)
    }

    #[test]
    fn each_sign_of_a_name_lowers_the_confidence() {
        let once = "We use flib here.";
        assert_eq!(tempered(once, once, 0.7), 0.7);
        assert!(tempered("We use flib here.\n\n    import flib\n", once, 0.7) < 0.1);
        for text in ["We use flib and flib::run.", "We use flib, and like Flib.", "We use flib, flib, flib and flib."] {
            assert!(tempered(text, text, 0.7) < 0.3, "{text}");
        }
    }

    #[test]
    fn a_repeated_misspelling_stays_if_it_is_sure_or_outnumbered() {
        let (twice, mixed) = ("A flib and a flib.", "A flib, a flib, a flip and a flip.");
        assert!(tempered(twice, twice, 0.95) > 0.85);
        assert_eq!(tempered(mixed, mixed, 0.7), 0.7);
    }
}
