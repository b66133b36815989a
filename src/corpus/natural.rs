//! Undoes the tokenisation of a published corpus, so that it is checked the way a writer's text is.

use std::ops::Range;

const OPENERS: &[&str] = &["(", "[", "{", "$", "£", "``", "“", "‘", "¿", "¡", "«"];
const CLOSERS: &[&str] = &[".", ",", ";", ":", "!", "?", ")", "]", "}", "%", "...", "''", "”", "’", "»"];
/// What the Penn Treebank's conventions, which M2 files follow, split off the end of a word.
const CLITICS: &[&str] = &["n't", "'s", "'re", "'ve", "'ll", "'d", "'m"];

/// The text as a person would have typed it, and each token's byte range in it.
pub fn natural_text(tokens: &[String]) -> (String, Vec<Range<usize>>) {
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
            "'" => (false, text.ends_with('s')),
            _ => (OPENERS.contains(&token), CLOSERS.contains(&token) || is_clitic(token)),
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

fn is_clitic(token: &str) -> bool {
    let folded = || token.chars().map(|letter| if letter == '’' { '\'' } else { letter.to_ascii_lowercase() });
    CLITICS.iter().any(|clitic| clitic.chars().eq(folded()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn punctuation_and_clitics_join_their_words() {
        let tokenised = "`` I do N’T , '' she said ( \" twice \" ) at the girls ' school .";
        let tokens: Vec<String> = tokenised.split(' ').map(str::to_owned).collect();
        let (text, ranges) = natural_text(&tokens);
        assert_eq!(text, "\"I doN’T,\" she said (\"twice\") at the girls' school.");
        assert_eq!((ranges.len(), &text[ranges[3].clone()]), (tokens.len(), "N’T"));
    }
}
