//! What is prose in LaTeX, reStructuredText, AsciiDoc and programs, and that `fix` changes nothing else.
#![allow(clippy::unwrap_used, reason = "a failure here is a failed test")]

use std::sync::LazyLock;

use itertools::Itertools;
use ngrammar::Markup::{AsciiDoc, C, Go, Java, JavaScript, Latex, Python, Rst, Rust};
use ngrammar::{Checker, Markup, Options, Strictness};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::common::Sandbox;

static CHECKER: LazyLock<Checker> = LazyLock::new(|| Checker::new("en").unwrap());

fn options(markup: Markup) -> Options {
    let mut options = Options::default();
    (options.markup, options.fast) = (markup, true);
    options
}

/// `¤` is a misspelling that `fix` mends, and `§` one that is only reported. The same word anywhere else is no prose.
const BLOCKS: &[(Markup, &[&str])] = &[
    (
        Latex,
        &[
            "We will \\emph{¤} it.\\footnote{They will ¤ it too.} It is late.",
            "\\section*[recieve]{We will § it}\\label{recieve}",
            "As \\citet[recieve]{recieve} shows in Section~\\ref{recieve}, we will ¤ it \\citep{recieve}.",
            "If $recieve \\$ \\text{ $recieve$ }$ holds and \\(recieve\\) is small, we will ¤ it.",
            "The sum is\n\\begin{equation}\n  recieve = 1.\n\\end{equation}\nWe will ¤ it.",
            "We will % recieve\n  ¤ 5\\% of it at the caf\\'e, ``or not.''",
            "\\begin{lstlisting}[a]\nrecieve }\n\\end{lstlisting}",
            "Run \\verb|recieve}| or \\texttt{recieve} or {\\tt recieve} at \\url{a%20/recieve} today.",
            "\\begin{figure}[recieve]\\centering\\includegraphics[a]{recieve}\\caption{We will ¤ it}\\end{figure}",
            "\\begin{tabular}{recieve} We & will ¤ it \\\\ \\hline \\multicolumn{2}{recieve}{They ¤ it} \\end{tabular}",
            "\\begin{itemize}\\item[recieve] we will \\href{recieve}{¤ it}\\end{itemize}",
            "\\newcommand{\\recieve}[1]\n  {recieve #1}\n\\def\\a#1{recieve}\n\\iffalse recieve \\fi",
            "% ngrammar-disable-next-line\nWe will recieve it.",
        ],
    ),
    (
        Rst,
        &[
            "We will *¤* it, and they will **¤\nit** too.",
            "We will § it\n=================",
            "Run ``recieve`` or :func:`recieve` or `recieve` with |recieve| and recieve_ [#recieve]_ today.",
            "We will `¤ it <recieve.html>`__, and they will `§ it`_ too.",
            "We will ¤ it::\n\n    recieve\n\n    recieve",
            ".. code-block:: recieve\n   :recieve:\n\n   recieve",
            ".. note:: We will\n   ¤ it.\n\n   They will ¤ it.",
            ".. py:function:: recieve(a)\n   recieve(b)\n\n   :param recieve: We will ¤ it.\n   :type a: recieve",
            ".. figure:: recieve.png\n   :alt: recieve\n\n   We will ¤ it.",
            ".. _recieve: recieve\n.. recieve\n   recieve\n.. [1] We will ¤ it.",
            "- We will\n  ¤ it.\n- 1. They will ¤ it.",
            ">>> recieve\nrecieve",
            "+---------------------+\n| We will § it. |\n+---------------------+",
            "=== ===\nOne  We will § it.\n=== ===",
            ".. ngrammar-disable-next-line\n\nWe will recieve it.",
        ],
    ),
    (
        AsciiDoc,
        &[
            "We will _¤_ it, and they will *¤\nit* too.footnote:[You will ¤ it.]",
            "== We will § it",
            ":recieve: recieve \\\n  recieve\ninclude::recieve[]\n[[recieve]]\n// recieve",
            "Run `recieve` or +recieve+ or kbd:[recieve] with {recieve} and <<recieve>> today.",
            "We will link:recieve.html[¤ it], and they will <<recieve,¤ it>> [.recieve]#too#.",
            "[source,recieve]\n----\nrecieve\n\nrecieve\n----",
            "[source]\nrecieve\n\n  recieve\n\n////\nrecieve\n////",
            ".We will ¤ it\n====\nNOTE: They will ¤ it.\n====",
            "* [x] We will\n  ¤ it.\n** They will ¤ it.\nTerm:: You will ¤ it.",
            "[cols=\"recieve\"]\n|===\n|We will ¤ it. 2+a|They will ¤ it.\n|===",
            "// ngrammar-disable-next-line\nWe will recieve it.",
        ],
    ),
    (
        Rust,
        &[
            "/// We will\n/// ¤ it with `recieve` or [recieve] or a_recieve().\nfn a<'b>(c: &'b u8) {}",
            "let a = (\"// recieve\\\"\", '\"', r#\"\" // recieve\"#); // We will ¤ it.",
            "/* We will /* nest */ ¤ it. */",
            "//! ```\n//! recieve it\n//! ```\n//! # We will § it",
            "// let a = recieve(b);\n// if recieve {\n//     recieve\n// }",
            "// ngrammar-disable-next-line\n// We will recieve it.",
            "// Copyright 2020 Ana Ruiz\n// We will recieve it.",
        ],
    ),
    (
        Python,
        &[
            "def a(b: int):\n    \"\"\"We will ¤ it.\n\n    Args:\n        recieve (int): They will\n            ¤ it.\n\n    \
             >>> recieve\n    recieve\n    \"\"\"",
            "class A:\n    r'''We will ¤ it from :class:`recieve`::\n\n      recieve it\n\n    :param recieve: They ¤ it.\n    '''",
            "a = \"\"\"We will recieve it. # recieve\"\"\"\nif a:\n    \"\"\"recieve\"\"\"",
            "a = '# recieve'  # We will ¤ it.",
            "# import recieve\n\n# noqa: recieve",
        ],
    ),
    (
        JavaScript,
        &[
            "/**\n * We will ¤ it from {@link recieve}.\n * @param {recieve} recieve - They will ¤ it.\n * @example\n * recieve it\n */",
            "a = `// recieve ${b /* We will ¤ it. */ + `/* recieve */`} // recieve`;",
            "a = /[/]\\/\\/ recieve '/.test(b / 2); // We will ¤ it.",
            "a = <b>https://a.org recieve it</b>;",
            "// eslint-disable recieve",
        ],
    ),
    (
        Go,
        &[
            "// We will ¤ it:\n//\n//\trecieve it",
            "var a = `\\` + `\n// recieve` // We will ¤ it.",
            "//go:build recieve",
        ],
    ),
    (
        Java,
        &[
            "/**\n * <p>We will\n * ¤ it in a List<recieve> or {@code recieve}.\n * <pre>\n * recieve it\n * </pre>\n * @see recieve\n */",
            "String a = \"\"\"\n// recieve\n\"\"\"; // We will ¤ it.",
        ],
    ),
    (
        C,
        &[
            "/* We will\n   ¤ it from 'recieve' or a->recieve or <recieve> or /recieve or .recieve(). */",
            "auto a = R\"b()\" // recieve)b\"; int c = 1'000; //!< \\brief We will ¤ it.",
            "/* a = recieve; */",
        ],
    ),
];

