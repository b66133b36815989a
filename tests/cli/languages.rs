//! Choosing a language, and telling a text's own.
#![cfg(feature = "spanish")]

use crate::common::{FOREIGN, SENSITIVE, Sandbox, WRONG, pipe, record, run};

const SPANISH: &str = "Vivo en un casa grande.";

#[test]
fn auto_tells_each_documents_language() {
    let texts = [WRONG, SPANISH, "No me gusta.", "No, he has not.", "Buenos días", "12 + 7"];
    let batch: String = texts.iter().map(|text| record("", text)).collect();
    let documents = pipe(batch, &["check", "--language=auto", "--input-format=jsonl", "--format=json"]).json_lines();
    let languages: Vec<_> = documents.iter().map(|document| &document["language"]).collect();
    assert_eq!(languages, ["en", "es", "es", "en", "es", "en"]);
    assert_eq!(documents[1]["findings"][0]["replacements"][0], "una");
}

#[test]
fn auto_passes_over_a_language_that_we_lack_and_says_so() {
    for text in FOREIGN {
        let outcome = run(&["check", "--fast", "--language=auto", SENSITIVE, "--format=short", "--text", text]);
        assert_eq!((outcome.status, &*outcome.stdout), (0, ""), "{outcome:?}");
        assert!(outcome.stderr.contains("went unchecked"), "{outcome:?}");
    }
    let outcome = run(&["fix", "--fast", "--language=auto", SENSITIVE, "--text", FOREIGN[2]]);
    assert!(outcome.stdout.trim_end() == FOREIGN[2] && outcome.stderr.contains("went unchecked"), "{outcome:?}");
}

#[test]
fn auto_still_checks_bad_spelling_and_a_mix_of_our_languages() {
    let mixed = "I did not recieve the letter that you sent me last week, so please write again. \
                 Todavía estamos esperando noticias tuyas desde aquella tarde.";
    let batch: String =
        ["I recieve teh leter.", "I beleive my freind is comming tomorow.", mixed].map(|it| record("", it)).concat();
    let documents = pipe(batch, &["check", "--fast", "--language=auto", "--input-format=jsonl", "--format=json"]);
    let has_findings: Vec<_> = documents.json_lines().iter().map(|it| it["findings"][0].is_object()).collect();
    assert_eq!(has_findings, [true; 3], "{documents:?}");
}

#[test]
fn any_region_gets_the_nearest_spelling() {
    let text = "The color and the colour are the same.";
    for (tag, nearest, findings) in [("en_nz", "en-GB", 1), ("en-ZA", "en-GB", 1), ("en-DK", "en", 0)] {
        let document = run(&["check", "--fast", "--language", tag, "--format=json", "--text", text]).json();
        assert_eq!(
            (&document["language"], document["findings"].as_array().unwrap().len()),
            (&nearest.into(), findings)
        );
    }
    assert_eq!(run(&["check", "--language=es-419", "--format=json", "--text", SPANISH]).json()["language"], "es");
}

#[test]
fn markup_does_not_count_towards_a_language() {
    let page = format!("<script>if (this) return the.first of(all, of, them);</script><p>{SPANISH}");
    let folder = Sandbox::new().with("page.html", page).with("ngrammar.toml", "language = 'auto'");
    assert_eq!(folder.run(&["check", "page.html", "--format=json"]).json()["language"], "es");
}

#[test]
fn every_command_works_in_spanish() {
    for language in ["--language=es", "--language=auto"] {
        assert_eq!(run(&["fix", language, "--text", SPANISH]).stdout, "Vivo en una casa grande.\n");
        assert_eq!(run(&["score", language, "--text", SPANISH, "--format=json"]).json()["language"], "es");
        assert!(run(&["tag", language, "--text", SPANISH]).stdout.contains("casa/NFS"));
        for (command, exercise, answer) in [
            ("choose", "Gracias {por,para} tu ayuda.", "por"),
            ("inflect", "Nosotros no {poder} ir.", "podemos"),
            ("fill", "Vamos ___ comer.", "a"),
        ] {
            let solved = run(&[command, language, exercise, "--format=json"]).json();
            assert_eq!(solved["gaps"][0]["answers"][0]["text"], answer);
        }
    }
    assert!(run(&["ngrams", "--language=es", "depende *"]).stdout.contains("depende de"));
    run(&["ngrams", "--language=auto", "depende *"]).assert_fails_with("one language");
}

#[test]
fn one_configuration_serves_both_languages() {
    let config = "language = 'auto'\ndisable = ['agreement/determiner', 'verb/ser-estar']\n\
                  [[rules]]\nid = 'two'\npattern = '[two] <NNS>'\nmessage = 'Use a digit.'";
    let folder = Sandbox::new().with("ngrammar.toml", config);
    let found = |flags: &[&str]| folder.run(&[&["check", "--format=short"], flags].concat()).stdout;
    assert!(found(&["--text", WRONG]).contains("custom/two"));
    assert!(found(&["--text", WRONG, "--language=en"]).contains("custom/two"));
    assert!(!found(&["--text", SPANISH, SENSITIVE]).contains("agreement/determiner"));
}

#[test]
fn a_table_may_have_spanish_headings() {
    let folder = Sandbox::new().with("clase.csv", format!("Alumna;Redacción\nAna;{SPANISH}\n"));
    assert_eq!(folder.run(&["check", "clase.csv", "--language=es", "--format=json"]).ids(), ["Ana"]);
}

#[test]
fn canada_and_australia_have_spellings_of_their_own() {
    let fixed = |tag| run(&["fix", "--fast", "--language", tag, "--text", "We analyse the color of liquorice."]).stdout;
    assert_eq!(fixed("en-CA"), "We analyze the colour of licorice.\n");
    assert_eq!(fixed("en-AU"), "We analyse the colour of licorice.\n");
}
