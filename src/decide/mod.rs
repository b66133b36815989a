//! The one place that decides: it merges equal proposals, weighs them, settles overlaps and applies the level.

mod belief;
mod category;
mod classify;
mod confidence;
mod describe;
mod explain;
mod measure;
pub(crate) mod network;
mod packed;
mod pool;
pub(crate) mod proofread;
mod render;
mod reweigher;
mod rivals;
pub(crate) mod second_opinion;
mod settle;
#[cfg(test)]
mod stored_numbers;
mod syntax;
mod typos;
mod vetoes;

pub(crate) use confidence::ConfidenceModel;
pub use confidence::{CategorySet, Node, Tree};
pub use pool::{Pool, pool};
pub use render::render;
pub(crate) use reweigher::Reweigher;
pub use reweigher::Terms;
pub use rivals::{Claim, Taken};

use self::second_opinion::SecondOpinion;
use crate::analysis::Analysis;
use crate::base::{Evidence, Finding, Method, Methods, Options, Result};
use crate::edit::{Edit, Feature, Features, Relation};
use crate::methods::{self, Account, Proposal};
use crate::models::tagger::Class;
use crate::ruleset::Levels;

/// The confidence of an edit that the user's own choice calls for, such as a variant's spelling.
pub(crate) const ASKED_FOR: f32 = 0.99;

/// In log-odds. The repairs of a word that is this surely wrong share their chance.
const POOLED_DOUBT: f32 = 1.5;

/// An edit with all that is known about it.
pub struct Candidate<'a> {
    /// The edit.
    pub edit: Edit<'a>,
    /// What the confidence model sees.
    pub features: Features,
    relation: Relation,
    /// An index into the checker's rules.
    pub rule: usize,
    methods: Methods,
    /// The first method to propose it.
    first_method: Method,
    strength: f32,
    confidence: f32,
    account: Option<Account<'a>>,
    evidence: Vec<Evidence>,
}

impl Candidate<'_> {
    /// The one token that it changes, if that is a verb's form or a word that the proofreader takes for wrong.
    pub fn pool(&self, sentence: &Analysis<'_>) -> Option<Pool> {
        let is_verb = matches!(self.edit.words(), [word] if sentence.rules.tagset.class(word.tag) == Class::Verb);
        let is_form = matches!(self.relation, Relation::Inflection | Relation::Agreement) && self.edit.range.len() == 1;
        let is_doubted = self.edit.range.len() == 1 && self.features.get(Feature::ProofDoubt) > POOLED_DOUBT;
        (is_verb && is_form || is_doubted)
            .then_some(Pool { place: self.edit.range.start, is_proofread: sentence.proof().is_some() })
    }
}

/// The measured proposals of some methods, for the fast confidence model.
pub fn candidates<'a>(sentence: &Analysis<'a>, methods: Methods) -> Result<Vec<Candidate<'a>>> {
    let mut candidates = measured(sentence, methods.fast_only())?;
    candidates.retain(|candidate| !vetoes::forbid(sentence, candidate));
    Ok(candidates)
}

fn measured<'a>(sentence: &Analysis<'a>, methods: Methods) -> Result<Vec<Candidate<'a>>> {
    let mut proposals = methods::propose(sentence, methods)?;
    // The other methods ask the context model themselves, or know better than it does.
    let tables = methods.tables_only();
    proposals.retain(|it| {
        !(tables.contains(it.method) || it.method == Method::RareNgram) || !sentence.is_hopeless_edit(&it.edit)
    });
    let mut candidates = merge(sentence, proposals)?;
    measure::measure(sentence, methods, &mut candidates);
    Ok(candidates)
}

/// The models that weigh the edits of one check.
#[derive(Clone, Copy)]
pub(crate) struct Judges<'a> {
    pub fast: &'a ConfidenceModel,
    /// Only in a check with the proofreader.
    pub proofread: Option<&'a Reweigher>,
    /// Only in a deep check.
    pub second_opinion: Option<&'a SecondOpinion>,
}

