//! The inflection lexicon, gathered from word lists, the recipe and the corpora.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use itertools::Itertools;
use ngrammar::internal::corpus::lines;
use ngrammar::internal::tagger::Tag;
use rusqlite::{Connection, params};

use crate::recipe::{Files, Recipe};
use crate::treebank::{Treebank, tag_rewriter};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Form {
    pub tag: Tag,
    pub text: String,
    pub is_rare: bool,
}

/// Each lemma with its forms. A word that is both a noun and a verb is two lemmas.
pub struct Lexicon(BTreeSet<(String, BTreeSet<Form>)>);

impl Lexicon {
    pub fn gather(recipe: &Recipe, dir: &Path, treebank: &Treebank) -> Result<Self> {
        let mut lemmas = BTreeSet::new();
        for_each_line(&recipe.lexicon.inflections, dir, |line| {
            lemmas.extend(inflection_entry(line, recipe, treebank)?);
            Ok(())
        })?;
        let mut triples = if recipe.lexicon.from_corpora { treebank.lemmas.clone() } else { BTreeSet::new() };
        // The lists are taken to use the tags of the first corpus.
        let mut rewrite = recipe.corpora.tagged.first().map(tag_rewriter).transpose()?;
        let is_name = |tag: &String| recipe.tags.get(tag).is_some_and(|meaning| meaning.class == "name");
        let numbers: BTreeMap<_, _> = treebank.tags.iter().zip(0..=Tag::MAX).filter(|(tag, _)| !is_name(tag)).collect();
        for_each_line(&recipe.lexicon.forms, dir, |line| {
            let Some((form, lemma, tag)) = line.split('\t').collect_tuple() else {
                bail!("expected a form, a lemma and a tag, separated by tabs");
            };
            let tag = rewrite.as_mut().and_then(|rewrite| numbers.get(&rewrite(tag)));
            triples.extend(tag.map(|&tag| (form.to_lowercase(), lemma.to_lowercase(), tag)));
            Ok(())
        })?;
        let mut grouped: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for (text, lemma, tag) in triples {
            let class = recipe.tags.get(&treebank.tags[usize::from(tag)]).map(|meaning| &meaning.class);
            grouped.entry((lemma, class)).or_default().insert(Form { tag, text, is_rare: false });
        }
        lemmas.extend(grouped.into_iter().map(|((lemma, _), forms)| (lemma, forms)));
        for paradigm in &recipe.lexicon.paradigms {
            let form = |entry: &String| {
                let (text, tag) =
                    entry.rsplit_once('/').with_context(|| format!("lexicon.paradigms: “{entry}” is not form/TAG"))?;
                anyhow::Ok(Form {
                    tag: treebank.tag(tag, "lexicon.paradigms")?,
                    text: text.to_lowercase(),
                    is_rare: false,
                })
            };
            let forms: Vec<_> = paradigm.iter().map(form).try_collect()?;
            let Some(first) = forms.first().cloned() else { continue };
            lemmas.retain(|(lemma, forms)| *lemma != first.text || forms.iter().all(|form| form.tag != first.tag));
            lemmas.insert((first.text, forms.into_iter().collect()));
        }
        Ok(Self(lemmas))
    }

    /// The tags that each word can have.
    pub fn tags_by_word(&self) -> BTreeMap<&str, BTreeSet<Tag>> {
        let mut tags: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for form in self.0.iter().flat_map(|(_, forms)| forms) {
            tags.entry(&*form.text).or_default().insert(form.tag);
        }
        tags
    }

    /// The lemmas of each word.
    pub fn lemmas_by_word(&self) -> BTreeMap<&str, BTreeSet<&str>> {
        let mut lemmas: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for (lemma, forms) in &self.0 {
            for form in forms {
                lemmas.entry(&*form.text).or_default().insert(&**lemma);
            }
        }
        lemmas
    }

    /// For each form of a lemma that has a base form, that form.
    pub fn base_forms(&self, is_base: impl Fn(Tag) -> bool) -> BTreeMap<&str, &str> {
        let with_base =
            self.0.iter().rev().filter_map(|(_, forms)| Some((forms, forms.iter().find(|form| is_base(form.tag))?)));
        with_base.flat_map(|(forms, base)| forms.iter().map(|form| (&*form.text, &*base.text))).collect()
    }

