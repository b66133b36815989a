//! `ngrammar choose`, `inflect`, `fill` and `ngrams`.

use serde_json::{Value, json};

use crate::common::{Sandbox, pipe, run};

fn list(value: &Value) -> &[Value] {
    value.as_array().expect("a list")
}

fn texts(items: &Value) -> Vec<String> {
    list(items).iter().map(|item| item["text"].as_str().expect("a text").to_owned()).collect()
}

fn solved(args: &[&str]) -> Value {
    run(&[args, &["--format=json"]].concat()).json()
}

/// The best answer of each gap, with a bar between them.
fn best(args: &[&str]) -> String {
    list(&solved(args)["gaps"]).iter().map(|gap| texts(&gap["answers"]).remove(0)).collect::<Vec<_>>().join("|")
}

fn matches(query: &str) -> Vec<String> {
    texts(&solved(&["ngrams", query])["matches"])
}

#[test]
fn options_may_be_phrases_contractions_or_empty() {
    for (exercise, answer) in [
        ("It depends {of,on} you.", "on"),
        ("He {don't,doesn't} like it.", "doesn't"),
        ("We won {in spite of,despite of} the rain.", "in spite of"),
        ("You must {to,} go now.", ""),
        ("I want {to,} go now.", "to"),
        ("It was {a,an} hour before we found {an,a} university.", "an|a"),
        ("She gave an {banana,orange} to him.", "orange"),
        ("It rained. {there,their} is no doubt.", "There"),
        ("The plan was {xylqzzy,perspicacious}.", "perspicacious"),
    ] {
        assert_eq!(best(&["choose", exercise]), answer, "{exercise}");
    }
}

#[test]
fn forms_follow_auxiliaries_and_distant_subjects() {
    assert_eq!(best(&["inflect", "She has {eat} already."]), "eaten");
    assert_eq!(best(&["inflect", "The two {child} did not {went} home."]), "children|go");
    for (exercise, right) in [
        ("The price of these books {be} too high.", ["is", "was"]),
        ("The books on the table {be} too old.", ["are", "were"]),
        ("My brother, like his friends, {play} football every day.", ["plays", "played"]),
        ("I {be} very happy.", ["am", "was"]),
    ] {
        let answer = best(&["inflect", exercise]);
        assert!(right.contains(&&*answer), "{exercise} {answer}");
    }
}

#[test]
fn blanks_are_filled_from_the_vocabulary_a_list_or_a_class() {
    assert_eq!(best(&["fill", "He is afraid ___ dogs."]), "of");
    assert_eq!(best(&["fill", "___ you very much for coming."]), "Thank");
    assert_eq!(best(&["fill", "We waited for half ___ hour."]), "an");
    assert_eq!(best(&["fill", "On the other ___, it {depend} ___ you."]), "hand|depends|on");
    let answers = |from| texts(&solved(&["fill", "It is half ___ hour.", "--from", from])["gaps"][0]["answers"]);
    assert_eq!(answers("a,an,the"), ["an", "the"]);
    assert_eq!(answers("$article"), ["an", "the"]);
}

#[test]
fn gaps_that_hang_on_each_other_are_solved_together() {
    let answers = best(&["choose", "{This,These} {books,book} {is,are} good."]);
    assert!(["This|book|is", "These|books|are"].contains(&&*answers), "{answers}");
}

#[test]
fn text_puts_the_answer_first_and_json_counts_code_points() {
    let shown = run(&["choose", "It depends {of,on} you.", "--top=1"]);
    assert_eq!((shown.status, shown.stdout.lines().count()), (0, 1));
    assert!(shown.stdout.starts_with("on ") && shown.stdout.contains("depends on"), "{shown:?}");

    let text = "Zoë 😀 depends {of,on} you.";
    let document = solved(&["choose", text]);
    let gap = &document["gaps"][0];
    assert_eq!(json!([document["schema"], document["text"], gap["start"], gap["end"]]), json!([1, text, 14, 21]));
    let total: f64 = list(&gap["answers"]).iter().map(|answer| answer["probability"].as_f64().unwrap()).sum();
    assert!((total - 1.0).abs() < 0.01, "{gap}");
    assert!(gap["answers"][0]["evidence"][0]["values"]["count"].as_f64().unwrap() > 0.0, "{gap}");
}

