//! Turns files, folders, standard input and `--text` into the inputs of a run, each with its configuration.

use std::io::{self, IsTerminal};
use std::iter;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, anyhow, bail};
use clap::{Args, ValueEnum};
use ngrammar::internal::input::{Charset, Columns, InputFormat, Parts, RawDocument, Reading};
use ngrammar::{Checker, Markup, Options};

use super::source::Origin;
use super::walk;
use crate::config::{Profile, Profiles};
use crate::report::output;

/// Where the documents come from.
#[derive(Args)]
pub struct InputArgs {
    /// Files and folders; - or no path at all reads standard input
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Take this text instead of files
    #[arg(long, conflicts_with = "paths", allow_hyphen_values = true)]
    text: Option<String>,
    /// How to read the input
    #[arg(long, value_enum, default_value = "auto", value_name = "FORMAT")]
    input_format: FormatName,
    /// In folders, also take source files, for their comments and docstrings
    #[arg(long)]
    comments: bool,
    /// The encoding of input that is not UTF-8, UTF-16 or Windows-1252, such as windows-1250
    #[arg(long, value_name = "NAME")]
    encoding: Option<Charset>,
    /// The column of a table that holds the text, by heading or by number [default: guessed]
    #[arg(long, value_name = "COLUMN")]
    text_column: Option<String>,
    /// The column of a table that names each text [default: guessed]
    #[arg(long, value_name = "COLUMN")]
    id_column: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    /// By the ending of the file's name, and otherwise text
    Auto,
    /// Plain text
    Text,
    /// Markdown, without its code, link targets and front matter
    Markdown,
    /// Markdown with the JavaScript of MDX
    Mdx,
    /// The visible text of HTML
    Html,
    /// The prose of LaTeX
    #[value(alias = "tex")]
    Latex,
    /// The prose of reStructuredText
    Rst,
    /// The prose of AsciiDoc
    Asciidoc,
    /// The comments of Rust
    Rust,
    /// The comments and docstrings of Python
    Python,
    /// The comments of JavaScript or TypeScript
    #[value(alias = "typescript")]
    Javascript,
    /// The comments of Go
    Go,
    /// The comments of Java
    Java,
    /// The comments of C or C++
    #[value(alias = "cpp")]
    C,
    /// A Word document
    Docx,
    /// An OpenDocument text
    Odt,
    /// The text layer of a PDF
    Pdf,
    /// A document a row, in a table with commas, semicolons or tabs
    #[value(alias = "tsv")]
    Csv,
    /// A document a line, as {"id": "...", "text": "..."}
    Jsonl,
}

impl From<FormatName> for InputFormat {
    fn from(name: FormatName) -> Self {
        match name {
            FormatName::Auto => Self::Auto,
            FormatName::Mdx => Self::Mdx,
            FormatName::Text => Self::Text,
            FormatName::Markdown => Self::Markdown,
            FormatName::Html => Self::Html,
            FormatName::Latex => Self::Latex,
            FormatName::Rst => Self::Rst,
            FormatName::Asciidoc => Self::AsciiDoc,
            FormatName::Rust => Self::Program(Markup::Rust),
            FormatName::Python => Self::Program(Markup::Python),
            FormatName::Javascript => Self::Program(Markup::JavaScript),
            FormatName::Go => Self::Program(Markup::Go),
            FormatName::Java => Self::Program(Markup::Java),
            FormatName::C => Self::Program(Markup::C),
            FormatName::Docx => Self::Docx,
            FormatName::Odt => Self::Odt,
            FormatName::Pdf => Self::Pdf,
            FormatName::Csv => Self::Csv,
            FormatName::Jsonl => Self::Jsonl,
        }
    }
}

/// One file, or what stands in for one.
pub struct Input {
    pub origin: Origin,
    pub reading: Reading,
    pub profile: Arc<Profile>,
    /// It was found in a folder, and not named.
    pub is_found: bool,
}

impl InputArgs {
    /// Every input in order. One that cannot be had is a failure in its place.
    pub fn inputs(&self, profiles: &Profiles) -> Result<Vec<Result<Input>>> {
        let input = |origin: Origin, is_found| -> Result<Input> {
            let profile = profiles.for_path(origin.path())?;
            Ok(Input { reading: self.reading(origin.path()), profile, origin, is_found })
        };
        match (&self.text, &self.paths[..]) {
            (Some(text), _) => return Ok(vec![Ok(input(Origin::Argument(text.clone()), false)?)]),
            (None, []) if io::stdin().is_terminal() => {
                bail!("no input; name a file or a folder, pipe a text in, or use --text \"A sentence.\"")
            }
            (None, []) => return Ok(vec![Ok(input(Origin::Stdin, false)?)]),
            (None, _) => {}
        }
        let mut inputs = Vec::new();
        // A wrong configuration ends the run before it starts, instead of failing each of its files.
        for path in &self.paths {
            if path.is_dir() {
                for file in walk::documents(path, self.input_format.into(), self.comments, profiles)? {
                    inputs.push(match file {
                        Ok(file) => Ok(input(Origin::File(file), true)?),
                        Err(error) => Err(error),
                    });
                }
            } else if path.exists() && profiles.for_path(Some(path))?.excludes(path, false) {
                output::note(&format!("{}: skipped, since the configuration excludes it", path.display()));
            } else {
                inputs.push(Ok(input(Origin::of(path), false)?));
            }
        }
        Ok(inputs)
    }

    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    pub fn is_only_files(&self) -> bool {
        !self.paths.is_empty() && self.paths.iter().all(|path| Origin::of(path).path().is_some())
    }

    fn reading(&self, path: Option<&Path>) -> Reading {
        let columns = Columns { text: self.text_column.clone(), id: self.id_column.clone(), grade: None };
        Reading::new(path, self.input_format.into(), self.encoding, columns)
    }
}

impl Input {
    pub fn parts(&self) -> Parts<'_> {
        match self.origin.parts(&self.reading) {
            Ok(parts) => parts,
            // A folder can hold tables of anything, and PDFs that are only pictures.
            Err(error) if self.is_found && matches!(self.reading.format, InputFormat::Csv | InputFormat::Pdf) => {
                output::note(&format!("skipped {error:#}"));
                Box::new(iter::empty())
            }
            Err(error) => Box::new(iter::once(Err(error))),
        }
    }

    /// How to check one of its documents, in its language.
    pub fn task(&self, document: &RawDocument, text: &str, threads: usize) -> Result<Task> {
        let profile = self.profile.for_text(text, document.markup).map_err(|it| anyhow!("{}: {it}", document.id))?;
        let mut options = profile.options.clone();
        (options.markup, options.threads) = (document.markup, threads);
        if self.profile.options.deep && !options.deep {
            let (id, language) = (&document.id, profile.checker.language());
            output::note(&format!("{id}: checked without --deep, since “{language}” has no pretrained model"));
        }
        Ok(Task { checker: profile.checker.clone(), options })
    }
}

pub struct Task {
    pub checker: Arc<Checker>,
    pub options: Options,
}
