//! Each student is graded once, and nothing else is.

use std::fs::File;

use crate::common::{Outcome, RIGHT, SENSITIVE, Sandbox, WRONG};

const ESSAY: &str = "My town lies by a lake. In summer, we swim there every day.";

fn graded(name: &str, content: &str) -> Vec<String> {
    let outcome = Sandbox::new().with(name, content).run(&["score", "--fast", "--format=json", name]);
    assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""), "{content}");
    outcome.ids()
}

#[test]
fn a_question_heads_its_column() {
    let long = format!("{} Give reasons.", "Some people say that towns are better than cities.".repeat(5));
    for question in ["Describe the town that you live in.", "What is your town like?", &long] {
        let form = format!("Timestamp,Name,{question}\n3/1/2026 9:15,Ana,\"{ESSAY}\"\n3/1/2026 9:20,Ben,\"{ESSAY}\"\n");
        assert_eq!(graded("form.csv", &form), ["Ana", "Ben"], "{question}");
    }
    let unknown_headings = format!("Sent;Describe your town in detail.\n9:15;{ESSAY}\n9:20;{ESSAY}\n");
    assert_eq!(graded("form.csv", &unknown_headings), ["form.csv:2", "form.csv:3"]);
    let alone = format!("Describe the town that you live in.\n\"{0}\"\n\"{0}\"\n", [ESSAY; 6].join(" "));
    assert_eq!(graded("form.csv", &alone), ["form.csv:2", "form.csv:3"]);
}

#[test]
fn a_first_student_is_no_header() {
    let table = format!("17;my town is by a lake and I like it\n18;{ESSAY}\n19;{ESSAY}\n");
    assert_eq!(graded("a.csv", &table), ["a.csv:1", "a.csv:2", "a.csv:3"]);
}

#[test]
fn totals_averages_and_units_are_nobody() {
    let students = format!("Ana;{ESSAY};7\nMax;;\nBen;{ESSAY};9\n");
    for (above, below) in [
        ("", "Total;;16\nClass average;;8\nMax;;9\n"),
        (";(free text);(0-10)\n", ";;\n;;16\n"),
        ("    Points Possible;;10\n", "Promedio;2 essays;8\n"),
        ("Your name;Describe the town that you live in.;Points\n", ";Mean;8\n"),
    ] {
        let table = format!("Student;Essay;Grade\n{above}{students}{below}");
        assert_eq!(graded("a.csv", &table), ["Ana", "Max", "Ben"], "{table}");
    }
}

#[test]
fn a_stray_quotation_mark_between_tabs_is_text() {
    for last in ["We are all fine.", "He said \"no\" to it.", "The shelf is 30\""] {
        let table = format!("id\ttext\na\t\"Go home, he said.\nb\t{WRONG}\nc\t{last}\nd\t{RIGHT}\n");
        assert_eq!(graded("a.tsv", &table), ["a", "b", "c", "d"], "{table}");
        let sandbox = Sandbox::new().with("a.tsv", &table);
        let fixed = sandbox.run(&["fix", "--fast", "a.tsv"]).stdout;
        assert_eq!(fixed, table.replace("She have", "She has"));
    }
    let quoted = "id\ttext\tgrade\na\t\"One \"\"line\"\".\n\tAnother line.\"\t5\nb\tA third.\t6\n";
    assert_eq!(graded("a.tsv", quoted), ["a", "b"]);
}

#[test]
fn one_column_may_hold_commas() {
    assert_eq!(graded("a.tsv", &format!("essay\n{ESSAY}\n{RIGHT}\n")), ["a.tsv:2", "a.tsv:3"]);
    assert_eq!(graded("a.txt.csv", &format!("essay\n{ESSAY}\n{RIGHT}\n")), ["a.txt.csv:2", "a.txt.csv:3"]);
    assert_eq!(graded("a.tsv", &format!("{ESSAY}\n{ESSAY}\n")), ["a.tsv:1", "a.tsv:2"]);
}

#[test]
fn an_array_is_read_however_it_is_laid_out() {
    let records =
        serde_json::json!([{"id": "a", "text": "A \"{\" is [fine]."}, {"id": 2, "more": [{}], "text": WRONG}]);
    for json in [records.to_string(), format!("\n{records:#}\n"), format!("{records:#}").replace('\n', "\r\n")] {
        assert_eq!(graded("a.json", &json), ["a", "2"]);
        let sandbox = Sandbox::new().with("a.jsonl", &json);
        assert_eq!(sandbox.run(&["fix", "--fast", "a.jsonl"]).stdout, json.replace("She have", "She has"));
        let report = sandbox.run(&["check", "--fast", SENSITIVE, "--format=json", "a.jsonl"]).json_lines().remove(1);
        let [line, column] =
            ["line", "column"].map(|it| report["findings"][0]["source"][it].as_u64().unwrap() as usize);
        assert!(json.lines().nth(line - 1).unwrap()[column - 1..].starts_with("have"), "{report}");
    }
    assert_eq!(graded("a.json", &format!(r#"["{RIGHT}", {{"text": "No."}}]"#)), ["a.json:1:2", "a.json:1:27"]);
    assert_eq!(graded("a.json", &format!(r#"[{{"Name": "Ana", "Essay": "{RIGHT}"}}]"#)), ["Ana"]);
    assert!(graded("a.json", "[]").is_empty());
}

#[test]
fn a_damaged_array_is_refused_at_its_place() {
    for (json, message) in [
        ("[\n{\"text\": \"Hi.\"},\n{\"text\": \"Hi", "a.json:2: the file ends inside the array"),
        ("[\n{\"text\": \"Hi.\"},\n7]", "a.json:3: expected an object"),
        ("[{\"text\": \"Hi.\"},\n {\"text\" \"Hi.\"}]", "a.json:2:10: not valid JSON"),
    ] {
        Sandbox::new().with("a.json", json).run(&["check", "--fast", "a.json"]).assert_fails_with(message);
    }
}

#[test]
fn not_a_number_is_read_as_python_writes_it() {
    let lines = r#"{"id": "a", "grade": NaN, "least": -Infinity, "text": "It prints NaN."}
{"id": NaN, "text": "It is fine."}
{"id": "c", "text": NaN}
"#;
    assert_eq!(graded("a.jsonl", lines), ["a", "a.jsonl:2", "c"]);
    assert_eq!(Sandbox::new().with("a.jsonl", lines).run(&["fix", "--fast", "a.jsonl"]).stdout, lines);
}

#[test]
fn only_a_gradebook_in_a_file_has_a_byte_order_mark() {
    let sandbox = Sandbox::new().with("a.csv", format!("name;essay\nInés;{ESSAY}\n"));
    let args = ["score", "--fast", "--format=csv", "a.csv"];
    let to_file = sandbox.command(&args).stdout(File::create(sandbox.path("out.csv")).unwrap()).spawn().unwrap();
    assert_eq!(Outcome::of(to_file).status, 0);
    let piped = sandbox.run(&args).stdout;
    assert!(piped.starts_with("id,") && piped.contains("\nInés,"), "{piped}");
    assert_eq!(sandbox.read("out.csv"), format!("\u{feff}{piped}"));
}
