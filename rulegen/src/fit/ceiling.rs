//! How many of teachers' edits any method proposes, which no confidence model can pass.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use itertools::Itertools;
use ngrammar::Methods;
use ngrammar::internal::corpus::read_m2;
use ngrammar::internal::engine::Engine;

use super::examples::{Example, case, map_items};
use super::samples::{Sample, apply};

#[derive(Args)]
pub struct CeilingArgs {
    /// M2 files
    #[arg(required = true)]
    gold: Vec<PathBuf>,
    /// The folder that `build` wrote
    #[arg(long, value_name = "DIR")]
    data: PathBuf,
    /// The language's code
    #[arg(long, value_name = "CODE", default_value = "en")]
    language: String,
    /// The methods to use, separated by commas [default: all]
    #[arg(long, value_name = "NAMES")]
    method: Option<Methods>,
    /// Also list each edit that is not proposed
    #[arg(long)]
    misses: bool,
}

pub fn run(args: &CeilingArgs) -> Result<()> {
    let data = Engine::in_dir(&args.data, &args.language)?.data;
    let orthography = &data.rules.conventions.orthography;
    let sentences: Vec<_> = args.gold.iter().map(|path| read_m2(path)).flatten_ok().try_collect()?;
    let cases = map_items(&data, &sentences, 0, |analyzer, sentence, _| {
        case(analyzer, &Sample::from_m2(sentence, orthography), args.method.unwrap_or_default())
    })?;
    let (mut out, mut kinds) = (std::io::stdout().lock(), BTreeMap::<&str, [usize; 2]>::new());
    for (sentence, case) in sentences.iter().zip(&cases) {
        let edited = |it: &Example| {
            Some([&case.text[..it.span.start], it.replacement.as_deref()?, &case.text[it.span.end..]].concat())
        };
        let proposed = case.examples.iter().filter_map(edited).collect_vec();
        for edit in sentence.annotators.iter().flatten() {
            let is_proposed = edit
                .corrections
                .iter()
                .any(|it| proposed.contains(&apply(&sentence.tokens, [(edit, &**it)], orthography)));
            let [found, all] = kinds.entry(&edit.kind).or_default();
            (*found, *all) = (*found + usize::from(is_proposed), *all + 1);
            if args.misses && !is_proposed {
                let words = |start: usize, end: usize| sentence.tokens.iter().take(end).skip(start).join(" ");
                let (before, after) = (words(edit.start.saturating_sub(4), edit.start), words(edit.end, edit.end + 4));
                let (written, meant) = (words(edit.start, edit.end), edit.corrections.join(" | "));
                writeln!(
                    out,
                    "{}\t{}",
                    edit.kind.escape_debug(),
                    format!("{before} [{written} → {meant}] {after}").escape_debug()
                )?;
            }
        }
    }
    let total = kinds.values().fold([0; 2], |sum, counts| [sum[0] + counts[0], sum[1] + counts[1]]);
    for (kind, [found, all]) in kinds.into_iter().sorted_by_key(|(_, [found, all])| all - found).chain([("all", total)])
    {
        let share = 100.0 * found as f32 / all.max(1) as f32;
        writeln!(out, "{:12} {found:5} of {all:5} {share:5.1}%", kind.escape_debug().to_string())?;
    }
    let [edits, words] =
        [cases.iter().map(|it| it.examples.len()).sum::<usize>(), cases.iter().map(|it| it.words).sum()];
    Ok(writeln!(out, "{:.2} edits are proposed for each word", edits as f32 / words.max(1) as f32)?)
}
