//! The library's one error type.

use std::fmt::Display;

/// Why data could not be loaded or an option was refused. Its text is one line that names the cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read or written.
    #[error("{file}: {cause}")]
    #[non_exhaustive]
    Io {
        /// The file's path.
        file: String,
        /// What the system said.
        cause: std::io::Error,
    },
    /// A file is damaged, malformed or of a format that is too new.
    #[error("{file}{}: {cause}", line.map(|line| format!(":{line}")).unwrap_or_default())]
    #[non_exhaustive]
    Data {
        /// The file's path.
        file: String,
        /// The line, from 1, where the file has lines.
        line: Option<usize>,
        /// What is wrong with it.
        cause: String,
    },
    /// A name, such as a language's or a method's, is not one of those on offer.
    #[error("unknown {what} “{name}”; choose from: {}", known.join(", "))]
    #[non_exhaustive]
    Unknown {
        /// What was being named.
        what: &'static str,
        /// The name that was given.
        name: String,
        /// The names on offer.
        known: Vec<String>,
    },
    /// An exercise, a query or another request is malformed, or asks for too much.
    #[error("{cause}")]
    #[non_exhaustive]
    Request {
        /// What is wrong with it.
        cause: String,
    },
    /// A text is too long, or its markup too dense or too deeply nested.
    #[error("{cause}")]
    #[non_exhaustive]
    Limit {
        /// Which limit it passes.
        cause: String,
    },
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn io(file: impl Display, cause: std::io::Error) -> Self {
        Self::Io { file: file.to_string(), cause }
    }

    pub(crate) fn data(file: impl Display, cause: impl Display) -> Self {
        Self::Data { file: file.to_string(), line: None, cause: cause.to_string() }
    }

    pub(crate) fn at_line(file: impl Display, line: usize, cause: impl Display) -> Self {
        Self::Data { file: file.to_string(), line: Some(line), cause: cause.to_string() }
    }

    pub(crate) fn request(cause: impl Display) -> Self {
        Self::Request { cause: cause.to_string() }
    }

    pub(crate) fn limit(cause: impl Display) -> Self {
        Self::Limit { cause: cause.to_string() }
    }

    pub(crate) fn unknown(what: &'static str, name: &str, known: impl IntoIterator<Item = impl Display>) -> Self {
        Self::Unknown { what, name: name.to_owned(), known: known.into_iter().map(|name| name.to_string()).collect() }
    }
}
