//! Counting an intersection by ranks, where one operand is far smaller than the other.
//!
//! The ones that the larger has within a run of the smaller are the difference of two ranks, however long the
//! run is. So nothing of the larger is decoded, and no batch is set up.

use core::ops::ControlFlow;

use crate::CompressedBitVec;
use crate::arch::{Kernel, Portable, out_of_line};
use crate::compressed::encodings::{Codec, Encoded, Part};
use crate::query::KernelQueries;

/// Ranks beat a merge if the smaller array has at most this many words, since those take less time than
/// setting up the batches.
pub const FEW_WORDS: usize = 4;
/// It may have one more word for this many of the larger, which a merge would mostly decode in vain.
pub const SIZE_RATIO: usize = 16;

#[inline(always)]
pub fn by_ranks<K: Kernel>(
    kernel: K,
    smaller: &CompressedBitVec,
    larger: &CompressedBitVec,
) -> usize {
    let from = smaller.first_one.max(larger.first_one);
    if from >= smaller.len.min(larger.len) {
        return 0;
    }
    let mut ones = 0;
    let _ = with_root!(smaller, |encoded| encoded().scan(
        Portable,
        from,
        #[inline(always)]
        |part| {
            ones += out_of_line!(kernel, ones_within(kernel, larger, part));
            ControlFlow::Continue(())
        }
    ));
    ones
}

/// The ones that `bits` shares with `part`.
#[inline(always)]
fn ones_within<K: Kernel>(kernel: K, bits: &CompressedBitVec, part: Part) -> usize {
    match part {
        Part::One(position) => usize::from(bits.get_on(kernel, position) == Some(true)),
        Part::Ones(run) => bits.rank1_on(kernel, run.end) - bits.rank1_on(kernel, run.start),
        Part::Mixed { start, chunk } => {
            let (mut ones, mut offset) = (0, 0);
            while offset < chunk.len {
                let met = bits.chunk_from(start + offset);
                ones += kernel.count_word(chunk.bits >> offset & met.bits);
                offset += met.len;
            }
            ones
        }
    }
}
