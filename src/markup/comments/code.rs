//! Tells the code in a comment from its prose.

use crate::markup::lines::Line;

/// What opens a listing, and what closes it.
const FENCES: [(&str, &str); 9] = [
    ("```", "```"),
    ("~~~", "~~~"),
    ("<pre", "</pre>"),
    ("<blockquote><pre", "</pre>"),
    ("@code", "@endcode"),
    ("\\code", "\\endcode"),
    ("@verbatim", "@endverbatim"),
    ("\\verbatim", "\\endverbatim"),
    ("<code>", "</code>"),
];
/// How statements start, and the comments that tools read.
const OPENERS: [&str; 25] = [
    "#include",
    "#define",
    "#if",
    "#endif",
    "#[",
    "$ ",
    ".. ",
    "-*-",
    "+build",
    "<reference",
    "clang-format",
    "eslint",
    "fmt:",
    "go:",
    "istanbul ",
    "mypy:",
    "noqa",
    "NOLINT",
    "nolint",
    "pragma",
    "prettier-",
    "pylint:",
    "pyright:",
    "type:",
    "vim:",
];
const KEYWORDS: &str = "assert async class const def del elif except export fn for from func function if import let \
                        package print pub raise return static struct use var while with yield";
const OPERATORS: [&str; 12] = ["=", "==", "!=", "===", ":=", "+=", "-=", "|=", "=>", "&&", "||", "<<"];

/// Follows the listings of a comment, a line at a time.
#[derive(Default)]
pub(super) enum Listings {
    #[default]
    Outside,
    Fenced(&'static str),
    /// A session of Python, up to a blank line.
    Session,
    /// The example of JSDoc, up to the next tag.
    Example,
    /// What is indented more than this, after reStructuredText's `::`.
    Indented(usize),
}

impl Listings {
    /// Whether the next line is part of one.
    pub fn hold(&mut self, line: Line<'_>) -> bool {
        let text = line.text;
        match *self {
            Self::Fenced(closer) if text.contains(closer) => *self = Self::Outside,
            Self::Fenced(_) => {}
            Self::Session if !line.is_blank() => {}
            Self::Example if !text.starts_with('@') => {}
            Self::Indented(indent) if line.is_blank() || line.indent > indent => {}
            _ => {
                let fence = FENCES.iter().find(|(opener, _)| text.starts_with(opener));
                *self = match fence {
                    // A row of tildes underlines a title.
                    _ if text.starts_with("~~~~") => Self::Outside,
                    Some((opener, closer)) if !text[opener.len()..].contains(closer) => Self::Fenced(closer),
                    _ if text.starts_with(">>>") => Self::Session,
                    _ if text.starts_with("@example") => Self::Example,
                    _ if text.ends_with("::") || text.starts_with(".. ") => Self::Indented(line.indent),
                    _ => Self::Outside,
                };
                let is_rule = text.len() > 2 && line.repeated_mark().is_some();
                return is_rule || !matches!(self, Self::Outside | Self::Indented(_));
            }
        }
        true
    }
}

/// Whether a line is code that was commented out, an order to a tool, or a drawing.
pub(super) fn is_code(line: &str) -> bool {
    // Links' definitions, tables and tags are read elsewhere.
    if line.starts_with('[') && line.contains("]: ")
        || line.starts_with(['|', '@', ':']) && line.contains(char::is_alphabetic)
    {
        return false;
    }
    let outside_ticks = line.split('`').step_by(2).collect::<Vec<_>>().join("x");
    let words: Vec<_> =
        outside_ticks.split_whitespace().skip_while(|it| matches!(*it, "-" | "*" | "#" | "##")).collect();
    let is_plain = |word: &&&str| {
        let core =
            word.trim_start_matches(['(', '"', '\'', '*', '[']).trim_end_matches(|it| ".,;:!?)\"'*]".contains(it));
        core.starts_with(char::is_alphanumeric) && core.chars().all(|it| it.is_alphanumeric() || "-'’".contains(it))
            || word.contains("](")
    };
    let (all, plain) = (words.len(), words.iter().filter(is_plain).count());
    let has_keyword = words.first().is_some_and(|first| KEYWORDS.split(' ').any(|it| it == *first));
    let ends_statement = line.ends_with(';') && (all < 4 || plain < all || has_keyword);
    let is_short_statement = has_keyword && !line.ends_with('.') && (all < 3 || all < 7 && line.ends_with(':'));
    OPENERS.iter().any(|opener| line.starts_with(opener))
        || line.ends_with(['{', '}']) && !line.contains("{@")
        || ends_statement
        || is_short_statement
        || has_keyword && words.contains(&"import") && all < 7
        || words.iter().take(4).any(|word| OPERATORS.contains(word)) && (plain < 6 || has_keyword)
        || 2 * plain <= all && !line.ends_with('.') && !line.contains("{@")
}
