//! `ngrammar eval`

use serde_json::json;

use crate::common::{RIGHT, SENSITIVE, Sandbox, WRONG};

/// Some labels are false on purpose, so that each of the paper's four cells has a count of its own.
fn labelled() -> Sandbox {
    let rows = [("error", WRONG, 4), ("correct", WRONG, 1), ("Error", RIGHT, 2), ("correct", RIGHT, 3)];
    let rows = rows.map(|(label, text, count)| format!("{label}\t{text}\r\n").repeat(count)).concat();
    Sandbox::new().with("gold.tsv", format!("\u{feff}# A comment\nlabel\tsentence\n\n{rows}"))
}

#[test]
fn labelled_sentences_give_the_papers_measures() {
    let scores = labelled().run(&["eval", SENSITIVE, "--format=json", "gold.tsv"]).json();
    let expected = json!({
        "caught": 4, "wrongly_flagged": 1, "missed": 2, "passed": 3,
        "precision": 80.0, "recall": 66.67, "accuracy": 70.0,
    });
    assert_eq!(scores["sentences"], expected);
    assert_eq!(scores["false_alarms"], json!({"findings": 1, "words": 16, "per_1000_words": 62.5}));
    assert!(labelled().run(&["eval", SENSITIVE, "gold.tsv"]).stdout.contains("66.67"));
}

#[test]
fn m2_gives_edit_scores_by_category() {
    let gold = "S She have two bicycles .\nA 1 2|||SVA|||has||had|||REQUIRED|||-NONE-|||0\n\n\
                S She has two children .\nA 2 3|||Number|||three|||REQUIRED|||-NONE-|||0\n";
    let sandbox = Sandbox::new().with("gold.m2", gold);
    let edits = |beta| sandbox.run(&["eval", SENSITIVE, "--format=json", beta, "gold.m2"]).json()["edits"].take();
    let scores = edits("--beta=0.5");
    assert_eq!([&scores["precision"], &scores["recall"], &scores["f"]], [100.0, 50.0, 83.33]);
    assert_eq!(["SVA", "Number"].map(|kind| &scores["by_gold_category"][kind]["f"]), [100.0, 0.0]);
    assert_eq!(edits("--beta=1")["f"], 66.67);
    assert!(sandbox.run(&["eval", SENSITIVE, "gold.m2"]).stdout.contains("F0.5"));
}

/// One pair that is right, one the wrong way round, and two ties.
fn pairs() -> Sandbox {
    let rows = [(RIGHT, WRONG, "plain"), (WRONG, RIGHT, "plain"), (WRONG, WRONG, "tie"), (RIGHT, RIGHT, "")];
    let rows = rows.map(|(good, bad, paradigm)| format!("{paradigm}\t{bad}\tignored\t{good}\r\n")).concat();
    Sandbox::new().with("pairs.tsv", format!("\u{feff}# A comment\nparadigm\tBad\tnote\tgood\r\n{rows}"))
}

#[test]
fn minimal_pairs_are_scored_overall_and_by_paradigm() {
    let shares = |pairs, right, share| {
        json!({
            "pairs": pairs, "right": right, "accuracy": share,
            "only_bad_flagged": right, "only_bad_flagged_share": share,
        })
    };
    let mut expected = shares(4, 1, 25.0);
    expected["by_paradigm"] = json!({"plain": shares(2, 1, 50.0), "tie": shares(1, 0, 0.0)});
    let scores = pairs().run(&["eval", SENSITIVE, "--format=json", "pairs.tsv"]).json();
    assert_eq!(scores, json!({"minimal_pairs": expected}));
    let table = pairs().run(&["eval", SENSITIVE, "pairs.tsv"]).stdout;
    assert!(table.lines().any(|row| row.split_whitespace().eq(["plain", "2", "1", "50.00", "1", "50.00"])), "{table}");
    pairs().run(&["eval", "--plots=out", "pairs.tsv"]).assert_fails_with("not minimal pairs");
}

#[test]
fn the_cut_changes_which_pairs_are_flagged_but_not_which_are_right() {
    let sandbox = Sandbox::new().with("pairs.tsv", format!("good\tbad\n{RIGHT}\t{WRONG}\n"));
    for cut in ["--min-confidence=1", "--threshold=1000"] {
        let scores = sandbox.run(&["eval", cut, "--format=json", "pairs.tsv"]).json()["minimal_pairs"].take();
        assert_eq!([&scores["right"], &scores["only_bad_flagged"]], [1, 0]);
        assert_eq!(scores["by_paradigm"], json!({}));
    }
}

#[test]
fn conllu_gives_tagger_accuracy() {
    let tokens = [(1, "They", "PRP"), (2, "are", "VBP"), (3, "happy", "NO-SUCH-TAG"), (4, ".", ".")];
    let gold = tokens.map(|(id, word, tag)| format!("{id}\t{word}\t_\t_\t{tag}\t_\t_\t_\t_\t_\n")).concat();
    let outcome = Sandbox::new().with("gold", gold).run(&["eval", "--gold-format=conllu", "--format=json", "gold"]);
    assert_eq!(outcome.json(), json!({"tagger": {"tokens": 4, "right": 3, "accuracy": 75.0}}));
}

#[test]
fn plots_sweep_the_confidence_or_the_threshold() {
    for (option, swept, title) in
        [(SENSITIVE, "min_confidence", "least confidence"), ("--threshold=6.5", "threshold", "likelihood threshold")]
    {
        let sandbox = labelled();
        let sweep = sandbox.run(&["eval", option, "--plots=out", "--format=json", "gold.tsv"]).json()["sweep"].take();
        assert_eq!(sweep["option"], swept);
        let caught: Vec<_> = sweep["points"].as_array().unwrap().iter().map(|point| point["caught"].as_u64()).collect();
        assert!(caught[0] >= Some(4) && caught.iter().rev().is_sorted(), "{sweep}");

        assert!(sandbox.read("out/recall-precision.svg").contains(title));
        assert_eq!(sandbox.read("out/accuracy-threshold.svg").matches("<circle").count(), caught.len());
    }
}

#[test]
fn bad_gold_files_are_named_with_the_place_and_cause() {
    for (name, content, cause) in [
        ("a.tsv", "correct\tFine.\nmaybe\tFine.\n", "a.tsv:2: expected the label"),
        ("a.tsv", "correct,Fine.\n", "a.tsv:1: expected 2 tab-separated columns"),
        ("a.tsv", "\n", "a.tsv: the file has no sentences"),
        ("a.tsv", "good\tbad\n", "a.tsv: the file has no sentences"),
        ("a.tsv", "good\tbad\nFine.\n", "a.tsv:2: expected the bad sentence in tab-separated column 2"),
        ("a.m2", "S Fine .\nA one two|||X|||y|||0\n", "a.m2:2: expected an edit's start and end"),
        ("a.m2.xz", "S Fine .\n", "a.m2.xz:1: the xz data is damaged"),
        ("a.conllu", "1\tFine\n", "a.conllu:1: expected the 10"),
        ("a.txt", "Fine.\n", "use --gold-format"),
    ] {
        Sandbox::new().with(name, content).run(&["eval", name]).assert_fails_with(cause);
    }
    labelled().run(&["eval", "gold.tsv", "other.m2"]).assert_fails_with("other.m2: not in the format");
    labelled().run(&["eval", "--plots=gold.tsv", "gold.tsv"]).assert_fails_with("gold.tsv: ");
}
