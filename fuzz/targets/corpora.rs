//! The readers of corpora and gold files.
#![no_main]

use ngrammar::internal::corpus::{TaggedFormat, read_m2, read_tagged};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, data).unwrap();
    drop(read_m2(file.path()));
    for format in [TaggedFormat::Conllu, TaggedFormat::Slash, TaggedFormat::Underscore] {
        drop(read_tagged(file.path(), format));
    }
});
