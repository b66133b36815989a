use std::io::{Cursor, read_to_string};

use itertools::Itertools;
use proptest::prelude::*;
use zip::ZipArchive;

use super::{docx, part, relationships, run, zip};
use crate::input::docx::{Note, Revised, Signature, corrected, document, is_unwritten, reviewed, text};

fn unzipped(bytes: &[u8], name: &str) -> String {
    read_to_string(ZipArchive::new(Cursor::new(bytes)).unwrap().by_name(name).unwrap()).unwrap()
}

fn review(bytes: &[u8], notes: &[Note]) -> Revised {
    let signature = Signature { author: "A & B".into(), date: "2026-05-01T10:00:00Z".into() };
    reviewed(bytes, &text(bytes).unwrap(), notes, "Done.\nWell done.", &signature).unwrap()
}

fn replace(bytes: &[u8], old: &str, new: &str) -> Revised {
    let start = text(bytes).unwrap().find(old).unwrap();
    review(bytes, &[Note { span: start..start + old.len(), replacement: Some(new.into()), comment: "Why <so>".into() }])
}

/// The first paragraph, with no attributes, prefixes or comments, and with `[words]` for a plain run.
fn outline(bytes: &[u8]) -> String {
    let xml = unzipped(bytes, "word/document.xml");
    let bare = |piece: &str| {
        let (tag, text) = piece.split_once('>').unwrap();
        format!("<{}>{text}", tag.split(' ').next().unwrap().replace("w:", ""))
    };
    let all = xml.split('<').skip(1).map(bare).filter(|tag| !tag.starts_with("<comment")).join("");
    let all = all.replace("<r></r>", "").replace("delText", "t").replace("<r><t>", "[").replace("</t></r>", "]");
    all.split_once("<p>").unwrap().1.split_once("</p>").unwrap().0.into()
}

#[test]
fn a_word_is_replaced_whole_however_its_runs_were_typed() {
    let marked = replace(&docx("<p>[has wr][ote it]</p>"), "wrote", "written").bytes;
    assert_eq!(outline(&marked), "[has ]<del>[wr]</del><del>[ote]</del><ins>[written]</ins>[ it]");
}

#[test]
fn each_letter_keeps_its_formatting() {
    let bytes = docx(&format!("<p>{}[eve]</p>", run("<b/>", "reci")));
    let bold = |text| format!("<r><rPr><b/></rPr><t>{text}]");
    let expected =
        format!("{}<del>{}</del><ins>{}</ins><del>[e]</del><ins>[i]</ins>[ve]", bold("rec"), bold("i"), bold("e"));
    assert_eq!(outline(&replace(&bytes, "recieve", "receive").bytes), expected);
}

#[test]
fn a_comma_stays_out_of_a_link() {
    let marked = replace(&docx("<p><hyperlink>[So]</hyperlink>[ we go]</p>"), "So", "So,").bytes;
    assert_eq!(outline(&marked), "<hyperlink>[So]</hyperlink><ins>[,]</ins>[ we go]");
}

#[test]
fn an_earlier_insertion_is_split_around_ours_and_ids_stay_unique() {
    let marked = replace(&docx("<p><ins m:id='7'>[a b c]</ins></p>"), "b", "x").bytes;
    assert_eq!(outline(&marked), "<ins>[a ]</ins><ins><del>[b]</del></ins><ins>[x]</ins><ins>[ c]</ins>");
    let xml = unzipped(&marked, "word/document.xml");
    let changes = xml.split('<').filter(|tag| ["ins ", "w:ins ", "w:del "].iter().any(|name| tag.starts_with(name)));
    let ids = changes.map(|tag| tag.split(['"', '\'']).nth(1).unwrap()).collect_vec();
    assert!(ids.len() == 5 && ids.iter().all_unique(), "{ids:?}");
}

#[test]
fn what_stands_between_deleted_words_is_kept_and_a_page_break_stops_the_change() {
    let marked = replace(&docx("<p>[the]<r><footnoteReference/></r>[ the end]</p>"), "the ", "").bytes;
    assert_eq!(outline(&marked), "<del>[the]</del><r><footnoteReference/></r><del>[ ]</del>[the end]");
    let bytes = docx("<p>[the]<r><br type='page'/></r>[the end]</p>");
    let Revised { bytes: marked, warnings } = replace(&bytes, "the\u{2028}", "");
    assert_eq!((text(&marked).unwrap(), warnings.len()), (text(&bytes).unwrap(), 1));
}

#[test]
fn comments_join_earlier_ones_in_a_part_with_a_byte_order_mark() {
    let bytes = zip(&[
        ("word/document.xml", &format!("\u{feff}{}", part("document", "<p>[é &amp; b]</p>"))),
        ("word/_rels/document.xml.rels", &relationships(&[("comments", "notes.xml")])),
        ("word/notes.xml", &part("comments", "<comment m:id='41'/>")),
    ]);
    let marked = replace(&bytes, "b", "<c>").bytes;
    assert_eq!(text(&marked).unwrap(), "é & <c>\n");
    let comments = unzipped(&marked, "word/notes.xml");
    for expected in
        ["<comment m:id='41'/><w:comment w:id=\"42\" w:author=\"A &amp; B\"", "Why &lt;so&gt;", "Well done."]
    {
        assert!(comments.contains(expected), "{comments}");
    }
    assert_eq!(unzipped(&marked, "word/_rels/document.xml.rels").matches("<Relationship ").count(), 1);
}

