//! Names the files that are not text, from their first bytes.

const PDF: &[u8] = b"%PDF-";
const SAVE_AS: &str = "save it as .docx or as plain text";

const SIGNATURES: &[(&[u8], &str, &str)] = &[
    (PDF, "a PDF", "extract its text with pdftotext"),
    (b"\xd0\xcf\x11\xe0", "an old Word .doc or Excel .xls file, or one with a password", "save it as .docx or .csv"),
    (b"{\\rtf", "an RTF document", SAVE_AS),
    (b"\xff\xfe\0\0", "UTF-32", "save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32", "save it as UTF-8"),
    (b"\x89PNG", "a PNG image", "only text can be checked"),
    (b"\xff\xd8\xff", "a JPEG image", "only text can be checked"),
    (b"\x1f\x8b", "a gzip archive", "unpack it first"),
    (b"\xfd7zXZ", "an xz archive", "unpack it first"),
];

pub fn is_zip(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06")
}

/// Readers allow a few bytes before the signature, but a text may also name it.
pub fn is_pdf(head: &[u8], is_named_so: bool) -> bool {
    head.starts_with(PDF) || is_named_so && head.windows(PDF.len()).take(1024).any(|it| it == PDF)
}

/// What the file is and what to do about it, if it is of a known kind.
pub fn known_kind(head: &[u8]) -> Option<String> {
    let (_, kind, advice) = SIGNATURES.iter().find(|(signature, ..)| head.starts_with(signature))?;
    Some(format!("this is {kind}; {advice}"))
}

/// Text can have a stray control character, but not many, nor along with bytes that are not UTF-8.
pub fn is_binary(head: &[u8]) -> bool {
    let controls = head.iter().filter(|byte| matches!(byte, 0..=6 | 0x10..=0x19)).count();
    let is_utf8 = str::from_utf8(head).map_or_else(|error| error.error_len().is_none(), |_| true);
    if is_utf8 { controls > 8 && controls * 10 > head.len() } else { controls * 100 > head.len() }
}
