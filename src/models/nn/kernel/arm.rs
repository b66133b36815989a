//! The kernels for 64-bit ARM. Inputs of 7 bits are the same whether they are read with a sign or without.

use std::arch::aarch64::*;
use std::arch::asm;
use std::mem::transmute;

use super::{Block, GROUP, Kernel, Work};

/// Every such processor has these instructions.
#[derive(Clone, Copy)]
pub struct Neon;
/// This exists only inside the function below, where its instruction is known to be there.
#[derive(Clone, Copy)]
struct DotProduct;

#[target_feature(enable = "dotprod")]
pub fn with_dot_product<W: Work>(work: W) -> W::Output {
    work.run(DotProduct)
}

/// Its intrinsic is not stable yet.
#[inline]
#[target_feature(enable = "dotprod")]
fn sdot(mut sum: int32x4_t, weights: int8x16_t, four: int8x16_t) -> int32x4_t {
    // SAFETY: it only reads and writes the registers that are named.
    unsafe {
        asm!("sdot {0:v}.4s, {1:v}.16b, {2:v}.16b", inout(vreg) sum, in(vreg) weights, in(vreg) four, options(pure, nomem, nostack));
    }
    sum
}

/// `add` adds to each of four sums the products of its four weights and the four inputs.
#[inline(always)]
fn sums<const N: usize>(
    blocks: &[Block],
    inputs: [&[[u8; 4]]; N],
    add: impl Fn(int32x4_t, int8x16_t, int8x16_t) -> int32x4_t,
) -> [[i32; GROUP]; N] {
    let mut all = [[0; GROUP]; N];
    for (result, input) in all.iter_mut().zip(inputs) {
        // SAFETY: any bytes are a valid vector.
        unsafe {
            let mut sums = [vdupq_n_s32(0); 8];
            for (block, four) in blocks.iter().zip(input) {
                let four = vreinterpretq_s8_u32(vdupq_n_u32(u32::from_ne_bytes(*four)));
                for (sum, weights) in sums.iter_mut().zip(transmute::<Block, [int8x16_t; 8]>(*block)) {
                    *sum = add(*sum, weights, four);
                }
            }
            *result = transmute::<[int32x4_t; 8], [i32; GROUP]>(sums);
        }
    }
    all
}

impl Kernel for Neon {
    #[inline(always)]
    fn group<const N: usize>(self, blocks: &[Block], inputs: [&[[u8; 4]]; N]) -> [[i32; GROUP]; N] {
        // SAFETY: the instructions are there. With inputs of 7 bits, a pair of products fits in 16.
        sums(blocks, inputs, |sum, weights, four| unsafe {
            let low = vmull_s8(vget_low_s8(weights), vget_low_s8(four));
            vpadalq_s16(sum, vpaddq_s16(low, vmull_high_s8(weights, four)))
        })
    }
}

impl Kernel for DotProduct {
    #[inline(always)]
    fn group<const N: usize>(self, blocks: &[Block], inputs: [&[[u8; 4]]; N]) -> [[i32; GROUP]; N] {
        // SAFETY: the instruction is there.
        sums(blocks, inputs, |sum, weights, four| unsafe { sdot(sum, weights, four) })
    }
}
