//! The released public API, with its types spelled out: a change that would break a user's build breaks this one.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;

use ngrammar::{
    Answer, Checker, CustomRule, Error, Evidence, Finding, Gap, Markup, Methods, Ngram, Options, Report, Rule, Source,
    Strictness, TaggedWord,
};

use crate::stored;

macro_rules! has_fields {
    ($owner:ty { $($field:ident: $type:ty),+ }) => {
        $(const _: fn($owner) -> $type = |value| value.$field;)+
    };
}

macro_rules! implements {
    ($($type:ty),+: $bound:path) => {
        const _: () = {
            const fn check<T: $bound>() {}
            $(check::<$type>();)+
        };
    };
}

has_fields!(Report { findings: Vec<Finding>, sentences: Vec<Range<usize>>, words: usize, foreign_words: usize });
has_fields!(Finding { rule: String, category: String, methods: Vec<&'static str>, sentence: usize });
has_fields!(Finding { span: Range<usize>, context: Range<usize>, confidence: f32, level: Strictness });
has_fields!(Finding { description: String, suggestion: String, replacements: Vec<String>, evidence: Vec<Evidence> });
has_fields!(Evidence { source: &'static str, detail: String, values: Vec<(&'static str, f64)> });
has_fields!(Rule { id: String, category: String, summary: String, wrong_example: String, right_example: String });
has_fields!(TaggedWord { word: String, tag: String, span: Range<usize> });
has_fields!(Source { credit: String, terms: String });
has_fields!(Gap { span: Range<usize>, answers: Vec<Answer> });
has_fields!(Answer { text: String, probability: f32, evidence: Vec<Evidence> });
has_fields!(Ngram { text: String, count: u64, share: f32 });
has_fields!(CustomRule { id: String, pattern: String, message: String, replacements: Vec<String> });
has_fields!(Options { strictness: Strictness, min_confidence: Option<f32>, threshold: Option<f32>, methods: Methods });
has_fields!(Options { deep: bool, explain: bool, markup: Markup, threads: usize });
has_fields!(Options { disabled: Vec<String>, words: Arc<[String]>, custom_rules: Vec<CustomRule> });

implements!(Checker, Options, Report, Error, Gap, Ngram, Rule, Source, TaggedWord: Send);
implements!(Checker, Options, Report, Error, Gap, Ngram, Rule, Source, TaggedWord: Sync);
implements!(Checker, Options, Report, Finding, Evidence, Gap, Answer, Ngram, Rule, Source, TaggedWord: Debug);
implements!(CustomRule, Markup, Methods, Strictness: Debug);
implements!(Options, Report, Finding, Evidence, Gap, Answer, Ngram, Rule, Source, TaggedWord, CustomRule: Clone);
implements!(Report, Finding, Evidence, Gap, Answer, Ngram: PartialEq);
implements!(Rule, Source, TaggedWord, CustomRule, Markup, Methods: Eq);
implements!(Options, Report, Markup, Methods, Strictness: Default);
implements!(Markup, Methods, Strictness: Copy);
implements!(Methods, Strictness: FromStr<Err = Error>);
implements!(Strictness: Ord);
implements!(Strictness: Hash);
implements!(Strictness: Display);
implements!(Error: std::error::Error);

type Outcome<T> = Result<T, Error>;
type Sentences = Vec<Vec<TaggedWord>>;

const _: fn(&str) -> Outcome<Checker> = Checker::new;
const _: fn(&Checker, PathBuf) -> Outcome<()> = Checker::load_deep;
const _: fn(&Checker, PathBuf) -> Outcome<Vec<PathBuf>> = Checker::export;
const _: fn(&Checker, &str) -> Outcome<Report> = Checker::check;
const _: fn(&Checker, &str, &Options) -> Outcome<Report> = Checker::check_with;
const _: fn(&Checker, &str, Markup) -> Outcome<Sentences> = Checker::tag;
const _: fn(&Checker, &[&str]) -> Outcome<Vec<String>> = Checker::tag_tokens;
const _: fn(&Checker) -> &str = Checker::language;
const _: fn(&Checker) -> &[Rule] = Checker::rules;
const _: fn(&Checker) -> Outcome<Vec<Source>> = Checker::sources;
const _: fn(&Checker, &str) -> Outcome<Vec<Gap>> = Checker::solve;
const _: fn(&Checker, &str, &str) -> Outcome<Vec<Gap>> = Checker::solve_from;
const _: fn(&Checker, &str) -> Outcome<Vec<Ngram>> = Checker::search_ngrams;
const _: fn(&'static str, String, &'static str) -> CustomRule = CustomRule::new;
const _: [Markup; 4] = [Markup::Plain, Markup::Paragraphs, Markup::Markdown, Markup::Html];
const _: fn(Error) = |error| match error {
    Error::Io { file, cause, .. } => drop::<(String, std::io::Error)>((file, cause)),
    Error::Data { file, line, cause, .. } => drop::<(String, Option<usize>, String)>((file, line, cause)),
    Error::Unknown { what, name, known, .. } => drop::<(&str, String, Vec<String>)>((what, name, known)),
    Error::Request { cause, .. } | Error::Limit { cause, .. } => drop::<String>(cause),
    _ => {}
};

#[test]
fn levels_and_methods_keep_their_names() {
    use Strictness::{Liberal, Normal, Strict, VeryStrict};
    for (level, name) in [(Liberal, "liberal"), (Normal, "normal"), (Strict, "strict"), (VeryStrict, "very-strict")] {
        assert_eq!((level.name(), name.parse::<Strictness>().unwrap()), (name, level));
        assert!(Strictness::ALL.contains(&level));
    }
    let methods = "tables/unigram tables/bigram tables/trigram tables/quadgram tables moving-window spelling mechanics \
                   usage differential serial rare-ngram corrections context";
    for name in methods.split(' ') {
        assert!(name.parse::<Methods>().unwrap().names().any(|known| known.starts_with(name)), "{name}");
    }
    assert_eq!(CustomRule::CATEGORY, "custom");
}

#[test]
fn the_library_tags_solves_and_searches_with_a_stored_data_folder() {
    let checker = Checker::from_dir(stored("data"), "tiny").unwrap();
    let tags = checker.tag_tokens(&["They", "walk", "to", "the", "park", "."]).unwrap();
    assert_eq!(tags, ["PRP", "VBP", "IN", "DT", "NN", "."]);
    assert_eq!(checker.solve("She {walk,walks} to the park.").unwrap()[0].answers[0].text, "walks");
    let commonest = checker.search_ngrams("to the *").unwrap().remove(0);
    assert_eq!((&*commonest.text, commonest.count), ("to the old", 15));
}
