//! What is known about one edit, by the names that templates use.

use std::cell::OnceCell;
use std::ops::Range;

use super::grammar::Grammar;
use super::usage::{Usage, Wordings};
use crate::analysis::Analysis;
use crate::decide::render::new_text;
use crate::edit::{Edit, Piece};
use crate::models::tagger::Tag;
use crate::ruleset::explanations::Fact;
use crate::ruleset::{Slot, Standing};
use crate::text::is_capitalized;

/// How many tokens on each side of an edit are quoted with it.
const QUOTED: usize = 1;

pub(super) struct Found {
    pub text: String,
    /// The one word that conditions look at, and its tag.
    word: String,
    pub tag: Tag,
}

impl Found {
    fn text(text: String) -> Self {
        Self { word: text.to_lowercase(), text, tag: 0 }
    }

    fn piece(text: String, piece: &Piece<'_>) -> Self {
        Self { text, word: piece.text.to_lowercase(), tag: piece.tag }
    }
}

pub(super) struct Facts<'s, 'a> {
    sentence: &'s Analysis<'a>,
    edit: &'s Edit<'s>,
    usage: OnceCell<Option<Usage>>,
}

impl<'s, 'a> Facts<'s, 'a> {
    pub(super) fn new(sentence: &'s Analysis<'a>, edit: &'s Edit<'s>) -> Self {
        Self { sentence, edit, usage: OnceCell::new() }
    }

    pub(super) fn fits(&self, fact: Fact, slot: &Slot) -> bool {
        self.get(fact).is_some_and(|found| slot.matches(&found.word, found.tag))
    }

    pub(super) fn get(&self, fact: Fact) -> Option<Found> {
        let Self { sentence, edit, .. } = *self;
        let (range, grammar) = (edit.range.clone(), Grammar { sentence, edit });
        let usage = || self.usage.get_or_init(|| Usage::of(sentence, edit)).as_ref();
        let quoted = || Wordings::of(sentence, edit, range.start.saturating_sub(QUOTED)..range.end + QUOTED);
        let replacement = || edit.words().first().map(|first| Found::piece(new_text(sentence, edit), first));
        let is_written = !range.is_empty();
        let token = match fact {
            Fact::Word => return self.tokens(range),
            Fact::Replacement => return replacement(),
            Fact::LastReplacement => return edit.words().last().map(|last| Found::piece(last.text.into(), last)),
            Fact::Fragment => return quoted().map(|it| Found::text(it.written)),
            Fact::Corrected => return quoted().map(|it| Found::text(it.meant)),
            Fact::Capitalized => {
                return replacement().filter(|new| is_capitalized(&new.text) || new.text == new.text.to_uppercase());
            }
            Fact::Uncounted => return replacement().filter(|_| grammar.is_uncounted()),
            Fact::JoinedSubject => return self.tokens(grammar.joined_subject()?),
            Fact::Opening => return self.tokens(grammar.opening(false)?),
            Fact::OpeningClause => return self.tokens(grammar.opening(true)?),
            Fact::Usual => return usage().map(|it| Found::text(it.wordings.meant.clone())),
            Fact::Rare => return usage().map(|it| Found::text(it.wordings.written.clone())),
            Fact::Times => return usage()?.times.map(|times| Found::text(times.to_string())),
            Fact::Left => usage()?.partner.filter(|&at| at < range.start),
            Fact::Right => usage()?.partner.filter(|&at| at >= range.end),
            Fact::LastWord => range.clone().next_back(),
            Fact::Unlisted => {
                (is_written && sentence.words[range.start].entry.standing == Standing::Unlisted).then_some(range.start)
            }
            Fact::First => Some(0),
            Fact::Before => range.start.checked_sub(1),
            Fact::After => Some(range.end),
            Fact::Subject => grammar.subject(),
            Fact::ClauseSubject => grammar.clause_subject(),
            Fact::Antecedent => grammar.antecedent(),
            Fact::Verb => grammar.verb(),
            Fact::Governor => grammar.governor(),
            Fact::BeforeGovernor => grammar.word_before(grammar.governor()?),
            Fact::ObjectGovernor => grammar.object_governor(),
            Fact::Parallel => grammar.parallel(),
            Fact::OtherVerb => grammar.other_verb(),
            Fact::Noun => grammar.noun(),
            Fact::AfterNoun => Some(grammar.noun()? + 1),
            Fact::Determiner => grammar.determiner(),
            Fact::Modifier => grammar.modifier(),
            Fact::Preposition => grammar.preposition(),
            Fact::BeforePreposition => grammar.preposition()?.checked_sub(1),
            Fact::NextSubject => grammar.next_subject(),
        }?;
        self.tokens(token..token + 1)
    }

    fn tokens(&self, range: Range<usize>) -> Option<Found> {
        let first = self.sentence.pieces.get(range.clone())?.first()?;
        Some(Found::piece(self.sentence.quote(range), first))
    }
}
