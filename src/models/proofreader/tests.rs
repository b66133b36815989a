//! Holds the model to its trainer, whose `sample.py` writes the two files.

use itertools::Itertools;

use super::*;

const MODEL: &[u8] = include_bytes!("../../../testdata/proofreader/tiny.proofreader");
/// For each sentence: its words, then for words and for gaps the doubts and the shares of the first label.
const OUTPUTS: &str = include_str!("../../../testdata/proofreader/outputs.tsv");

fn tiny() -> Proofreader {
    Proofreader::open(&MODEL.to_vec().into(), "tiny").unwrap()
}

#[test]
fn every_kernel_gives_what_the_trainer_does() {
    assert!(OUTPUTS.lines().count() > 2);
    for line in OUTPUTS.lines() {
        let (words, expected) = line.split_once('\t').unwrap();
        let words = words.split(' ').map(|word| (word != "\u{fff9}").then_some(word)).collect_vec();
        let all = Instructions::available().map(|instructions| tiny().read(&words, instructions));
        let places = all.dedup().exactly_one().ok().expect("the kernels differ");
        let ours = [&places.words, &places.gaps].map(|places| {
            [places.iter().map(|it| it.doubt).collect_vec(), places.iter().map(|it| it.shares[0]).collect_vec()]
        });
        for (ours, theirs) in ours.as_flattened().iter().zip_eq(expected.split('\t')) {
            let theirs = theirs.split(' ').map(|number| number.parse::<f32>().unwrap()).collect_vec();
            assert!(ours.iter().zip_eq(&theirs).all(|(a, b)| (a - b).abs() < 0.06), "{words:?}\n{ours:?}\n{theirs:?}");
        }
    }
}

#[test]
fn a_sentence_of_any_length_gets_a_place_for_each_word_and_gap() {
    let long = "x".repeat(5000);
    for (word, count) in ["cat", "cats-cats-cats", "\u{301}", &long].into_iter().cartesian_product([1, 16, 17, 81, 200])
    {
        let places = tiny().read(&vec![Some(word); count], Instructions::best());
        assert_eq!((places.words.len(), places.gaps.len()), (count, count + 1));
    }
}

#[test]
fn a_forged_file_is_refused_or_read_without_a_panic() {
    let sections: [Bytes; 8] = FORMAT.read(&MODEL.to_vec().into(), "tiny").unwrap();
    let mut refused = 0;
    for (section, at, byte) in itertools::iproduct!(0..8, 0..24, [0, 1, 255]) {
        let mut forged = sections.iter().map(|it| it.to_vec()).collect_vec();
        forged[section][at] = byte;
        match Proofreader::open(&FORMAT.write(&forged).into(), "forged") {
            Ok(model) => assert_eq!(model.read(&[Some("The"), Some("cats")], Instructions::best()).words.len(), 2),
            Err(error) => refused += usize::from(error.to_string().contains("forged")),
        }
    }
    assert!(refused > 20);
}
