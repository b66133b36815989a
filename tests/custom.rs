//! Own rules, own words and disabled rules, through the library.

#![cfg(feature = "english")]
#![allow(clippy::unwrap_used, reason = "a failure here is a failed test")]

use std::sync::LazyLock;

use ngrammar::{Checker, CustomRule, Finding, Options, Strictness};

static CHECKER: LazyLock<Checker> = LazyLock::new(|| Checker::new("en").unwrap());

fn with_rule(pattern: &str, replacements: &[&str]) -> Options {
    let (mut options, mut rule) = (Options::default(), CustomRule::new("mine", pattern, "Not so."));
    rule.replacements = replacements.iter().map(|&text| text.into()).collect();
    options.custom_rules.push(rule);
    options
}

fn check(text: &str, options: &Options) -> Vec<Finding> {
    CHECKER.check_with(text, options).unwrap().findings
}

#[test]
fn rules_repair_what_they_match() {
    for (pattern, replacement, text, expected) in [
        ("in order to", "to", "In order to win, train in\norder to last.", "To win, train to last."),
        ("can't", "cannot", "I can’t go, and you can not stay.", "I cannot go, and you can not stay."),
        ("can not", "cannot", "I can't go, and you can not stay.", "I can't go, and you cannot stay."),
        ("do", "perform", "I don't do it.", "I don't perform it."),
        ("e-mail|mail", "email", "Send an e-mail.", "Send an email."),
        ("internet", "internet", "Internet users like the Internet.", "Internet users like the internet."),
        ("e.g.", "such as", "Eat fruit, e.g. pears.", "Eat fruit, such as pears."),
        ("école", "school", "École is out, and the e\u{301}cole is shut.", "School is out, and the school is shut."),
        ("[less] $noun+plural", "fewer", "We had less cars and less time.", "We had fewer cars and less time."),
        ("<MD> [of] *", "have", "She could of gone.", "She could have gone."),
        ("red big", "$2 $1", "Red big cars are here.", "Big red cars are here."),
        ("$number dollars", "$$$1", "It costs 5 dollars.", "It costs $5."),
        ("github", "GitHub", "GitHub is Github's name.", "GitHub is GitHub's name."),
        ("iphone", "iPhone", "Iphone sales rose.", "iPhone sales rose."),
        ("asap", "soon", "Call me ASAP.", "Call me soon."),
        ("basically", "", "Basically it is basically done basically.", "It is done."),
        ("[,] that", "", "He said, that it works.", "He said that it works."),
        ("\\[ sic \\]", "(sic)", "He wrote it [sic] twice.", "He wrote it (sic) twice."),
    ] {
        let mut repaired = text.to_owned();
        for finding in
            check(text, &with_rule(pattern, &[replacement])).iter().rev().filter(|it| it.category == "custom")
        {
            repaired.replace_range(finding.span.clone(), &finding.replacements[0]);
        }
        assert_eq!(repaired, expected, "{pattern}");
    }
}

#[test]
fn an_own_finding_wins_over_a_built_in_one() {
    let findings = check("She has wrote the the letter.", &with_rule("has [wrote]", &["penned"]));
    let [own, other] = &findings[..] else { panic!("{findings:?}") };
    assert_eq!((&*own.rule, &*own.category, &own.methods[..]), ("custom/mine", "custom", &["custom"][..]));
    assert_eq!((own.span.clone(), own.context.clone()), (8..13, 4..13));
    assert_eq!((own.confidence, own.level), (1.0, Strictness::Liberal));
    assert_eq!((&*own.description, &*own.suggestion), ("Not so.", "Replace “wrote” with “penned”."));
    assert_eq!(other.rule, "word/repeated");
}

#[test]
fn a_malformed_rule_is_refused_by_name() {
    for (pattern, replacement, cause) in [
        (" ", "", "empty"),
        ("[a b", "", "square brackets"),
        ("[a] [b]", "", "square brackets"),
        ("a[b]", "", "square brackets"),
        ("a|", "", "each side"),
        ("<NOPE>", "", "no tag NOPE"),
        ("<NN", "", "closing"),
        ("$nuon", "", "`noun`"),
        ("a b", "$3", "no word 3"),
    ] {
        let error = CHECKER.check_with("", &with_rule(pattern, &[replacement])).unwrap_err().to_string();
        assert!(error.starts_with("rule “mine”: ") && error.contains(cause), "{error}");
    }
}

#[test]
fn disabled_rules_and_categories_leave_no_rival() {
    let text = "She have two bicycles.";
    for (name, expected) in [
        ("word", &["agreement/subject-verb", "custom/mine"][..]),
        ("agreement", &["custom/mine"]),
        ("agreement/subject-verb", &["custom/mine"]),
        ("custom", &["agreement/subject-verb"]),
        ("custom/mine", &["agreement/subject-verb"]),
    ] {
        let mut options = with_rule("bicycles", &[]);
        options.disabled.push(name.into());
        assert_eq!(check(text, &options).iter().map(|it| &it.rule).collect::<Vec<_>>(), expected, "{name}");
    }
}

#[test]
fn own_words_excuse_only_spelling_and_capitals() {
    for (word, text, is_excused) in [
        ("recieve", "I did not recieve it.", true),
        ("recieve", "Recieve it with thanks.", true),
        ("Recieve", "I did not recieve it.", false),
        ("goverment", "It was the goverment’s plan.", true),
        ("goverment's", "It was the goverment’s plan.", true),
        ("re\u{301}ceive", "I did not réceive it.", true),
        ("i", "Then i went home.", true),
        ("have", "She have two bicycles.", false),
    ] {
        let mut options = Options::default();
        options.strictness = Strictness::Strict;
        assert!(!check(text, &options).is_empty(), "{text}");
        options.words = [word.into()].into();
        assert_eq!(check(text, &options).is_empty(), is_excused, "{word}: {text}");
    }
}
