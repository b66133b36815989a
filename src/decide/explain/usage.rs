//! What the corpus says about an edit: the few words around it that writers have far more often with it made.

use std::ops::Range;

use itertools::Itertools;

use crate::analysis::Analysis;
use crate::decide::render::render;
use crate::edit::{Edit, Piece};
use crate::models::ngrams::{NAME, ORDER, Stream};
use crate::text::TokenKind;

/// How many tokens to take on the left and on the right, the plainest first.
const WINDOWS: [(usize, usize); 7] = [(1, 0), (0, 1), (1, 1), (2, 0), (0, 2), (2, 1), (1, 2)];
const LEAST_COUNT: f32 = 20.0;
const LEAST_TIMES: f32 = 5.0;

/// Some words without an edit and with it.
pub(super) struct Wordings {
    pub written: String,
    pub meant: String,
}

impl Wordings {
    /// Marks at the ends of `tokens` are left out, unless the edit changes them.
    pub(super) fn of(sentence: &Analysis<'_>, edit: &Edit<'_>, tokens: Range<usize>) -> Option<Self> {
        let (changed, replacement) = render(sentence, edit);
        let is_word = |at: &usize| sentence.tokens.get(*at).is_some_and(|token| token.kind != TokenKind::Mark);
        let spans = tokens.filter(is_word).map(|at| sentence.span(sentence.whole_words(at..at + 1)));
        let whole = spans.fold(changed.clone(), |whole, span| whole.start.min(span.start)..whole.end.max(span.end));
        let meant = [&sentence.text[whole.start..changed.start], &replacement?, &sentence.text[changed.end..whole.end]];
        let one_line = |text: &str| text.split_whitespace().join(" ");
        Some(Self { written: one_line(&sentence.text[whole]), meant: one_line(&meant.concat()) })
    }
}

pub(super) struct Usage {
    pub wordings: Wordings,
    /// How much commoner the one is, roughly. `None` where the other was too rare to be counted.
    pub times: Option<u64>,
    /// The one word beside the edit that decides.
    pub partner: Option<usize>,
}

impl Usage {
    pub(super) fn of(sentence: &Analysis<'_>, edit: &Edit<'_>) -> Option<Self> {
        let (range, model) = (&edit.range, sentence.counts.track(Stream::Words).model);
        // The counts know a rare word, a name or a number only by its class, and "a" only together with "an".
        let is_itself = |piece: &Piece<'_>| piece.id > NAME && !piece.text.starts_with(|it: char| it.is_ascii_digit());
        let in_window = |&(left, right): &(usize, usize)| {
            let window = range.start.checked_sub(left)?..range.end + right;
            let written = sentence.pieces.get(window.clone())?;
            let meant = [&written[..left], edit.words(), &written[left + range.len()..]].concat();
            let beside = window.clone().filter(|at| !range.contains(at)).collect_vec();
            // Words that are added or dropped need both their neighbours, or the shorter wording would always win.
            let is_fair = (written.len() == meant.len() || left > 0 && right > 0)
                && written.len().max(meant.len()) <= ORDER
                && written.iter().chain(&meant).all(is_itself)
                && beside.iter().all(|&at| sentence.tokens[at].kind == TokenKind::Word)
                && sentence.whole_words(window.clone()) == window;
            let count = |pieces: &[Piece<'_>]| model.count(&pieces.iter().map(|piece| piece.id).collect_vec());
            let (rare, usual) = is_fair.then(|| (count(written), count(&meant)))?;
            let is_telling = beside.iter().any(|&at| sentence.words[at].stop.is_none());
            let usage = Self {
                wordings: Wordings::of(sentence, edit, window)?,
                times: (rare > 0.0).then(|| roughly(usual / rare)),
                partner: beside.into_iter().exactly_one().ok(),
            };
            (usual >= LEAST_COUNT.max(LEAST_TIMES * rare)).then_some((is_telling, usage))
        };
        WINDOWS.iter().filter_map(in_window).min_by_key(|(is_telling, _)| !is_telling).map(|(_, usage)| usage)
    }
}

/// To one digit, since the counts are stored coarsely.
fn roughly(ratio: f32) -> u64 {
    let unit = 10_u64.pow(ratio.log10() as u32);
    (ratio / unit as f32).round() as u64 * unit
}
