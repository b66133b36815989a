//! Files, pipes and batches, good and bad.

use std::io::{BufRead, BufReader, Write};

use crate::common::{Outcome, RIGHT, SENSITIVE, Sandbox, WRONG, pipe, record};

const BATCH: &[&str] = &["check", SENSITIVE, "--input-format=jsonl", "--format=json"];

#[test]
fn files_and_standard_input_are_answered_in_order() {
    let sandbox = Sandbox::new().with("a.txt", WRONG).with("b.jsonl", record("b1", RIGHT) + &record(2, RIGHT));
    let outcome = sandbox.pipe(RIGHT, &["check", SENSITIVE, "--format=json", "a.txt", "-", "b.jsonl"]);
    assert_eq!(outcome.ids(), ["a.txt", "<stdin>", "b1", "2"]);
    assert_eq!(outcome.status, 1);
}

#[test]
fn the_number_of_jobs_does_not_change_the_output() {
    let batch: String = (0..120).map(|id| record(id, &format!("{WRONG} ").repeat(1 + id % 7 * 3))).collect();
    let [serial, parallel] = ["--jobs=1", "--jobs=4"].map(|jobs| pipe(&batch, &[BATCH, &[jobs, "--fast"]].concat()));
    assert_eq!(parallel.ids(), (0..120).map(|id| id.to_string()).collect::<Vec<_>>());
    assert_eq!(serial.stdout, parallel.stdout);
}

#[test]
fn a_client_gets_each_answer_before_it_sends_the_next_line() {
    for jobs in ["--jobs=1", "--jobs=3"] {
        let sandbox = Sandbox::new();
        let mut child = sandbox.start(&[BATCH, &[jobs]].concat());
        let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
        for id in ["first", "second"] {
            child.stdin.as_mut().unwrap().write_all(record(id, WRONG).as_bytes()).unwrap();
            assert!(answers.next().unwrap().unwrap().contains(id));
        }
        assert_eq!(Outcome::of(child).status, 1);
    }
}

#[test]
fn a_batch_goes_on_past_a_bad_record() {
    for (bad, cause) in [
        (&b"{\"text\": oops}"[..], "<stdin>:3:10: not valid JSON"),
        (b"[\"a\", \"b\"]", "<stdin>:3: expected an object"),
        (b"{\"id\": \"x\"}", "<stdin>:3: the record has no \"text\""),
        (b"{\"text\": 5}", "<stdin>:3: \"text\" must be a string"),
        (b"{\"id\": [], \"text\": \"\"}", "<stdin>:3: \"id\" must be"),
        (b"{\"text\": \"\xc3\xa9\xe9\"}", "<stdin>:3:12: not valid UTF-8"),
    ] {
        let outcome = pipe([record("a", WRONG).as_bytes(), b"\r\n", bad, b"\n{\"text\": \"\"}"].concat(), BATCH);
        outcome.assert_fails_with(cause);
        assert_eq!(outcome.ids(), ["a", "<stdin>:4"]);
    }
}

#[test]
fn a_run_goes_on_past_a_bad_file() {
    let sandbox = Sandbox::new().with("good.txt", WRONG).with("scan.txt", "%PDF-1.4");
    for (bad, cause) in [("missing.txt", "missing.txt: "), ("scan.txt", "scan.txt: the PDF is damaged")] {
        let outcome = sandbox.run(&["check", "--format=json", bad, "good.txt"]);
        outcome.assert_fails_with(cause);
        assert_eq!(outcome.ids(), ["good.txt"]);
    }
}

#[test]
fn a_byte_order_mark_changes_nothing() {
    for (input, args) in [(WRONG.to_owned(), &["check", SENSITIVE, "--format=json"][..]), (record("a", WRONG), BATCH)] {
        assert_eq!(pipe(format!("\u{feff}{input}"), args).json(), pipe(input, args).json());
    }
}

#[test]
fn a_closed_pipe_is_quiet() {
    for jobs in ["--jobs=1", "--jobs=3"] {
        let sandbox = Sandbox::new().with("many.jsonl", record("a", WRONG).repeat(2000));
        let mut child = sandbox.start(&[BATCH, &[jobs, "many.jsonl"]].concat());
        drop(child.stdout.take());
        let outcome = Outcome::of(child);
        assert_eq!((outcome.status, &*outcome.stderr), (1, ""));
    }
}
