//! `ngrammar tag`

use crate::common::{pipe, run};

#[test]
fn prose_comes_out_a_sentence_a_line() {
    let outcome = run(&["tag", "--text", "She has a\ndog. They are happy."]);
    assert_eq!(outcome.stdout, "She/PRP has/VBZ a/DT dog/NN ./.\nThey/PRP are/VBP happy/JJ ./.\n");
    assert_eq!(outcome.status, 0);
}

#[test]
fn tokenized_input_keeps_its_tokens_and_lines() {
    let shown = pipe("I do n't . Really?\r\n\r\nyes\x1b\n", &["tag", "--tokenized"]).stdout;
    let words =
        |line: &str| line.split(' ').filter_map(|pair| Some(pair.rsplit_once('/')?.0)).collect::<Vec<_>>().join(" ");
    assert_eq!(shown.lines().map(words).collect::<Vec<_>>(), ["I do n't . Really?", "", "yes␛"]);
}

#[test]
fn a_missing_file_is_named() {
    run(&["tag", "missing.txt"]).assert_fails_with("missing.txt: ");
}
