//! The text of a drafted recipe. Whatever comes from the user's files goes through `quoted`, and never into a comment.

use itertools::Itertools;

use super::sample::Sample;
use super::tags::{PLAIN, Tags};
use super::words;

const WORDING: &str = include_str!("wording.toml");
const WORDS_IN_LINE: usize = 16;
const CREDIT: &str = "credit = \"unknown\" # who made it\nterms = \"unknown\" # its licence";
const LEVELS: &str = "
# The least confidence that each level reports. Without [fit], evidence of 8 bits gives 0.5, and 11 bits give 0.8.
[levels]
liberal = 0.9
normal = 0.7
strict = 0.4
very-strict = 0.2";
const SPELLING: &str = "
# A list of words, one a line, lets the checker find misspellings.
# [[spelling.lists]]
# paths = [\"words.txt\"]
# credit = \"unknown\"
# terms = \"unknown\"";

pub fn draft(language: &str, treebank: &str, texts: &[String], sample: &Sample, tags: &Tags) -> String {
    let head = format!(
        "# Drafted by `ngrammar-rulegen init`. It builds as it is. docs/new-language.md says how to improve it, and\n\
         # docs/recipes.md describes each key.\n\
         version = 1\nlanguage = \"{language}\"\nnames = {{ {language} = \"{language}\" }} # what menus call it\n{LEVELS}"
    );
    let parts = [vec![head], sources(treebank, texts, sample, tags), text(sample), tag_tables(tags), lists(sample)];
    parts.concat().join("\n") + "\n" + WORDING
}

fn sources(treebank: &str, texts: &[String], sample: &Sample, tags: &Tags) -> Vec<String> {
    let mut lines = vec![
        "\n# A tag is a word's UPOS with the values of these features.\n[corpora]".into(),
        entry("tag_features", &tags.features),
        format!("\n[[corpora.tagged]]\npaths = [{}]\nformat = \"conllu\"", quoted(treebank)),
        "# Nothing is checked against the features of these parts of speech, so they lose them.".into(),
        format!("rewrite_tags = [['^({})\\..*', '$1']]\n{CREDIT}", PLAIN.join("|")),
    ];
    lines.extend(texts.iter().map(|path| format!("\n[[corpora.plain]]\npaths = [{}]\n{CREDIT}", quoted(path))));
    lines.push(format!(
        "\n# Inflections from the treebank's lemmas.\n[lexicon]\nfrom_corpora = {}",
        sample.has_lemmas()
    ));
    lines.push(SPELLING.into());
    lines
}

fn text(sample: &Sample) -> Vec<String> {
    let mut lines =
        vec!["\n# Without their last full stop. The leading ones never end a sentence.\n[text.abbreviations]".into()];
    lines.extend(words::abbreviations(sample).iter().map(|(kind, words)| entry(kind, words)));
    lines.push("\n# Written words that stand for several.\n[text.contractions]".into());
    lines.extend(words::contractions(sample).iter().map(|(written, words)| entry(written, words)));
    lines.push("\n# Marks that must open a sentence which ends with the other.\n[text.paired_marks]".into());
    lines.extend(words::paired_marks(sample).map(|(opening, closing)| entry(opening, &[closing])));
    lines
}

fn tag_tables(tags: &Tags) -> Vec<String> {
    let mut lines = vec!["\n# The descriptions appear in findings, so translate them.\n[tags]".into()];
    lines.extend(tags.meanings.iter().map(|(tag, meaning)| {
        let features = Some(meaning.features()).filter(|features| !features.is_empty());
        let features = features.map(|features| format!(", features = {}", quoted(&features))).unwrap_or_default();
        let (description, class) = (quoted(&meaning.description()), quoted(meaning.class()));
        format!("{} = {{ description = {description}, class = {class}{features} }}", key(tag))
    }));
    lines.push("\n# The tags that the trigram table tries in place of each.\n[tables.stop_tags]".into());
    lines.extend(tags.stop_tags().map(|(tag, others)| entry(tag, &others)));
    lines
}

fn lists(sample: &Sample) -> Vec<String> {
    let stop = words::stop(sample);
    let pairs = words::stop_pairs(sample).iter().map(|pair| quoted(&pair.join(" "))).join(", ");
    let mut lines = vec![
        "\n[words]\n# The commonest function words, which the tables tell apart.".into(),
        entry("stop", &stop),
        "# Those that a repair may add or drop.".into(),
        entry("insertable", &words::insertable(sample, &stop)),
        format!("# Sets whose members are tried in each other's place.\nstop_pairs = [{pairs}]"),
        "# Sets of words that writers mix up, each like those above.\nconfusions = []".into(),
        "\n# Articles and prepositions are tried as repairs. The others help to find a verb's subject.\n[roles]".into(),
    ];
    lines.extend(words::roles(sample).iter().map(|(role, words)| entry(role, words)));
    lines
}

/// A key with a list of words.
fn entry(name: &str, words: &[impl AsRef<str>]) -> String {
    let lines = words.chunks(WORDS_IN_LINE).map(|line| line.iter().map(AsRef::as_ref).join(" ")).join("\n    ");
    let indent = if words.len() > WORDS_IN_LINE { "    " } else { "" };
    format!("{} = {}", key(name), quoted(&format!("{indent}{lines}")))
}

fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}

fn key(name: &str) -> String {
    let line = toml::Table::from_iter([(name.to_owned(), toml::Value::from(0))]).to_string();
    line.trim_end().trim_end_matches(" = 0").to_owned()
}
