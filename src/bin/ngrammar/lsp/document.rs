//! An open document, and what its last check found.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use anyhow::{Context, Result};
use lsp_types::{
    Diagnostic, DiagnosticSeverity, NumberOrString, Range, TextDocumentContentChangeEvent, TextDocumentItem,
};
use ngrammar::internal::engine::Rechecker;
use ngrammar::internal::input::InputFormat;
use ngrammar::{Finding, Markup, Strictness};

use super::lines::{Encoding, Lines};
use super::names::NAME;
use super::uri::Uri;
use crate::config::Profile;

/// Git drops this line and all below it from a commit message.
const SCISSORS: &str = " ------------------------ >8";

pub struct Document {
    pub version: i32,
    /// None since a change was missed, because positions would then point at other text.
    text: Option<String>,
    markup: Markup,
    /// What opens a comment, in a commit message.
    comment: Option<String>,
    /// The configuration's profile, that of the text's language, and its checker.
    checking: Option<([Arc<Profile>; 2], Rechecker)>,
    /// The text changed since the last check.
    pub is_behind: bool,
    pub marks: Vec<Mark>,
    /// The last check failed.
    is_failing: bool,
}

/// A finding at its place.
pub struct Mark {
    pub finding: Finding,
    pub range: Range,
    pub written: String,
}

impl Document {
    pub fn new(uri: &Uri, item: TextDocumentItem) -> Self {
        let (path, language) = (Path::new(item.uri.path()), &*item.language_id);
        let markup = match language {
            _ if language == "mdx" || InputFormat::of(path) == Some(InputFormat::Mdx) => Markup::Mdx,
            "markdown" | "gfm" | "quarto" | "rmd" => Markup::Markdown,
            "html" | "xhtml" => Markup::Html,
            "latex" | "tex" | "plaintex" => Markup::Latex,
            "restructuredtext" | "rst" => Markup::Rst,
            "asciidoc" | "asciidoctor" | "adoc" => Markup::AsciiDoc,
            "rust" => Markup::Rust,
            "python" => Markup::Python,
            "javascript" | "javascriptreact" | "jsx" | "typescript" | "typescriptreact" | "tsx" => Markup::JavaScript,
            "go" => Markup::Go,
            "java" => Markup::Java,
            "c" | "cpp" => Markup::C,
            _ => InputFormat::of(path).filter(|it| it.binary_kind().is_none()).unwrap_or_default().markup(),
        };
        let is_commit_message = matches!(language, "gitcommit" | "git-commit") || path.ends_with("COMMIT_EDITMSG");
        Self {
            comment: is_commit_message.then(|| comment_mark(uri)),
            version: item.version,
            text: Some(item.text),
            markup,
            checking: None,
            is_behind: true,
            marks: Vec::new(),
            is_failing: false,
        }
    }

    /// Fails only for the change that loses the text. One that gives the whole text brings it back.
    pub fn change(&mut self, change: TextDocumentContentChangeEvent, encoding: Encoding) -> Result<()> {
        self.is_behind = true;
        match (change.range, self.text.take()) {
            (None, _) => self.text = Some(change.text),
            (Some(range), Some(mut text)) => {
                text.replace_range(
                    Lines::new(&text, encoding).span(range).context("a change does not fit")?,
                    &change.text,
                );
                self.text = Some(text);
            }
            (Some(_), None) => {}
        }
        Ok(())
    }

    pub fn lose_text(&mut self) {
        (self.text, self.is_behind) = (None, true);
    }

    pub fn is_checked_with(&self, profile: &Arc<Profile>) -> bool {
        self.checking.as_ref().is_some_and(|([used, _], _)| Arc::ptr_eq(used, profile))
    }

