//! Articles to add, drop or swap, on base noun phrases.

use super::weigh;
use crate::analysis::Analysis;
use crate::base::Method;
use crate::edit::{Edit, Piece};
use crate::methods::Proposal;
use crate::models::tagger::Class;
use crate::ruleset::Role;

/// In bits. An added word always costs some, and a dropped one always saves some.
const LEAST_GAIN_TO_ADD: f32 = -1.5;
const LEAST_GAIN_TO_DROP: f32 = -2.0;
const LEAST_GAIN_TO_SWAP: f32 = 2.0;

pub(crate) fn propose<'a>(sentence: &Analysis<'a>, proposals: &mut Vec<Proposal<'a>>) {
    let articles = || sentence.rules.roles.words(Role::Article);
    let mut try_edit = |range: std::ops::Range<usize>, article: Option<Piece<'a>>, least: f32| {
        if least == f32::MIN || sentence.gains(range.clone(), article, least) {
            let edit = Edit::new(range.clone(), article.map(|article| sentence.sounded(article, range.end)));
            proposals.push(weigh(sentence, Method::Determiner, edit).0);
        }
    };
    for index in
        (0..sentence.len()).filter(|&index| sentence.has_role(index, Role::Article) && sentence.is_plain_word(index))
    {
        // The noun that forbids an article may be out of the windows' reach.
        let is_doubtful =
            sentence.chunks.at(index).is_some_and(|phrase| sentence.disagrees_with_determiner(phrase.head));
        try_edit(index..index + 1, None, if is_doubtful { f32::MIN } else { LEAST_GAIN_TO_DROP });
        for article in articles().filter(|article| article.id != sentence.pieces[index].id) {
            try_edit(index..index + 1, Some(article.piece()), LEAST_GAIN_TO_SWAP);
        }
    }
    for phrase in &sentence.chunks.phrases {
        if !matches!(sentence.class(phrase.start), Class::Determiner | Class::Pronoun) {
            // "such a day", "also a very good one": the article may belong after the first word.
            let is_loose =
                matches!(sentence.class(phrase.start), Class::Adverb) || sentence.words[phrase.start].stop.is_some();
            // The tagger may have joined a verb to its object, as one noun to another.
            let follows_verb = |gap: usize| {
                sentence.margin_as(gap - 1, Class::Verb).is_some() && sentence.class(gap - 1) == Class::Noun
            };
            for gap in (phrase.start..=phrase.head)
                .filter(|&gap| gap <= phrase.start + usize::from(is_loose) || follows_verb(gap))
            {
                articles().for_each(|article| try_edit(gap..gap, Some(article.piece()), LEAST_GAIN_TO_ADD));
            }
        }
    }
}
