//! A language's recipe. `docs/recipes.md` describes each key.

mod file;
mod fitting;
mod proofreader;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use ngrammar::internal::base::parse_name;
use ngrammar::internal::corpus::TaggedFormat;
use ngrammar::internal::ruleset::MOST_STOP_WORDS;
use ngrammar::internal::text::{Conventions, Orthography};
use serde::Deserialize;

use self::file::read_table;
pub use self::fitting::{Corrections, Deep, Fit, Taught};
pub use self::proofreader::{Phrases, Proofreader, TextFormat};

/// Words in one string, separated by white space, which keeps a recipe's long lists short.
#[derive(Debug, Default, Clone, Deserialize)]
#[serde(from = "String")]
pub struct Words(Vec<String>);

impl From<String> for Words {
    fn from(list: String) -> Self {
        Self(list.split_whitespace().map(String::from).collect())
    }
}

impl std::ops::Deref for Words {
    type Target = [String];

    fn deref(&self) -> &[String] {
        &self.0
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Recipe {
    pub language: String,
    /// What to call the language and each of its variants.
    #[serde(default)]
    pub names: BTreeMap<String, String>,
    #[serde(default)]
    pub variants: Words,
    /// For a variant or the plain language, the other regions that get its spellings.
    #[serde(default)]
    pub regions: BTreeMap<String, Words>,
    pub corpora: Corpora,
    #[serde(default)]
    pub lexicon: Lexicon,
    #[serde(default)]
    pub text: Text,
    #[serde(default)]
    pub tags: BTreeMap<String, TagMeaning>,
    #[serde(default)]
    pub words: WordLists,
    #[serde(default)]
    pub tables: Tables,
    #[serde(default)]
    pub roles: BTreeMap<String, Words>,
    #[serde(default)]
    pub spelling: Spelling,
    #[serde(default)]
    pub sounds: Sounds,
    #[serde(default)]
    pub usage: Vec<UsageEdit>,
    #[serde(default)]
    pub ngrams: Ngrams,
    #[serde(default)]
    pub differential: Differential,
    pub context: Option<ContextModel>,
    pub fit: Option<Fit>,
    pub deep: Option<Deep>,
    pub proofreader: Option<Proofreader>,
    #[serde(default)]
    pub phrases: Phrases,
    /// The folder that it was read from.
    #[serde(skip)]
    pub folder: PathBuf,
    pub levels: BTreeMap<String, f64>,
    pub rules: Vec<Rule>,
    pub messages: BTreeMap<String, String>,
    /// For the findings that no explanation of their own rule fits.
    #[serde(default)]
    pub explanations: Vec<Explanation>,
    #[serde(default)]
    pub glosses: BTreeMap<String, String>,
    #[serde(default)]
    pub essay: Essay,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Essay {
    /// For each kind, its phrases, separated by commas.
    pub discourse: BTreeMap<String, String>,
    pub anchors: BTreeMap<String, (f64, f64)>,
    pub messages: BTreeMap<String, String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Corpora {
    pub tagged: Vec<TaggedCorpus>,
    /// Make tags from UPOS and these features of CoNLL-U, instead of XPOS.
    #[serde(default)]
    pub tag_features: Words,
    #[serde(default)]
    pub plain: Vec<Files>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TaggedCorpus {
    pub paths: Vec<PathBuf>,
    pub format: TaggedFormat,
    /// Regular expressions and their replacements, applied to each tag in order.
    #[serde(default)]
    pub rewrite_tags: Vec<(String, String)>,
    /// Learn only the tags of rare words from it, because it is noisy or follows other conventions.
    #[serde(default)]
    pub rare_words_only: bool,
    /// Keep it out of the counts, and fit the confidence model on it as clean text.
    #[serde(default)]
    pub held_out: bool,
    pub credit: String,
    pub terms: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Files {
    pub paths: Vec<PathBuf>,
    pub credit: String,
    pub terms: String,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Lexicon {
    /// Lists in the format of AGID and 2of12id.
    pub inflections: Vec<Files>,
    /// How the columns of those lists map to tags.
    pub columns: Vec<Columns>,
    /// Lists of form, lemma and tag, separated by tabs.
    pub forms: Vec<Files>,
    /// Whole paradigms, as `form/TAG` with the lemma first. Each replaces what the lists say of that lemma and tag.
    pub paradigms: Vec<Words>,
    /// Take inflections from the lemmas of the tagged corpora.
    pub from_corpora: bool,
    /// A form that the corpus has less often gets no rows, and only the tagger model lists it.
    pub least_count: u64,
    /// What the lemmas of the regular conjugations end in.
    pub conjugations: Words,
    pub attached: Vec<Attached>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Attached {
    pub endings: Words,
    pub hosts: String,
    #[serde(default)]
    pub adds_accent: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Columns {
    pub part: String,
    #[serde(default)]
    pub ending: String,
    /// The tags of the lemma, then those of each column.
    pub tags: Vec<Words>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Text {
    pub abbreviations: BTreeMap<String, Words>,
    /// Find more in the plain text.
    pub learn_abbreviations: bool,
    pub contractions: BTreeMap<String, Words>,
    pub endings: BTreeMap<String, String>,
    /// Opening marks, each with its closing one.
    pub paired_marks: BTreeMap<String, String>,
    plural_ending: Option<String>,
    accented_vowels: Option<String>,
    corpus_clitics: Option<Words>,
}

impl Text {
    pub fn orthography(&self) -> Orthography {
        let default = Orthography::default();
        Orthography {
            plural_ending: self.plural_ending.clone().unwrap_or(default.plural_ending),
            accented_vowels: self.accented_vowels.clone().unwrap_or(default.accented_vowels),
            corpus_clitics: self.corpus_clitics.as_deref().map_or(default.corpus_clitics, <[_]>::to_vec),
        }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TagMeaning {
    pub description: String,
    pub class: String,
    #[serde(default)]
    pub features: Words,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct WordLists {
    pub stop: Words,
    pub insertable: Words,
    /// Sets for the quadgram table.
    pub stop_pairs: Vec<Words>,
    pub confusions: Vec<Words>,
    /// Sets of suffixes that make different parts of speech from one stem.
    pub derivations: Vec<Words>,
    /// Runs of slots that are right though they look wrong.
    pub spared: Vec<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Tables {
    /// Each stop tag's substitutes.
    pub stop_tags: BTreeMap<String, Words>,
    /// How often a word or a context must be seen to get a row.
    pub least_count: u64,
}

impl Default for Tables {
    fn default() -> Self {
        Self { stop_tags: BTreeMap::new(), least_count: 5 }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rule {
    pub id: String,
    pub summary: String,
    pub description: String,
    pub hint: String,
    /// It does not apply to titles and list items.
    #[serde(default)]
    pub sentences_only: bool,
    /// A wrong sentence and its correction.
    pub example: (String, String),
    pub patterns: Vec<String>,
    pub why: Option<String>,
    #[serde(default)]
    pub explanations: Vec<Explanation>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Explanation {
    #[serde(default)]
    pub edit: String,
    #[serde(default)]
    pub when: String,
    pub say: String,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Spelling {
    pub lists: Vec<SpellingList>,
    /// The lists of `lexicon.forms` are word lists too.
    pub from_lexicon: bool,
    /// Lists in the format of VarCon.
    pub counterparts: Vec<Files>,
    /// A spelling that has all these marks there is right in every variant.
    pub right_everywhere: Words,
    /// For each variant that has no list: its mark there, then those that stand in on a line without it.
    pub marks: BTreeMap<String, Words>,
    /// Tables with the columns "misspelling" and "correction".
    pub misspellings: Vec<Files>,
    /// The rows of letters.
    pub keyboard: Words,
    pub sound_alike: Vec<Words>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SpellingList {
    pub paths: Vec<PathBuf>,
    #[serde(default)]
    pub variant: String,
    #[serde(default)]
    pub rare: bool,
    pub credit: String,
    pub terms: String,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Sounds {
    /// Words, each with the form that it takes before one of `phones`.
    pub variants: BTreeMap<String, String>,
    pub phones: Words,
    /// Lists of a word and its phones.
    pub pronunciations: Vec<Files>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct UsageEdit {
    pub written: String,
    pub meant: String,
    pub before: String,
    pub after: String,
    pub least_gain: f64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Differential {
    /// The paper's φ.
    pub precision: f64,
    pub most_environments: usize,
    /// The same for the sets that the recipe lists, which matter most.
    pub most_listed_environments: usize,
}

impl Default for Differential {
    fn default() -> Self {
        Self { precision: 0.75, most_environments: 60, most_listed_environments: 500 }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ContextModel {
    /// How many of the commonest words get a vector.
    pub words: usize,
    /// How many tokens it is trained on.
    pub tokens: usize,
}

/// The most n-grams to keep in each stream.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Ngrams {
    pub words: u64,
    pub classes: u64,
    pub heads: u64,
    /// How often chance alone must have given a pair of words for its absence to count.
    pub least_expected: f64,
    pub import: Vec<ReadyCounts>,
}

impl Default for Ngrams {
    fn default() -> Self {
        Self { words: 2_000_000, classes: 700_000, heads: 700_000, least_expected: 16.0, import: Vec::new() }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ReadyCounts {
    pub paths: Vec<PathBuf>,
    pub format: CountFormat,
    pub credit: String,
    pub terms: String,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum CountFormat {
    Web1t,
    GoogleBooks,
}

impl Rule {
    pub fn category(&self) -> &str {
        self.id.split('/').next().unwrap_or_default()
    }
}

impl Recipe {
    pub fn read(path: &Path) -> Result<Self> {
        let one_line = |error: toml::de::Error| anyhow!("{}", error.to_string().trim().replace('\n', " "));
        let table = read_table(path, 0)?;
        let checked = || table.try_into().map_err(one_line).and_then(|recipe: Self| recipe.check().map(|()| recipe));
        checked().with_context(|| path.display().to_string())
    }

    fn check(&self) -> Result<()> {
        let is_code = !self.language.is_empty() && self.language.bytes().all(|byte| byte.is_ascii_lowercase());
        ensure!(is_code, "language must be a code of small letters, such as “en”, not “{}”", self.language);
        ensure!(self.words.stop.len() <= MOST_STOP_WORDS, "words.stop has over {MOST_STOP_WORDS} words");
        if let Some(word) = self.words.insertable.iter().find(|word| !self.words.stop.contains(word)) {
            bail!("“{word}” is in words.insertable but not in words.stop");
        }
        if let Some((written, _)) = self.text.contractions.iter().find(|(_, words)| words.is_empty()) {
            bail!("the contraction “{written}” stands for no words");
        }
        ensure!(!self.text.endings.contains_key(""), "text.endings has an empty ending");
        self.conventions().map(drop)
    }

    pub fn conventions(&self) -> Result<Conventions> {
        let mut conventions = Conventions { orthography: self.text.orthography(), ..Conventions::default() };
        for (kind, words) in &self.text.abbreviations {
            let kind = parse_name(kind).context("text.abbreviations")?;
            conventions.abbreviations.extend(words.iter().map(|word| (word.to_lowercase(), kind)));
        }
        conventions
            .contractions
            .extend(self.text.contractions.iter().map(|(written, words)| (written.clone(), words.to_vec())));
        conventions.clitics.extend(self.text.endings.clone());
        conventions.stop_words.extend(self.words.stop.iter().map(|word| word.to_lowercase()));
        Ok(conventions)
    }

    /// The credit and terms of everything that the recipe reads.
    pub fn sources(&self) -> impl Iterator<Item = (&str, &str)> {
        let lists = [
            &self.corpora.plain,
            &self.lexicon.inflections,
            &self.lexicon.forms,
            &self.spelling.counterparts,
            &self.spelling.misspellings,
            &self.sounds.pronunciations,
        ];
        let words = self.spelling.lists.iter().map(|list| (&*list.credit, &*list.terms));
        let counts = self.ngrams.import.iter().map(|counts| (&*counts.credit, &*counts.terms));
        let corrections = self.fit.iter().flat_map(|fit| &fit.corrections).map(|files| (&*files.credit, &*files.terms));
        let tagged = self.corpora.tagged.iter().map(|corpus| (&*corpus.credit, &*corpus.terms));
        tagged
            .chain(words)
            .chain(counts)
            .chain(corrections)
            .chain(self.deep.iter().flat_map(|deep| &deep.taught).map(|files| (&*files.credit, &*files.terms)))
            .chain(lists.into_iter().flatten().map(|files| (&*files.credit, &*files.terms)))
    }
}