    /// Brings the marks up to date. Returns why that failed, unless the last check failed too.
    pub fn check(&mut self, uri: &Uri, profile: Arc<Profile>, encoding: Encoding) -> Option<String> {
        let is_excluded = uri.path().is_some_and(|path| profile.excludes(&path, false));
        let text = self.text.as_deref().filter(|_| !is_excluded).unwrap_or_default();
        let prose = self.comment.as_ref().map_or(text.into(), |mark| Cow::Owned(without_comments(text, mark)));
        // A text whose language cannot be told fails the check too, which reports why.
        let own = profile.for_text(&prose, self.markup).unwrap_or_else(|_| profile.clone());
        self.checking.take_if(|([_, used], _)| !Arc::ptr_eq(used, &own));
        let (_, rechecker) = self.checking.get_or_insert_with(|| {
            let mut options = own.options.clone();
            options.markup = self.markup;
            let rechecker = Rechecker::new(own.checker.clone(), options);
            ([profile, own], rechecker)
        });
        let (findings, failure) = match rechecker.check(&prose) {
            Ok(report) => (report.findings, None),
            Err(error) => (Vec::new(), Some(error.to_string())),
        };
        let mut lines = Lines::new(text, encoding);
        let mark = |finding: Finding| Mark {
            range: lines.range(&finding.span),
            written: text[finding.span.clone()].into(),
            finding,
        };
        (self.marks, self.is_behind) = (findings.into_iter().map(mark).collect(), false);
        let was_failing = std::mem::replace(&mut self.is_failing, failure.is_some());
        failure.filter(|_| !was_failing)
    }
}

/// Git's `core.commentChar` where a commit message is.
fn comment_mark(uri: &Uri) -> String {
    let ask = |path: PathBuf| {
        Command::new("git").current_dir(path.parent()?).args(["config", "core.commentChar"]).output().ok()
    };
    let answer = uri.path().and_then(ask).map(|output| String::from_utf8_lossy(&output.stdout).trim().to_owned());
    answer.filter(|mark| !mark.is_empty()).unwrap_or_else(|| "#".into())
}

/// A commit message with blanks for what Git drops, so that offsets stay the same.
fn without_comments(text: &str, mark: &str) -> String {
    // With `auto`, Git chooses a mark that the message does not use, and ends the file with its own comments.
    let last = text.lines().take_while(|line| !line.contains(SCISSORS)).filter_map(|line| line.get(..1)).last();
    let mark = if mark == "auto" { last.filter(|last| "#;@!$%^&|:".contains(last)).unwrap_or("#") } else { mark };
    let lines = text
        .split_inclusive('\n')
        .take_while(|line| !line.strip_prefix(mark).is_some_and(|rest| rest.starts_with(SCISSORS)));
    lines.map(|line| if line.starts_with(mark) { Cow::Owned("\n".repeat(line.len())) } else { line.into() }).collect()
}

impl Mark {
    pub fn diagnostic(&self) -> Diagnostic {
        let Finding { rule, level, explanation, suggestion, .. } = &self.finding;
        Diagnostic {
            range: self.range,
            severity: Some(match level {
                Strictness::Liberal => DiagnosticSeverity::ERROR,
                Strictness::Normal => DiagnosticSeverity::WARNING,
                Strictness::Strict => DiagnosticSeverity::INFORMATION,
                _ => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(rule.clone())),
            source: Some(NAME.into()),
            message: format!("{explanation} {suggestion}").trim_end().into(),
            ..Diagnostic::default()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_open_with_the_mark_that_git_is_set_to() {
        let folder = tempfile::tempdir().unwrap();
        for args in [&["init", "--quiet"][..], &["config", "core.commentChar", ";"]] {
            assert!(Command::new("git").current_dir(&folder).args(args).status().unwrap().success());
        }
        let url = lsp_types::Url::from_file_path(folder.path().join(".git/COMMIT_EDITMSG")).unwrap();
        let mark = comment_mark(&Uri::new(&url.as_str().into()).unwrap());
        let text = format!("#1 stays\n; goes\n;{SCISSORS}\ndiff\n");
        assert_eq!([&*mark, "auto"].map(|mark| without_comments(&text, mark).trim_end().to_owned()), ["#1 stays"; 2]);
    }
}
