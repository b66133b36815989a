//! Bytes to documents: encodings, CSV, JSONL and DOCX. The parts of an input must add up to its very bytes.
#![no_main]

use std::io::{Cursor, Write};

use ngrammar::internal::input::{Container, InputFormat, Reading, parts};
use zip::write::SimpleFileOptions;

const FORMATS: [InputFormat; 4] = [InputFormat::Text, InputFormat::Csv, InputFormat::Jsonl, InputFormat::Docx];

/// The fuzzer would seldom get past a zip's checksums to the XML.
fn as_docx(xml: &[u8]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    zip.start_file("word/document.xml", stored).unwrap();
    zip.write_all(br#"<document xmlns="http://schemas.openxmlformats.org/wordprocessingml/2006/main"><body>"#).unwrap();
    zip.write_all(xml).unwrap();
    zip.write_all(b"</body></document>").unwrap();
    zip.finish().unwrap().into_inner()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    for format in FORMATS {
        let bytes = if format == InputFormat::Docx { as_docx(data) } else { data.to_vec() };
        let parts = parts("x", Box::new(&bytes[..]), &Reading { format, ..Reading::default() });
        let Ok(parts) = parts.and_then(|parts| parts.collect::<Result<Vec<_>, _>>()) else { continue };
        let (mut again, mut is_text) = (Vec::<u8>::new(), true);
        for part in &parts {
            again.extend(&*part.charset.encode(&part.rewritten(None)).unwrap());
            let Some(document) = &part.document else { continue };
            is_text &= matches!(document.container, Container::File | Container::Row);
            let (text, written) = (part.text(document), part.written(document));
            let mut offset = document.quoting.offsets(written);
            assert!(text.char_indices().all(|(byte, _)| written.is_char_boundary(offset(byte))));
            assert_eq!(offset(text.len()), written.len());
        }
        assert!(!is_text || again == bytes);
    }
});
