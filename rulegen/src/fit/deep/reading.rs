//! Has the pretrained model read the likelier examples. That takes long, so its opinions are kept in a file.

use std::fs::File;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result};
use itertools::Itertools;
use ngrammar::internal::decide::second_opinion::{note, worth_reading};
use ngrammar::internal::deep::{self, Opinion, Pretrained, Question, Reader};
use ngrammar::internal::edit::Features;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::fit::examples::Case;
use crate::progress;

/// A key and three numbers, which are NaN for no opinion.
const RECORD: usize = 20;

/// The examples of a case that were read: the index of each, and its features with the opinion.
pub type Read = Vec<(usize, Features)>;

pub struct Reading {
    reader: Box<dyn Reader>,
    known: Mutex<(FxHashMap<u64, Option<Opinion>>, File)>,
}

impl Reading {
    pub fn open(model: &Pretrained, dir: &Path, work: &Path) -> Result<Self> {
        model.expect_in(dir)?;
        let path = work.join(format!(
            "opinions-{}-{:08x}",
            env!("CARGO_PKG_VERSION"),
            crc32fast::hash(model.sha256.as_bytes())
        ));
        let open = || {
            std::fs::create_dir_all(work)?;
            let (file, bytes) = (File::options().create(true).append(true).open(&path)?, std::fs::read(&path)?);
            // A stopped run may have written half a record.
            file.set_len((bytes.len() / RECORD * RECORD) as u64)?;
            std::io::Result::Ok((bytes.as_chunks().0.iter().map(decode).collect(), file))
        };
        Ok(Self { known: Mutex::new(open().with_context(|| path.display().to_string())?), reader: deep::open(dir)? })
    }

    /// The cases must have their confidences.
    pub fn read(&self, cases: &[&Case]) -> Result<Vec<Read>> {
        let bar = progress::bar(format_args!("The pretrained model reads {} texts", cases.len()), cases.len());
        cases.par_iter().map(|case| self.read_case(case).inspect(|_| bar.inc(1))).collect()
    }

    fn read_case(&self, case: &Case) -> Result<Read> {
        let mut read = Vec::new();
        for sentence in case.examples.iter().map(|example| &example.sentence).dedup() {
            let question = |index: usize| {
                let example = Some(&case.examples[index]).filter(|example| example.sentence == *sentence)?;
                Question::within(sentence, example.span.clone(), example.replacement.clone()?)
            };
            let open = (0..case.examples.len()).filter(|&index| question(index).is_some());
            let chosen = worth_reading(open.map(|index| (index, case.examples[index].confidence)), sentence.len());
            let asked = chosen.iter().filter_map(|&index| question(index)).collect_vec();
            let said = self.opinions(&case.text[sentence.clone()], &asked)?;
            for (own, index) in chosen.into_iter().enumerate() {
                let mut features = case.examples[index].features.clone();
                if note(&mut features, case.examples[index].confidence, own, &asked, &said) {
                    read.push((index, features));
                }
            }
        }
        Ok(read)
    }

    fn opinions(&self, sentence: &str, asked: &[Question]) -> Result<Vec<Option<Opinion>>> {
        let key = |question: &Question| {
            let mut hasher = DefaultHasher::new();
            (sentence, question).hash(&mut hasher);
            hasher.finish()
        };
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        let new = asked.iter().filter(|question| !known().0.contains_key(&key(question))).cloned().collect_vec();
        let said = if new.is_empty() { Vec::new() } else { self.reader.read(sentence, &new)? };
        let (opinions, file) = &mut *known();
        for (question, opinion) in new.iter().zip(said) {
            // Rounded, since the last bits hang on which other edits shared the pass.
            let numbers = opinion
                .map_or([f32::NAN; 3], |it| [it.gain, it.written, it.meant].map(|bits| (bits * 16.0).round() / 16.0));
            let record = key(question)
                .to_le_bytes()
                .into_iter()
                .chain(numbers.into_iter().flat_map(f32::to_le_bytes))
                .collect_vec();
            file.write_all(&record).context("the pretrained model's opinions")?;
            opinions.extend(record.as_chunks().0.iter().map(decode));
        }
        Ok(asked.iter().map(|question| opinions[&key(question)]).collect())
    }
}

fn decode(record: &[u8; RECORD]) -> (u64, Option<Opinion>) {
    let [gain, written, meant] = [2, 3, 4].map(|at| f32::from_le_bytes(record.as_chunks().0[at]));
    (u64::from_le_bytes(record.as_chunks().0[0]), (!gain.is_nan()).then_some(Opinion { gain, written, meant }))
}
