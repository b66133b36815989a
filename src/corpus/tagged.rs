//! Corpora in which every word has a part-of-speech tag.

use std::mem;
use std::path::Path;

use serde::Deserialize;

use super::lines;
use crate::base::Error;

/// Published corpora have a few stray pieces, left by a word with a space in it. More than one in this many is no
/// accident.
const TOKENS_PER_STRAY: usize = 1000;

/// How a tagged corpus is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum TaggedFormat {
    /// CoNLL-U: a token a line, and a blank line between sentences.
    #[serde(rename = "conllu")]
    Conllu,
    /// A sentence a line, as in `She/PRP walks/VBZ`.
    #[serde(rename = "word/tag")]
    Slash,
    /// A sentence a line, as in `She_PRP walks_VBZ`.
    #[serde(rename = "word_TAG")]
    Underscore,
}

/// One token of a tagged corpus.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TaggedToken {
    /// The token as written.
    pub word: String,
    /// Its tag. In CoNLL-U this is XPOS, or UPOS where there is none.
    pub tag: String,
    /// Its UPOS and its features, such as `NOUN|Gender=Fem|Number=Sing`, where the corpus gives them.
    pub universal: String,
    /// Its dictionary form, where the corpus gives one.
    pub lemma: Option<String>,
    /// What the writer meant, where the corpus marks the token as a slip.
    pub correct_form: Option<String>,
}

impl TaggedToken {
    /// Its UPOS with the values of some features, such as `NOUN.Fem.Sing`, or its own tag if none is named.
    pub fn tag_with(&self, features: &[String]) -> String {
        let mut parts = self.universal.split('|');
        let Some(upos) = parts.next().filter(|upos| !features.is_empty() && !matches!(*upos, "" | "_")) else {
            return self.tag.clone();
        };
        let value = |name: &String| parts.clone().find_map(|part| part.strip_prefix(name)?.strip_prefix('='));
        std::iter::once(upos).chain(features.iter().filter_map(value)).collect::<Vec<_>>().join(".")
    }
}

/// Reads the sentences of a tagged corpus, plain or `.xz`. None of them is empty.
///
/// In the formats with a sentence a line, a piece that lacks a word or a tag is dropped. It is an error when such
/// pieces are most of a line, or more than one token in 1,000 of the file.
pub fn read_tagged(path: &Path, format: TaggedFormat) -> Result<Vec<Vec<TaggedToken>>, Error> {
    match format {
        TaggedFormat::Conllu => read_conllu(path),
        TaggedFormat::Slash => read_inline(path, '/'),
        TaggedFormat::Underscore => read_inline(path, '_'),
    }
}

fn read_conllu(path: &Path) -> Result<Vec<Vec<TaggedToken>>, Error> {
    let mut sentences = Vec::new();
    let mut sentence = Vec::new();
    for line in lines(path)? {
        let (number, line) = line?;
        if line.trim().is_empty() {
            sentences.push(mem::take(&mut sentence));
        } else if !line.starts_with('#') {
            sentence.extend(conllu_token(&line).map_err(|cause| Error::at_line(path.display(), number, cause))?);
        }
    }
    sentences.push(sentence);
    sentences.retain(|sentence| !sentence.is_empty());
    Ok(sentences)
}

/// The token on a line, or nothing for a range (`1-2`) or an empty node (`1.1`).
fn conllu_token(line: &str) -> Result<Option<TaggedToken>, String> {
    let columns: Vec<&str> = line.split('\t').collect();
    let [id, word, lemma, upos, xpos, features, _, _, _, misc] = columns[..] else {
        return Err(format!("expected the 10 tab-separated columns of CoNLL-U, found {}", columns.len()));
    };
    if !id.split(['-', '.']).all(|part| part.parse::<u32>().is_ok()) {
        return Err(format!("expected a token number, found “{id}”"));
    }
    if id.contains(['-', '.']) {
        return Ok(None);
    }
    if word.is_empty() {
        return Err(format!("token {id} has no word"));
    }
    let given = |value: &str| (!matches!(value, "" | "_")).then(|| value.to_owned());
    Ok(Some(TaggedToken {
        word: word.to_owned(),
        tag: given(xpos)
            .or_else(|| given(upos))
            .ok_or_else(|| format!("“{word}” has neither an XPOS nor a UPOS tag"))?,
        universal: [upos, features].join("|"),
        lemma: given(lemma),
        correct_form: misc.split('|').find_map(|item| item.strip_prefix("CorrectForm=")).and_then(given),
    }))
}

