//! From sorted counts to the sections of one stream: it keeps as many n-grams as the budget allows.

use anyhow::Result;
use itertools::Itertools;
use ngrammar::internal::ngrams::table::{
    BUCKET_SIZE, FINGERPRINT_SHIFT, Hash, encode_count, pack, scale_for, unigram_entry,
};
use ngrammar::internal::ngrams::{DISCOUNT, Id, ORDER};
use rayon::prelude::*;

use super::sorter::{COUNT_BITS, COUNT_MASK, Sorter};

/// Set in a record whose count is that of its n-gram alone, and not also of each of its prefixes.
const STANDS_ALONE: u128 = 1 << COUNT_BITS;
const SMALL_TABLE: usize = 50_000;
const IDS_SHIFT: u32 = 48;
/// A longer n-gram adds less, so it must be seen this many times as often as a bigram to be kept.
const HURDLES: [f64; ORDER] = [0.0, 1.0, 1.5, 2.2, 3.0];

/// A record of up to five ids. One of a text counts for each prefix, so the text needs one record a word.
pub fn record(ids: &[Id], count: u64, stands_alone: bool) -> u128 {
    let padded = pack(ids) << (16 * (ORDER - ids.len()));
    padded << IDS_SHIFT | if stands_alone { STANDS_ALONE } else { 0 } | u128::from(count).min(COUNT_MASK)
}

/// Calls `close` with the ids, order and count of every n-gram, after all of its continuations.
fn for_each_ngram(sorter: &mut Sorter, mut close: impl FnMut(u128, usize, u64)) -> Result<()> {
    let (mut open, mut counts) = (0_u128, [0_u64; ORDER]);
    let mut close_from = |shared: usize, open: u128, counts: &mut [u64; ORDER]| {
        for order in (shared + 1..=ORDER).rev() {
            let ids = open >> (16 * (ORDER - order));
            if ids as Id != 0 {
                close(ids, order, counts[order - 1]);
            }
            counts[order - 1] = 0;
        }
    };
    sorter.for_each(|record| {
        let (ids, count) = (record >> IDS_SHIFT, (record & COUNT_MASK) as u64);
        close_from(((ids ^ open).leading_zeros() - IDS_SHIFT) as usize / 16, open, &mut counts);
        let length = ORDER - ids.trailing_zeros() as usize / 16;
        let shortest = if record & STANDS_ALONE == 0 { 1 } else { length };
        counts[shortest - 1..length].iter_mut().for_each(|sum| *sum += count);
        open = ids;
        Ok(())
    })?;
    close_from(0, open, &mut counts);
    Ok(())
}

/// The least count of each order that leaves at most `most` n-grams, and the largest count of any bigram.
fn thresholds(sorter: &mut Sorter, most: u64) -> Result<([u64; ORDER], u64)> {
    // Exact for small counts, and in steps of under 1% for the counts of the web.
    let bin = |count: u64| {
        if count < 1024 { count as usize } else { 1024 + ((count as f64 / 1024.0).log2() * 128.0) as usize }
    };
    let (mut histograms, mut largest) = (vec![vec![0_u64; bin(u64::MAX) + 1]; ORDER], 0);
    for_each_ngram(sorter, |_, order, count| {
        histograms[order - 1][bin(count)] += 1;
        largest = largest.max(if order > 1 { count } else { 0 });
    })?;
    let mut least = 1.0 / HURDLES[ORDER - 1];
    loop {
        let thresholds = HURDLES.map(|hurdle| (hurdle * least).ceil().max(1.0) as u64);
        let kept: u64 = (1..ORDER).map(|order| histograms[order][bin(thresholds[order])..].iter().sum::<u64>()).sum();
        if kept <= most {
            return Ok((thresholds, largest));
        }
        least *= 1.01;
    }
}

