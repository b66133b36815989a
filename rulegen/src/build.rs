//! The steps of a build, in order. All is written to a staging folder, and moved into place only once it loads.

use std::path::Path;

use anyhow::{Context, Result};
use ngrammar::internal::checksum;
use ngrammar::internal::ruleset::{Ruleset, database_path, tagger_path, write_whole};
use ngrammar::internal::tagger::Tagger;

use crate::lexicon::Lexicon;
use crate::recipe::Recipe;
use crate::shards::Shards;
use crate::tables::{self, Counts, Inputs, StopLists};
use crate::treebank::Treebank;
use crate::{BuildArgs, database, progress, tagger};

pub fn run(args: &BuildArgs) -> Result<()> {
    let recipe = Recipe::read(&args.recipe)?;
    let in_out = || args.out.display().to_string();
    std::fs::create_dir_all(&args.out).with_context(in_out)?;
    let staging = tempfile::Builder::new().prefix(".ngrammar-build-").tempdir_in(&args.out).with_context(in_out)?;
    let work = args.work.clone().unwrap_or_else(|| staging.path().join("work"));
    generate(&recipe, &args.corpus_dir, staging.path(), &work)?;
    Ruleset::in_dir(staging.path(), &recipe.language).context("the recipe gives data that does not load")?;
    // The database goes last. It holds the other files' checksums, so a mix of two builds is never taken for whole.
    for path_in in [tagger_path, database_path] {
        let path = path_in(&args.out, &recipe.language);
        std::fs::create_dir_all(path.parent().unwrap_or(&path))
            .and_then(|()| std::fs::rename(path_in(staging.path(), &recipe.language), &path))
            .with_context(|| path.display().to_string())?;
        progress::say(format_args!("Wrote {}", path.display()));
    }
    Ok(())
}

fn generate(recipe: &Recipe, corpus_dir: &Path, staging: &Path, work: &Path) -> Result<()> {
    let database = database::create(&database_path(staging, &recipe.language))?;
    database::write_recipe(&database, recipe)?;
    let conventions = recipe.conventions()?;
    let treebank = Treebank::read(recipe, corpus_dir, &conventions)?;
    let lists = StopLists::new(recipe, &treebank)?;
    let lexicon = Lexicon::gather(recipe, corpus_dir, &treebank)?;
    lexicon.write(&database, &treebank.tags)?;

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
    database::write_tags(&database, recipe, &treebank.tags, &counts)?;
    tables::write(
        &database,
        &Inputs { recipe, tags: &treebank.tags, lexicon: &lexicon, lists: &lists, counts: &counts },
    )?;
    database::finish(database)
}
