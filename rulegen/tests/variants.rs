//! Variants that have no word list of their own.
#![allow(clippy::unwrap_used)]

#[allow(dead_code, reason = "this file uses some of the helpers")]
mod common;

use std::fs;

use common::Project;
use ngrammar::Checker;

const SPELLING: &str = r#"
[spelling]
lists = [
    { paths = ["us.txt"], variant = "tiny-US", credit = "-", terms = "-" },
    { paths = ["gb.txt"], variant = "tiny-GB", credit = "-", terms = "-" },
]
counterparts = [{ paths = ["pairs.txt"], credit = "-", terms = "-" }]
marks = { tiny-AU = "D B", tiny-CA = "C Z B" }

[corpora]"#;

const PAIRS: &str = "\
A Cv DV: color / B C D: colour
A C: analyze / B Cv: analyse
A C. D: program / B C Dv: programme | <N>
A: traveled / B: travelled
";

#[test]
fn a_variant_takes_the_spellings_that_its_marks_prefer() {
    let project = Project::new();
    project.edit("recipe.toml", "spelling = false\n", "");
    project.edit("recipe.toml", "[corpora]", SPELLING);
    project.edit("recipe.toml", r#"variants = """#, r#"variants = "tiny-US tiny-GB""#);
    let (american, british) = ("color analyze program traveled", "colour analyse programme travelled");
    for (name, words) in [("us.txt", american), ("gb.txt", british)] {
        fs::write(project.path(name), words.replace(' ', "\n")).unwrap();
    }
    fs::write(project.path("pairs.txt"), PAIRS).unwrap();
    project.build(&[]).unwrap();
    let refused = |tag| {
        let text = format!("The {american} and the {british}.");
        let findings = Checker::from_dir(project.path("out"), tag).unwrap().check(&text).unwrap().findings;
        let variants = findings.into_iter().filter(|finding| finding.rule == "spelling/variant");
        variants.map(|finding| text[finding.span].to_owned()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(refused("tiny-CA"), "");

    project.edit("recipe.toml", r#"tiny-GB""#, "tiny-GB tiny-AU tiny-CA\"\nregions = { tiny-AU = \"NZ\" }");
    for _ in 0..2 {
        project.run("variants", &[]).unwrap();
        assert_eq!(["tiny-US", "tiny-GB"].map(refused), [british, american]);
        assert_eq!(refused("tiny-CA"), "color traveled analyse");
        assert_eq!(["tiny-AU", "tiny-NZ"].map(refused), ["color analyze traveled programme"; 2]);
    }
}