fn written(blocks: &str, mended: &str) -> String {
    blocks.replace('¤', mended).replace('§', "recieve")
}

#[test]
fn only_the_prose_is_checked_however_its_lines_end() {
    let cases = BLOCKS.iter().flat_map(|(markup, blocks)| blocks.iter().map(move |block| (*markup, block)));
    let wrong = cases.cartesian_product(["\n", "\r\n", "\r"]).filter_map(|((markup, block), end)| {
        let block = block.replace('\n', end);
        let expected = block.match_indices(['¤', '§']).map(|(at, _)| written(&block[..at], "recieve").len());
        let found = CHECKER.check_with(&written(&block, "recieve"), &options(markup)).unwrap().findings;
        let found = found.iter().map(|it| it.span.start).collect_vec();
        (found != expected.collect_vec()).then(|| format!("{markup:?} {block:?}: {found:?}"))
    });
    assert_eq!(wrong.collect_vec(), [""; 0]);
}

#[test]
fn edits_keep_the_markup_around_them() {
    for (markup, wrong, right) in [
        (
            Latex,
            "\\title{A}\n\\usepackage{teh}\n\\begin{document}She has \\emph{wrote} it.\\end{document}teh",
            "written",
        ),
        (Latex, "The na\\\"{\\i}ve girl has wrote~it in \\LaTeX{} for \\$5.", "written"),
        (Rst, "She *has* `wrote <a.html>`__ a letter.", "written"),
        (AsciiDoc, "She said, \"`He has _wrote_ a letter.`\"", "written"),
        (Rust, "    /// She has\n    /// wrote a letter.", "written"),
    ] {
        assert_eq!(CHECKER.fix(wrong, &options(markup)).unwrap().text, wrong.replace("wrote", right));
    }
    let doubled = CHECKER.fix("# We painted the\n# the fence.\n", &options(Python)).unwrap().text;
    assert!(["# We painted the\n# fence.\n", "# We painted the fence.\n"].contains(&&*doubled), "{doubled}");
}

