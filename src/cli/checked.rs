//! One document, checked, for the commands that report on it.

use std::borrow::Cow;

use anyhow::{Result, anyhow};
use ngrammar::{Options, Report};

use super::inputs::Input;
use super::output;
use crate::input::{Document, Part};
use crate::report::Record;

pub struct Checked<'a> {
    input: &'a Input,
    part: &'a Part,
    document: &'a Document,
    pub text: Cow<'a, str>,
    pub options: Options,
    pub report: Report,
}

impl<'a> Checked<'a> {
    pub fn new(input: &'a Input, part: &'a Part, document: &'a Document, options: Options) -> Result<Self> {
        let text = part.text(document);
        let report =
            input.profile.checker.check_with(&text, &options).map_err(|error| anyhow!("{}: {error}", document.id))?;
        Ok(Self { input, part, document, text, options, report })
    }

    /// The result as users see it. Its notice, if it has one, also goes to standard error.
    pub fn record(&self) -> Record<'_> {
        let language = self.input.profile.checker.language();
        let mut record = Record::new(&self.document.id, &self.text, &self.report, language, &self.options);
        record.path = self.input.origin.path().map(|path| path.display().to_string());
        record.place_in(self.part, self.document, &self.report);
        if let Some(notice) = &record.notice {
            output::note(&format!("{}: {notice}", record.id));
        }
        record
    }
}
