//! Finds the gaps of an exercise, and puts answers into them.

use std::ops::Range;

use itertools::Itertools;

use super::category::Category;
use crate::analysis::Store;
use crate::base::{Error, Result};
use crate::text::{TokenKind, capitalize, is_capitalized, sentences};

/// The work grows with the product of these three.
const MOST_CHARACTERS: usize = 4000;
const MOST_GAPS: usize = 30;
const MOST_OPTIONS: usize = 100;

const BLANK: &str = "___";
/// Holds the place of an answer. No language has the word, so it favours no neighbour.
pub(super) const PLACEHOLDER: &str = "xqxq";

/// A gap, with what may fill it.
pub(super) struct Opening {
    pub span: Range<usize>,
    pub options: Vec<String>,
    /// Any word of these may fill it too.
    pub categories: Vec<Category>,
    /// Its answer takes the form that the next sound calls for, where a choice must stand as it was offered.
    pub adapts: bool,
    pub starts_sentence: bool,
}

pub(super) struct Exercise<'t> {
    text: &'t str,
    pub gaps: Vec<Opening>,
}

/// An exercise with an answer in each gap.
pub(super) struct Filled {
    pub text: String,
    /// The bytes of each answer.
    pub spans: Vec<Range<usize>>,
}

impl<'t> Exercise<'t> {
    /// `list` restricts the blanks.
    pub(super) fn parse(text: &'t str, list: Option<&str>, store: &Store) -> Result<Self> {
        if text.chars().count() > MOST_CHARACTERS {
            return Err(Error::request(format!("an exercise may have at most {MOST_CHARACTERS} characters")));
        }
        let (mut gaps, mut from) = (Vec::new(), 0);
        while let Some(start) = [text[from..].find(['{', '}']), text[from..].find(BLANK)].into_iter().flatten().min() {
            let gap = match text[from + start..].starts_with(BLANK) {
                true => Opening::blank(text, from + start, list, store)?,
                false => Opening::braced(text, from + start, store)?,
            };
            from = gap.span.end;
            gaps.push(gap);
        }
        match gaps.len() {
            0 => Err(Error::request("the exercise has no gap; mark one as {this,that}, {word} or ___")),
            1..=MOST_GAPS => Ok(Self { text, gaps }.with_sentence_starts(store)),
            _ => Err(Error::request(format!("an exercise may have at most {MOST_GAPS} gaps"))),
        }
    }

    fn with_sentence_starts(mut self, store: &Store) -> Self {
        // Without a capital, the splitter would not begin a sentence at a gap.
        let filled = self.fill(&vec![capitalize(PLACEHOLDER); self.gaps.len()]);
        for sentence in sentences(&filled.text, &store.data.rules.conventions) {
            let Some(first) = sentence.tokens.iter().find(|token| token.kind != TokenKind::Mark) else { continue };
            if let Some(index) = filled.spans.iter().position(|span| span.start == first.range.start) {
                self.gaps[index].starts_sentence = true;
            }
        }
        self
    }

    pub(super) fn fill(&self, answers: &[String]) -> Filled {
        let (mut text, mut spans, mut from) = (String::new(), Vec::new(), 0);
        // An empty answer passes its capital on to the next word.
        let mut owes_capital = false;
        let mut write = |part: &str, starts_sentence: bool| {
            let (start, words) = (text.len(), part.trim_start());
            owes_capital |= starts_sentence;
            if owes_capital && !words.is_empty() {
                text += &part[..part.len() - words.len()];
                text += &capitalize(words);
                owes_capital = false;
            } else {
                text += part;
            }
            start..text.len()
        };
        for (gap, answer) in self.gaps.iter().zip(answers) {
            write(&self.text[from..gap.span.start], false);
            spans.push(write(answer, gap.starts_sentence));
            from = gap.span.end;
        }
        write(&self.text[from..], false);
        Filled { text, spans }
    }
}

impl Opening {
    fn new(span: Range<usize>) -> Self {
        Self { span, options: Vec::new(), categories: Vec::new(), adapts: false, starts_sentence: false }
    }

    fn blank(text: &str, start: usize, list: Option<&str>, store: &Store) -> Result<Self> {
        let after = text[start..].trim_start_matches('_');
        if text[..start].ends_with(char::is_alphanumeric) || after.starts_with(char::is_alphanumeric) {
            return Err(Error::request("a blank stands for a whole word; put a space between it and its neighbour"));
        }
        let gap = Self { adapts: true, ..Self::new(start..text.len() - after.len()) };
        match list {
            Some(list) => gap.with_options(list, store),
            None => Ok(Self { categories: vec![Category::Any], ..gap }),
        }
    }

    fn braced(text: &str, start: usize, store: &Store) -> Result<Self> {
        let inside = text[start..].strip_prefix('{').and_then(|rest| rest.split_once('}'));
        let Some((inside, _)) = inside.filter(|(inside, _)| !inside.contains('{')) else {
            let place = text[..start].chars().count() + 1;
            return Err(Error::request(format!("the brace at character {place} has no partner")));
        };
        let gap = Self::new(start..start + inside.len() + 2).with_options(inside, store)?;
        match &gap.options[..] {
            [word] if !inside.contains(',') => Ok(Self { options: forms_of(word, store)?, ..gap }),
            [] => Ok(Self { adapts: true, ..gap }),
            _ => Ok(gap),
        }
    }

    fn with_options(mut self, list: &str, store: &Store) -> Result<Self> {
        if list.split(',').count() > MOST_OPTIONS || list.chars().count() > MOST_CHARACTERS {
            let limits = format!("{MOST_OPTIONS} options and {MOST_CHARACTERS} characters");
            return Err(Error::request(format!("a gap may have at most {limits}")));
        }
        for option in list.split(',').map(|option| option.split_whitespace().join(" ")).unique() {
            match Category::named(&option, store)? {
                Some(category) => self.categories.push(category),
                None => self.options.push(option),
            }
        }
        if self.categories.is_empty() && self.options.iter().all(String::is_empty) {
            return Err(Error::request("a gap has no word to choose from"));
        }
        Ok(self)
    }
}

fn forms_of(written: &str, store: &Store) -> Result<Vec<String>> {
    let word = store.word(written)?;
    if word.forms.is_empty() {
        return Err(Error::request(format!("no forms of “{written}” are known; list the options, with commas")));
    }
    let forms = std::iter::once(&*word.lower).chain(word.other_forms().map(|form| &*form.text)).unique();
    Ok(forms.map(|form| if is_capitalized(written) { capitalize(form) } else { form.to_owned() }).collect())
}
