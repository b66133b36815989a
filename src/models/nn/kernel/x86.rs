//! The kernels for AVX2 and AVX-512.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{Block, GROUP, Kernel, Work};

/// These exist only inside the functions below, where their instructions are known to be there.
#[derive(Clone, Copy)]
struct Avx2;
#[derive(Clone, Copy)]
struct Vnni;

#[target_feature(enable = "avx2")]
pub fn with_avx2<W: Work>(work: W) -> W::Output {
    work.run(Avx2)
}

#[target_feature(enable = "avx512f,avx512bw,avx512vnni")]
pub fn with_vnni<W: Work>(work: W) -> W::Output {
    work.run(Vnni)
}

impl Kernel for Avx2 {
    #[inline(always)]
    fn group<const N: usize>(self, blocks: &[Block], inputs: [&[[u8; 4]]; N]) -> [[i32; GROUP]; N] {
        let mut all = [[0; GROUP]; N];
        for (result, input) in all.iter_mut().zip(inputs) {
            // SAFETY: the instructions are there, and any bytes are a valid vector.
            unsafe {
                let mut sums = [_mm256_setzero_si256(); 4];
                for (block, four) in blocks.iter().zip(input) {
                    let four = _mm256_set1_epi32(i32::from_le_bytes(*four));
                    for (sum, weights) in sums.iter_mut().zip(transmute::<Block, [__m256i; 4]>(*block)) {
                        // With inputs of 7 bits, a pair of products fits in 16.
                        let pairs = _mm256_maddubs_epi16(four, weights);
                        *sum = _mm256_add_epi32(*sum, _mm256_madd_epi16(pairs, _mm256_set1_epi16(1)));
                    }
                }
                *result = transmute::<[__m256i; 4], [i32; GROUP]>(sums);
            }
        }
        all
    }

    #[inline(always)]
    fn narrow_group<const N: usize>(self, blocks: &[Block], inputs: [&[[u8; 4]]; N]) -> [[i32; GROUP]; N] {
        let mut all = [[0; GROUP]; N];
        for (result, input) in all.iter_mut().zip(inputs) {
            // SAFETY: as above.
            unsafe {
                let mut sums = [_mm256_setzero_si256(); 4];
                for (two, eight) in blocks.as_chunks::<2>().0.iter().zip(input.as_chunks::<2>().0) {
                    let first = _mm256_set1_epi32(i32::from_le_bytes(eight[0]));
                    let second = _mm256_set1_epi32(i32::from_le_bytes(eight[1]));
                    let weights = transmute::<[Block; 2], [[__m256i; 4]; 2]>(*two);
                    for (at, sum) in sums.iter_mut().enumerate() {
                        // Now four products fit, which saves every other widening.
                        let fours = _mm256_add_epi16(
                            _mm256_maddubs_epi16(first, weights[0][at]),
                            _mm256_maddubs_epi16(second, weights[1][at]),
                        );
                        *sum = _mm256_add_epi32(*sum, _mm256_madd_epi16(fours, _mm256_set1_epi16(1)));
                    }
                }
                *result = transmute::<[__m256i; 4], [i32; GROUP]>(sums);
            }
        }
        all
    }
}

impl Kernel for Vnni {
    #[inline(always)]
    fn group<const N: usize>(self, blocks: &[Block], inputs: [&[[u8; 4]]; N]) -> [[i32; GROUP]; N] {
        // SAFETY: as above.
        unsafe {
            let mut sums = [[_mm512_setzero_si512(); 2]; N];
            for (at, block) in blocks.iter().enumerate() {
                let [low, high] = transmute::<Block, [__m512i; 2]>(*block);
                for (sum, input) in sums.iter_mut().zip(inputs) {
                    let four = _mm512_set1_epi32(i32::from_le_bytes(input[at]));
                    *sum = [_mm512_dpbusd_epi32(sum[0], four, low), _mm512_dpbusd_epi32(sum[1], four, high)];
                }
            }
            let mut all = [[0; GROUP]; N];
            for (result, sum) in all.iter_mut().zip(sums) {
                *result = transmute::<[__m512i; 2], [i32; GROUP]>(sum);
            }
            all
        }
    }
}