    /// For each ending of lemmas, the way that most of those lemmas inflect without changing their stem.
    pub fn write_conjugations(&self, database: &Connection, recipe: &Recipe, tags: &[String]) -> Result<()> {
        let is_verb = |form: &Form| recipe.tags.get(&tags[usize::from(form.tag)]).is_some_and(|it| it.class == "verb");
        for of_lemma in recipe.lexicon.conjugations.iter() {
            let endings = |(lemma, forms): &(String, BTreeSet<Form>)| {
                let stem = lemma.strip_suffix(of_lemma).filter(|_| forms.iter().all(is_verb))?;
                forms
                    .iter()
                    .map(|form| Some((form.tag, form.text.strip_prefix(stem)?.to_owned())))
                    .collect::<Option<Vec<_>>>()
            };
            let commonest = self.0.iter().filter_map(endings).counts().into_iter().map(|(it, count)| (count, it)).max();
            let (_, endings) =
                commonest.with_context(|| format!("lexicon.conjugations: no verb ends in “{of_lemma}”"))?;
            for (tag, ending) in endings {
                database.execute(
                    "INSERT OR IGNORE INTO conjugations VALUES (?, ?, ?)",
                    [of_lemma, &ending, &tags[usize::from(tag)]],
                )?;
            }
        }
        Ok(())
    }

    /// Writes the words that are `wanted`, with their lemmas.
    pub fn write(&self, database: &Connection, tags: &[String], wanted: impl Fn(&str) -> bool) -> Result<()> {
        let mut insert_word = database.prepare("INSERT OR IGNORE INTO lexicon VALUES (?, ?, ?)")?;
        let mut insert_ending = database.prepare("INSERT OR IGNORE INTO paradigms VALUES (?, ?, ?, ?, ?)")?;
        let mut paradigms = BTreeMap::new();
        for (lemma, forms) in self.0.iter().filter(|(_, forms)| forms.iter().any(|form| wanted(&form.text))) {
            let ending = |form: &Form| {
                let shared = lemma.chars().zip(form.text.chars()).take_while(|(a, b)| a == b).count();
                (
                    form.tag,
                    lemma.chars().count() - shared,
                    form.text.chars().skip(shared).collect::<String>(),
                    form.is_rare,
                )
            };
            let next = paradigms.len();
            let paradigm = *paradigms.entry(forms.iter().map(ending).collect_vec()).or_insert(next);
            for form in forms.iter().filter(|form| form.text == *lemma || wanted(&form.text)) {
                insert_word.execute(params![form.text, lemma, paradigm])?;
            }
        }
        for (endings, paradigm) in paradigms {
            for (tag, cut, ending, is_rare) in endings {
                insert_ending.execute(params![paradigm, tags[usize::from(tag)], cut, ending, is_rare])?;
            }
        }
        Ok(())
    }
}

pub fn for_each_line(lists: &[Files], dir: &Path, mut read: impl FnMut(&str) -> Result<()>) -> Result<()> {
    lists.iter().try_for_each(|files| for_each_line_of(&files.paths, dir, &mut read))
}

/// Reads each line that is not blank, and puts the file and the line before any error.
pub fn for_each_line_of(paths: &[PathBuf], dir: &Path, mut read: impl FnMut(&str) -> Result<()>) -> Result<()> {
    for path in paths.iter().map(|path| dir.join(path)) {
        for line in lines(&path)? {
            let (number, line) = line?;
            if !line.trim().is_empty() {
                read(line.trim_end()).with_context(|| format!("{}:{number}", path.display()))?;
            }
        }
    }
    Ok(())
}

/// A line such as `sing V: sang  sung  singing  sings`. Columns are two spaces apart, braces hold remarks, and a
/// bracket or a mark makes a form rare.
fn inflection_entry(line: &str, recipe: &Recipe, treebank: &Treebank) -> Result<Option<(String, BTreeSet<Form>)>> {
    let line: String = line.split(" {").map(|part| part.split_once('}').map_or(part, |(_, rest)| rest)).collect();
    let parsed = line.split_once(':').and_then(|(head, columns)| Some((head.split_once(' ')?, columns)));
    let ((lemma, part), columns) = parsed.context("expected a lemma, a part of speech and a colon")?;
    if lemma.starts_with(['-', '@']) {
        return Ok(None);
    }
    let lemma = lemma.trim_start_matches('+').to_lowercase();
    let columns =
        std::iter::once(&*lemma).chain(columns.split("  ").filter(|column| !column.trim().is_empty())).collect_vec();
    let mut layouts = recipe.lexicon.columns.iter();
    let Some(layout) =
        layouts.find(|it| it.part == part && it.tags.len() == columns.len() && lemma.ends_with(&it.ending))
    else {
        return Ok(None);
    };
    let mut forms = BTreeSet::new();
    for (column, tags) in columns.iter().zip(&layout.tags) {
        for entry in column.split_whitespace().filter(|entry| !entry.contains('@')) {
            let text = entry.trim_matches(|c: char| !c.is_alphabetic());
            for tag in tags.iter().filter(|_| !text.is_empty()) {
                forms.insert(Form {
                    tag: treebank.tag(tag, "lexicon.columns")?,
                    text: text.to_lowercase(),
                    is_rare: text != entry,
                });
            }
        }
    }
    Ok(Some((lemma, forms)))
}
