//! Drafts a recipe from one CoNLL-U file.

mod draft;
mod sample;
mod tags;
mod words;

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use itertools::Itertools;

use crate::progress;
use sample::Sample;

#[derive(Args)]
pub struct InitArgs {
    /// A CoNLL-U file with UPOS tags, plain or .xz
    treebank: PathBuf,
    /// The language's code, such as de
    #[arg(long, value_name = "CODE", value_parser = parse_code)]
    language: String,
    /// The recipe to write, which must not exist [default: CODE.toml]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// The folder that the recipe's paths start from [default: the treebank's]
    #[arg(long, value_name = "DIR")]
    corpus_dir: Option<PathBuf>,
    /// Plain text to count too, a paragraph a line
    #[arg(long, value_name = "FILE", num_args = 1..)]
    text: Vec<PathBuf>,
}

fn parse_code(code: &str) -> Result<String, &'static str> {
    let is_code = !code.is_empty() && code.bytes().all(|byte| byte.is_ascii_lowercase());
    is_code.then(|| code.to_owned()).ok_or("give a code of small letters, such as de")
}

pub fn run(args: &InitArgs) -> Result<()> {
    let out = args.out.clone().unwrap_or_else(|| format!("{}.toml", args.language).into());
    ensure!(out.symlink_metadata().is_err(), "{} exists; remove it, or name another file with --out", out.display());
    let sample = Sample::read(&args.treebank)?;
    let dir = args.corpus_dir.as_deref().unwrap_or_else(|| folder_of(&args.treebank));
    ensure!(dir.is_dir(), "{}: --corpus-dir must be a folder", dir.display());
    let texts: Vec<_> = args.text.iter().map(|path| recipe_path(path, dir)).try_collect()?;
    let tags = tags::Tags::choose(&sample);
    let recipe = draft::draft(&args.language, &recipe_path(&args.treebank, dir)?, &texts, &sample, &tags);
    write_new(&out, &recipe).with_context(|| out.display().to_string())?;

    if !sample.has_lemmas() {
        progress::say(
            "warning: the treebank has no lemmas, so no word's form is corrected until you add lexicon.forms",
        );
    }
    if tags.meanings.values().all(|meaning| meaning.values.is_empty()) {
        progress::say("warning: the treebank has no features such as Number, so agreement is not checked");
    }
    let (out, dir, tokens) = (out.display(), dir.display(), sample.tokens.len());
    progress::say(format_args!("Wrote {out}, with {} tags from {tokens} tokens", tags.meanings.len()));
    progress::say(format_args!("Next: ngrammar-rulegen build {out} --corpus-dir {dir} --out data"));
    Ok(())
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A file's path from `dir`, or its whole path if it lies elsewhere.
fn recipe_path(file: &Path, dir: &Path) -> Result<String> {
    let name = file.file_name().filter(|_| file.is_file());
    let name = name.with_context(|| format!("{}: no such file", file.display()))?;
    let resolve = |dir: &Path| dir.canonicalize().with_context(|| dir.display().to_string());
    // The file itself may be a link to a name with another extension.
    let whole = resolve(folder_of(file))?.join(name);
    let path = whole.strip_prefix(resolve(dir)?).unwrap_or(&whole).to_str();
    Ok(path.with_context(|| format!("{}: a recipe's paths must be UTF-8", file.display()))?.to_owned())
}

/// Leaves either the whole file or none.
fn write_new(path: &Path, text: &str) -> std::io::Result<()> {
    std::fs::File::create_new(path)?.write_all(text.as_bytes()).inspect_err(|_| drop(std::fs::remove_file(path)))
}
