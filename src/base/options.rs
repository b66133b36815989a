//! What a caller can choose about one check.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use itertools::Itertools;

use super::{CustomRule, Error};

/// How to check a text. Start from [`Options::default`] and set fields.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// How sure a finding must be.
    pub strictness: Strictness,
    /// The least confidence to report, from 0 to 1. Takes the place of `strictness`.
    pub min_confidence: Option<f32>,
    /// Use Konchady's rule and no confidence model: consult the four tables in order, and report what is at least
    /// this unlikely. Takes the place of `strictness` and `min_confidence`.
    pub threshold: Option<f32>,
    /// The methods that may propose edits.
    pub methods: Methods,
    /// Leave out the proofreader, and the phrases that it vouches for. The check is many times faster, finds fewer
    /// errors, and has levels of its own. So is a check whose `methods` have neither.
    pub fast: bool,
    /// Weigh the likelier edits again with a pretrained model, which
    /// [`Checker::load_deep`](crate::Checker::load_deep) must have loaded. It builds on a `fast` check.
    pub deep: bool,
    /// Fill in each finding's `evidence`.
    pub explain: bool,
    /// How the text is marked up.
    pub markup: Markup,
    /// Ids of rules and names of categories that are not reported.
    pub disabled: Vec<String>,
    /// The writer's own words, which are not misspellings. One in small letters also stands for itself with capitals.
    pub words: Arc<[String]>,
    /// The writer's own rules, which are reported at every level.
    pub custom_rules: Vec<CustomRule>,
    /// Let [`Checker::fix`](crate::Checker::fix) change headings, though links to their anchors then break.
    pub fix_headings: bool,
    /// How many threads may share a long text. With 0 or 1, it is checked on the calling thread.
    pub threads: usize,
    /// The text is known to be in another language.
    pub(crate) is_foreign: bool,
}

/// How a text is marked up. Positions always point into the marked-up text.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Markup {
    /// Plain text, whose lines may be wrapped.
    #[default]
    Plain,
    /// Plain text with one paragraph on each line, as from a word processor.
    Paragraphs,
    /// CommonMark, with tables, footnotes, maths and front matter.
    Markdown,
    /// HTML, whole or in part.
    Html,
    /// Markdown with the imports, expressions and components of MDX.
    Mdx,
    /// LaTeX, whole or a chapter of it.
    Latex,
    /// reStructuredText, with the directives and roles of Sphinx.
    Rst,
    /// AsciiDoc.
    AsciiDoc,
    /// The comments of a Rust program.
    Rust,
    /// The comments and docstrings of a Python program.
    Python,
    /// The comments of a JavaScript or TypeScript program.
    JavaScript,
    /// The comments of a Go program.
    Go,
    /// The comments of a Java program.
    Java,
    /// The comments of a C or C++ program.
    C,
}

impl Markup {
    pub(crate) fn is_markdown(self) -> bool {
        matches!(self, Self::Markdown | Self::Mdx)
    }

    pub(crate) fn is_program(self) -> bool {
        matches!(self, Self::Rust | Self::Python | Self::JavaScript | Self::Go | Self::Java | Self::C)
    }
}

/// How sure a finding must be. Each level reports all that the one before it does.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Strictness {
    /// Nearly every finding is right. For CI gates and automatic fixing.
    Liberal,
    /// For everyday writing.
    #[default]
    Normal,
    /// For learners and essay scoring.
    Strict,
    /// For a teacher's second look.
    VeryStrict,
}

impl Strictness {
    /// Every level, from the fewest findings to the most.
    pub const ALL: &[Self] = &[Self::Liberal, Self::Normal, Self::Strict, Self::VeryStrict];

    /// The name used on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Liberal => "liberal",
            Self::Normal => "normal",
            Self::Strict => "strict",
            Self::VeryStrict => "very-strict",
        }
    }
}

impl fmt::Display for Strictness {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Strictness {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let level = Self::ALL.iter().find(|level| level.name() == name);
        level.copied().ok_or_else(|| Error::unknown("strictness", name, Self::ALL))
    }
}

