//! What the essay scorer needs to know about a text's words and sentences, beyond its errors.

use std::collections::HashMap;

use crate::analysis::Analysis;
use crate::analysis::foreign::{SentenceLanguage, language_of};
use crate::base::{Markup, Result};
use crate::engine::Checker;
use crate::markup::Prose;
use crate::models::ngrams::Stream;
use crate::models::tagger::Class;
use crate::ruleset::{Role, Standing, Trait};
use crate::text::TokenKind;

/// A sentence in the checker's language.
pub struct MeasuredSentence {
    /// It starts a paragraph.
    pub is_first: bool,
    /// Its words, without marks.
    pub words: Vec<MeasuredWord>,
    /// For each token, by how many bits the words before it make its class likelier.
    pub pulls: Vec<f32>,
}

/// One word of a sentence.
pub struct MeasuredWord {
    /// The word in small letters.
    pub text: String,
    /// Its dictionary form.
    pub lemma: String,
    /// The place of its commonest form in the corpus, from 1, if it is a correctly spelled word and not a name.
    pub rank: Option<usize>,
    /// It is a noun, a verb, an adjective or an adverb, and no stop word.
    pub is_content: bool,
    /// It is a participle or a gerund.
    pub is_participle: bool,
    /// It opens a dependent clause.
    pub subordinates: bool,
}

/// A language's data for scoring essays.
pub struct EssayData {
    /// Each discourse phrase, as its tokens, with its kind.
    pub discourse: Vec<(Vec<String>, String)>,
    /// The worst and the best value of those measures for which the language has its own.
    pub anchors: HashMap<String, (f64, f64)>,
    /// Names of traits, advice and cautions.
    pub messages: HashMap<String, String>,
}

/// The sentences of a text, without those in another language.
pub fn measured_sentences(checker: &Checker, text: &str, markup: Markup) -> Result<Vec<MeasuredSentence>> {
    let prose = Prose::read(text, markup, checker.language())?;
    checker.with_analyzer(|analyzer| {
        let (data, text) = (analyzer.data(), prose.text());
        let line_ends = |text: &str| text.matches('\n').count().max(text.matches('\r').count());
        // In wrapped text, a single line end does not end a paragraph.
        let is_wrapped = markup == Markup::Plain
            && prose.sentences(&data.rules.conventions).any(|sentence| line_ends(&text[sentence.range()]) > 0);
        let (mut measured, mut end) = (Vec::new(), 0);
        for sentence in prose.sentences(&data.rules.conventions) {
            let is_first = end == 0 || line_ends(&text[end..sentence.range().start]) > usize::from(is_wrapped);
            end = sentence.range().end;
            measured.extend(analyzer.analyze(text, &sentence, false, |sentence| {
                Ok((language_of(sentence) != SentenceLanguage::Foreign).then(|| measure_sentence(sentence, is_first)))
            })?);
        }
        Ok(measured)
    })
}

fn measure_sentence(sentence: &Analysis<'_>, is_first: bool) -> MeasuredSentence {
    let word = |index: usize| {
        let (word, class) = (&sentence.words[index], sentence.class(index));
        let reading = word.readings().min_by_key(|form| form.tag != sentence.tag(index));
        let family = word.forms.iter().filter(|form| reading.is_some_and(|own| own.lemma == form.lemma));
        let is_word = word.entry.standing == Standing::Listed && sentence.is_plain_word(index);
        let ids = family.clone().map(|form| form.id).chain([word.id]);
        let ranks = ids.map(|id| if id == crate::models::ngrams::UNKNOWN { usize::MAX } else { id.into() });
        MeasuredWord {
            text: word.lower.to_string(),
            lemma: family
                .min_by_key(|form| (form.text.len(), &form.text))
                .map_or(&word.lower, |form| &form.text)
                .to_string(),
            rank: ranks.min().filter(|_| is_word),
            is_content: word.stop.is_none()
                && matches!(class, Class::Noun | Class::Verb | Class::Adjective | Class::Adverb),
            is_participle: sentence.has(index, Trait::Participle) || sentence.has(index, Trait::Gerund),
            subordinates: class == Class::Relative || word.roles.has(Role::Subordinator) && class != Class::Determiner,
        }
    };
    let track = sentence.counts.track(Stream::Classes);
    MeasuredSentence {
        is_first,
        words: (0..sentence.len()).filter(|&index| sentence.tokens[index].kind != TokenKind::Mark).map(word).collect(),
        pulls: track.states[1..]
            .iter()
            .map(|state| (state.chance * track.model.total / state.counts[0]).log2())
            .collect(),
    }
}

/// What a checker's language says about essays.
pub fn essay_data(checker: &Checker) -> Result<EssayData> {
    checker.with_analyzer(|analyzer| {
        let database = &analyzer.store.database;
        let pairs = |sql| database.rows(sql, [], |row| <(String, String)>::try_from(row));
        let anchor = |row: &rusqlite::Row<'_>| Ok((row.get(0)?, (row.get(1)?, row.get(2)?)));
        let tokens = |(phrase, kind): (String, _)| (phrase.split(' ').map(String::from).collect(), kind);
        Ok(EssayData {
            discourse: pairs("SELECT phrase, kind FROM discourse")?.into_iter().map(tokens).collect(),
            anchors: database.rows("SELECT measure, worst, best FROM essay_anchors", [], anchor)?.into_iter().collect(),
            messages: pairs("SELECT name, template FROM essay_messages")?.into_iter().collect(),
        })
    })
}
