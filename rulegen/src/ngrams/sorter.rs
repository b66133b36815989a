//! Adds up counts by key within a memory limit, spilling sorted runs to disk.
//!
//! A record is one number, with its key above its count, so a run is sorted as plain integers and equal keys are
//! summed before they are written. That is why no general external sorter is used.

use std::fs::File;
use std::io::{BufReader, BufWriter, Read, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use itertools::Itertools;
use rayon::slice::ParallelSliceMut;

pub const COUNT_BITS: u32 = 45;
pub const COUNT_MASK: u128 = (1 << COUNT_BITS) - 1;
/// More runs are merged into one, which bounds open files and their buffers.
const MOST_RUNS: usize = 48;
const BUFFER_BYTES: usize = 1 << 16;

pub struct Sorter {
    held: Vec<u128>,
    capacity: usize,
    runs: Vec<File>,
    dir: PathBuf,
}

impl Sorter {
    pub fn new(memory: usize, dir: &Path) -> Self {
        let capacity = (memory / size_of::<u128>()).max(16);
        // The system hands over pages only as they are written, so an unused limit costs nothing.
        let mut held = Vec::new();
        let _ = held.try_reserve_exact(capacity);
        Self { held, capacity, runs: Vec::new(), dir: dir.into() }
    }

    pub fn add(&mut self, records: impl IntoIterator<Item = u128>) -> Result<()> {
        for record in records {
            if self.held.len() == self.capacity {
                self.spill().with_context(|| format!("{}: cannot spill the counts", self.dir.display()))?;
            }
            self.held.push(record);
        }
        Ok(())
    }

    fn spill(&mut self) -> Result<()> {
        let earlier = if self.runs.len() < MOST_RUNS { std::mem::take(&mut self.runs) } else { Vec::new() };
        let mut run = BufWriter::with_capacity(BUFFER_BYTES, tempfile::tempfile_in(&self.dir)?);
        self.for_each(|record| Ok(run.write_all(&record.to_le_bytes())?))?;
        self.runs = earlier;
        self.runs.push(run.into_inner()?);
        self.held.clear();
        Ok(())
    }

    /// Gives each key once, in order, with the sum of its counts. It can be called again.
    pub fn for_each(&mut self, mut see: impl FnMut(u128) -> Result<()>) -> Result<()> {
        self.held.par_sort_unstable();
        self.held.dedup_by(|next, kept| sum(*kept, *next).map(|sum| *kept = sum).is_ok());
        if self.runs.is_empty() {
            return self.held.iter().copied().try_for_each(see);
        }
        let failure = std::cell::Cell::new(None);
        let mut sources: Vec<Box<dyn Iterator<Item = u128>>> = vec![Box::new(self.held.iter().copied())];
        for mut run in &self.runs {
            let length = run.metadata()?.len() / size_of::<u128>() as u64;
            run.rewind()?;
            let (mut reader, mut bytes, failure) = (BufReader::with_capacity(BUFFER_BYTES, run), [0; 16], &failure);
            let mut next = move || {
                reader
                    .read_exact(&mut bytes)
                    .map(|()| u128::from_le_bytes(bytes))
                    .map_err(|error| failure.set(Some(error)))
            };
            sources.push(Box::new((0..length).map_while(move |_| next().ok())));
        }
        sources.into_iter().kmerge().coalesce(sum).try_for_each(&mut see)?;
        failure.take().map_or(Ok(()), |error| Err(error).context("cannot read the spilled counts"))
    }
}

fn sum(a: u128, b: u128) -> Result<u128, (u128, u128)> {
    let count = ((a & COUNT_MASK) + (b & COUNT_MASK)).min(COUNT_MASK);
    if a >> COUNT_BITS == b >> COUNT_BITS { Ok(a & !COUNT_MASK | count) } else { Err((a, b)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_survive_many_spills_and_memory_stays_within_the_limit() {
        let dir = tempfile::tempdir().unwrap();
        let mut sorter = Sorter::new(256, dir.path());
        sorter.add((0..7000).map(|number| (number * 13 % 70) << COUNT_BITS | 1)).unwrap();
        assert!(sorter.held.capacity() == 16 && (1..=MOST_RUNS).contains(&sorter.runs.len()));
        let mut sums = Vec::new();
        sorter
            .for_each(|record| {
                sums.push(record);
                Ok(())
            })
            .unwrap();
        assert_eq!(sums, (0..70).map(|key| key << COUNT_BITS | 100).collect_vec());
    }
}