#[test]
fn a_title_that_would_outgrow_its_underline_is_left() {
    let mut options = options(Rst);
    options.fix_headings = true;
    let [tight, roomy] = [20, 30].map(|length| format!("She has wrote a book\n{}\n", "=".repeat(length)));
    assert_eq!(CHECKER.fix(&roomy, &options).unwrap().text, roomy.replace("wrote", "written"));
    let fixed = CHECKER.fix(&tight, &options).unwrap();
    assert!(fixed.text == tight && fixed.warnings[0].contains("would change the markup"), "{fixed:?}");
}

#[test]
fn a_word_of_the_code_is_no_misspelling() {
    let count = |text| CHECKER.check_with(text, &options(Go)).unwrap().findings.len();
    assert_eq!(
        [count("// We will recieve it.\nfunc a() {}"), count("// We will recieve it.\nfunc recieve() {}")],
        [1, 0]
    );
}

#[test]
fn a_comment_may_leave_out_its_subject_and_a_hyphen_of_a_pdf_may_be_either() {
    let count = |text: &str, markup| CHECKER.check_with(text, &options(markup)).unwrap().findings.len();
    let comment = "Removes all elements from the priority queue. Tells whether this stream is ready to be read.";
    assert!(count(comment, Markup::Plain) > 0 && count(&format!("// {comment}"), Java) == 0);
    let sentence = |hyphen| count(&format!("It is a well{hyphen}known brand of scales."), Markup::Paragraphs);
    assert_eq!(["", "\u{ad}"].map(sentence), [1, 0]);
}

#[test]
fn a_folder_gives_its_programs_only_when_asked() {
    let sandbox = ["a.py", "b.tex", "c.tsx"].iter().fold(Sandbox::new(), |sandbox, name| sandbox.with(name, ""));
    let ids = |flag| sandbox.run(&["check", "--fast", "--format=json", flag, "."]).ids().join(" ");
    assert_eq!(["--no-config", "--comments", "--input-format=python"].map(ids), ["b.tex", "a.py b.tex c.tsx", "a.py"]);
}

const PARTS: &str = "the the¦She have ¦recieve¦a¦A¦é¦.¦ ¦  ¦\t¦\n¦\n\n¦\r¦\u{feff}¦\\¦{¦}¦[¦]¦(¦)¦$¦%¦&¦~¦*¦**¦_¦`¦``¦'¦\"¦\"\"\"¦|¦:¦::¦+¦-¦--¦\
                     ====¦= ¦#¦/¦//¦/*¦*/¦<¦>¦<<¦>>¦@param ¦.. ¦note::¦|===\n¦footnote:[¦link:a[¦\\section¦\\footnote¦\\begin¦\
                     {align}¦\\verb¦\\def¦\\'¦\\item¦\\title{¦\\begin{document}¦R\"¦r#\"¦${¦<p>¦{{¦}}";

proptest! {
    #![proptest_config(Config { cases: 100, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() })]

    #[test]
    fn planted_misspellings_are_mended_and_nothing_else_changes(kind in 0..BLOCKS.len(), picks in prop::collection::vec(0..99_usize, 1..6)) {
        let (markup, blocks) = BLOCKS[kind];
        let text = picks.iter().map(|pick| blocks[pick % blocks.len()]).join("\n\n");
        prop_assert_eq!(CHECKER.fix(&written(&text, "recieve"), &options(markup))?.text, written(&text, "receive"));
    }

    #[test]
    fn broken_markup_gives_spans_that_are_whole_and_in_order(
        parts in prop::collection::vec(prop::sample::select(PARTS.split('¦').collect_vec()), 0..40),
    ) {
        for (markup, _) in BLOCKS {
            let mut options = options(*markup);
            options.strictness = Strictness::VeryStrict;
            let opener = match markup { Python => "'''", Rust | Java => "/*", _ => "" };
            let text = [opener, &parts.concat(), &opener.chars().rev().collect::<String>()].concat();
            let spans = CHECKER.check_with(&text, &options)?.findings.into_iter().map(|it| it.span).collect_vec();
            prop_assert!(spans.iter().all(|span| text.get(span.clone()).is_some_and(|it| !it.is_empty())));
            prop_assert!(spans.iter().tuple_windows().all(|(first, second)| first.end <= second.start));
        }
    }
}
