//! The steps of a build, in order. All is written to a staging folder, and moved into place only once it loads.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use itertools::Itertools;
use ngrammar::Strictness;
use ngrammar::internal::base::{Bytes, checksum, write_whole};
use ngrammar::internal::deep::NOT_BUILT;
use ngrammar::internal::engine::{
    Engine, check_database, database_path, gru_path, ngrams_path, proofreader_path, tagger_path,
};
use ngrammar::internal::ngrams::Ngrams;
use ngrammar::internal::tagger::Tagger;
use rusqlite::Connection;
use tempfile::TempDir;

use crate::lexicon::Lexicon;
use crate::ngrams::Counter;
use crate::recipe::{Recipe, TextFormat};
use crate::shards::Shards;
use crate::spelling::{self, WordList};
use crate::tables::{self, Counts, Inputs, StopLists};
use crate::treebank::Treebank;
use crate::{
    BuildArgs, CommonArgs, RewordArgs, abbreviations, context, database, differential, fit, jargon, phrases, progress,
    serial, tagger, usage,
};

type PathIn = fn(&Path, &str) -> PathBuf;

const MODELS: [PathIn; 4] = [tagger_path, ngrams_path, gru_path, proofreader_path];

/// Builds a language from its corpora.
pub fn build(args: &BuildArgs) -> Result<()> {
    staged(&args.common, |recipe, staging, work| {
        check_deep_model(recipe, &args.common)?;
        count(recipe, &args.common.corpus_dir, staging, work, args.memory)?;
        tune(recipe, &args.common, staging, work)
    })
}

/// Keeps a built language's counts, and does the rest again.
pub fn refit(args: &CommonArgs) -> Result<()> {
    staged(args, |recipe, staging, work| {
        check_deep_model(recipe, args)?;
        copy_built(recipe, &args.out, staging)?;
        tune(recipe, args, staging, work)
    })
}

/// Keeps the fast confidence model too.
pub fn refit_proofreader(args: &CommonArgs) -> Result<()> {
    staged(args, |recipe, staging, _| {
        let model = proofreader_path(&args.out, &recipe.language);
        ensure!(recipe.proofreader.is_some(), "the recipe has no [proofreader] section");
        ensure!(model.exists(), "{}: no such file; train the proofreader first", model.display());
        copy_built(recipe, &args.out, staging)?;
        let database = database::reopen(&database_path(staging, &recipe.language))?;
        database::write_wording(&database, recipe)?;
        write_conventions(&database, recipe, &args.corpus_dir)?;
        database::finish(database)
    })
}

/// In place and in one transaction, since no other file hangs on them.
pub fn rewrite_variants(args: &CommonArgs) -> Result<()> {
    let recipe = Recipe::read(&args.recipe)?;
    let path = database_path(&args.out, &recipe.language);
    check_database(&path)?;
    let database = database::reopen(&path)?;
    spelling::variants::write(&database, &recipe, &args.corpus_dir)?;
    Ok(database.execute_batch("COMMIT; VACUUM")?)
}

/// Keeps every model.
pub fn reword(args: &RewordArgs) -> Result<()> {
    let (recipe, staging) = (Recipe::read(&args.recipe)?, staging_in(&args.out)?);
    copy_files(&recipe, &args.out, staging.path(), &MODELS)?;
    let (old, new) = (database_path(&args.out, &recipe.language), database_path(staging.path(), &recipe.language));
    let database = database::reopen(&new)?;
    database::write_wording(&database, &recipe)?;
    database::finish(database)?;
    Engine::in_dir(staging.path(), &recipe.language).context("the recipe gives data that does not load")?;
    std::fs::rename(new, &old).with_context(|| old.display().to_string())?;
    progress::say(format_args!("Wrote {}", old.display()));
    Ok(())
}

/// Copies the database into the newest schema, and those of some models that there are.
fn copy_files(recipe: &Recipe, out: &Path, staging: &Path, models: &[PathIn]) -> Result<()> {
    let (code, old) = (&recipe.language, database_path(out, &recipe.language));
    check_database(&old)?;
    database::copy(&old, &database_path(staging, code)).with_context(|| old.display().to_string())?;
    for path_in in models.iter().filter(|path_in| path_in(out, code).exists()) {
        write_whole(&path_in(staging, code), &Bytes::map(&path_in(out, code))?)?;
    }
    Ok(())
}

