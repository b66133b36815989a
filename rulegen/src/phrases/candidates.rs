//! Reads a line of a list of slips in fixed phrases. `docs/recipes.md` gives the notation.

use anyhow::{Context, Result, ensure};
use itertools::{Itertools, iproduct};
use ngrammar::internal::tagger::Tag;

const MOST_WORDINGS: usize = 2000;

/// One wrong wording, with the right one.
#[derive(Debug, PartialEq)]
pub struct Wording {
    pub before: String,
    pub written: String,
    pub meant: String,
    pub after: String,
}

impl Wording {
    pub fn wrong(&self) -> String {
        self.with(&self.written)
    }

    pub fn right(&self) -> String {
        self.with(&self.meant)
    }

    fn with(&self, middle: &str) -> String {
        [&self.before, middle, &self.after].into_iter().filter(|part| !part.is_empty()).join(" ").to_lowercase()
    }
}

pub struct Candidate {
    pub is_sure: bool,
    pub wordings: Vec<Wording>,
}

/// Each form of a word, with its tag.
type Forms = Vec<(Tag, String)>;

pub fn parse(line: &str, forms: &mut dyn FnMut(&str) -> Result<Forms>) -> Result<Candidate> {
    let phrase = line.trim_start_matches("? ");
    let (before, written, meant, after) =
        phrase.split(['{', '>', '}']).collect_tuple().context("expected one mark such as {wrong>right}")?;
    let mut choices = |words: &str| -> Result<Vec<String>> {
        let mut all = vec![String::new()];
        for word in words.split_whitespace() {
            let mut own = Vec::new();
            for choice in word.split('|') {
                own.push(choice.trim_end_matches('*').to_owned());
                own.extend(
                    choice.strip_suffix('*').map_or(Ok(Vec::new()), &mut *forms)?.into_iter().map(|(_, form)| form),
                );
            }
            all = iproduct!(all, own.iter().unique())
                .map(|(start, word)| format!("{start} {word}").trim().into())
                .collect();
            ensure!(all.len() <= MOST_WORDINGS, "it has more than {MOST_WORDINGS} wordings");
        }
        Ok(all)
    };
    let (befores, afters) = (choices(before)?, choices(after)?);
    let starred =
        [written, meant].into_iter().flat_map(str::split_whitespace).filter_map(|word| word.strip_suffix('*'));
    let inflected: Vec<_> = starred.map(|word| forms(word).map(|forms| (word, forms))).try_collect()?;
    let with_tag = |side: &str, tag: Option<Tag>| {
        let inflect = |word: &str| match word.strip_suffix('*').zip(tag) {
            None => Some(word.trim_end_matches('*').to_owned()),
            Some((base, tag)) => {
                let (_, forms) = inflected.iter().find(|(own, _)| *own == base)?;
                forms.iter().find(|(own, _)| *own == tag).map(|(_, form)| form.clone())
            }
        };
        side.split_whitespace().map(inflect).collect::<Option<Vec<_>>>().map(|words| words.join(" "))
    };
    let tags = inflected.iter().flat_map(|(_, forms)| forms).map(|(tag, _)| Some(*tag));
    let marks = [None].into_iter().chain(tags).filter_map(|tag| with_tag(written, tag).zip(with_tag(meant, tag)));
    let marks = marks.filter(|(written, meant)| written != meant).unique().collect_vec();
    let wordings = iproduct!(befores, marks, afters).map(|(before, (written, meant), after)| Wording {
        before,
        written,
        meant,
        after,
    });
    Ok(Candidate { is_sure: phrase.len() == line.len(), wordings: wordings.collect() })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parsed(line: &str) -> Result<Candidate> {
        parse(line, &mut |word| Ok(vec![(1, word.into()), (2, format!("{word}s"))]))
    }

    #[test]
    fn marked_words_inflect_in_step_and_choices_multiply() {
        let candidate = parsed("? {reign*>rein*} it|them in").unwrap();
        let pairs = candidate.wordings.iter().map(|it| format!("{} > {}", it.wrong(), it.right())).collect_vec();
        assert_eq!((candidate.is_sure, pairs.len(), &*pairs[3]), (false, 4, "reigns them in > reins them in"));
        assert_eq!(parsed("wait* {>for} me").unwrap().wordings[1].right(), "waits for me");
    }

    #[test]
    fn a_line_without_one_mark_is_refused() {
        assert!(parsed("no mark").is_err() && parsed("{a>b} {c>d}").is_err());
    }
}