impl<'a> Judges<'a> {
    /// The levels of the model that has the last word, and the least confidence that is reported.
    pub(crate) fn levels(self, fast: &'a Levels, options: &Options) -> (&'a Levels, f32) {
        let levels = self.second_opinion.map(|it| &it.reweigher).or(self.proofread).map_or(fast, |it| &it.levels);
        (levels, options.min_confidence.unwrap_or_else(|| levels.least_confidence(options.strictness)))
    }
}

/// The measured proposals of some methods, for the confidence model of a check with the proofreader.
pub(crate) fn proofread_candidates<'a>(
    sentence: &Analysis<'a>,
    methods: Methods,
    fast: &ConfidenceModel,
) -> Result<Vec<Candidate<'a>>> {
    sentence.proofread();
    let mut candidates = measured(sentence, methods)?;
    sentence.proof().map_or(Ok(()), |proof| proofread::measure(sentence, proof, fast, &mut candidates))?;
    Ok(candidates)
}

/// The findings of one sentence, in text order.
pub(crate) fn findings(
    sentence: &Analysis<'_>,
    number: usize,
    options: &Options,
    judges: Judges<'_>,
) -> Result<Vec<Finding>> {
    if let Some(threshold) = options.threshold {
        return by_threshold(sentence, number, options.methods, threshold);
    }
    let Judges { fast, proofread, second_opinion } = judges;
    let (levels, least) = judges.levels(&sentence.rules.settings.levels, options);
    let mut candidates;
    if let Some(reweigher) = proofread {
        candidates = proofread_candidates(sentence, options.methods, fast)?;
        for it in &mut candidates {
            let weighed = || proofread::confidence(reweigher.log_odds(&it.features, it.rule), &it.features);
            it.confidence = if it.strength == f32::INFINITY { ASKED_FOR } else { weighed() };
        }
    } else {
        candidates = self::candidates(sentence, options.methods)?;
        weigh(sentence, fast, &mut candidates, if second_opinion.is_some() { 0.0 } else { least });
    }
    if let Some(second_opinion) = second_opinion {
        second_opinion.reweigh(sentence, &mut candidates)?;
    }
    if !fast.is_empty() {
        let (pools, mut confidences): (Vec<_>, Vec<_>) =
            candidates.iter().map(|it| (it.pool(sentence), it.confidence)).unzip();
        pool(&pools, &mut confidences);
        candidates.iter_mut().zip(confidences).for_each(|(candidate, pooled)| candidate.confidence = pooled);
    }
    let mut ranked: Vec<_> = candidates.iter().filter(|candidate| !candidate.confidence.is_nan()).collect();
    ranked.sort_by(|a, b| b.confidence.total_cmp(&a.confidence));
    Ok(settle::settle(sentence, number, &ranked, levels, least))
}

/// Gives a confidence to the candidates that could reach `least`, and NaN to most others.
fn weigh(sentence: &Analysis<'_>, model: &ConfidenceModel, candidates: &mut [Candidate<'_>], least: f32) {
    let confidence = |candidate: &Candidate<'_>, least| match candidate.strength {
        f32::INFINITY => ASKED_FOR,
        strength if model.is_empty() => unfitted_confidence(strength),
        _ => model.confidence(&candidate.features, least).unwrap_or(f32::NAN),
    };
    let mut open = Vec::new();
    for (index, candidate) in candidates.iter_mut().enumerate() {
        candidate.confidence = confidence(candidate, if candidate.pool(sentence).is_some() { 0.0 } else { least });
        open.extend((candidate.confidence >= least).then_some(index));
    }
    // A verb's form may reach the level once it is pooled.
    let pooled =
        |pool| candidates.iter().filter(|it| it.pool(sentence) == Some(pool)).map(|it| it.confidence).sum::<f32>();
    open.extend(
        (0..candidates.len()).filter(|&at| candidates[at].pool(sentence).is_some_and(|pool| pooled(pool) >= least)),
    );
    // A finding's rivals are weighed in full, so that it and its replacements are the same at every level.
    while let Some(found) = open.pop() {
        for index in 0..candidates.len() {
            if candidates[index].confidence.is_nan()
                && rivals::are_rivals(sentence, &candidates[found], &candidates[index])
            {
                candidates[index].confidence = confidence(&candidates[index], 0.0);
                open.extend((candidates[index].confidence >= least).then_some(index));
            }
        }
    }
}

