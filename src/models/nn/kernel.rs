//! Products of 8-bit weights and 7-bit inputs. They are whole numbers, so every processor gets the same ones.
#![allow(unsafe_code, reason = "vector instructions are chosen at run time")]

/// How many outputs lie side by side.
pub(crate) const GROUP: usize = 32;
/// For each output of a group, its weights for four inputs.
pub(crate) type Block = [u8; 4 * GROUP];

/// The instructions that a processor offers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Instructions(Kind);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Vnni,
}

/// One way to multiply.
pub(crate) trait Kernel: Copy {
    /// For each of `N` inputs, the sums of one group of outputs. There is a block for every four inputs.
    fn group<const N: usize>(self, blocks: &[Block], inputs: [&[[u8; 4]]; N]) -> [[i32; GROUP]; N];
}

/// Work that is compiled once for each kernel, so that its own loops use the same instructions.
pub(crate) trait Work {
    type Output;

    fn run(self, kernel: impl Kernel) -> Self::Output;
}

impl Instructions {
    /// Those that this processor has, the best first.
    pub(crate) fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let vector = {
            let has_avx512 = is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512bw");
            let vnni = (has_avx512 && is_x86_feature_detected!("avx512vnni")).then_some(Kind::Vnni);
            [vnni, is_x86_feature_detected!("avx2").then_some(Kind::Avx2)]
        };
        #[cfg(not(target_arch = "x86_64"))]
        let vector = [None];
        vector.into_iter().flatten().chain([Kind::Portable]).map(Self)
    }

    pub(crate) fn best() -> Self {
        Self::available().next().unwrap_or(Self(Kind::Portable))
    }

    pub(crate) fn run<W: Work>(self, work: W) -> W::Output {
        // SAFETY: a kind is only made after its instructions were detected.
        match self.0 {
            Kind::Portable => work.run(Portable),
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => unsafe { x86::with_avx2(work) },
            #[cfg(target_arch = "x86_64")]
            Kind::Vnni => unsafe { x86::with_vnni(work) },
        }
    }
}

#[derive(Clone, Copy)]
struct Portable;

impl Kernel for Portable {
    #[inline(always)]
    fn group<const N: usize>(self, blocks: &[Block], inputs: [&[[u8; 4]]; N]) -> [[i32; GROUP]; N] {
        inputs.map(|input| {
            let mut sums = [0; GROUP];
            for (block, four) in blocks.iter().zip(input) {
                for (sum, weights) in sums.iter_mut().zip(block.as_chunks::<4>().0) {
                    *sum += (0..4).map(|at| i32::from(i16::from(weights[at] as i8) * i16::from(four[at]))).sum::<i32>();
                }
            }
            sums
        })
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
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
}
