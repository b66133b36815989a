//! `ngrammar tag`

use anyhow::{Result, anyhow};
use clap::Args;
use itertools::Itertools;
use ngrammar::internal::input::Part;
use ngrammar::{Checker, Error, Markup};

use super::Status;
use super::args::{DataArgs, JobArgs};
use super::batch::{Answer, Batch};
use super::inputs::{Input, InputArgs};
use crate::config::Profiles;
use crate::report::{output, printable};

#[derive(Args)]
pub struct Tag {
    #[command(flatten)]
    input: InputArgs,
    /// Take each line as one sentence of space-separated tokens, as it is
    #[arg(long)]
    tokenized: bool,
    #[command(flatten)]
    jobs: JobArgs,
    #[command(flatten)]
    data: DataArgs,
}

impl Tag {
    pub fn run(&self) -> Result<Status> {
        let answer = |input: &Input, part: Part| {
            let Some(document) = &part.document else { return Ok(String::new()) };
            let text = part.text(document);
            let checker = &input.task(document, &text, 1)?.checker;
            let tagged =
                if self.tokenized { tag_lines(checker, &text) } else { tag_prose(checker, &text, document.markup) };
            tagged.map_err(|error| anyhow!("{}: {error}", document.id))
        };
        Batch::new(self.input.inputs(&Profiles::new(self.data.overrides())?)?, &self.jobs)
            .each_part(|input, part| answer(input, part).map(Answer::clean), |tagged| output::send(&tagged))
    }
}

fn tag_prose(checker: &Checker, text: &str, markup: Markup) -> Result<String, Error> {
    let sentences = checker.tag(text, markup)?;
    Ok(sentences.iter().map(|words| tagged_line(words.iter().map(|word| (&*word.word, &*word.tag)))).collect())
}

/// A blank line stays blank, so that the output lines up with the input.
fn tag_lines(checker: &Checker, text: &str) -> Result<String, Error> {
    let tag_line = |line: &str| {
        let tokens = line.split_ascii_whitespace().collect_vec();
        let tags = checker.tag_tokens(&tokens)?;
        Ok(tagged_line(tokens.into_iter().zip(tags.iter().map(String::as_str))))
    };
    text.replace("\r\n", "\n").split_terminator(['\n', '\r']).map(tag_line).collect()
}

fn tagged_line<'a>(words: impl Iterator<Item = (&'a str, &'a str)>) -> String {
    printable(&words.map(|(word, tag)| format!("{word}/{tag}")).join(" ")) + "\n"
}