fn staging_in(out: &Path) -> Result<TempDir> {
    let staging = tempfile::Builder::new().prefix(".ngrammar-build-").tempdir_in(out);
    staging.with_context(|| out.display().to_string())
}

/// All but the proofreader, which may have been trained since.
fn copy_built(recipe: &Recipe, out: &Path, staging: &Path) -> Result<()> {
    let code = &recipe.language;
    copy_files(recipe, out, staging, &[tagger_path, ngrams_path, gru_path])?;
    let database = database::reopen(&database_path(staging, code))?;
    database::clear_proofreader(&database)?;
    database::finish(database)?;
    Engine::in_dir(staging, code).map(drop).with_context(|| format!("{}: its files do not load", out.display()))
}

fn check_deep_model(recipe: &Recipe, args: &CommonArgs) -> Result<()> {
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
    Ok(())
}

/// `prepare` writes all that does not hang on the proofreader.
fn staged(args: &CommonArgs, prepare: impl FnOnce(&Recipe, &Path, &Path) -> Result<()>) -> Result<()> {
    let recipe = Recipe { folder: args.recipe.parent().unwrap_or(Path::new("")).into(), ..Recipe::read(&args.recipe)? };
    std::fs::create_dir_all(&args.out).with_context(|| args.out.display().to_string())?;
    let staging = staging_in(&args.out)?;
    let work = args.work.clone().unwrap_or_else(|| staging.path().join("work"));
    prepare(&recipe, staging.path(), &work)?;
    add_proofreader(&recipe, args, staging.path(), &work)?;
    // The database is last. It holds the other files' checksums, so a mix of two builds is never taken for whole.
    for path_in in MODELS
        .into_iter()
        .chain([database_path as PathIn])
        .filter(|path_in| path_in(staging.path(), &recipe.language).exists())
    {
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

/// What neither the counts nor a confidence model hang on.
fn write_conventions(database: &Connection, recipe: &Recipe, dir: &Path) -> Result<()> {
    abbreviations::write(database, recipe, dir)?;
    spelling::variants::write(database, recipe, dir)?;
    database::write_essay(database, &recipe.essay)
}

/// The quick part: the rules, their wording, and the confidence model.
fn tune(recipe: &Recipe, args: &CommonArgs, staging: &Path, work: &Path) -> Result<()> {
    let path = database_path(staging, &recipe.language);
    let database = database::reopen(&path)?;
    database::write_rules(&database, recipe)?;
    write_conventions(&database, recipe, &args.corpus_dir)?;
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

/// Takes up the proofreader that the trainer left in the output folder, with the rows and the model that come with it.
fn add_proofreader(recipe: &Recipe, args: &CommonArgs, staging: &Path, work: &Path) -> Result<()> {
    let (code, dir) = (&recipe.language, &args.corpus_dir);
    let (Some(settings), model) = (&recipe.proofreader, proofreader_path(&args.out, code)) else { return Ok(()) };
    if !model.exists() {
        progress::say(format_args!("warning: {} is not trained yet, so [proofreader] is left out", model.display()));
        return Ok(());
    }
    let fit = recipe.fit.as_ref().context("[proofreader] needs a [fit] section")?;
    let (model, path) = (Bytes::map(&model)?, database_path(staging, code));
    write_whole(&proofreader_path(staging, code), &model)?;
    let counted = recipe.corpora.plain.iter().flat_map(|files| &files.paths).map(|path| dir.join(path)).collect_vec();
    let plain = settings.sources.iter().filter(|source| source.format == TextFormat::Plain);
    let mut uncounted: Vec<_> = plain.map(|source| source.files(recipe, dir)).flatten_ok().try_collect()?;
    uncounted.retain(|file| !counted.contains(file));
    let database = database::reopen(&path)?;
    for source in settings.credits(&recipe.phrases) {
        database.execute("INSERT OR IGNORE INTO sources VALUES (?, ?)", source)?;
    }
    jargon::write(&database, &uncounted)?;
    database::set(&database, "checksum.proofreader", checksum(&model))?;
    // Until the levels are fitted, nothing is sure enough.
    Strictness::ALL
        .iter()
        .try_for_each(|level| database::set(&database, &format!("proofreader.confidence.{level}"), 1))?;
    database::finish(database)?;
    let load = || Engine::in_dir(staging, code).context("the proofreader does not load");
    phrases::write(&path, recipe, dir, &[counted, uncounted].concat(), work, &load()?.data)?;
    fit::proofread::run(&path, recipe, fit, settings, dir, load()?)?;
    load().map(drop)
}
