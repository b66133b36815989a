//! Markup and odd characters, through the library.
#![cfg(feature = "english")]

use std::sync::LazyLock;

use ngrammar::Markup::{Html, Markdown, Mdx, Paragraphs, Plain};
use ngrammar::{Checker, Error, Markup, Options, Report, Strictness};
use proptest::prelude::*;

static CHECKER: LazyLock<Checker> = LazyLock::new(|| Checker::new("en").expect("English is embedded"));

fn try_check(text: &str, markup: Markup, strictness: Strictness) -> Result<Report, Error> {
    let mut options = Options::default();
    (options.markup, options.strictness) = (markup, strictness);
    CHECKER.check_with(text, &options)
}

fn check(text: &str, markup: Markup) -> Report {
    try_check(text, markup, Strictness::Normal).expect("within the limits")
}

fn sentences(text: &str, markup: Markup) -> Vec<&str> {
    check(text, markup).sentences.into_iter().map(|range| &text[range]).collect()
}

/// In each case, `{old→new}` marks what the best replacements change.
fn assert_fixes(markup: Markup, cases: &[&str]) {
    for case in cases {
        let side = |side: usize| -> String {
            case.split(['{', '}']).map(|part| part.split('→').nth(side).unwrap_or(part)).collect()
        };
        let mut text = side(0);
        for finding in check(&text, markup).findings.iter().rev() {
            text.replace_range(finding.span.clone(), finding.replacements.first().map_or("(none)", |best| best));
        }
        assert_eq!(text, side(1));
    }
}

#[test]
fn odd_characters_are_read_as_plain_ones_and_kept() {
    for markup in [Plain, Paragraphs, Markdown, Html] {
        assert_fixes(
            markup,
            &[
                "\u{feff}She\u{a0}has\u{2009}{wrote→written} a let\u{ad}ter.",
                "I did not re\u{ad}c{ie→ei}\u{200b}ve it at the cafe\u{301}.",
                "The \u{fb01}rst o\u{fb03}ce is well\u{2011}known. \u{200e}She {have→has} two bi\u{fff9}cycles.",
            ],
        );
    }
}

#[test]
fn paragraphs_are_never_joined() {
    let text = "We went to the\r\nthe end\rof it\n- a tent";
    assert_eq!(sentences(text, Paragraphs), ["We went to the", "the end", "of it", "a tent"]);
}

#[test]
fn markdown_has_only_its_prose_checked() {
    let text = "---\na: b\n---\n# Title\n\n```\nx\n```\n\n<div>\ny\n</div>\n\n- [x] one\n- two\n\n| a | b |\n|-|-|\n\n\
                ![A cat](c.png)\n\n> Go on\n> home.[^1]\n\n[^1]: A note\n";
    for end in ["\n", "\r\n", "\r"] {
        let quoted = format!("Go on{end}> home.");
        let expected = ["Title", "y", "one", "two", "a", "b", "A cat", &quoted, "A note"];
        assert_eq!(sentences(&text.replace('\n', end), Markdown), expected);
    }
}

#[test]
fn markdown_is_kept_by_replacements() {
    assert_fixes(
        Markdown,
        &[
            "+++\na = 'recieve'\n+++\nShe *has* [{wrote→written}](recieve) a letter.",
            "I did not **re**c{ie→ei}ve it [^1].\n\n[^1]: A note",
            "> We painted the\n> {the →}fence.",
            "> We painted the{\r\n> the→}\r\n> fence.",
            "We painted the **{the** →(none)}fence.",
            "- She {have→has} two bicycles &amp; a car\\.",
        ],
    );
}

#[test]
fn code_and_maths_stand_as_nouns() {
    assert_fixes(
        Markdown,
        &[
            "`recieve. the the` returns a `Vec`, and $x$ is an `u8`.",
            "The `Foo`s are kept in `Bar`'s list at <https://example.org>.",
            "Press <kbd>teh</kbd> to open a non-`x` file.",
            "He did not {wanted→want} to run `make`.",
            "If `opts` contain it, stop. The value of `x` {are→is} wrong.",
        ],
    );
    assert_fixes(Html, &["<p><code>teh <b>teh</b></code> returns the value of <var>x</var>.</p>"]);
}

