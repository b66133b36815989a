//! Products of 8-bit weights and 7-bit inputs. They are whole numbers, so every processor gets the same ones.
#![allow(unsafe_code, reason = "vector instructions are chosen at run time")]

#[cfg(target_arch = "aarch64")]
mod arm;
#[cfg(target_arch = "x86_64")]
mod x86;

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
    #[cfg(target_arch = "aarch64")]
    Neon,
    #[cfg(target_arch = "aarch64")]
    DotProduct,
}

/// One way to multiply.
pub(crate) trait Kernel: Copy {
    /// For each of `N` inputs, the sums of one group of outputs. There is a block for every four inputs.
    fn group<const N: usize>(self, blocks: &[Block], inputs: [&[[u8; 4]]; N]) -> [[i32; GROUP]; N];

    /// The same for an even number of blocks whose weights have only 7 bits, which some processors do sooner.
    #[inline(always)]
    fn narrow_group<const N: usize>(self, blocks: &[Block], inputs: [&[[u8; 4]]; N]) -> [[i32; GROUP]; N] {
        self.group(blocks, inputs)
    }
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
        #[cfg(target_arch = "aarch64")]
        let vector = [std::arch::is_aarch64_feature_detected!("dotprod").then_some(Kind::DotProduct), Some(Kind::Neon)];
        #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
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
            #[cfg(target_arch = "aarch64")]
            Kind::Neon => work.run(arm::Neon),
            #[cfg(target_arch = "aarch64")]
            Kind::DotProduct => unsafe { arm::with_dot_product(work) },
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

#[cfg(test)]
mod tests {
    use super::*;

    struct Sums(Vec<Block>, Vec<[u8; 4]>, bool);

    impl Work for &Sums {
        type Output = [[i32; GROUP]; 2];

        #[inline(always)]
        fn run(self, kernel: impl Kernel) -> Self::Output {
            let inputs = [&self.1[..8], &self.1[8..]];
            if self.2 { kernel.narrow_group(&self.0, inputs) } else { kernel.group(&self.0, inputs) }
        }
    }

    #[test]
    fn every_kernel_gives_the_exact_sums_up_to_the_largest_values() {
        for (is_narrow, largest) in [(false, 127), (true, 63)] {
            let weight = |block: usize, at: usize| match at / 4 {
                0 => largest,
                1 => -largest,
                _ => (block * 31 + at * 17) as i32 % (2 * largest) - largest,
            };
            let input = |at: usize| if at < 32 { 127 } else { (at * 37 % 128) as u8 };
            let blocks = (0..8).map(|block| std::array::from_fn(|at| weight(block, at) as u8)).collect();
            let inputs = (0..16).map(|four| std::array::from_fn(|at| input(4 * four + at))).collect();
            let sum = |first: usize, output: usize| -> i32 {
                (0..32).map(|at| weight(at / 4, 4 * output + at % 4) * i32::from(input(first + at))).sum()
            };
            let (work, exact) =
                (Sums(blocks, inputs, is_narrow), [0, 32].map(|it| std::array::from_fn(|at| sum(it, at))));
            for instructions in Instructions::available() {
                assert_eq!(instructions.run(&work), exact, "{instructions:?}");
            }
        }
    }
}
