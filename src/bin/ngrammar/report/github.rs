//! The `github` format: workflow commands, which GitHub Actions shows as annotations.

use ngrammar::internal::record::{Details, Place, PlacedFinding};

use super::annotation::{file, message, severity};
use super::printable;

pub fn commands(record: &Details<'_>) -> String {
    let file = property(&file(record));
    let command = |finding: &PlacedFinding<'_>| {
        let Place { line, column, end_line, end_column } = finding.place;
        // GitHub takes columns only for an annotation within one line.
        let place = if line == end_line {
            format!("line={line},col={column},endLine={end_line},endColumn={end_column}")
        } else {
            format!("line={line},endLine={end_line}")
        };
        let (title, message) = (property(finding.rule), data(&message(record, finding)));
        format!("::{} file={file},{place},title={title}::{message}\n", severity(finding, "notice"))
    };
    record.findings.iter().map(command).collect()
}

fn data(text: &str) -> String {
    printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"))
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}

#[cfg(test)]
mod tests {
    use ngrammar::{Checker, Options};

    use super::*;

    #[test]
    fn a_finding_across_lines_of_a_row_names_the_row_and_has_no_columns() {
        let (text, options) = ("She has wrote a letter.", Options::default());
        let report = Checker::new("en").unwrap().check_with(text, &options).unwrap();
        let mut record = Details::new("7%\n", text, &report, "en", &options);
        record.path = Some("class.csv".to_owned());
        record.findings[0].place = Place { line: 4, column: 9, end_line: 5, end_column: 2 };
        record.findings[0].level = "strict";
        let line = commands(&record);
        assert!(line.starts_with("::notice file=class.csv,line=4,endLine=5,title="), "{line}");
        assert!(line.contains("::7%25%0A: "), "{line}");
    }
}
