//! The hash table of one order. An entry is 32 bits: a fingerprint, a count and a back-off weight.
//!
//! The n-gram itself is not stored. Two words hash without loss, so a large table of bigrams is exact. A longer
//! n-gram is mistaken for another about once in 20,000 lookups.

use super::Id;

/// A bucket is one cache line, so a lookup waits for memory once.
pub const BUCKET_SIZE: usize = 16;
/// Counts up to this are stored exactly, and larger ones on a logarithmic scale.
const EXACT: u8 = 64;
/// An entry's bits from this one up are its fingerprint.
pub const FINGERPRINT_SHIFT: u32 = 14;
const HEAVIEST_WEIGHT: f32 = 2.0;
const WEIGHT_MASK: u32 = 0x3f;
const WEIGHT_STEPS_PER_BIT: f32 = 8.0;

/// Where an n-gram is looked for, and what it is known by there.
#[derive(Debug, Clone, Copy)]
pub struct Hash(u64);

impl Hash {
    /// `packed` holds the ids in 16 bits each, the last one lowest.
    pub fn of(packed: u128, order: usize) -> Self {
        if order == 2 {
            // Each step can be undone, so no two bigrams share a hash.
            let mixed = (packed as u32).wrapping_mul(0x9e37_79b1);
            let mixed = (mixed ^ mixed >> 15).wrapping_mul(0x85eb_ca6b);
            return Self(u64::from(mixed ^ mixed >> 13) * 0x1_0000_0001);
        }
        let packed = packed & ((1 << (16 * order)) - 1);
        let mixed = (packed as u64 ^ ((packed >> 64) as u64).wrapping_mul(0xc2b2_ae3d_27d4_eb4f))
            .wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mixed = (mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
        Self(mixed ^ mixed >> 32)
    }

    /// Its bucket among so many.
    pub fn bucket(self, buckets: usize) -> usize {
        (((self.0 >> 32) * buckets as u64) >> 32) as usize
    }

    /// The entry of an n-gram with this hash.
    pub fn entry(self, count: u8, weight: f32) -> u32 {
        (self.0 as u32) << FINGERPRINT_SHIFT | u32::from(count) << 6 | encode_weight(weight)
    }
}

/// Ids as [`Hash::of`] takes them.
pub fn pack(ids: &[Id]) -> u128 {
    ids.iter().fold(0, |packed, &id| packed << 16 | u128::from(id))
}

/// The step of the logarithmic scale that just reaches a count.
pub fn scale_for(largest: u64) -> f32 {
    (largest as f32 / f32::from(EXACT)).log2().max(1.0) / f32::from(u8::MAX - EXACT)
}

/// The code nearest to a count.
pub fn encode_count(count: u64, step: f32) -> u8 {
    match u8::try_from(count) {
        Ok(exact @ ..=EXACT) => exact,
        _ => EXACT.saturating_add(((count as f32 / f32::from(EXACT)).log2() / step).round() as u8),
    }
}

pub(super) fn decode_count(code: u8, step: f32) -> f32 {
    code.checked_sub(EXACT).map_or(code.into(), |steps| (f32::from(EXACT) * (f32::from(steps) * step).exp2()).round())
}

fn encode_weight(weight: f32) -> u32 {
    ((-(weight / HEAVIEST_WEIGHT).max(f32::MIN_POSITIVE).log2() * WEIGHT_STEPS_PER_BIT).round() as u32).min(WEIGHT_MASK)
}

/// A unigram's entry: its count as a float, with the back-off weight in the lowest bits.
pub fn unigram_entry(count: u64, weight: f32) -> u32 {
    (count as f32).to_bits() & !WEIGHT_MASK | encode_weight(weight)
}

pub(super) fn unigram_count(entry: u32) -> f32 {
    f32::from_bits(entry & !WEIGHT_MASK)
}

pub(super) fn count_code(entry: u32) -> usize {
    usize::from((entry >> 6) as u8)
}

/// What the shorter context's chances are multiplied by, for the words that were not kept after an n-gram.
pub(super) fn weight(entry: u32) -> f32 {
    const WEIGHTS: [f32; 64] = {
        let (mut weights, mut code) = ([HEAVIEST_WEIGHT; 64], 1);
        while code < 64 {
            // An eighth of a bit.
            weights[code] = weights[code - 1] * 0.917_004;
            code += 1;
        }
        weights
    };
    WEIGHTS[(entry & WEIGHT_MASK) as usize]
}

#[derive(Clone, Copy)]
pub(super) struct Table<'a>(&'a [[[u8; 4]; BUCKET_SIZE]]);

impl<'a> Table<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self(bytes.as_chunks().0.as_chunks().0)
    }

    /// The entry, or 0 if there is none. It has no branch, so that the compiler compares several entries at once.
    #[inline]
    pub(super) fn find(&self, hash: Hash) -> u32 {
        let fingerprint = (hash.0 as u32) << FINGERPRINT_SHIFT;
        let matching = |entry: u32| if (entry ^ fingerprint) >> FINGERPRINT_SHIFT == 0 { entry } else { 0 };
        let bucket = self.0.get(hash.bucket(self.0.len()));
        bucket.map_or(0, |bucket| bucket.iter().fold(0, |found, entry| found | matching(u32::from_le_bytes(*entry))))
    }

    /// Starts to bring a bucket into the cache, so that several lookups wait for memory together.
    #[inline]
    pub(super) fn prefetch(&self, hash: Hash) {
        if let Some(bucket) = self.0.get(hash.bucket(self.0.len())) {
            prefetch(bucket);
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
fn prefetch<T>(place: &T) {
    use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    // SAFETY: every x86-64 processor has the instruction, and it changes nothing that a program can see.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(place).cast()) }
}

#[cfg(not(target_arch = "x86_64"))]
fn prefetch<T>(_: &T) {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_exact_when_small_and_close_up_to_web_scale() {
        let step = scale_for(1 << 36);
        assert_eq!(decode_count(encode_count(63, step), step), 63.0);
        for count in [65_u64, 1000, 123_456_789, 1 << 36] {
            let ratio = decode_count(encode_count(count, step), step) / count as f32;
            assert!((0.94..1.06).contains(&ratio), "{count}: {ratio}");
        }
    }
}
