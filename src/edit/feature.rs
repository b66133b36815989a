//! The names of all that the confidence model knows about an edit. The database refers to features by these names.

/// The value of a feature that does not apply. It is below every real value.
pub const MISSING: f32 = -1e6;
/// A category is a whole number below this.
pub const CATEGORIES: usize = 512;

/// What a feature's value means.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scale {
    /// A quantity. Only its order matters to a tree, so counts need no logarithm.
    Amount,
    /// One of a few cases.
    Case,
    /// A rule.
    Rule,
    /// One of the commonest words, or else a tag.
    Unit,
}

macro_rules! features {
    ($($scale:ident: $($name:ident)*;)*) => {
        /// One thing that is known about an edit. `decide/measure.rs` computes each.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[allow(missing_docs)]
        pub enum Feature { $($($name,)*)* }

        impl Feature {
            /// Every feature with its name and scale, in the order of [`Features`].
            pub const ALL: &[(&str, Scale)] = &[$($((stringify!($name), Scale::$scale),)*)*];
        }
    };
}

features! {
    Rule: Rule;
    Case: MethodsOn SubjectLink SlipKind;
    Unit: Removed Added RemovedTag AddedTag Before After TagBefore TagAfter SecondTagBefore SecondTagAfter FirstWord
        Determiner HeadTag BeforePhrase AfterPhrase SubjectWord SubjectDeterminer;
    // What the methods said.
    Amount: UnigramStrength BigramStrength TrigramStrength QuadgramStrength SpellingStrength MechanicsStrength
        WinningOrder Votes PmiGain TagMargin UsageBar SlipCost DifferentialStrength Diameter DifferentialLift SerialStrength SerialShare
        SerialRarity SerialHabit RareStrength RareLength;
    // The three language models.
    Amount: WordGain WordOwnGain WordLaterGain Written2 Written3 Written4 Meant2 Meant3 Meant4 Ratio2 Ratio3 WrittenWindows
        MeantWindows LeftRatio2 LeftRatio3 RightRatio2 CentreRatio3 WrittenLeft2 MeantLeft2 WrittenPull MeantPull ClassPull ClassLeftRatio HeadLeftRatio ClassGain ClassOwnGain ClassLaterGain ClassRatio3 ClassRatio4 ClassRatio5 ClassWritten4 HeadGain
        HeadWritten3 HeadMeant3 HeadRatio2 HeadRatio3 TotalGain Lead RuleLead BestGain SentenceLead Surprise NextSurprise;
    // The words.
    Amount: WrittenCount MeantCount CountRatio Standing CapitalShare IsCapitalized Letters IsRareForm TagDoubt;
    // The noun phrase and agreement.
    Amount: ToHead PhraseLength HeadCount FirstArticleShare SecondArticleShare HeadPluralShare HeadSeenBefore DeterminerClash
        Agreement SubjectDistance SubjectGain NearestAgreement;
    // The sentence.
    Amount: Position Remaining VerbsBefore VerbsAfter OtherVerbs GivesVerb ClauseVerbsBefore ClauseVerbsAfter SinceMark ToMark PastBalance
        MeanSurprise Suspects SuspectNear OtherErrors CapitalsNear IsFragment;
    // Gender, number and person, where the tags have them: 1 if the edit mends a clash, and -1 if it makes one.
    Amount: ConcordOwn ConcordBefore ConcordVerb ConcordSubject ConcordDistance PersonAgreement OtherVerbPerson OtherVerbTense;
    // What teachers did with the same words.
    Amount: TaughtAlone TaughtLeft TaughtRight TaughtCount;
    // The context model.
    Amount: ContextGain ContextClassGain ContextDoubt ContextMeantDoubt ContextLead ContextBestGain ContextNear ContextWordLead JointGain;
    // A pretrained model, and the log-odds that the edit had without it.
    Amount: DeepGain DeepOwnGain DeepWritten DeepMeant DeepLead DeepPrior;
    // The proofreader, and the phrases and the jargon that come with it.
    Amount: FastConfidence ProofChance ProofDoubt ProofShare ProofLead ProofNear ProofElsewhere IsListed ListedIsSure ListedLead ListedWrongCount
        ListedLength ListedChance ListedPrior PhraseCount JargonCount
        IsTypo TypoDistance TypoWorth TypoShare TypoDoubt TypoChance Shortness;
    // The network's log-odds, for the trees.
    Amount: Network;
}

/// A value for each feature.
#[derive(Debug, Clone)]
pub struct Features(pub [f32; Feature::ALL.len()]);

impl Default for Features {
    fn default() -> Self {
        Self([MISSING; Feature::ALL.len()])
    }
}

impl Features {
    pub(crate) fn set(&mut self, feature: Feature, value: impl Into<f32>) {
        self.0[feature as usize] = value.into();
    }

    pub(crate) fn count(&mut self, feature: Feature, count: usize) {
        self.set(feature, count as f32);
    }

    /// A feature's value.
    pub fn get(&self, feature: Feature) -> f32 {
        self.0[feature as usize]
    }
}

/// The category of a value. A missing one is the last.
pub fn category_of(value: f32) -> usize {
    (value as i32 as usize).min(CATEGORIES - 1)
}
