//! Drafts recipes from a tiny German treebank, and builds them unchanged.
#![allow(clippy::unwrap_used)]

use std::fs;
use std::process::Command;

use ngrammar::Checker;
use tempfile::TempDir;

const TREEBANK: &str = include_str!("../../testdata/german.conllu");
const INIT: &str = "init bank.conllu --language de";
const BUILD: &str = "build de.toml --corpus-dir . --out data";

fn folder(treebank: &str) -> TempDir {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("bank.conllu"), treebank).unwrap();
    dir
}

/// What the generator says, as an error if it fails.
fn run(dir: &TempDir, arguments: &str) -> Result<String, String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ngrammar-rulegen"));
    let output = command.current_dir(dir).args(arguments.split(' ')).output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(matches!(output.status.code(), Some(0 | 2)), "{said}");
    if output.status.success() { Ok(said) } else { Err(said) }
}

fn read(dir: &TempDir, name: &str) -> String {
    fs::read_to_string(dir.path().join(name)).unwrap()
}

fn without_column(column: usize) -> String {
    let blank = |line: &str| {
        let cells = line.split('\t').enumerate().map(|(index, cell)| if index == column { "_" } else { cell });
        cells.collect::<Vec<_>>().join("\t") + "\n"
    };
    TREEBANK.lines().map(blank).collect()
}

#[test]
fn a_draft_builds_and_finds_a_wrong_article() {
    let dir = folder(TREEBANK);
    fs::write(dir.path().join("more.txt"), "Das Kind hat eine Katze.\n").unwrap();
    run(&dir, &format!("{INIT} --text more.txt")).unwrap();
    run(&dir, BUILD).unwrap();
    let checker = Checker::from_dir(dir.path().join("data"), "de").unwrap();
    let findings = |text| checker.check(text).unwrap().findings;
    assert_eq!(findings("Das Kind hat ein Katze.")[0].replacements[0], "eine");
    assert!(findings("Das Kind hat eine Katze.").is_empty());
}

#[test]
fn the_lists_come_from_the_treebank() {
    let dir = folder(TREEBANK);
    run(&dir, INIT).unwrap();
    let recipe: toml::Table = read(&dir, "de.toml").parse().unwrap();
    for (value, expected) in [
        (&recipe["corpora"]["tagged"][0]["paths"][0], "bank.conllu"),
        (&recipe["text"]["contractions"]["zum"], "zu dem"),
        (&recipe["text"]["abbreviations"]["general"], "dr"),
        (&recipe["tags"]["NOUN.Sing.Fem"]["features"], "singular feminine"),
        (&recipe["tables"]["stop_tags"]["NOUN.Sing.Fem"], "NOUN.Plur.Fem"),
        (&recipe["words"]["stop_pairs"][0], "ist sind"),
        (&recipe["roles"]["adding"], "und"),
    ] {
        assert_eq!(value.as_str(), Some(expected));
    }
}

#[test]
fn a_draft_is_the_same_each_time_and_overwrites_nothing() {
    let dir = folder(TREEBANK);
    run(&dir, INIT).unwrap();
    run(&dir, &format!("{INIT} --out again.toml")).unwrap();
    assert_eq!(read(&dir, "de.toml"), read(&dir, "again.toml"));
    assert!(run(&dir, &format!("{INIT} --out bank.conllu")).unwrap_err().contains("bank.conllu exists"));
    assert_eq!(read(&dir, "bank.conllu"), TREEBANK);
}

#[test]
fn quotes_and_backslashes_stay_text() {
    let odd = "a\"'''\\n]#{word}";
    let dir = folder(&format!("{TREEBANK}\n1\t{odd}\t{odd}\tNOUN\t_\tNumber={odd}\t_\t_\t_\t_\n"));
    run(&dir, INIT).unwrap();
    let recipe: toml::Table = read(&dir, "de.toml").parse().unwrap();
    assert_eq!(recipe["tags"][&format!("NOUN.{odd}")]["description"].as_str(), Some(&*format!("a noun ({odd})")));
    run(&dir, BUILD).unwrap();
}

#[test]
fn a_treebank_without_lemmas_or_features_builds_with_a_warning() {
    for (column, warning) in [(2, "no lemmas"), (5, "no features")] {
        let dir = folder(&without_column(column));
        assert!(run(&dir, INIT).unwrap().contains(warning));
        run(&dir, BUILD).unwrap();
    }
}

#[test]
fn bad_input_is_named_and_leaves_no_recipe() {
    for (treebank, flags, cause) in [
        ("", "", "has no sentences"),
        ("Das ist Text.\n", "", "bank.conllu:1: expected the 10"),
        (&without_column(3), "", "UPOS"),
        (&without_column(3).replace("\t_\t_\t", "\t_\tXY\t"), "", "has no UPOS tag"),
        (TREEBANK, " --text absent.txt", "absent.txt: no such file"),
        (TREEBANK, " --corpus-dir absent", "must be a folder"),
    ] {
        let dir = folder(treebank);
        let error = run(&dir, &format!("{INIT}{flags}")).unwrap_err();
        assert!(error.contains(cause), "{error}");
        assert!(!dir.path().join("de.toml").exists());
    }
}