#[test]
fn html_has_only_its_visible_text_checked() {
    let text = "<!doctype html>\r\n<head><title>Title</title><style>a</style><script>'<p>b'</script></head><pre>c</pre>\
                <p hidden>d<p>One <b>w</b>ay<br>home.<ul><li>two<li hidden>e<li>three</ul><svg><title>f</title></svg>\
                <template><p>g</template><table><tr><td>1 < 2<td>Four<br>Five</table><a href='";
    assert_eq!(sentences(text, Html), ["Title", "One <b>w</b>ay<br>home.", "two", "three", "1 < 2", "Four", "Five"]);
    assert_fixes(
        Html,
        &[
            "<p>She&nbsp;has <i>{wrote→written}</i> a letter to the caf&eacute;.",
            "<p>I did not <b>re</b>c{ie→ei}v&#101; it.",
            "<p>We painted <b>the {the</b> →</b>}fence.",
        ],
    );
}

#[test]
fn comments_turn_checking_off() {
    for (markup, gap) in [(Markdown, "\n\n"), (Html, "<p>\n")] {
        let lines = [
            "<!-- ngrammar-disable -->",
            "I did not recieve it.",
            "<!-- ngrammar-enable spelling -->",
            "I did not {recieve→receive} it. She have two bicycles.",
            "<!-- ngrammar-enable --><!-- ngrammar-disable-next-line agreement/subject-verb -->",
            "I did not {recieve→receive} it. She have two bicycles.",
            "She have two bicycles. <!-- ngrammar-disable-line -->",
            "She {have→has} two bicycles.",
        ];
        assert_fixes(markup, &[&lines.join(gap)]);
    }
}

#[test]
fn texts_past_a_limit_are_refused() {
    for (unit, count, named) in [("a", 64_000_001, "64 MB"), (">", 100_000, "deep"), ("[", 4_000_000, "markup")] {
        let refusal = try_check(&unit.repeat(count), Markdown, Strictness::Normal);
        assert!(matches!(refusal, Err(error @ Error::Limit { .. }) if error.to_string().contains(named)));
    }
}

#[test]
fn deep_nesting_and_long_runs_leave_the_rest_checked() {
    let runs = [(Plain, "a", 5_000_000), (Plain, ".", 300_000), (Plain, "\u{301}", 100_000), (Html, "<div>", 200_000)];
    for (markup, unit, count) in runs.into_iter().chain([(Markdown, "<b>", 200_000), (Markdown, "*", 100_000)]) {
        let text = unit.repeat(count) + "\n\nI did not recieve it.";
        assert_eq!(check(&text, markup).findings.last().map(|it| &text[it.span.clone()]), Some("recieve"));
    }
}

const ANCHOR: char = '\u{fff9}';
const PARTS: &str = "the |the|She have |a |recieve|is|.|,| |\n|\n\n|\r|\t|*|**|_|`|`x`|$|[|](u)|![|> |- |# |\\|<|>|</|<b>|</b>|\
                     <p>|<br>|<code>|</code>|<title>|<!|<!--|-->|<!-- ngrammar-disable-line -->|&amp;|&not|&#769;|'s|\
                     é|\u{301}|\u{ad}|\u{a0}|\u{fb01}|\u{fff9}|\u{fffb}|\0|[^1]|[^1]: |---|{{|}}|{|}|{/*|*/}|[[|]]|!!! a|:::|<A|import |a.Bc|<i lang=fr>|/>|-\n";

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]
    #[test]
    fn spans_are_whole_and_in_order(
        parts in prop::collection::vec(prop::sample::select(PARTS.split('|').chain(["|"]).collect::<Vec<_>>()), 0..40),
        fast in prop::bool::weighted(0.96),
    ) {
        let text = parts.concat();
        for markup in [Plain, Paragraphs, Markdown, Mdx, Html] {
            let mut options = Options::default();
            (options.markup, options.strictness, options.fast) = (markup, Strictness::VeryStrict, fast);
            let (report, mut end) = (CHECKER.check_with(&text, &options)?, 0);
            prop_assert!(report.sentences.iter().all(|range| text.get(range.clone()).is_some()));
            for ngrammar::Finding { span, context, replacements, suggestion, .. } in report.findings {
                prop_assert!(end <= span.start && span.start < span.end && text.get(span.clone()).is_some());
                prop_assert!(context.start <= span.start && span.end <= context.end && text.get(context).is_some());
                prop_assert!(!suggestion.contains(ANCHOR) && !replacements.contains(&text[span.clone()].into()));
                end = span.end;
            }
        }
    }
}

#[test]
fn a_cell_may_open_with_a_verb_and_a_heading_with_an_article() {
    let mut options = ngrammar::Options::default();
    (options.markup, options.strictness) = (ngrammar::Markup::Markdown, ngrammar::Strictness::Strict);
    let text =
        "# The tagger\n\n| Command | Does |\n| --- | --- |\n| `a` | Lists the rules |\n| `b` | Adds the word |\n";
    assert_eq!(ngrammar::Checker::new("en").unwrap().check_with(text, &options).unwrap().findings, []);
}
