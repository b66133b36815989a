//! The sentence splitter.

use super::blocks::{Block, blocks, is_title_case};
use super::{AbbreviationKind, Conventions, Sentence, Token, TokenKind, is_capitalized, lowercase, tokens};

/// A longer run of tokens is cut into pieces, which bounds the work on any one sentence.
const LONGEST_SENTENCE: usize = 200;
/// Text with no closing mark counts as a title up to this many words.
const LONGEST_TITLE: usize = 10;
/// How many tokens past a possible end are read before it is judged.
const LOOKAHEAD: usize = 8;

/// The sentences, titles and list items of a text, read as they are asked for.
pub fn sentences<'t>(text: &'t str, rules: &'t Conventions) -> impl Iterator<Item = Sentence<'t>> {
    sentences_in(text, blocks(text, rules), rules)
}

/// The same, where the blocks are known.
pub(crate) fn sentences_in<'t>(
    text: &'t str,
    blocks: impl Iterator<Item = Block>,
    rules: &'t Conventions,
) -> impl Iterator<Item = Sentence<'t>> {
    blocks.flat_map(move |block| Splitter { text, rules, block, ahead: Vec::new(), was_cut: false })
}

struct Splitter<'t, 'r> {
    text: &'t str,
    rules: &'r Conventions,
    /// What is still unread of the block.
    block: Block,
    ahead: Vec<Token<'t>>,
    was_cut: bool,
}

impl<'t> Iterator for Splitter<'t, '_> {
    type Item = Sentence<'t>;

    fn next(&mut self) -> Option<Sentence<'t>> {
        self.ahead.reserve(32);
        let mut at = 0;
        let (end, is_cut) = loop {
            while self.ahead.len() <= at + LOOKAHEAD
                && tokens::read(self.text, &mut self.block.range, self.rules, &mut self.ahead)
            {}
            if at == self.ahead.len() {
                break (at, false);
            }
            if let Some(end) = self.end_after(at) {
                break (end, false);
            }
            if at >= LONGEST_SENTENCE && !self.ahead[at].contracted {
                let comma = (at / 2..at).rfind(|&index| matches!(&*self.ahead[index].text, "," | ";"));
                break (comma.map_or(at, |comma| comma + 1), true);
            }
            at += 1;
        };
        let rest = self.ahead.split_off(end);
        let mut sentence = Sentence { tokens: std::mem::replace(&mut self.ahead, rest), fragment: false };
        sentence.fragment = is_cut || self.was_cut || self.is_fragment(&sentence);
        self.was_cut = is_cut;
        (end > 0).then_some(sentence)
    }
}

impl Splitter<'_, '_> {
    /// Where the sentence ends, if the token at `at` ends it.
    fn end_after(&self, at: usize) -> Option<usize> {
        let (tokens, token) = (&self.ahead, &self.ahead[at]);
        if !is_closing(token) {
            return None;
        }
        let leans =
            |index: usize| is_closer(&tokens[index]) && tokens[index - 1].range.end == tokens[index].range.start;
        let end = (at + 1..tokens.len()).find(|&index| !leans(index)).unwrap_or(tokens.len());
        let Some(next) = tokens[end..].iter().position(|token| !is_opener(token)).map(|skipped| end + skipped) else {
            return Some(end);
        };
        let word = &tokens[next];
        let ends = if word.kind == TokenKind::Mark && word.text.starts_with([',', ';', ':', '.', '!', '?', ')']) {
            false
        } else if token.kind == TokenKind::Word {
            let kind = self.rules.abbreviations.get(lowercase(&token.text).trim_end_matches('.'));
            kind != Some(&AbbreviationKind::Leading)
                && is_capitalized(&word.text)
                && self.rules.is_stop_word(&word.text)
        } else if token.text.starts_with("..") {
            is_capitalized(&word.text) && word.text.len() > 1
        } else {
            // Speech goes on after its quote. A bare full stop ends the sentence even if the capital was forgotten.
            end == at + 1 || !word.text.starts_with(char::is_lowercase)
        };
        ends.then_some(end)
    }

    fn is_fragment(&self, sentence: &Sentence<'_>) -> bool {
        let last = sentence.tokens.iter().rfind(|token| !is_closer(token));
        if last.is_some_and(is_closing) {
            let first = sentence.tokens.first();
            return self.block.is_list_item && first.is_some_and(|token| !is_capitalized(&token.text));
        }
        self.block.is_list_item
            || sentence.word_count() <= LONGEST_TITLE
            || is_title_case(sentence.tokens.iter().map(|token| &*token.text), self.rules)
    }
}

/// A mark or an abbreviation that can end a sentence.
fn is_closing(token: &Token<'_>) -> bool {
    token.text.ends_with(['.', '!', '?'])
}

fn is_closer(token: &Token<'_>) -> bool {
    matches!(&*token.text, "\"" | "'" | ")" | "]" | "»")
}

fn is_opener(token: &Token<'_>) -> bool {
    matches!(&*token.text, "\"" | "'" | "(" | "[" | "«" | "¿" | "¡")
}
