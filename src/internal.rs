//! What the generator and the binary share with the library, item by item. It is not part of the public API, and any
//! release may change it.

pub mod base {
    /// The methods of a fast check.
    pub fn fast_methods() -> crate::base::Methods {
        crate::base::Methods::default().fast_only()
    }

    pub use crate::base::model_file::{Bytes, checksum};
    pub use crate::base::position::Positions;
    pub use crate::base::{is_steering, json_safe, parse_name, rounded, significant, unknown, write_whole};
}

pub mod text {
    pub use crate::text::{
        Conventions, NOUN_END, NOUN_START, Orthography, Sentence, TokenKind, capitalize, is_capitalized, lowercase,
        sentences, without_accents, written_words,
    };
}

pub mod tagger {
    pub use crate::models::tagger::{COST_PER_BIT, Class, FORMAT, Lattice, Position, Tag, Tagger, shape, suffix_key};
}

pub mod ngrams {
    pub use crate::models::ngrams::{
        BOUNDARY, COMMON_WORDS, DISCOUNT, FORMAT, Id, NAME, Ngrams, ORDER, RESERVED_WORDS, Stream, UNKNOWN, Vocabulary,
        class_of, key_of,
    };

    pub mod table {
        pub use crate::models::ngrams::table::{
            BUCKET_SIZE, FINGERPRINT_SHIFT, Hash, encode_count, pack, scale_for, unigram_entry,
        };
    }
}

pub mod speller {
    pub use crate::models::speller::LONGEST_LETTER_EDIT;
}

pub mod nn {
    pub use crate::models::nn::{Layer, gate, logistic, squash};
}

pub mod gru {
    pub use crate::models::gru::{EMBEDDING, FORMAT, GATES, NOTHING, Rows, SMALL_WORDS, STATE, is_told_apart, row_of};
}

pub mod deep {
    pub use crate::models::deep::{FILES, NOT_BUILT, Opinion, Pretrained, Question, Reader, WEIGHTS, open};
}

pub mod edit {
    pub use crate::edit::{CATEGORIES, Edit, Feature, Features, MISSING, Scale, category_of};
}

pub mod ruleset {
    pub use crate::ruleset::eigenunits::{Eigenunits, Environment, Surroundings};
    pub use crate::ruleset::{
        AFTER_OBJECT, EDGE, MOST_MEMBERS, MOST_STOP_WORDS, Role, SCHEMA, SCHEMA_VERSION, Slot, Standing, Tagset, Trait,
        onset_key,
    };
}

pub mod analysis {
    pub use crate::analysis::chunks::Chunks;
    pub use crate::analysis::{Analysis, Analyzer, LanguageData, Word};
}

pub mod decide {
    pub use crate::decide::{Candidate, CategorySet, Claim, Node, Pool, Taken, Terms, Tree, candidates, pool, render};

    pub mod proofread {
        pub use crate::decide::proofread::{TERMS, confidence};
    }

    pub mod network {
        pub use crate::decide::network::{Network, Scaling, WIDTH, Weights, add_scaled, input_category};
    }

    pub mod second_opinion {
        pub use crate::decide::second_opinion::{TERMS, final_confidence, note, worth_reading};
    }
}

pub mod engine {
    pub use crate::engine::{
        Detection, Engine, Language, Languages, Rechecker, check_database, database_path, gru_path, ngrams_path,
        orthography, pass_over, pretrained_model, proofreader_path, tagger_path, variant,
    };
}

#[cfg(feature = "input")]
pub mod input {
    pub use crate::input::{
        Charset, Columns, Container, Decoder, InputFormat, LARGEST_DOCUMENT, Part, Parts, RawDocument, Reading,
        file_parts, open, parts,
    };
}

pub mod corpus {
    pub use crate::corpus::{
        Lines, M2Edit, M2Sentence, TaggedFormat, TaggedToken, lines, natural_text, read_m2, read_tagged,
    };
}

pub mod tasks {
    pub use crate::tasks::inspect::{gold_tags, rows_about, table_sizes};
}

#[cfg(feature = "input")]
pub mod fix {
    pub use crate::input::docx::corrected as corrected_docx;
    pub use crate::tasks::fix::fix_in_part;
}

#[cfg(feature = "input")]
pub mod mark {
    pub use crate::tasks::mark::is_own_work;
}

pub mod score {
    pub use crate::tasks::score::{Agreement, Fitted, Trait, fit_scorer, measure_essay};
}

pub mod record {
    #[cfg(feature = "input")]
    pub use crate::record::place_in_file;
    pub use crate::record::{Details, Fact, Place, PlacedFinding, SCHEMA, Summary, details};
}
