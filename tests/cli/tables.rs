//! Essays in CSV and TSV.

use serde_json::json;

use crate::common::{Outcome, RIGHT, Sandbox, WRONG, pipe};

fn check(table: &str, args: &[&str]) -> Outcome {
    pipe(
        table.replace("WRONG", WRONG).replace("RIGHT", RIGHT),
        &[&["check", "--input-format=csv", "--format=json"], args].concat(),
    )
}

#[test]
fn tables_are_read_as_spreadsheets_save_them() {
    for table in [
        "id,text\na,WRONG\nb,RIGHT",
        "Student ID;Grade;ESSAY\r\na;3,5;Well, yes. WRONG\r\n;;\r\n\r\nb;4;RIGHT\r\n",
        "Essay\n\nClass 7, spring,\nID, Full_Text ,mark\na,\"Title\n\nWRONG\",1\nb,RIGHT\n",
        "sep=;\nid;text\na;WRONG\nid;text\nb;RIGHT\n",
        "name\tWhat did you do last summer?\ra\t\"Yes,\" she said. WRONG\rb\tRIGHT\r",
        ",genre,id,writing\n0,essay,a,WRONG\n1,essay,b,RIGHT\n",
    ] {
        let outcome = check(table, &[]);
        assert_eq!((outcome.ids(), &*outcome.stderr), (vec!["a".into(), "b".into()], ""), "{table:?}");
        let found: Vec<_> = outcome.json_lines().iter().map(|it| it["findings"][0]["text"].clone()).collect();
        assert_eq!(found, [json!("have"), json!(null)], "{table:?}");
    }
}

#[test]
fn a_table_without_a_header_loses_no_row() {
    assert_eq!(check("7,WRONG\n8,RIGHT\n", &[]).ids(), ["<stdin>:1", "<stdin>:2"]);
    assert_eq!(check("7,WRONG\n8,RIGHT\n", &["--text-column=2", "--id-column=1"]).ids(), ["7", "8"]);
}

#[test]
fn a_doubtful_column_must_be_named() {
    let table = "who,draft,final\nann,WRONG,RIGHT\n";
    check(table, &[]).assert_fails_with("give --text-column one of: 1 “who”, 2 “draft”, 3 “final”");
    check(table, &["--text-column=finale"]).assert_fails_with("no column is called “finale”");
    let outcome = check(table, &["--text-column=Final", "--id-column=who"]);
    assert_eq!((outcome.ids(), outcome.status), (vec!["ann".into()], 0));
}

#[test]
fn a_broken_row_is_reported_with_its_line() {
    let outcome = check("id,text\na,Well, no.\nb,RIGHT\n", &[]);
    outcome.assert_fails_with("<stdin>:2: the row has 3 cells");
    assert_eq!(outcome.ids(), ["b"]);
    check("id,text\na,RIGHT\nb,\"Open\nc,RIGHT\n", &[]).assert_fails_with("<stdin>:3: a quote is opened");
}

#[test]
fn a_finding_has_its_place_in_the_cell_and_in_the_file() {
    let sandbox = Sandbox::new().with("a.csv", format!("id,text\nann,\"Title\n\n\"\"Yes.\"\" {WRONG}\"\n"));
    let finding = &sandbox.run(&["check", "--format=json", "a.csv"]).json()["findings"][0];
    assert_eq!([&finding["start"], &finding["line"], &finding["column"]], [18, 3, 12]);
    assert_eq!(finding["source"], json!({"line": 4, "column": 14, "end_line": 4, "end_column": 18}));
    assert!(sandbox.run(&["check", "--format=short", "a.csv"]).stdout.starts_with("a.csv:4:14: ann: "));
}

#[test]
fn a_cell_gets_quotes_when_its_correction_needs_them() {
    let rule = "[[rules]]\nid = \"yes\"\npattern = \"yes sir\"\nmessage = \"Pause.\"\nreplacements = [\"yes, sir\"]";
    let sandbox = Sandbox::new().with("ngrammar.toml", rule).with("a.csv", "text,n\nYes sir.,1.10\n");
    assert_eq!(sandbox.run(&["fix", "a.csv"]).stdout, "text,n\n\"Yes, sir.\",1.10\n");
}
