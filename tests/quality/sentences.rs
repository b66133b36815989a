//! Holds each row of the sentence tables to its `known` column. `testdata/README.md` describes the columns.

use std::fs;

use expect_test::expect_file;
use itertools::Itertools;
use ngrammar::{Checker, Finding, Options};

use crate::testdata;

struct Row<'a> {
    header: &'a [&'a str],
    cells: Vec<&'a str>,
}

impl<'a> Row<'a> {
    fn cell(&self, column: &str) -> Option<&'a str> {
        self.header.iter().position(|name| *name == column).map(|at| self.cells[at]).filter(|cell| *cell != "any")
    }

    fn sentence(&self) -> &'a str {
        self.cell("sentence").unwrap()
    }

    fn findings(&self, checker: &Checker) -> Vec<Finding> {
        let mut options = Options::default();
        options.strictness = self.cell("level").unwrap_or("strict").parse().unwrap();
        if let Some(method) = self.cell("method") {
            (options.methods, options.explain) = (method.parse().unwrap(), true);
        }
        checker.check_with(self.sentence(), &options).unwrap().findings
    }

    /// A row that names a rule or a method asks for one finding, which comes from it.
    fn is_credited(&self, findings: &[Finding]) -> bool {
        let only = findings.iter().exactly_one().ok();
        let is_by = |method: &str, finding: &Finding| {
            finding.methods == [method] && finding.evidence.iter().any(|evidence| evidence.source == method)
        };
        self.cell("rule").is_none_or(|rule| only.is_some_and(|finding| finding.rule == rule))
            && self.cell("method").is_none_or(|method| only.is_some_and(|finding| is_by(method, finding)))
    }

    /// What belongs in the `known` column.
    fn outcome(&self, findings: &[Finding]) -> &'static str {
        let corrected = self.cell("corrected").unwrap();
        match (self.sentence() == corrected, findings.is_empty()) {
            (true, true) => "ok",
            (true, false) => "false-alarm",
            (false, true) => "miss",
            (false, false) if mended(self.sentence(), findings) == corrected && self.is_credited(findings) => "ok",
            (false, false) => "wrong-fix",
        }
    }
}

/// The text with each finding's first replacement. A finding without one leaves a mark, so that it is not overlooked.
fn mended(text: &str, findings: &[Finding]) -> String {
    let mut result = text.to_owned();
    for finding in findings.iter().rev() {
        result.replace_range(finding.span.clone(), finding.replacements.first().map_or("[?]", String::as_str));
    }
    result
}

/// Compares the whole table at once, so that a change of model shows every row that it breaks or mends.
fn assert_as_known(language: &str, file: &str) {
    let (checker, table) = (Checker::new(language).unwrap(), fs::read_to_string(testdata(file)).unwrap());
    let header = table.lines().next().unwrap().split('\t').collect_vec();
    let known = header.iter().position(|name| *name == "known").unwrap();
    let judged = |line: &str| {
        let mut row = Row { header: &header, cells: line.split('\t').collect() };
        assert_eq!(row.cells.len(), header.len(), "{file}: {line}");
        let findings = row.findings(&checker);
        let (before, now) = (row.cells[known], row.outcome(&findings));
        if before != now {
            let rules = findings.iter().map(|finding| &finding.rule).collect_vec();
            println!("{before} -> {now}: {:?} gives {:?} {rules:?}", row.sentence(), mended(row.sentence(), &findings));
        }
        row.cells[known] = now;
        row.cells.join("\t")
    };
    let rows = table.lines().skip(1).map(|line| if line.starts_with('#') { line.to_owned() } else { judged(line) });
    expect_file![testdata(file)].assert_eq(&format!("{}\n{}\n", header.join("\t"), rows.format("\n")));
}

#[test]
fn english_sentences_fare_as_known() {
    assert_as_known("en", "sentences/en.tsv");
}

#[test]
fn sentences_for_one_method_fare_as_known() {
    assert_as_known("en", "sentences/en-methods.tsv");
}

#[test]
fn labelled_sentences_fare_as_known() {
    assert_as_known("en", "labelled.tsv");
}

#[test]
#[cfg(feature = "spanish")]
fn spanish_sentences_fare_as_known() {
    assert_as_known("es", "sentences/es.tsv");
}
