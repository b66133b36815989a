//! Undoes the tokenisation of a published corpus, so that it is checked the way a writer's text is.

use std::ops::Range;

use crate::text::Orthography;

const OPENERS: &[&str] = &["(", "[", "{", "$", "£", "``", "“", "‘", "¿", "¡", "«"];
const CLOSERS: &[&str] = &[".", ",", ";", ":", "!", "?", ")", "]", "}", "%", "...", "''", "”", "’", "»"];

/// The text as a person would have typed it, and each token's byte range in it.
pub fn natural_text(tokens: &[String], orthography: &Orthography) -> (String, Vec<Range<usize>>) {
    let mut text = String::new();
    let mut ranges = Vec::with_capacity(tokens.len());
    let mut after_opener = false;
    let mut in_quotes = false;
    for token in tokens.iter().map(String::as_str) {
        let (opens, closes) = match token {
            "\"" => {
                in_quotes = !in_quotes;
                (in_quotes, !in_quotes)
            }
            "'" => (false, orthography.ends_in_plural(&text)),
            _ => (OPENERS.contains(&token), CLOSERS.contains(&token) || is_clitic(token, orthography)),
        };
        if !(ranges.is_empty() || after_opener || closes) {
            text.push(' ');
        }
        let start = text.len();
        text.push_str(if matches!(token, "``" | "''") { "\"" } else { token });
        ranges.push(start..text.len());
        after_opener = opens;
    }
    (text, ranges)
}

fn is_clitic(token: &str, orthography: &Orthography) -> bool {
    let folded = || token.chars().map(|letter| if letter == '’' { '\'' } else { letter.to_ascii_lowercase() });
    orthography.corpus_clitics.iter().any(|clitic| clitic.chars().eq(folded()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn punctuation_and_clitics_join_their_words() {
        let tokenised = "`` I do N’T , '' she said ( \" twice \" ) at the girls ' school .";
        let tokens: Vec<String> = tokenised.split(' ').map(str::to_owned).collect();
        let (text, ranges) = natural_text(&tokens, &Orthography::default());
        assert_eq!(text, "\"I doN’T,\" she said (\"twice\") at the girls' school.");
        assert_eq!((ranges.len(), &text[ranges[3].clone()]), (tokens.len(), "N’T"));
    }

    #[test]
    fn the_language_says_what_joins() {
        let tokens = ["girls", "'", "do", "n't", "dis", "-le"].map(String::from);
        let corpus_clitics = vec!["-le".into()];
        let orthography = Orthography { plural_ending: String::new(), corpus_clitics, ..Orthography::default() };
        assert_eq!(natural_text(&tokens, &orthography).0, "girls ' do n't dis-le");
    }
}