/// Konchady's rule: the four tables in order, and what an earlier one has marked, a later one leaves alone.
fn by_threshold(sentence: &Analysis<'_>, number: usize, methods: Methods, threshold: f32) -> Result<Vec<Finding>> {
    let mut proposals = methods::propose(sentence, methods.tables_only())?;
    proposals.retain(|proposal| proposal.strength >= threshold);
    let mut candidates = merge(sentence, proposals)?;
    candidates.iter_mut().for_each(|candidate| candidate.confidence = unfitted_confidence(candidate.strength));
    let mut ranked: Vec<_> = candidates.iter().collect();
    ranked.sort_by(|a, b| (a.first_method as u8).cmp(&(b.first_method as u8)).then(b.strength.total_cmp(&a.strength)));
    Ok(settle::settle(sentence, number, &ranked, &sentence.rules.settings.levels, 0.0))
}

/// Rises from 0 to 1 with a method's own strength, and is one half at 8 bits.
fn unfitted_confidence(strength: f32) -> f32 {
    1.0 / (1.0 + ((8.0 - strength) / 1.5).exp2())
}

fn merge<'a>(sentence: &Analysis<'a>, proposals: Vec<Proposal<'a>>) -> Result<Vec<Candidate<'a>>> {
    let mut merged: Vec<Candidate<'a>> = Vec::with_capacity(proposals.len());
    for proposal in proposals {
        let known = merged.iter().position(|other| other.edit.same_result(&proposal.edit));
        if known.is_none() {
            if classify::is_spared(sentence, &proposal.edit) || vetoes::hides_disagreement(sentence, &proposal.edit) {
                continue;
            }
            let relation = classify::relation(sentence, &proposal);
            if classify::is_doubtful_capital(sentence, &proposal.edit, relation)? {
                continue;
            }
            let applies = |&rule: &usize| !sentence.is_fragment || sentence.rules.wording.texts[rule].in_fragments;
            let Some(rule) = classify::rule(sentence, &proposal.edit, relation).filter(applies) else { continue };
            merged.push(Candidate {
                edit: proposal.edit,
                features: Features::default(),
                relation,
                rule,
                methods: Methods::NONE,
                first_method: proposal.method,
                strength: f32::NEG_INFINITY,
                confidence: 0.0,
                account: None,
                evidence: Vec::new(),
            });
        }
        let index = known.unwrap_or(merged.len() - 1);
        let candidate = &mut merged[index];
        // A method may reach one edit in two ways, and then its stronger one counts.
        if !candidate.methods.contains(proposal.method) || proposal.strength > candidate.strength {
            let strength = strength_feature(proposal.method).map(|feature| (feature, proposal.strength));
            proposal
                .signals
                .into_iter()
                .chain(strength)
                .for_each(|(feature, value)| candidate.features.set(feature, value));
        }
        candidate.account = candidate.account.take().or(proposal.account);
        candidate.methods = candidate.methods.with(proposal.method);
        candidate.strength = candidate.strength.max(proposal.strength);
        candidate.evidence.extend(proposal.evidence);
    }
    Ok(merged)
}

/// The other methods' strength is the gain in the counts, which is measured for every edit.
fn strength_feature(method: Method) -> Option<Feature> {
    match method {
        Method::Unigram => Some(Feature::UnigramStrength),
        Method::Bigram => Some(Feature::BigramStrength),
        Method::Trigram => Some(Feature::TrigramStrength),
        Method::Quadgram => Some(Feature::QuadgramStrength),
        Method::Spelling => Some(Feature::SpellingStrength),
        Method::Mechanics => Some(Feature::MechanicsStrength),
        Method::Differential => Some(Feature::DifferentialStrength),
        Method::Serial => Some(Feature::SerialStrength),
        Method::RareNgram => Some(Feature::RareStrength),
        _ => None,
    }
}
