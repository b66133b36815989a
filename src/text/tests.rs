use itertools::Itertools;

use super::*;

fn english() -> Conventions {
    let abbreviations = [
        ("mr", AbbreviationKind::Leading),
        ("etc", AbbreviationKind::General),
        ("no", AbbreviationKind::BeforeNumber),
        ("i", AbbreviationKind::Never),
    ];
    Conventions {
        abbreviations: abbreviations.into_iter().map(|(word, kind)| (word.into(), kind)).collect(),
        contractions: [("won't".into(), vec!["will".into(), "not".into()])].into_iter().collect(),
        clitics: [("n't", "not"), ("'ve", "have"), ("'s", "'s")].map(|(a, b)| (a.into(), b.into())).into(),
        stop_words: ["the", "we", "of", "i", "to"].into_iter().map(String::from).collect(),
        ..Conventions::default()
    }
}

/// Tokens joined by spaces and sentences by bars, with fragments in brackets.
fn split(text: &str) -> String {
    let show = |sentence: Sentence<'_>| {
        let words = sentence.tokens.iter().map(|token| &token.text).join(" ");
        if sentence.fragment { format!("[{words}]") } else { words }
    };
    sentences(text, &english()).map(show).join(" | ")
}

#[test]
fn abbreviations_initials_and_decimals_do_not_end_a_sentence() {
    assert_eq!(split("Mr. J. K. Lee paid 3.50 at No. 4 today."), "Mr. J. K. Lee paid 3.50 at No. 4 today .");
    assert_eq!(split("The U.S. Navy left the U.S. We stayed."), "The U.S. Navy left the U.S. | We stayed .");
    assert_eq!(split("She said no. So did I. Tom left."), "She said no . | So did I . | Tom left .");
}

#[test]
fn addresses_and_hyphenated_words_stay_whole() {
    assert_eq!(
        split("See example.org, a@b.net or https://x.org/a?b=1. It is out-of-date."),
        "See example.org , a@b.net or https://x.org/a?b=1 . | It is out-of-date ."
    );
}

#[test]
fn quotes_and_ellipses_end_a_sentence_only_before_a_capital() {
    assert_eq!(split("“Why?” she asked. “Go.” He went."), "\" Why ? \" she asked . | \" Go . \" | He went .");
    assert_eq!(split("Well... maybe… Then go."), "Well ... maybe ... | Then go .");
}

#[test]
fn a_forgotten_space_or_capital_still_ends_the_sentence() {
    assert_eq!(split("We left.Then it rained. it was cold."), "We left . | Then it rained . | it was cold .");
}

#[test]
fn contractions_expand_and_keep_their_ranges() {
    let text = "Won’t Ann's dog shouldn't've";
    let rules = english();
    let tokens = sentences(text, &rules).flat_map(|sentence| sentence.tokens).collect_vec();
    let pairs = tokens.iter().map(|token| format!("{}={}", &text[token.range.clone()], token.text)).join(" ");
    assert_eq!(pairs, "Wo=Will n’t=not Ann=Ann 's='s dog=dog should=should n't=not 've=have");
}

#[test]
fn hard_wrapped_lines_are_one_sentence() {
    let text = "Last summer my brother and my cousin visited\r\nLondon and then went on to\r\nParis.";
    assert_eq!(split(text), "Last summer my brother and my cousin visited London and then went on to Paris .");
}

#[test]
fn titles_and_list_items_are_fragments() {
    assert_eq!(
        split("My holiday\nWe packed these things:\n- a tent\n2. warm socks.\n\nIt rained."),
        "[My holiday] | [We packed these things :] | [a tent] | [warm socks .] | It rained ."
    );
}

#[test]
fn a_run_on_is_cut_into_pieces_and_nothing_is_lost() {
    let text = "and so on ".repeat(500);
    let lengths = sentences(&text, &english()).map(|sentence| sentence.tokens.len()).collect_vec();
    assert_eq!(lengths.iter().sum::<usize>(), 1500);
    assert!(lengths.iter().all(|&length| length <= 200));
}

#[test]
fn treebank_tokens_are_spelled_like_ours() {
    assert_eq!(english().respell(&["``", "Wo", "n’t", "we", "'ve"]), ["\"", "Will", "not", "we", "have"]);
}
