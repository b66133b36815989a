//! Readers for the corpora that a language is built from and measured on.

mod lines;
mod m2;
mod natural;
mod tagged;

pub use lines::{Lines, lines};
pub use m2::{M2Edit, M2Sentence, read_m2};
pub use natural::natural_text;
pub use tagged::{TaggedFormat, TaggedToken, read_tagged};

/// A corpus file that lasts as long as the value does.
#[cfg(test)]
fn scratch_file(suffix: &str, content: impl AsRef<[u8]>) -> tempfile::TempPath {
    let path = tempfile::NamedTempFile::with_suffix(suffix).unwrap().into_temp_path();
    std::fs::write(&path, content).unwrap();
    path
}
