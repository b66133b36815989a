//! What `check` leaves alone in real files, and that `fix` changes nothing but their prose.
#![allow(clippy::unwrap_used, reason = "a failure here is a failed test")]

use itertools::Itertools;
use ngrammar::{Checker, Markup, Options};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::common::Sandbox;

/// In each text, the word between « and » is the only one to report.
const FILES: &[(&str, &str, &str)] = &[
    ("names.txt", "en", "Import java.awt.Color first. It runs on .NET too. You will «beleive» it."),
    ("names.md", "en", "Call fmt.Println or store.Basket to see the result. You will «beleive» it."),
    ("options.txt", "en-GB", "Add --center or --theme=gray to the command. The «color» is red."),
    ("lower.txt", "en", "The build is slow. pnpm makes it faster. You will «beleive» it."),
    (
        "library.md",
        "en",
        "Run `pip install requests` first.\n\nrequests is designed to be simple. You will «beleive» it.",
    ),
    ("address.txt", "en", "The files are at https://example.com/files . You will «beleive» it."),
    ("short.txt", "en", "The max. load is two tons, incl. the driver. Acme GmbH. owns it. You will «beleive» it."),
    ("broken.txt", "en", "The new depart-\nment is well-\nknown here. You will «beleive» it."),
    ("oxford.txt", "en-GB", "We recognize the organization. The «color» is red."),
    ("quote.txt", "en", "The sign said \"bitte nicht rauchen\" in red letters. You will «beleive» it."),
    ("ticks.txt", "en", "Run `mkdri tmp` first. You will «beleive» it."),
    (
        "jinja.md",
        "en",
        "{% for itme in itmes %}\n\nSend it to {{ itme | uper }} or ${reciever} today. You will «beleive» it.",
    ),
    ("hugo.md", "en", "{{< galery src=\"a\" >}}\n\n{{% hint %}}\nYou will «beleive» it.\n{{% /hint %}}"),
    (
        "notes.md",
        "en",
        ":::tipp\nSee [[gardn-notes]] and [](#a) for more.\n:::\n\n??? note \"Titel\"\n    You will «beleive» it.",
    ),
    ("block.md", "en", "<div class=\"wrapr\">\nRun `mkdri` and you will «beleive» it.\n</div>"),
    (
        "page.mdx",
        "en",
        "import {Tabz} from 'tabz'\n\n<Tabz on={(a) => a > 1}\n  titel=\"x\">\n  You will «beleive» it.\n</Tabz>\n\nIt costs {prise + 1} today.",
    ),
    ("off.mdx", "en", "{/* ngrammar-disable-next-line */}\nWe recieve it.\n\nYou will «beleive» it."),
    ("report.Rmd", "en", "```{r setup}\nlibary(x)\n```\n\nYou will «beleive» it."),
    (
        "lang.html",
        "en",
        "<html lang=de><p>He called it <span lang='it'>dolce farr niente</span> today. <b lang=en-US>You will «beleive» it.</b>",
    ),
    ("closed.xhtml", "en", "<style/><svg><title/></svg><script src='a'/><p>You will «beleive» it.</p>"),
];

#[test]
fn only_the_prose_of_a_file_is_checked_however_its_lines_end() {
    let wrong = FILES.iter().cartesian_product(["\n", "\r\n", "\r"]).filter_map(|((name, language, text), end)| {
        let sandbox = Sandbox::new().with(name, text.replace(['«', '»'], "").replace('\n', end));
        let report = sandbox.run(&["check", "--format=json", "--language", language, name]).json();
        let flagged = report["findings"].as_array().unwrap().iter().map(|it| it["text"].as_str().unwrap()).join("|");
        (Some(&*flagged) != text.split(['«', '»']).nth(1)).then(|| format!("{name} {end:?}: {flagged}"))
    });
    assert_eq!(wrong.collect_vec(), [""; 0]);
}

#[test]
fn a_heading_is_only_changed_with_the_flag_and_a_links_label_never() {
    let text = "# We beleive in it\n\nRead the [enviroment guide] first.\n\n[enviroment guide]: a.md\n";
    let sandbox = Sandbox::new().with("a.md", text);
    let outcome = sandbox.run(&["fix", "a.md"]);
    assert!(outcome.stdout == text && outcome.stderr.contains("--headings"), "{}", outcome.stderr);
    assert_eq!(sandbox.run(&["fix", "--headings", "a.md"]).stdout, text.replace("beleive", "believe"));
    assert_eq!(sandbox.run(&["check", "--format=short", "a.md"]).stdout.lines().count(), 2);
}

#[test]
fn a_folders_licences_and_build_files_are_passed_over_and_the_last_flag_counts() {
    let names =
        ["LICENSE.txt", "COPYING.md", "CMakeLists.txt", "requirements-dev.txt", "robots.txt", "licensing-notes.txt"];
    let sandbox = names.iter().fold(Sandbox::new(), |sandbox, name| sandbox.with(name, "We beleive it."));
    let outcome = sandbox.run(&["check", "--format=json", "--strictness=liberal", "--strictness=strict", "."]);
    assert_eq!(
        (outcome.ids(), &outcome.json()["strictness"]),
        (vec!["licensing-notes.txt".to_owned()], &"strict".into())
    );
}

/// `%` is a misspelling in prose, and the same word anywhere else must stay.
const BLOCKS: &[(Markup, &[&str])] = &[
    (
        Markup::Plain,
        &["We will % it.", "See a.recieve.Box and --recieve for more.", "Run `recieve` or {{ recieve }} today."],
    ),
    (
        Markup::Markdown,
        &[
            "We will *%* it.",
            "We will [% it](recieve.md \"recieve\") today.",
            "```\nrecieve\n```",
            "# We recieve it",
            "> - We will **%** it.",
            "| a |\n| - |\n| We will % it. |",
            "See [recieve] today.\n\n[recieve]: a",
            "!!! recieve\n    We will % it.",
            "<p id=\"recieve\">We will % it.</p>",
            "See [[recieve]] and `recieve` today.",
            "{% recieve %}\nWe will % it.",
        ],
    ),
    (
        Markup::Mdx,
        &[
            "import recieve from 'a'",
            "<Recieve a={recieve}>\nWe will % it.\n</Recieve>",
            "{/* recieve */}",
            "We will % it.",
        ],
    ),
    (
        Markup::Html,
        &[
            "<p title='recieve'>We will <b>%</b> it.</p>",
            "<pre>recieve</pre>",
            "<h2>We recieve it</h2>",
            "<script/>",
            "<p lang=fr>recieve</p>",
        ],
    ),
];

proptest! {
    #![proptest_config(Config { cases: 60, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() })]

    #[test]
    fn planted_misspellings_are_mended_and_nothing_else_changes(kind in 0..BLOCKS.len(), picks in proptest::collection::vec(0..99_usize, 1..6)) {
        let ((markup, blocks), mut options) = (BLOCKS[kind], Options::default());
        (options.markup, options.methods) = (markup, "spelling,mechanics".parse().unwrap());
        let text = picks.iter().map(|pick| blocks[pick % blocks.len()]).join("\n\n").replace("{%", "{\0").replace("%}", "\0}");
        let [wrong, right] = ["recieve", "receive"].map(|word| text.replace('%', word).replace('\0', "%"));
        prop_assert_eq!(Checker::new("en").unwrap().fix(&wrong, &options).unwrap().text, right);
    }
}