fn read_inline(path: &Path, separator: char) -> Result<Vec<Vec<TaggedToken>>, Error> {
    let refuse = |number: usize, piece: &str| {
        Error::at_line(path.display(), number, format!("expected word{separator}tag, found “{piece}”"))
    };
    let mut sentences = Vec::new();
    let mut stray_count = 0;
    let mut first_stray = None;
    for line in lines(path)? {
        let (number, line) = line?;
        let mut sentence = Vec::new();
        let mut strays = Vec::new();
        for piece in line.split_ascii_whitespace() {
            match inline_token(piece, separator) {
                Some(token) => sentence.push(token),
                None => strays.push(piece),
            }
        }
        if let Some(&stray) = strays.first() {
            if strays.len() > sentence.len().max(1) {
                return Err(refuse(number, stray));
            }
            stray_count += strays.len();
            first_stray.get_or_insert_with(|| refuse(number, stray));
        }
        if !sentence.is_empty() {
            sentences.push(sentence);
        }
    }
    let token_count: usize = sentences.iter().map(Vec::len).sum();
    match first_stray {
        Some(error) if stray_count * TOKENS_PER_STRAY > token_count => Err(error),
        _ => Ok(sentences),
    }
}

fn inline_token(piece: &str, separator: char) -> Option<TaggedToken> {
    let (word, tag) = piece.rsplit_once(separator)?;
    let word = word.trim();
    (!word.is_empty() && !tag.is_empty()).then(|| TaggedToken {
        word: word.to_owned(),
        tag: tag.to_owned(),
        universal: String::new(),
        lemma: None,
        correct_form: None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::corpus::scratch_file;

    fn read(format: TaggedFormat, content: &str) -> Result<Vec<Vec<TaggedToken>>, String> {
        read_tagged(&scratch_file(".txt", content), format).map_err(|error| error.to_string())
    }

    #[test]
    fn conllu_skips_ranges_and_falls_back_on_upos() {
        let corpus = "# text = Its\n1-2\tIts\t_\t_\t_\t_\t_\t_\t_\t_\n1\tIt\tit\tPRON\tPRP\t_\t_\t_\t_\t_\n\
                      2\ts\t_\tAUX\t_\t_\t_\t_\t_\tCorrectForm='s|SpaceAfter=No\n2.1\tis\t_\t_\t_\t_\t_\t_\t_\t_";
        let it = TaggedToken {
            word: "It".into(),
            tag: "PRP".into(),
            universal: "PRON|_".into(),
            lemma: Some("it".into()),
            correct_form: None,
        };
        let is = TaggedToken {
            word: "s".into(),
            tag: "AUX".into(),
            universal: "AUX|_".into(),
            lemma: None,
            correct_form: Some("'s".into()),
        };
        assert_eq!(read(TaggedFormat::Conllu, corpus).unwrap(), [[it, is]]);
    }

    #[test]
    fn a_token_is_split_at_its_last_separator() {
        let token = &read(TaggedFormat::Slash, "\n\t1/2/cd ./.\n").unwrap()[0][0];
        assert_eq!((token.word.as_str(), token.tag.as_str()), ("1/2", "cd"));
    }

    #[test]
    fn malformed_lines_are_named() {
        assert!(read(TaggedFormat::Conllu, "\n1\tIt\n").unwrap_err().contains(":2: expected the 10"));
        assert!(read(TaggedFormat::Slash, "It/PRP\nIt/PRP is ./.").unwrap_err().contains(":2: expected word/tag"));
    }

    #[test]
    fn a_large_corpus_may_have_a_stray_piece_but_no_untagged_line() {
        let large = "It_PRP rains_VBZ\n".repeat(TOKENS_PER_STRAY);
        assert_eq!(read(TaggedFormat::Underscore, &format!("U. S._NNP\n{large}")).unwrap()[0].len(), 1);
        assert!(read(TaggedFormat::Underscore, &format!("It rains\n{large}")).unwrap_err().contains(":1: "));
    }
}
