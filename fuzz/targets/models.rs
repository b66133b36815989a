//! Damaged data files, with their checksums mended so that the damage reaches the readers.
//!
//! `NGRAMMAR_FUZZ_DATA` names the folder built from `fuzz/recipe.toml`. An input is a list of bytes to overwrite in one file.
#![no_main]

use std::fs;
use std::path::PathBuf;

use ngrammar::{Checker, Options, Strictness};

const FILES: [(&str, &str); 4] = [
    ("ruleset/tiny.sqlite", ""),
    ("tagger-model/tiny.hmm", "checksum.tagger"),
    ("ruleset/tiny.ngrams", "checksum.ngrams"),
    ("ruleset/tiny.context", "checksum.context"),
];
const HEADER: usize = 24;

libfuzzer_sys::fuzz_target!(|input: (u8, Vec<(u32, u8)>)| {
    let whole = PathBuf::from(std::env::var_os("NGRAMMAR_FUZZ_DATA").expect("NGRAMMAR_FUZZ_DATA is not set"));
    let folder = tempfile::tempdir().unwrap();
    for (index, (name, setting)) in FILES.into_iter().enumerate() {
        let (mut bytes, path) = (fs::read(whole.join(name)).unwrap(), folder.path().join(name));
        if index == usize::from(input.0) % FILES.len() {
            let length = bytes.len();
            input.1.iter().for_each(|&(at, byte)| bytes[at as usize % length] = byte);
            if !setting.is_empty() {
                let checksum = crc32fast::hash(&bytes[HEADER..]);
                bytes[12..16].copy_from_slice(&checksum.to_le_bytes());
                let database = rusqlite::Connection::open(folder.path().join(FILES[0].0)).unwrap();
                let sql = "UPDATE settings SET value = ? WHERE name = ?";
                database.execute(sql, (checksum, setting)).unwrap();
            }
        }
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    if let Ok(checker) = Checker::from_dir(folder.path(), "tiny") {
        let mut options = Options::default();
        (options.strictness, options.explain) = (Strictness::VeryStrict, true);
        drop(checker.check_with("The dogs barks at a a old Ctas. She has wrote 3 leters, to him", &options));
        drop(checker.solve("She ___ a {dog}."));
        drop(checker.search_ngrams("the ? is"));
    }
});
