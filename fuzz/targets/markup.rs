//! Text to findings, in every markup. Spans must be in order and on whole characters.
#![no_main]

use std::sync::LazyLock;

use ngrammar::{Checker, Markup, Options, Strictness};

static CHECKER: LazyLock<Checker> = LazyLock::new(|| Checker::new("en").unwrap());

libfuzzer_sys::fuzz_target!(|text: &str| {
    use Markup::*;
    for markup in [Paragraphs, Plain, Markdown, Mdx, Html, Latex, Rst, AsciiDoc, Rust, Python, JavaScript, Go, Java, C] {
        let mut options = Options::default();
        (options.markup, options.strictness) = (markup, Strictness::VeryStrict);
        // The proofreader is many times slower, so it reads only a few short texts.
        options.fast = text.len() > 64 || crc32fast::hash(text.as_bytes()) % 64 != 0;
        let Ok(report) = CHECKER.check_with(text, &options) else { continue };
        let mut end = 0;
        for finding in report.findings {
            assert!(end <= finding.span.start && !text[finding.span.clone()].is_empty());
            assert!(text[finding.context].len() >= finding.span.len());
            end = finding.span.end;
        }
        assert!(report.sentences.into_iter().all(|sentence| text.get(sentence).is_some()));
    }
});
