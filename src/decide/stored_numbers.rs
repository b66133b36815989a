//! The numbers that fitted models and model files hold. A change to one would silently change every confidence.

use crate::analysis::chunks::Link;
use crate::base::{Method, Methods};
use crate::edit::Slip;
use crate::models::ngrams::Stream;
use crate::ruleset::Standing;

macro_rules! assert_numbers {
    ($kind:ident: $($variant:ident = $number:literal),*) => {
        $(assert_eq!($kind::$variant as u8, $number, stringify!($kind::$variant));)*
    };
}

#[test]
fn variants_keep_their_numbers() {
    assert_numbers!(Link:
        Adjacent = 0, AcrossPhrases = 1, AcrossCommas = 2, AcrossClause = 3, Antecedent = 4, LikelyAntecedent = 5,
        Coordinated = 6, Clause = 7, Existential = 8, Question = 9, Shared = 10, Object = 11,
        CoordinatedQuestion = 12, AfterConjunction = 13
    );
    assert_numbers!(Slip:
        Letters = 0, Regularized = 1, Apostrophe = 2, Space = 3
    );
    assert_numbers!(Method:
        Unigram = 0, Bigram = 1, Trigram = 2, Quadgram = 3, Noun = 4, Determiner = 5, Verb = 6, Preposition = 7,
        Spelling = 8, Mechanics = 9, Usage = 10, Differential = 11, Serial = 12, RareNgram = 13, Corrections = 14,
        Context = 15, Proofreader = 16, Phrases = 17
    );
    assert_numbers!(Standing:
        Unlisted = 0, Rare = 1, Listed = 2
    );
    assert_numbers!(Stream:
        Words = 0, Classes = 1, Heads = 2
    );
}

#[test]
fn a_method_on_its_own_keeps_its_category() {
    let lists = ["tables", "tables/trigram", "moving-window", "spelling", "serial", "context", "spelling,usage"];
    assert_eq!(lists.map(|list| list.parse::<Methods>().unwrap().sole_family()), [1, 1, 5, 9, 13, 16, 0]);
}
