//! `ngrammar score`

use serde_json::Value;

use crate::common::{Sandbox, pipe, record};

const ESSAY: &str = include_str!("../../testdata/clean/essay.txt");

fn scored(text: &str, args: &[&str]) -> Value {
    pipe(text, &[&["score", "--format=json"], args].concat()).json()
}

fn number(value: &Value) -> f64 {
    value.as_f64().expect("a number")
}

/// The essay with every `step`th long word misspelled.
fn misspelled(step: usize) -> String {
    let mut long = 0;
    let spoil = |word: &str| {
        let is_long = word.len() > 6 && word.bytes().all(|byte| byte.is_ascii_lowercase());
        long += usize::from(is_long);
        if is_long && long % step == 0 { [&word[..3], &word[4..]].concat() } else { word.to_owned() }
    };
    ESSAY.split(' ').map(spoil).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_good_essay_scores_well_and_each_trait_is_explained() {
    let essay = scored(ESSAY, &[]);
    assert!(number(&essay["score"]) > 4.3 && essay["cautions"] == serde_json::json!([]), "{essay}");
    let traits = essay["traits"].as_object().unwrap();
    let weighted: f64 = traits.values().map(|it| number(&it["score"]) * number(&it["weight"])).sum();
    assert!((weighted - number(&essay["score"])).abs() < 0.02 && traits.len() == 6);
    for it in traits.values() {
        assert!(it["advice"].as_str().unwrap().ends_with('.') && it["measurements"].as_object().unwrap().len() > 1);
    }
}

#[test]
fn errors_lower_their_own_trait_whatever_the_strictness() {
    let [clean, liberal, strict] = [(ESSAY, "normal"), (&misspelled(3), "liberal"), (&misspelled(3), "strict")]
        .map(|(text, level)| scored(text, &["--strictness", level]));
    assert!(number(&liberal["traits"]["spelling"]["score"]) < number(&clean["traits"]["spelling"]["score"]) - 1.0);
    assert_eq!((&liberal["score"], &liberal["traits"]), (&strict["score"], &strict["traits"]));
    assert_eq!(
        strict["findings"],
        pipe(misspelled(3), &["check", "--format=json", "--strictness=strict"]).json()["findings"]
    );
}

#[test]
fn what_is_no_essay_scores_badly_and_is_told_why() {
    let words: Vec<_> = ESSAY.split_whitespace().collect();
    let shuffled: Vec<_> = (0..words.len()).map(|index| words[index * 7919 % words.len()]).collect();
    for (text, caution) in [
        (String::new(), "too short"),
        (words[..40].join(" "), "too short"),
        ((words[..100].join(" ") + "\n\n").repeat(5), "repeats itself"),
        (shuffled.join(" "), "order of real sentences"),
    ] {
        let essay = scored(&text, &[]);
        assert!(number(&essay["score"]) < 2.0 && essay["cautions"].to_string().contains(caution), "{caution}: {essay}");
    }
}

#[test]
fn a_gradebook_has_no_cell_that_acts_as_a_formula() {
    let batch = ["=1+1", " @x", "a,\"b\"", "x;=2", "\t-3"].map(|id| record(id, "Hello.")).concat();
    let book = pipe(batch, &["score", "--input-format=jsonl", "--format=csv"]).stdout;
    let ids: Vec<_> = book.lines().skip(1).map(|row| row.split(",1,beginning,").next().unwrap()).collect();
    assert_eq!(ids, ["'=1+1", "' @x", "\"a,\"\"b\"\"\"", "\"x;'=2\"", "' -3"]);
    assert!(book.starts_with("id,score,band,grammar,"));
}

#[test]
fn a_scorer_is_fitted_saved_and_used_on_its_own_scale() {
    let row = |step: usize| format!("\"{}\";{},5\n", misspelled(step).replace('"', "\"\""), 100 - 150 / step);
    let table = format!("Essay;Grade\nUngraded.;\n{}", (2..24).map(row).collect::<String>());
    let sandbox = Sandbox::new().with("graded.csv", table).with("good.txt", ESSAY).with("bad.txt", misspelled(2));
    let outcome = sandbox.run(&["score", "--fit", "graded.csv", "--format=json", "--fast"]);
    let fit = &outcome.json_lines()[0];
    assert!(fit["essays"] == 22 && number(&fit["cross_validated"]["correlation"]) > 0.8, "{outcome:?}");
    assert!(outcome.stderr.contains("no grade: 1"));

    let scores = sandbox.run(&["score", "--scorer=scorer.toml", "--format=json", "good.txt", "bad.txt"]).json_lines();
    assert!(
        number(&scores[0]["score"]) > 80.0 && number(&scores[1]["score"]) < 55.0 && scores[0]["scale"]["max"] == 94.5
    );
    sandbox.run(&["score", "--fit", "graded.csv"]).assert_fails_with("scorer.toml exists already");
    sandbox.run(&["score", "--fit", "graded.csv", "--out=graded.csv"]).assert_fails_with("so it is not replaced");
}

#[test]
fn bad_tables_and_scorers_are_refused() {
    let fit = |table: &str| pipe(table, &["score", "--fit", "--input-format=csv"]);
    fit("text,score\nHello.,3\n").assert_fails_with("fitting needs 20 graded essays, and there are 1");
    fit(&format!("text,score\n{}", "Hello.,3\n".repeat(20))).assert_fails_with("the same grade");
    assert!(fit("text,score\nHello.,B+\n").stderr.contains("<stdin>:2: the grade “B+” is not a number"));
    assert!(fit("text,x,y\nHello.,1,2\n").stderr.contains("give --score-column"));
    let scorer = |rest: &str| format!("version = 1\nbase = 1.0\nscale = {{ min = 1.0, max = 5.0 }}\n{rest}");
    for (file, cause) in [
        ("version = 3".into(), "scorer version 3 is newer"),
        ("id,text".into(), "not a scorer file"),
        (scorer("language = 'en'\n[measures.wrods]\nworst = 0\nbest = 1\npoints = 1"), "the nearest is “words”"),
        (scorer("language = 'xx'\n[measures]"), "fitted on xx"),
    ] {
        Sandbox::new().with("s.toml", file).run(&["score", "--scorer=s.toml", "--text=Hi."]).assert_fails_with(cause);
    }
}
