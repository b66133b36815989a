//! The steps of a build, in order. All is written to a staging folder, and moved into place only once it loads.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use ngrammar::internal::base::{Bytes, checksum, write_whole};
use ngrammar::internal::deep::NOT_BUILT;
use ngrammar::internal::engine::{Engine, database_path, gru_path, ngrams_path, tagger_path};
use ngrammar::internal::ngrams::Ngrams;
use ngrammar::internal::tagger::Tagger;

use crate::lexicon::Lexicon;
use crate::ngrams::Counter;
use crate::recipe::Recipe;
use crate::shards::Shards;
use crate::spelling::{self, WordList};
use crate::tables::{self, Counts, Inputs, StopLists};
use crate::treebank::Treebank;
use crate::{BuildArgs, CommonArgs, context, database, differential, fit, progress, serial, tagger, usage};

/// The database is last. It holds the other files' checksums, so a mix of two builds is never taken for whole.
const FILES: [fn(&Path, &str) -> PathBuf; 4] = [tagger_path, ngrams_path, gru_path, database_path];

/// Builds a language from its corpora.
pub fn build(args: &BuildArgs) -> Result<()> {
    staged(&args.common, |recipe, staging, work| count(recipe, &args.common.corpus_dir, staging, work, args.memory))
}

/// Keeps a built language's counts, and does the rest again.
pub fn refit(args: &CommonArgs) -> Result<()> {
    staged(args, |recipe, staging, _| {
        Engine::in_dir(&args.out, &recipe.language)?;
        for path_in in FILES.iter().filter(|path_in| path_in(&args.out, &recipe.language).exists()) {
            write_whole(&path_in(staging, &recipe.language), &Bytes::map(&path_in(&args.out, &recipe.language))?)?;
        }
        Ok(())
    })
}

fn staged(args: &CommonArgs, prepare: impl FnOnce(&Recipe, &Path, &Path) -> Result<()>) -> Result<()> {
    let recipe = Recipe::read(&args.recipe)?;
    match (&recipe.deep, &args.deep_model) {
        (Some(deep), Some(dir)) => {
            ensure!(cfg!(feature = "deep"), NOT_BUILT);
            deep.pretrained.expect_in(dir)?;
        }
        (Some(_), None) if recipe.fit.is_some() => {
            progress::say("warning: without --deep-model, the recipe's [deep] is left out")
        }
        (None, Some(_)) => bail!("--deep-model needs a [deep] section in the recipe"),
        _ => {}
    }
    let in_out = || args.out.display().to_string();
    std::fs::create_dir_all(&args.out).with_context(in_out)?;
    let staging = tempfile::Builder::new().prefix(".ngrammar-build-").tempdir_in(&args.out).with_context(in_out)?;
    let work = args.work.clone().unwrap_or_else(|| staging.path().join("work"));
    prepare(&recipe, staging.path(), &work)?;
    tune(&recipe, args, staging.path(), &work)?;
    for path_in in FILES.iter().filter(|path_in| path_in(staging.path(), &recipe.language).exists()) {
        let path = path_in(&args.out, &recipe.language);
        std::fs::create_dir_all(path.parent().unwrap_or(&path))
            .and_then(|()| std::fs::rename(path_in(staging.path(), &recipe.language), &path))
            .with_context(|| path.display().to_string())?;
        progress::say(format_args!("Wrote {}", path.display()));
    }
    Ok(())
}

/// The slow part: all that is counted from the corpora.
fn count(recipe: &Recipe, corpus_dir: &Path, staging: &Path, work: &Path, memory: usize) -> Result<()> {
    let database = database::create(&database_path(staging, &recipe.language))?;
    database::write_text(&database, recipe)?;
    let conventions = recipe.conventions()?;
    let treebank = Treebank::read(recipe, corpus_dir, &conventions)?;
    let lists = StopLists::new(recipe, &treebank)?;
    let lexicon = Lexicon::gather(recipe, corpus_dir, &treebank)?;
    lexicon.write_conjugations(&database, recipe, &treebank.tags)?;
    for pair in &treebank.rewritten {
        database.execute("INSERT INTO corpus_tags VALUES (?, ?)", pair)?;
    }
    let word_list = WordList::read(recipe, corpus_dir)?;
    spelling::letter_edits::write(&database, recipe, &spelling::misspellings(recipe, corpus_dir)?)?;

    progress::say("Training the tagger");
    let model = tagger::train(&treebank, &lexicon, &conventions)?;
    write_whole(&tagger_path(staging, &recipe.language), &model)?;
    database::set(&database, "checksum.tagger", checksum(&model))?;
    let settings =
        format!("{} {} {:?} {:?}", env!("CARGO_PKG_VERSION"), checksum(&model), recipe.text, recipe.words.stop);
    let tagger = Tagger::open(&model.into(), "the new tagger model")?;
    let shards = Shards::build(recipe, corpus_dir, &treebank, &tagger, crc32fast::hash(settings.as_bytes()), work)?;

    let counts = Counts::gather(&shards, &lists)?;
    progress::say("Writing the tables");
    lexicon.write(&database, &treebank.tags, |word| counts.of_word(word) >= recipe.lexicon.least_count)?;
    let tagset = database::write_tags(&database, recipe, &treebank.tags, &counts)?;
    let inputs = Inputs { recipe, tags: &treebank.tags, lexicon: &lexicon, lists: &lists, counts: &counts };
    tables::write(&database, &inputs)?;
    serial::write(&database, &inputs, &shards, &tagset)?;
    differential::write(&database, &inputs, &shards, &word_list, &tagger, corpus_dir)?;
    word_list.write(&database, &counts, recipe)?;
    spelling::onsets::write(&database, recipe, corpus_dir, &counts)?;

    let counter =
        Counter { recipe, corpus_dir, shards: &shards, tagset: &tagset, conventions: &conventions, memory, work };
    let ngrams = counter.build(&counts, |word| word_list.has_common_word(word))?;
    write_whole(&ngrams_path(staging, &recipe.language), &ngrams)?;
    database::set(&database, "checksum.ngrams", checksum(&ngrams))?;
    if let Some(settings) = &recipe.context {
        let vocabulary = Ngrams::open(&ngrams.into(), "the new n-gram store")?.vocabulary;
        let model = context::train(settings, &shards, &vocabulary, &tagset, treebank.tags.len(), work)?;
        write_whole(&gru_path(staging, &recipe.language), &model)?;
        database::set(&database, "checksum.context", checksum(&model))?;
    }
    database::finish(database)
}

/// The quick part: the rules, their wording, and the confidence model.
fn tune(recipe: &Recipe, args: &CommonArgs, staging: &Path, work: &Path) -> Result<()> {
    let path = database_path(staging, &recipe.language);
    let database = database::reopen(&path)?;
    database::write_rules(&database, recipe)?;
    database::write_essay(&database, &recipe.essay)?;
    usage::write(
        &database,
        recipe,
        &Tagger::open(&Bytes::map(&tagger_path(staging, &recipe.language))?, "the tagger model")?,
    )?;
    database::finish(database)?;
    let load = || Engine::in_dir(staging, &recipe.language).context("the recipe gives data that does not load");
    if let Some(settings) = &recipe.fit {
        fit::run(&path, recipe, settings, args, work, &load)?;
    }
    load().map(drop)
}