/// One source of proposals.
///
/// Fitted models store these numbers, so a new variant takes a new one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Method {
    Unigram = 0,
    Bigram = 1,
    Trigram = 2,
    Quadgram = 3,
    Noun = 4,
    Determiner = 5,
    Verb = 6,
    Preposition = 7,
    Spelling = 8,
    Mechanics = 9,
    Usage = 10,
    Differential = 11,
    Serial = 12,
    RareNgram = 13,
    Corrections = 14,
    Context = 15,
    Proofreader = 16,
    Phrases = 17,
}

impl Method {
    /// In the order in which they are consulted.
    pub(crate) const ALL: &[Self] = &[
        Self::Unigram,
        Self::Bigram,
        Self::Trigram,
        Self::Quadgram,
        Self::Noun,
        Self::Determiner,
        Self::Verb,
        Self::Preposition,
        Self::Spelling,
        Self::Mechanics,
        Self::Usage,
        Self::Differential,
        Self::Serial,
        Self::RareNgram,
        Self::Corrections,
        Self::Context,
        Self::Proofreader,
        Self::Phrases,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Unigram => "tables/unigram",
            Self::Bigram => "tables/bigram",
            Self::Trigram => "tables/trigram",
            Self::Quadgram => "tables/quadgram",
            Self::Noun | Self::Determiner | Self::Verb | Self::Preposition => "moving-window",
            Self::Spelling => "spelling",
            Self::Mechanics => "mechanics",
            Self::Usage => "usage",
            Self::Differential => "differential",
            Self::Serial => "serial",
            Self::RareNgram => "rare-ngram",
            Self::Corrections => "corrections",
            Self::Context => "context",
            Self::Proofreader => "proofreader",
            Self::Phrases => "phrases",
        }
    }

    fn family(self) -> &'static str {
        self.name().split('/').next().unwrap_or_default()
    }
}

/// A set of methods: all by default, or parsed from a list such as `tables/bigram,tables/trigram`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Methods(u32);

impl Methods {
    pub(crate) const NONE: Self = Self(0);

    /// The names of the methods in the set.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        self.iter().map(Method::name).dedup()
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = Method> {
        Method::ALL.iter().copied().filter(move |&method| self.contains(method))
    }

    pub(crate) fn tables_only(self) -> Self {
        Self(self.0 & ((2 << Method::Quadgram as u32) - 1))
    }

    /// Without those that need the proofreader.
    pub(crate) fn fast_only(self) -> Self {
        Self(self.0 & !(1 << Method::Proofreader as u32 | 1 << Method::Phrases as u32))
    }

    /// 0 for a mix of methods. For a single family, one more than the lowest number of its methods, which the stored
    /// confidence models know it by.
    pub(crate) fn sole_family(self) -> usize {
        if self.fast_only() == Self::default().fast_only() {
            return 0;
        }
        let family = self.iter().map(Method::family).all_equal_value().ok();
        let members = Method::ALL.iter().filter(|method| Some(method.family()) == family);
        members.map(|&method| method as usize + 1).min().unwrap_or(0)
    }

    pub(crate) fn contains(self, method: Method) -> bool {
        self.0 & (1 << method as u32) != 0
    }

    pub(crate) fn with(self, method: Method) -> Self {
        Self(self.0 | 1 << method as u32)
    }
}

impl Default for Methods {
    fn default() -> Self {
        Self((1 << Method::ALL.len()) - 1)
    }
}

impl FromStr for Methods {
    type Err = Error;

    fn from_str(list: &str) -> Result<Self, Error> {
        list.split(',').map(str::trim).try_fold(Self::NONE, |set, name| {
            let all = || Method::ALL.iter().copied();
            let mut named = all().filter(|method| method.name() == name || method.family() == name).peekable();
            match named.peek() {
                Some(_) => Ok(named.fold(set, Self::with)),
                None => Err(Error::unknown("method", name, all().flat_map(|m| [m.family(), m.name()]).unique())),
            }
        })
    }
}
