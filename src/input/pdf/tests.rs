use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

use super::*;

const FONTS: &str = "/Font << /R << /Subtype /Type1 /BaseFont /Times-Roman >> /C << /Subtype /Type1 /BaseFont /Courier >> \
                     /D << /Subtype /Type1 /Encoding << /Differences [1 /f_i /eacute /uni00F1 /g7] >> >> \
                     /W << /Subtype /Type0 /DescendantFonts [<< >>] >> >>";

fn stream(entries: &str, data: &[u8]) -> Vec<u8> {
    [format!("<< {entries} /Length {} >>\nstream\n", data.len()).as_bytes(), data, b"\nendstream"].concat()
}

/// It has no index, which the parser then makes. The form `/F` is the content of its first page.
fn pdf_of(contents: Vec<Vec<u8>>) -> Vec<u8> {
    let pages = (3..3 + contents.len()).map(|number| format!("<< /Type /Page /Contents {number} 0 R >>"));
    let shared = format!("/MediaBox [0 0 600 800] /Resources << {FONTS} /XObject << /F 3 0 R >> >>");
    let tree = format!("<< /Type /Pages {shared} /Kids [{}] >>", pages.collect::<String>());
    let mut file = b"%PDF-1.4\n".to_vec();
    for (number, object) in
        (1..).zip([b"<< /Type /Catalog /Pages 2 0 R >>".to_vec(), tree.into()].into_iter().chain(contents))
    {
        file.extend([format!("{number} 0 obj\n").as_bytes(), &object, b"\nendobj\n"].concat());
    }
    [&file[..], b"trailer\n<< /Root 1 0 R >>\n%%EOF"].concat()
}

/// Each page starts with a pen near its top, in 10-point type on 12.
fn pdf(pages: &[&str]) -> Vec<u8> {
    let page = |content| stream("/Subtype /Form", format!("BT /R 10 Tf 12 TL 50 600 Td {content} ET").as_bytes());
    pdf_of(pages.iter().map(page).collect())
}

fn read(pages: &[&str]) -> String {
    text(pdf(pages)).unwrap().0
}

#[track_caller]
fn assert_refused(file: Vec<u8>, cause: &str) {
    let error = text(file).map(|(text, _)| text).unwrap_err().to_string();
    assert!(error.contains(cause), "{error}");
}

#[test]
fn gaps_are_spaces_and_kerning_is_not() {
    assert_eq!(read(&["[(W) 80 (e) -250 (w) -20 (ent) -250 (home.)] TJ"]), "We went home.\n");
}

#[test]
fn glyphs_are_read_by_name_and_code_is_quoted() {
    let page =
        r"/D 10 Tf (The \001rst caf\002 in Espa\003a o\004ers ) Tj /C 10 Tf (ls -l) Tj /R 10 Tf (, it's said.) Tj";
    assert_eq!(read(&[page]), "The first café in España `o\u{fffd}ers ls -l`, it’s said.\n");
    assert_eq!(read(&["/C 10 Tf (All of it is typed.) Tj"]), "All of it is typed.\n");
    assert_eq!(read(&["(An o) Tj /Span << /ActualText (ffi) >> BDC (XY) Tj EMC (ce.) Tj"]), "An office.\n");
}

#[test]
fn lines_are_joined_but_for_titles_gaps_and_items() {
    let page = "(Ana Ruiz) Tj (A short title) ' (The first line of the text is as long as the ones of) ' (Monday.) ' \
                T* (After a gap comes a line that is just as long as it) ' T* (\\225 an item) ' (\\225 another) '";
    let expected = "Ana Ruiz\nA short title\nThe first line of the text is as long as the ones of Monday.\n\
                    After a gap comes a line that is just as long as it\n• an item\n• another\n";
    assert_eq!(read(&[page]), expected);
}

#[test]
fn code_in_smaller_type_breaks_no_sentence() {
    let page = "(The first line of the text goes on with the name of) Tj /C 8 Tf (a.txt ) ' /R 10 Tf (and ends.) Tj";
    assert_eq!(read(&[page]), "The first line of the text goes on with the name of `a.txt` and ends.\n");
}

#[test]
fn a_hyphen_stays_only_if_it_may_be_the_words_own() {
    let page = "(A department is well-known if its depart-) Tj (ment is very, very, very, very, very well-) ' \
                (known to all of us, and if it is never anti-) ' (French, and if it is not, not, not for-) ' (gotten.) '";
    let text = read(&[page]);
    assert!(
        ["its department is", "very well-known", "anti-French", "for\u{ad}gotten"].iter().all(|it| text.contains(it)),
        "{text}"
    );
}

#[test]
fn a_sentence_crosses_heads_numbers_notes_and_pages() {
    let page = |number, body| format!("{body} /R 10 Tf 1 0 0 1 50 760 Tm (Ruiz {number}) Tj 0 -730 Td ({number}) Tj");
    let first =
        "(We went) Tj /R 6 Tf 4 Ts (1) Tj /R 10 Tf 0 Ts ( all the way down to the) Tj /R 8 Tf 0 -400 Td (A note.) Tj";
    let (text, starts) = text(pdf(&[&page(1, first), &page(2, "(harbour.) Tj")])).unwrap();
    assert_eq!(text, "We went all the way down to the harbour.\nA note.\n");
    let starts: Vec<_> = starts.iter().map(|it| (&text[it.offset..][..2], it.page)).collect();
    assert_eq!(starts, [("We", 1), ("ha", 2), ("A ", 1)]);
}

#[test]
fn what_cannot_be_read_says_why() {
    assert_refused(pdf(&["0 0 600 800 re f"]), "probably a scan");
    assert_refused(pdf(&["/W 10 Tf <00010002> Tj"]), "do not say which letters");
    assert_refused(b"%PDF-1.7\n1 0 obj".into(), "damaged");
    assert_refused(pdf(&["/F Do"]), "nests its forms");
    assert_refused(pdf(&[&"q ".repeat(10_001)]), "nests its drawing");
}

#[test]
fn a_stream_that_unpacks_without_bound_is_refused() {
    // A block that has been flushed can be repeated, which is far quicker than packing it all.
    let mut packer = ZlibEncoder::new(Vec::new(), Compression::default());
    let mut pack = || {
        packer.write_all(&[b' '; 1 << 20]).and_then(|()| packer.flush()).unwrap();
        std::mem::take(packer.get_mut())
    };
    let packed = [pack(), pack().repeat(256)].concat();
    for entries in ["/Filter /FlateDecode", "/Filter [/FlateDecode /FlateDecode]", "/Filter /FlateDecode /Type /ObjStm"]
    {
        assert_refused(pdf_of(vec![stream(entries, &packed)]), "more than 256 MB");
    }
}

#[test]
fn a_parser_that_panics_or_hangs_costs_only_its_file() {
    let panicked = guarded::<()>(LONGEST_READING, |_| panic!("on purpose"));
    assert!(panicked.unwrap_err().to_string().contains("its parser failed"));
    let (_never, waiting) = sync_channel::<()>(0);
    let hung = guarded(Duration::from_millis(1), move |_| Ok(waiting.recv()?));
    assert!(hung.unwrap_err().to_string().contains("seconds to read"));
}