/// A stream's sections, and a line that says what was kept.
pub fn sections(sorter: &mut Sorter, most: u64) -> Result<(Vec<Vec<u8>>, String)> {
    let (least, largest) = thresholds(sorter, most)?;
    let step = scale_for(largest);
    let mut kept: [Vec<(u128, u64)>; ORDER] = Default::default();
    for_each_ngram(sorter, |ids, order, count| {
        kept[order - 1].extend((count >= least[order - 1]).then_some((ids, count)))
    })?;
    let total: u64 = kept[0].iter().map(|(_, count)| count).sum();
    let mut unigrams = Vec::new();
    for &(id, count) in &kept[0] {
        unigrams.resize(id as usize, 0);
        unigrams.push(unigram_entry(count, back_off_weight(&kept, total, id, 1)));
    }
    let tables: [Vec<(Hash, u32)>; ORDER - 1] = std::array::from_fn(|index| {
        let entry = |&(ids, count): &(u128, u64)| {
            let hash = Hash::of(ids, index + 2);
            (hash, hash.entry(encode_count(count, step), back_off_weight(&kept, total, ids, index + 2)))
        };
        kept[index + 1].par_iter().map(entry).collect()
    });
    let sizes = tables.each_ref().map(Vec::len);
    let mut sections = vec![bytes([(total as f32).to_bits(), step.to_bits()]), bytes(unigrams)];
    sections.extend(tables.map(into_buckets));
    Ok((sections, format!("{total} tokens; kept {sizes:?} of orders 2 to 5, at counts of {:?}", &least[1..])))
}

/// Spreads what an n-gram's kept continuations leave over the other words alone. Interpolation would spread it over all,
/// and after pruning that starves the rare words after a common context. Each order of `kept` is sorted.
fn back_off_weight(kept: &[Vec<(u128, u64)>; ORDER], total: u64, ids: u128, order: usize) -> f32 {
    let count = |ids: u128, order: usize| match order {
        0 => total as f64,
        _ => {
            let (all, ids) = (&kept[order - 1], ids & ((1 << (16 * order)) - 1));
            all.binary_search_by_key(&ids, |(ids, _)| *ids).map_or(0.0, |found| all[found].1 as f64)
        }
    };
    let longer = kept.get(order).map_or(&[][..], |all| &all[all.partition_point(|(other, _)| other >> 16 < ids)..]);
    let (mut here, mut shorter) = (0.0, 0.0);
    for &(longer, seen) in longer.iter().take_while(|(other, _)| other >> 16 == ids) {
        here += seen as f64 - f64::from(DISCOUNT);
        shorter += (count(longer, order) - if order > 1 { f64::from(DISCOUNT) } else { 0.0 }).max(0.0);
    }
    if here == 0.0 {
        return 1.0;
    }
    let left = |explained: f64, all: f64| (1.0 - explained / all.max(1.0)).max(1e-4);
    (left(here, count(ids, order)) / left(shorter, count(ids, order - 1))) as f32
}

/// A large table is filled so tightly that some buckets overflow. They drop their rarest n-grams, which prunes about
/// one in twenty of those near the threshold and costs less than the empty room would.
fn into_buckets(mut table: Vec<(Hash, u32)>) -> Vec<u8> {
    let fill = if table.len() < SMALL_TABLE { BUCKET_SIZE / 4 } else { BUCKET_SIZE * 7 / 8 };
    let buckets = table.len().div_ceil(fill);
    table.sort_unstable_by_key(|&(hash, entry)| (hash.bucket(buckets), !(entry >> 6) as u8, entry));
    let mut slots = vec![0; buckets * BUCKET_SIZE];
    for group in table.chunk_by(|a, b| a.0.bucket(buckets) == b.0.bucket(buckets)) {
        let entries = group.iter().map(|(_, entry)| *entry).unique_by(|entry| entry >> FINGERPRINT_SHIFT);
        let bucket = &mut slots[group[0].0.bucket(buckets) * BUCKET_SIZE..][..BUCKET_SIZE];
        bucket.iter_mut().zip(entries).for_each(|(slot, entry)| *slot = entry);
    }
    bytes(slots)
}

pub fn bytes(numbers: impl IntoIterator<Item = u32>) -> Vec<u8> {
    numbers.into_iter().flat_map(u32::to_le_bytes).collect()
}