#[test]
fn a_comment_on_a_note_stands_at_its_mark_and_quotes_it() {
    let bytes = zip(&[
        ("word/document.xml", &part("document", "<p>[a]<r><footnoteReference id='2'/></r>[ b]</p>")),
        ("word/_rels/document.xml.rels", &relationships(&[("footnotes", "foot.xml")])),
        ("word/foot.xml", &part("footnotes", "<footnote id='2'><p>[teh]</p></footnote>")),
    ]);
    let marked = replace(&bytes, "teh", "the").bytes;
    let [body, note, comments] =
        ["document", "foot", "comments"].map(|it| unzipped(&marked, &format!("word/{it}.xml")));
    assert!(note.contains("<w:ins ") && !note.contains("<w:comment"), "{note}");
    assert_eq!(body.split_once("<footnoteReference").unwrap().0.matches("<w:commentReference").count(), 1);
    assert!(comments.contains("“teh”: Why"), "{comments}");
}

#[test]
fn a_new_document_reads_as_its_text_and_lists_its_comments() {
    let lines = "<A> & b\tc\u{2028}d\u{ad}e\n f\n";
    let marked = review(&document(lines, "en").unwrap(), &[]).bytes;
    assert_eq!(text(&marked).unwrap(), lines);
    assert!(unzipped(&marked, "[Content_Types].xml").contains(r#"PartName="/word/comments.xml""#));
    assert!(unzipped(&marked, "word/_rels/document.xml.rels").contains(r#"Target="comments.xml""#));
}

#[test]
fn an_untracked_correction_leaves_no_trace() {
    let bytes = docx(&format!("<p>[the ]{}</p>", run("<i/>", "the dgo")));
    assert_eq!(corrected(&bytes, "the the dgo\n").unwrap().bytes, bytes);
    let fixed = corrected(&docx("<p>[a dgo ran]</p>"), "a dog ran.\n").unwrap().bytes;
    assert_eq!(outline(&fixed), "[a dog ran.]");
}

/// The document with each tracked change of ours turned down.
fn rejected(bytes: &[u8]) -> Vec<u8> {
    let xml = unzipped(bytes, "word/document.xml").replace("w:ins", "w:moveFrom").replace("w:delText", "w:t");
    zip(&[("word/document.xml", &xml.replace("w:del", "w:ins"))])
}

const RUNS: [&str; 12] = [
    "[ab]",
    "[ ]",
    "[é c, d]",
    "<r><rPr><b/></rPr><t>ef g</t></r>",
    "<r><rPr><caps/></rPr><t>hi</t></r>",
    "<r> <t>j</t> <tab/><t>k </t><noBreakHyphen/></r>",
    "<ins>[l m][n]</ins>",
    "<del>[gone]</del>",
    "<hyperlink>[o p]</hyperlink>",
    "<r><rPr><vanish/></rPr><t>unseen</t></r>",
    "<r><t>q</t><txbxContent><p>[r s]</p></txbxContent><t>t</t></r>",
    "</p><p>",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]
    #[test]
    fn accepting_gives_the_corrections_and_rejecting_the_original(
        runs in prop::collection::vec(prop::sample::select(&RUNS[..]), 1..10),
        edits in prop::collection::vec((0..6_usize, 1..6_usize, prop::sample::select(&["", "x", "ab y", "é,", " "][..])), 0..6),
    ) {
        let bytes = docx(&format!("<p>{}</p>", runs.concat()));
        let old = text(&bytes).unwrap();
        let (mut notes, mut new, mut end) = (Vec::new(), String::new(), 0);
        for (gap, length, replacement) in edits {
            let [start, stop] = [gap, gap + length].map(|step| old.ceil_char_boundary(end + step));
            let written = &old[start..stop];
            // The tab that ends a box's line is no text of the document.
            if written.chars().all(is_unwritten) || written.contains('\n') || old[..stop].ends_with('\t') {
                break;
            }
            new.extend([&old[end..start], replacement]);
            notes.push(Note { span: start..stop, replacement: Some(replacement.into()), comment: String::new() });
            end = stop;
        }
        new += &old[end..];
        let seen = |text: &str| text.replace(is_unwritten, "").lines().map(|line| line.trim_end().to_owned()).collect_vec();
        let marked = review(&bytes, &notes);
        prop_assert_eq!(marked.warnings, [""; 0]);
        prop_assert_eq!(seen(&text(&marked.bytes).unwrap()), seen(&new));
        prop_assert_eq!(text(&rejected(&marked.bytes)).unwrap(), &*old);
        let fixed = corrected(&bytes, &new).unwrap();
        prop_assert_eq!(fixed.warnings, [""; 0]);
        prop_assert_eq!(seen(&text(&fixed.bytes).unwrap()), seen(&new));
    }
}