#[test]
fn a_file_goes_on_past_a_bad_line() {
    let lines = "It depends {of,on} you.\r\n\nNo gap.\nHe is afraid ___ dogs.\n";
    let from_file = Sandbox::new().with("set.txt", lines).run(&["fill", "--file=set.txt", "--format=json"]);
    from_file.assert_fails_with("set.txt:3: the exercise has no gap");
    assert_eq!(texts(&from_file.json_lines().into()), ["It depends {of,on} you.", "He is afraid ___ dogs."]);
    assert_eq!(pipe(lines, &["fill", "--file", "-", "--format=json"]).stdout, from_file.stdout);
    assert_eq!(pipe(lines.replace('\n', "\r"), &["fill", "--file", "-", "--format=json"]).stdout, from_file.stdout);
    run(&["fill", "--file=missing.txt"]).assert_fails_with("missing.txt");
}

#[test]
fn malformed_exercises_are_refused() {
    for (exercise, message) in [
        ("", "no gap"),
        ("é {of,on you.", "character 3 has no partner"),
        ("It} is.", "no partner"),
        ("It {a,{b,c}} is.", "no partner"),
        ("It { , } is.", "no word to choose"),
        ("It {xylqzzy} is.", "no forms"),
        ("It walk___ away.", "whole word"),
        ("It {$nonsense} is.", "unknown class"),
        (&"___ ".repeat(31), "at most 30 gaps"),
        (&"word ".repeat(1000), "at most 4000 characters"),
    ] {
        run(&["choose", exercise]).assert_fails_with(message);
    }
}

#[test]
fn odd_exercises_are_answered_and_controls_are_never_shown_raw() {
    for exercise in ["___", "{a,}", "{,ß}{ŉ,} ___'s", "a\x1b[2J {b\x1b[2J,\u{202e}c} {of,on}"] {
        for format in ["text", "json"] {
            let shown = pipe(exercise, &["choose", "--file=-", "--format", format]);
            assert_eq!((shown.status, shown.stdout.is_empty()), (0, false), "{shown:?}");
            assert!(!shown.stdout.contains(['\x1b', '\u{202e}']), "{shown:?}");
        }
    }
}

#[test]
fn queries_take_wildcards_alternatives_options_and_classes() {
    assert_eq!(matches("on the other *")[0], "on the other hand");
    assert_eq!(matches("Depends of/on")[0], "depends on");
    assert_eq!(matches("arrived ?$PREP the station")[0], "arrived at the station");
    assert_eq!(matches("don't know"), ["do not know"]);
    assert_eq!(matches("half $det hour")[0], "half an hour");
    assert_eq!(matches("the United $NNPS/states")[0], "the united states");
    let optional = matches("a ?very good");
    assert_eq!(optional, ["a good", "a very good"]);
    let after_an = matches("an $ADJ idea");
    assert!(after_an.contains(&"an interesting idea".into()) && after_an.iter().all(|it| !it.contains("good")));
}

#[test]
fn matches_come_commonest_first_with_counts_and_shares() {
    let document = solved(&["ngrams", "afraid *", "--top=3"]);
    let counts: Vec<_> = list(&document["matches"]).iter().map(|it| it["count"].as_u64().unwrap()).collect();
    assert!(counts.len() == 3 && counts.is_sorted_by(|a, b| a >= b), "{document}");
    let shown = run(&["ngrams", "afraid of"]).stdout;
    assert!(shown.starts_with("afraid of  ") && shown.ends_with("100.0%\n"), "{shown}");
}

#[test]
fn no_match_is_said_and_hopeless_queries_are_refused() {
    let outcome = run(&["ngrams", "xylqzzy *"]);
    assert_eq!((outcome.status, &*outcome.stdout, outcome.stderr.contains("no match")), (0, "", true));
    for (query, message) in [
        (" ", "empty"),
        ("a b c d e f", "at most 5 words"),
        ("I don't know what to", "at most 5 words"),
        ("* * *", "too broad"),
        ("in/ the", "empty alternative"),
        ("walk* away", "whole word"),
        ("very $AD", "could be"),
        ("very $nonsense", "unknown class"),
    ] {
        run(&["ngrams", query]).assert_fails_with(message);
    }
}
